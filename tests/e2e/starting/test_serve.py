"""`dueshop serve`: starting, stopping, dying, and what it keeps."""

import re
import signal
import socket
import stat

import pytest

from tests.flights import SCRIPTED, Flights
from tests.receiver import Receiver
from tests.service import Lab, eventually, is_alive, paper_case


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path, **SCRIPTED) as lab:
        yield lab


@pytest.fixture
def flights(lab):
    with Receiver() as receiver:
        yield Flights(lab.serve(), receiver, lab.folder)


def test_the_demo_prints_the_papers_costs_and_ctrl_c_stops_every_part(lab):
    service = lab.serve("--demo", data=lab.folder / ("a long name, with ünusual letters " * 4))
    link = eventually(lambda: re.search(rf"{service.url}/#/runs/(\w+)", service.log))
    assert re.findall(r"^\w+_lptr1? +(\d+)", service.log, re.MULTILINE) == ["18", "18", "17", "17"]
    assert re.search(r"^backward_forward_lptr +17 .* kept$", service.log, re.MULTILINE)
    assert f"Dueshop is at {service.url}" in service.log
    assert service.run(link[1])["cost"] == 17

    family = service.family()
    assert service.stop(signal.SIGINT) == 0
    eventually(lambda: not any(map(is_alive, family)))
    assert "Traceback" not in service.log


def test_runs_survive_everything_being_killed_three_times_running(lab, flights):
    flights.take_off()
    journal = next((lab.folder / "data/store/appendonlydir").glob("*.incr.aof"))
    for _ in range(3):
        flights.service.kill()
        with journal.open("ab") as torn:
            torn.write(b"*1\r\n$5\r\nMULTI\r\n*3\r\n$3\r\nSET\r\n$1")
        began = len(flights.service.events("search began"))
        flights.service.start()
        flights.submit("search")
        eventually(lambda began=began: len(flights.service.events("search began")) > began)
    assert all(each["cost"] for run in flights.land() for each in run["candidates"])


def test_a_part_that_dies_alone_is_restarted_and_serve_killed_alone_leaves_no_orphan(flights):
    flights.take_off()
    for part in ("valkey-server", "gateway_server", "dueshop_worker.pool methods", "-m dueshop_worker "):
        victim = flights.service.family(part)[0]
        victim.kill()
        eventually(lambda: flights.service.family(part)[:1] not in ([], [victim]))  # noqa: B023
    flights.land()

    family = flights.service.family()
    flights.service.popen.kill()
    eventually(lambda: not any(map(is_alive, family)))


def test_a_data_folder_is_private_serves_once_and_is_backed_up_and_restored(lab):
    del lab.settings["webhook_secret"]
    data, copy, file = lab.folder / "data", lab.folder / "copy", lab.folder / "backup.rdb"
    with Receiver() as receiver:
        flights = Flights(service := lab.serve(), receiver, lab.folder)
        done = service.finished(service.submit(paper_case()))
        unfinished = flights.submit("search")
        flights.holder_of("search")
        assert stat.S_IMODE((data / "store").stat().st_mode) == 0o700
        assert not service.family("valkey-server")[0].net_connections("inet")

        second = lab.command("serve", "--port", 0, "--data", data)
        assert (second.returncode, len(second.stderr.splitlines())) == (1, 1)
        assert "in use by another `dueshop serve`" in second.stderr

        secret = lab.command("secret", "--data", data).stdout
        assert secret.startswith("whsec_")
        assert lab.command("backup", file, "--data", data).returncode == 0
        service.kill()
        assert "already holds a store" in lab.command("restore", file, "--data", data).stderr
        assert lab.command("restore", file, "--data", copy).returncode == 0
        assert lab.command("secret", "--data", copy).stdout == secret

        flights.gate.touch()
        restored = lab.serve(data=copy)
        assert restored.run(done["id"]) == done
        assert restored.finished(unfinished)["cost"] == 17
        assert receiver.wait_for(1)[0].run_id == unfinished


def test_a_damaged_backup_restores_nothing(lab):
    (file := lab.folder / "backup.rdb").write_bytes(b"REDIS0011" + b"\x07" * 40)
    done = lab.command("restore", file, "--data", lab.folder / "data")
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert not (lab.folder / "data/store/appendonlydir").exists()


def test_on_a_nearly_full_disk_new_runs_are_refused_and_stored_ones_are_read(lab):
    service = lab.serve()
    run = service.finished(service.submit(paper_case()))
    service.kill()
    service = lab.serve(store_disk_reserve_mb=2**40)
    assert service.http.post("/v1/runs", json=paper_case()).status_code == 503
    assert service.http.get(f"/v1/runs/{run['id']}/schedule").json()["cost"] == 17
    assert "dueshop_store_writable 0.0" in service.http.get("/metrics").text


def test_a_port_in_use_is_one_line(lab):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = lab.command("serve", "--port", port, "--data", lab.folder / "data")
    assert (done.returncode, done.stderr) == (
        1,
        f"error: Port {port} is in use. Choose another with --port.\n",
    )


@pytest.mark.parametrize(
    ("words", "settings", "said"),
    [
        (["serve"], {"lease_seconds": "soon"}, "DUESHOP_LEASE_SECONDS must be a number"),
        (["worker"], {}, "DUESHOP_REDIS_URL is not set"),
        (["gateway", "--host", "0.0.0.0", "--port", 0], {}, "Set DUESHOP_API_KEYS"),
    ],
)
def test_a_bad_setting_is_one_line(lab, words, settings, said):
    done = lab.command(*words, **settings)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert said in done.stderr
