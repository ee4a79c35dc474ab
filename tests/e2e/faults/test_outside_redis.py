"""Redis by password, over TLS and behind Sentinel, each against real servers."""

import shutil
import subprocess
from contextlib import closing
from urllib.parse import quote

import pytest
import redis

from dueshop_schemas import read_problem
from dueshop_store import Settings, Store
from tests.flights import SCRIPTED, Flights
from tests.service import VALKEY, Lab, Redis, eventually, free_port, paper_case

PASSWORD = "p@ss/w:rd#;%41 ?"
LOGIN = f":{quote(PASSWORD, safe='')}@"


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path, **SCRIPTED) as lab:
        yield lab


def test_a_wrong_password_is_one_line_that_does_not_show_it(lab):
    server = lab.redis("--requirepass", PASSWORD)
    done = lab.command("worker", redis_url=f"redis://:hunter2@127.0.0.1:{server.port}")
    assert done.returncode == 2
    assert done.stderr == "error: DUESHOP_REDIS_URL has a user or password that Redis does not accept\n"


def test_serve_uses_a_redis_by_user_and_password_and_warns_that_it_can_lose_runs(lab):
    user = ("--user", "dueshop", "on", f">{PASSWORD}", "~*", "&*", "+@all")
    server = lab.redis("--requirepass", "another", *user, "--appendfsync", "everysec")
    service = lab.serve(redis_url=f"redis://dueshop{LOGIN}127.0.0.1:{server.port}/3")
    assert service.finished(service.submit(paper_case()))["cost"] == 17
    assert "Redis has appendfsync everysec" in service.log
    assert "rd#" not in service.log and "p%40ss" not in service.log
    assert not (lab.folder / "data").exists()


@pytest.mark.skipif(
    not (shutil.which("redis-server") and shutil.which("openssl")),
    reason="TLS needs redis-server and openssl on PATH; the embedded server is built without it",
)
def test_runs_go_through_tls_and_an_unknown_certificate_is_refused(lab):
    key, certificate = lab.folder / "key.pem", lab.folder / "certificate.pem"
    request = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=redis"
    )
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    port = free_port()
    tls = ("--port", 0, "--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key)
    lab.redis(
        *tls, "--tls-ca-cert-file", certificate, "--requirepass", PASSWORD, binary="redis-server", port=port
    )

    url = f"rediss://{LOGIN}127.0.0.1:{port}/0?ssl_certfile={certificate}&ssl_keyfile={key}"
    service = lab.serve(redis_url=f"{url}&ssl_ca_certs={certificate}")
    assert service.finished(service.submit(paper_case()))["cost"] == 17
    doubtful = lab.gateway(redis_url=url)
    assert doubtful.http.get("/readyz").status_code == 503
    assert "CERTIFICATE_VERIFY_FAILED" in doubtful.log


def test_an_outside_redis_is_restored_as_the_docs_say(lab):
    original = lab.redis()
    with closing(Store(Settings(redis_url=original.url))) as store:
        run = store.accept(read_problem(paper_case()))
        store.redis.save()
    (folder := lab.folder / "restored").mkdir()
    shutil.copy(lab.folder / f"redis-{original.port}/dump.rdb", folder)

    loading = lab.redis("--dir", folder, "--appendonly", "no")
    with redis.Redis(port=loading.port) as client:
        eventually(lambda: client.config_set("appendonly", "yes"))
        eventually(lambda: not client.info("persistence")["aof_rewrite_in_progress"])
    loading.stop()
    (folder / "dump.rdb").unlink()
    with closing(Store(Settings(redis_url=lab.redis("--dir", folder).url))) as store:
        eventually(store.redis.ping)
        assert store.get(run.id) == run


def start_sentinel(lab, master):
    port = free_port()
    (config := lab.folder / f"sentinel-{port}.conf").write_text(
        f"port {port}\nbind 127.0.0.1\ndir {lab.folder}\nrequirepass watch\n"
        f"sentinel monitor plant 127.0.0.1 {master.port} 1\n"
        f'sentinel auth-pass plant "{PASSWORD}"\n'
        "sentinel down-after-milliseconds plant 1500\nsentinel failover-timeout plant 5000\n"
    )
    sentinel = lab.add(Redis, [VALKEY, config, "--sentinel"])
    sentinel.port = port
    return sentinel.start()


def test_runs_survive_a_sentinel_failover_in_mid_run(lab, receiver):
    secured = ("--requirepass", PASSWORD, "--masterauth", PASSWORD, "--repl-diskless-sync-delay", 0)
    master = lab.redis(*secured)
    replica = lab.redis(*secured, "--replicaof", "127.0.0.1", master.port)
    to_master = redis.Redis(port=master.port, password=PASSWORD)
    eventually(lambda: to_master.info("replication").get("slave0", {}).get("state") == "online")
    sentinel = start_sentinel(lab, master)
    to_sentinel = redis.Sentinel([("127.0.0.1", sentinel.port)], sentinel_kwargs={"password": "watch"})

    sentinels = f"127.0.0.1:{free_port()},127.0.0.1:{sentinel.port}"  # the first of them is down
    lab.settings["redis_url"] = f"sentinel://{LOGIN}{sentinels}/plant/1?sentinel_password=watch"
    lab.worker()
    flights = Flights(lab.gateway(), receiver, lab.folder)
    flights.take_off()
    eventually(lambda: to_sentinel.discover_slaves("plant"))
    to_master.set("mark", 1)
    eventually(lambda: to_master.wait(1, 100))

    master.kill()
    eventually(lambda: to_sentinel.discover_master("plant")[1] == replica.port)
    eventually(lambda: flights.service.http.get("/readyz").is_success)
    flights.submit()
    flights.land()
