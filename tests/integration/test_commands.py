"""The commands that need no service, through `main` as the shell calls it."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest

from dueshop_cli.main import main
from tests.service import DUESHOP, environment
from tests.unit.documents.samples import job, shop, step

ROOT = Path(__file__).parents[2]
CASE_1 = ROOT / "examples/paper/case-1.json"
PLANT = ROOT / "examples/plant.json"
INSTANT = ("--time-limit", "0")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def dueshop(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["dueshop", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Outcome(ended.value.code, *capsys.readouterr())

    return run


def saved(document, name="problem.json"):
    Path(name).write_text(json.dumps(document))
    return name


def test_the_version_is_the_packages(dueshop):
    assert dueshop("--version") == (0, f"dueshop {version('dueshop')}\n", "")


def test_solve_prints_each_candidate_and_each_job(dueshop):
    status, out, _ = dueshop("solve", CASE_1, *INSTANT)
    rows = [line.split() for line in out.splitlines()]
    assert status == 0
    assert [row[1] for row in rows[1:5]] == ["18", "18", "17", "17"]
    assert rows[6] == ["Job", "Completion", "Earliness", "Tardiness", "Cost"]
    assert sum(int(row[4]) for row in rows[7:10]) == 17


def test_the_manual_shows_what_solve_prints(dueshop):
    manual = (ROOT / "docs/commands.md").read_text()
    jobs_and_verdict = dueshop("solve", CASE_1, *INSTANT).out.split("\n\n", 1)[1]
    assert jobs_and_verdict in manual


def test_with_json_only_the_document_is_on_standard_output(dueshop):
    _, out, err = dueshop("solve", saved(shop(machines=[{"id": "M"}, {"id": "Idle"}])), "--json")
    assert json.loads(out)["warnings"][0]["pointer"] == "/machines/1"
    assert "warning: /machines/1" in err


def test_flags_replace_the_documents_keys(dueshop):
    flags = ("--start", "2027-07-01T06:00", "--timezone", "Asia/Tokyo", "--time-unit", "minute", "--json")
    schedule = json.loads(dueshop("solve", saved(shop()), *flags).out)
    assert schedule["jobs"][0]["completion_at"] == "2027-07-01T06:02:00+09:00"


def test_each_output_is_written_as_its_extension_says(dueshop):
    beginnings = {"a.json": b"{", "a.CSV": b"job,step", "a.xlsx": b"PK", "a.svg": b"<svg"}
    assert dueshop("solve", CASE_1, *INSTANT, *(f"--output={name}" for name in beginnings)).status == 0
    assert {name: Path(name).read_bytes()[: len(head)] for name, head in beginnings.items()} == beginnings


@pytest.mark.parametrize(
    ("output", "words"), [("plan.pdf", ".xlsx"), ("no/plan.csv", "no folder"), ("problem.json", "being read")]
)
def test_a_bad_output_is_refused_before_the_problem_is_read(dueshop, output, words):
    status, out, err = dueshop("solve", saved({"jobs": []}), "--output", output)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_bad_input_exits_with_2_and_a_line_for_each_fault(dueshop):
    status, out, err = dueshop("solve", saved(shop(job(step(-1), dew=3))))
    assert (status, out, err.count("error: ")) == (2, "", 2)
    assert "/jobs/0/dew" in err


@pytest.mark.parametrize("words", [["solve"], ["solve", CASE_1, "--bogus"], ["solve", CASE_1, "--seed=x"]])
def test_a_wrong_command_line_is_one_line_and_bad_input(dueshop, words):
    status, out, err = dueshop(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_with_no_command_the_commands_are_listed(dueshop):
    assert "evaluate" in dueshop().out


def test_a_missing_file_is_bad_input(dueshop):
    assert dueshop("solve", "gone.json") == (
        2,
        "",
        "error: Cannot read gone.json: No such file or directory.\n",
    )


def test_a_users_text_is_neither_markup_nor_a_terminal_command(dueshop):
    out = dueshop("solve", saved(shop(job(id="[/bold]\x1b[2J\n")))).out
    assert "[/bold]\\x1b[2J\\n" in out


@pytest.mark.parametrize("plan", ["plan.json", "plan.csv", "plan.xlsx"])
def test_a_plan_that_solve_wrote_evaluates_to_the_same_cost(dueshop, plan):
    cost = json.loads(dueshop("solve", PLANT, *INSTANT, "--json", "-o", plan).out)["cost"]
    answer = json.loads(dueshop("evaluate", PLANT, plan, "--json").out)
    assert (answer["violations"], answer["cost"]) == ([], cost)


def test_evaluate_prints_what_a_plan_breaks(dueshop):
    plan = {"operations": [{"job": "A", "step": 1, "start": 0}]}
    status, out, _ = dueshop("evaluate", saved({"problem": shop(job(release=5, due=4)), "schedule": plan}))
    assert status == 0
    assert "release" in out
    assert out.endswith("Not feasible. Violations: 1. Cost 2.\n")


def test_the_template_can_be_solved_and_is_not_overwritten_unasked(dueshop):
    assert dueshop("template", "shop.xlsx").status == 0
    assert dueshop("solve", "shop.xlsx", *INSTANT).status == 0
    assert dueshop("template", "shop.xlsx").status == 2
    assert dueshop("template", "shop.xlsx", "--force").status == 0


def crowded_shop(size=25, machines=10):
    """Too large to prove optimal, so a search of it runs until it is stopped."""
    random = Random(1)
    routes = [
        [step(random.randint(1, 99), m) for m in random.sample(range(machines), machines)]
        for _ in range(size)
    ]
    return {
        "jobs": [job(*route, id=number, due=random.randint(500, 900)) for number, route in enumerate(routes)]
    }


def watch(terminal, until):
    """Keep reading, as a full terminal would hold the command up."""
    seen, deadline = b"", time.monotonic() + 240
    while not until(seen):
        assert time.monotonic() < deadline, seen[-2000:]
        if select.select([terminal], [], [], 0.1)[0]:
            seen += os.read(terminal, 4096)


def test_a_terminal_shows_the_cost_and_ctrl_c_prints_the_best_so_far(tmp_path):
    problem, printed = saved(crowded_shop(), tmp_path / "crowded.json"), tmp_path / "printed.json"
    command = [*DUESHOP, "solve", problem, "--time-limit=600", "--threads=1", "--json"]
    terminal, its_end = pty.openpty()
    with printed.open("wb") as out:
        solving = subprocess.Popen(command, stdout=out, stderr=its_end, env=environment(TERM="xterm"))
    try:
        watch(terminal, until=lambda seen: b"cost " in seen)
        solving.send_signal(signal.SIGINT)
        watch(terminal, until=lambda _: solving.poll() is not None)
    finally:
        solving.kill()
        os.close(terminal)
        os.close(its_end)
    assert solving.returncode == 0
    schedule = json.loads(printed.read_text())
    assert schedule["candidates"][-1]["method"] == "search"
    assert schedule["cost"] == min(each["cost"] for each in schedule["candidates"])
