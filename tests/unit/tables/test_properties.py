"""Random shops are written in every layout and read back; damaged files never raise anything else."""

import csv
import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dueshop.errors import InvalidProblem
from dueshop_schemas import read_problem
from dueshop_schemas.tables import read_plan, template_workbook
from tests.unit.tables.files import EXAMPLES, document, read, workbook

_IDS = st.from_regex(r'(00|WO-|Öl |a,"b;)[0-9]{1,2}', fullmatch=True)
_TIMES = st.integers(1, 9999).map(lambda hundredths: hundredths / 100)
_ROUTES = st.lists(st.tuples(st.sampled_from(["Säge", "M 2", "003", "Mill"]), _TIMES), min_size=1, max_size=4)
SHOPS = st.dictionaries(_IDS, st.tuples(st.integers(0, 500), _ROUTES), min_size=1, max_size=5)


def steps(shop):
    for job, (due, route) in shop.items():
        for index, (machine, time) in enumerate(route, 1):
            yield job, due, index, machine, time


def plain(shop):
    return [[["job", "due", "step", "machine", "duration"], *map(list, steps(shop))]]


def erp(shop):
    rows = [
        [f"{10 * n:04}", job, "Stock", on, time, due if n == 1 else ""]
        for job, due, n, on, time in steps(shop)
    ]
    return [[["Op No", "Order No", "Customer", "Work Center", "Run Time", "Due Date"], *rows]]


def jobs_and_operations(shop):
    return [
        [["Job", "Due"], *([job, due] for job, (due, _) in shop.items())],
        [["Job", "Seq", "Resource", "Time"], *([job, *rest] for job, _, *rest in steps(shop))],
    ]


def matrices(shop):
    def matrix(part):
        return [
            [job, *[step[part] for step in route], *"-" * (4 - len(route))]
            for job, (_, route) in shop.items()
        ]

    dues = [due for due, _ in shop.values()]
    times = [[*row, due] for row, due in zip(matrix(1), dues, strict=True)]
    return [[["job", 1, 2, 3, 4, "due"], *times], [["Machines", 1, 2, 3, 4], *matrix(0)]]


def orders_and_routings(shop):
    routings = [[f"P{job}", n, on, round(time % 1, 2), time // 1 / 4] for job, _, n, on, time in steps(shop)]
    return [
        [["Order", "Product", "Qty", "Due"], *([job, f"P{job}", 4, due] for job, (due, _) in shop.items())],
        [["Product", "Seq", "Work Center", "Setup", "Run per piece"], *routings],
    ]


def saved(tables, data):
    """The tables as someone's program might save them, in any order of files and rows."""
    title = data.draw(st.sampled_from([[], [["Week 2 export"], []]]))
    tables = [[*title, header, *data.draw(st.permutations(rows))] for header, *rows in tables]
    tables = data.draw(st.permutations(tables))
    form = data.draw(st.sampled_from(["xlsx", ",.", ";,", "\t,", "|."]))
    if form == "xlsx":
        return [workbook(**{f"Sheet{index}": rows for index, rows in enumerate(tables)})]
    files = []
    for rows in tables:
        text = io.StringIO()
        writer = csv.writer(
            text, delimiter=form[0], lineterminator=data.draw(st.sampled_from(["\n", "\r\n", "\r"]))
        )
        writer.writerows(
            [str(c).replace(".", form[1]) if isinstance(c, float) else c for c in row] for row in rows
        )
        files.append(
            text.getvalue().encode(data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
        )
    return files


def by_id(problem):
    return {job["id"]: job for job in problem["jobs"]}


@pytest.mark.parametrize("layout", [plain, erp, jobs_and_operations, matrices, orders_and_routings])
@settings(max_examples=25)
@given(shop=SHOPS, data=st.data())
def test_a_shop_written_in_any_layout_reads_back_the_same(layout, shop, data):
    jobs = [
        {"id": job, "due": due, "operations": [{"machine": on, "duration": time} for on, time in route]}
        for job, (due, route) in shop.items()
    ]
    assert by_id(document(*saved(layout(shop), data))) == by_id(read_problem({"jobs": jobs}).document)


_WAYS = st.dictionaries(st.integers(1, 3), st.integers(1, 99), min_size=1, max_size=3)


@settings(max_examples=25)
@given(st.lists(st.lists(_WAYS, min_size=1, max_size=3), min_size=1, max_size=4))
def test_a_flexible_instance_reads_back_the_same(jobs):
    lines = [[len(jobs), 3, 1.5]]
    for route in jobs:
        lines.append([len(route)] + [n for ways in route for n in (len(ways), *sum(ways.items(), ()))])
    problem = read(
        ("x.fjs", "\n".join(" ".join(map(str, line)) for line in lines).encode())
    ).submission.problem
    assert [
        [{int(on[1:]): time for on, time in step.alternatives} for step in job.operations]
        for job in problem.jobs
    ] == jobs


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.permutations([1, 2, 3]), st.tuples(*[st.integers(1, 99)] * 3)), min_size=1, max_size=4
    )
)
def test_a_job_shop_instance_reads_back_the_same_in_both_formats(jobs):
    standard = [sum(zip(*job, strict=True), ()) for job in jobs]
    taillard = [times for _, times in jobs] + [machines for machines, _ in jobs]
    for lines in (standard, taillard):
        text = "\n".join(" ".join(map(str, line)) for line in [(len(jobs), 3), *lines])
        routes = [
            [step.alternatives[0] for step in job.operations] for job in read(text).submission.problem.jobs
        ]
        assert routes == [[(f"M{on}", time) for on, time in zip(*job, strict=True)] for job in jobs]


_SCRAPS = [
    b"",
    b"\0",
    b'"',
    b",",
    b";",
    b"\n",
    b"-",
    b"9" * 30,
    b"1e999",
    b"\xff",
    b"/",
    b":",
    b"<",
    b"|",
    b".",
]
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(_SCRAPS)), min_size=1, max_size=3
)
SAMPLES = [path.read_bytes() for path in sorted(EXAMPLES.glob("*.[cj]s*"))] + [b"2 2\n0 3 1 4\n1 5 0 6\n"]


def damaged(content, damage):
    for share, length, scrap in damage:
        at = int(share * len(content))
        content = content[:at] + scrap + content[at + length :]
    return content


def assert_read_or_refused(*files):
    try:
        assert read(*files).submission.problem.jobs
    except InvalidProblem as refusal:
        assert refusal.faults
    with suppress(InvalidProblem):
        assert isinstance(read_plan("plan", files[0]), list)


@settings(max_examples=150)
@given(st.lists(st.sampled_from(SAMPLES), min_size=1, max_size=3, unique=True), DAMAGE)
def test_damaged_text_is_read_or_refused(files, damage):
    assert_read_or_refused(damaged(files[0], damage), *files[1:])


@settings(max_examples=40)
@given(st.data(), DAMAGE)
def test_a_damaged_workbook_is_read_or_refused(data, damage):
    assert_read_or_refused(damaged(template_workbook(), damage))
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(template_workbook())) as source, zipfile.ZipFile(content, "w") as copy:
        victim = data.draw(st.sampled_from(source.namelist()))
        for name in source.namelist():
            copy.writestr(name, damaged(source.read(name), damage if name == victim else []))
    assert_read_or_refused(content.getvalue())
