"""A posted problem comes back as a signed webhook, to a receiver of the test's own on loopback."""

from standardwebhooks import Webhook

from tests.receiver import Receiver
from tests.service import Lab, eventually, paper_case

SECRET = "whsec_" + "dGVzdHMt" * 4


def test_a_webhook_outlives_its_worker_and_one_run_id_follows_it_through_clean_logs(tmp_path):
    settings = {"api_keys": "mes:key-secret", "webhook_secret": SECRET, "webhook_allow": "127.0.0.1"}
    with Receiver() as receiver, Lab(tmp_path, **settings, lease_seconds=3, searches=1) as lab:
        lab.redis()
        doomed, gateway = lab.worker(1), lab.gateway()
        problem = paper_case(name="private-name", webhook={"url": f"{receiver.url}/hang?token=url-secret"})
        run_id = gateway.submit(problem)
        receiver.wait_for(1)
        doomed.kill()
        receiver.released.set()
        heir = lab.worker(1)
        eventually(lambda: gateway.run(run_id)["webhook"]["status"] == "delivered")

        run = gateway.run(run_id)
        assert [message.headers["webhook-id"] for message in receiver.messages] == [run["webhook"]["id"]] * 2
        event = Webhook(SECRET).verify(receiver.messages[1].body, receiver.messages[1].headers)
        assert (event["type"], event["timestamp"]) == ("run.succeeded", run["finished_at"])
        assert event["data"] | {"webhook": None} == run | {"webhook": None}
        assert event["data"]["cost"] == 17

        gateway.http.post("/v1/runs?private-query", json={"jobs": [{"id": "private-job"}]})
        gateway.http.get("/private-path", headers={"Authorization": "Bearer wrong-secret"})
        steps = [
            gateway.events("request")[0],
            *doomed.events("method ended"),
            *heir.events("webhook delivered"),
        ]
        assert [step["run_id"] for step in steps] == [run_id] * 6
        logs = gateway.log + doomed.log + heir.log
        assert [word for word in ("-secret", "private-", SECRET[6:]) if word in logs] == []
