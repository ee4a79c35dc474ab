"""`dueshop submit` against a real service."""

import json
import signal
import subprocess

import pytest

from tests.integration.test_commands import CASE_1, INSTANT, PLANT, crowded_shop
from tests.service import DUESHOP, PATIENCE, Lab, environment, eventually, free_port


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path) as lab:
        yield lab


def test_submit_prints_and_writes_what_solve_does(lab, service, tmp_path):
    here = lab.command("solve", PLANT, *INSTANT, "-o", tmp_path / "here.csv")
    there = lab.command("submit", PLANT, *INSTANT, "-o", tmp_path / "there.csv", "--url", service.url)
    assert there.returncode == 0, there.stderr
    assert there.stdout.split("\n\n")[1:] == here.stdout.split("\n\n")[1:]
    assert (tmp_path / "there.csv").read_bytes() == (tmp_path / "here.csv").read_bytes()


def test_reading_flags_reach_the_service_and_its_notes_come_back(lab, service, tmp_path):
    (orders := tmp_path / "orders.csv").write_text('job;machine;slog;due\nA;M;"1,500";1\n')
    flags = ("--columns", "duration=slog", "--decimal", "comma", "--json")
    done = lab.command("submit", orders, *INSTANT, *flags, url=service.url)
    assert json.loads(done.stdout)["makespan"] == 1.5
    assert "note: " in done.stderr


def test_the_services_faults_are_bad_input(lab, service, tmp_path):
    (bad := tmp_path / "bad.json").write_text('{"jobs": [{"id": "A", "operations": []}]}')
    done = lab.command("submit", bad, "--url", service.url)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "/jobs/0/operations" in done.stderr


def test_no_service_is_one_line_that_says_how_to_start_one(lab):
    done = lab.command("submit", CASE_1, "--url", f"http://127.0.0.1:{free_port()}")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "dueshop serve" in done.stderr


def test_the_key_comes_from_the_environment_and_is_never_shown(lab):
    secret = "a-secret-that-is-long-enough-0123456789"
    lab.redis()
    url = lab.gateway(api_keys=f"mes:{secret}").url
    wrong = lab.command("submit", CASE_1, url=url, api_key="not-the-secret")
    assert (wrong.returncode, "DUESHOP_API_KEY" in wrong.stderr, "not-the" in wrong.stderr) == (
        1,
        True,
        False,
    )
    # Only a caller with the key is told what is wrong with a problem.
    assert lab.command("submit", CASE_1, "--time-unit", "week", url=url, api_key=secret).returncode == 2


def test_ctrl_c_stops_the_search_and_prints_the_best_so_far(service, tmp_path):
    (problem := tmp_path / "crowded.json").write_text(json.dumps(crowded_shop()))
    command = [*DUESHOP, "submit", problem, "--time-limit=600", "--threads=1", "--json", "--url", service.url]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=environment(), text=True, **pipes) as submitting:
        try:
            run_id = next(line for line in submitting.stderr if line.startswith("Run ")).split()[1]
            eventually(lambda: service.run(run_id)["cost"])
            submitting.send_signal(signal.SIGINT)
            out, _ = submitting.communicate(timeout=PATIENCE)
        finally:
            submitting.kill()
    run = service.run(run_id)
    assert (submitting.returncode, run["status"], run["cost"]) == (0, "succeeded", json.loads(out)["cost"])
