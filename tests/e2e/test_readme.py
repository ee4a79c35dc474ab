"""The README's example is run as it is written, and the manual's links lead somewhere."""

import json
import os
import re
import subprocess

import pytest

from tests.service import ROOT
from tests.tools import tool

README = (ROOT / "README.md").read_text()
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/**/*.md"))]


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", README, re.DOTALL)


def part_of(whole, shown):
    if isinstance(shown, dict):
        return {key: part_of(whole[key], value) for key, value in shown.items()}
    if isinstance(shown, list):
        return [part_of(*pair) for pair in zip(whole, shown, strict=True)]
    return whole


def test_the_request_gives_the_answer_that_is_shown(service):
    tool("curl", "curl")

    def run(command, **variables):
        command = command.replace("http://127.0.0.1:8000", service.url)
        settings = {**os.environ, "no_proxy": "*", **variables}
        return json.loads(
            subprocess.run(["sh", "-c", command], env=settings, capture_output=True, check=True).stdout
        )

    post, fetch = (block for block in blocks("sh") if block.startswith("curl"))
    accepted = run(post)
    ended, schedule = (run(line, ID=accepted["id"]) for line in fetch.splitlines())
    [shown] = map(json.loads, blocks("json"))
    assert ended["status"] == "succeeded"
    assert part_of(schedule, shown) == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], (
                target
            )
