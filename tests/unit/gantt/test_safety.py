"""The chart is safe to put in any page, and can be read by anyone."""

from itertools import combinations
from math import dist

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dueshop.calendar import Calendar, Stop
from dueshop.gantt.palette import JOB_COLOURS, label_colour
from dueshop.model import Due, Job, Machine, Operation, Problem
from tests.unit.gantt.charts import Chart, one_operation, placed

ELEMENTS = {"svg", "defs", "pattern", "g", "rect", "path", "text", "title"}
HOSTILE = '"><script>alert(1)</script>&amp;]]>'

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISIONS = {
    "usual": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "protanopia": ((0.152, 1.053, -0.205), (0.115, 0.786, 0.099), (-0.004, -0.048, 1.052)),
    "deuteranopia": ((0.367, 0.861, -0.228), (0.280, 0.673, 0.047), (-0.012, 0.043, 0.969)),
    "tritanopia": ((1.256, -0.077, -0.179), (-0.078, 0.931, 0.148), (0.005, 0.691, 0.304)),
}
TO_XYZ = ((0.4339, 0.3762, 0.1899), (0.2126, 0.7152, 0.0722), (0.0177, 0.1095, 0.8728))  # white is 1, 1, 1


def named(words: str):
    operation = Operation.on(words, 5, name=words, family=words)
    machine = Machine(words, Calendar([Stop(1, 1, name=words)]), changeover=1, family="other")
    return placed(Problem([Job(words, [operation], Due(6))], [machine], name=words), [(words, 2, 7)])


def xyz(colour: str, vision: str = "usual") -> list[float]:
    channels = [value / 255 for value in bytes.fromhex(colour[1:])]
    light = [each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in channels]
    for matrix in (VISIONS[vision], TO_XYZ):
        light = [min(max(sum(a * b for a, b in zip(row, light, strict=True)), 0), 1) for row in matrix]
    return light


def lab(colour: str, vision: str) -> tuple[float, float, float]:
    x, y, z = (
        each ** (1 / 3) if each > 0.008856 else 7.787 * each + 16 / 116 for each in xyz(colour, vision)
    )
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


@pytest.mark.parametrize("lanes", ["machine", "job"])
def test_markup_in_a_name_is_shown_as_it_was_written(lanes):
    chart = Chart(named(HOSTILE), lanes=lanes)
    assert {node.tag for node in chart.root.iter()} <= ELEMENTS
    assert chart.words("heading")[0] == HOSTILE
    assert chart.details("operation")[0].startswith(HOSTILE)


def test_characters_that_xml_forbids_are_dropped():
    assert Chart(named("a\x00b\x1bc\ud800d\uffff")).words("heading")[0] == "abcd"


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.text(st.characters(exclude_categories=()), min_size=1, max_size=200))
def test_any_text_gives_a_well_formed_chart(words):
    chart = Chart(named(words), width=320)
    assert len(chart.all("operation")) == 1
    assert chart.markup.encode().decode() == chart.markup


def test_it_needs_no_style_script_or_other_file():
    nodes = list(Chart(named("A")).root.iter())
    assert {node.tag for node in nodes} <= ELEMENTS
    assert not [key for node in nodes for key in node.attrib if key == "style" or "href" in key]


def test_two_charts_on_one_page_share_no_id():
    first, second = ({node.get("id") for node in Chart(one_operation(n)).root.iter()} for n in (3, 4))
    assert first & second == {None}


@pytest.mark.parametrize("vision", VISIONS)
def test_any_two_job_colours_are_far_apart(vision):
    assert min(dist(lab(a, vision), lab(b, vision)) for a, b in combinations(JOB_COLOURS, 2)) > 12


@pytest.mark.parametrize("colour", JOB_COLOURS)
def test_a_label_stands_out_from_its_bar(colour):
    darker, lighter = sorted(xyz(each)[1] + 0.05 for each in (colour, label_colour(colour)))
    assert lighter / darker >= 4.5
