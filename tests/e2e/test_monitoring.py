"""The dashboard and the alerts, on a real Prometheus that scrapes two gateways of one real service."""

import json
import math
import re

import httpx
import pytest
import yaml

from tests.receiver import Receiver
from tests.service import ROOT, Lab, Process, eventually, free_port, paper_case
from tests.tools import output_of, tool

DASHBOARD = json.loads((ROOT / "deploy/grafana/dashboards/dueshop.json").read_text())
QUERIES = {
    f"{panel['title']}: {target['legendFormat']}": target["expr"]
    for panel in DASHBOARD["panels"]
    if panel["type"] != "row"
    for target in panel["targets"]
}
SERIES_NAME = re.compile(r"\bdueshop_[a-z_]*[a-z]\b")


class Watched:
    def __init__(self, lab: Lab, program: str) -> None:
        lab.redis()
        lab.worker(1)
        self.gateways = [lab.gateway(gateway_processes=2), lab.gateway()]
        config = yaml.safe_load((ROOT / "deploy/prometheus/prometheus.yml").read_text())
        config["global"] = {
            "scrape_interval": "500ms",
            "scrape_timeout": "500ms",
            "evaluation_interval": "1s",
        }
        config["rule_files"] = [str(ROOT / "deploy/prometheus" / name) for name in config["rule_files"]]
        targets = [gateway.url.removeprefix("http://") for gateway in self.gateways]
        config["scrape_configs"][0]["static_configs"] = [{"targets": targets}]
        (lab.folder / "prometheus.yml").write_text(yaml.safe_dump(config))
        address = f"127.0.0.1:{free_port()}"
        flags = [f"--config.file={lab.folder}/prometheus.yml", f"--storage.tsdb.path={lab.folder}/series"]
        lab.add(Process, [program, *flags, f"--web.listen-address={address}"]).start()
        self.prometheus = lab.enter_context(httpx.Client(base_url=f"http://{address}", trust_env=False))
        eventually(lambda: self.prometheus.get("/-/ready").is_success)

    def values(self, query: str) -> list[float]:
        """The finite ones: a quantile of nothing is NaN, which a panel draws as no data."""
        query = re.sub(r"\$__(rate_interval|range)", "10m", query)
        answer = self.prometheus.get("/api/v1/query", params={"query": query}, timeout=60)
        assert answer.is_success, f"{query}: {answer.text}"
        values = (float(series["value"][1]) for series in answer.json()["data"]["result"])
        return [value for value in values if math.isfinite(value)]

    def run_one_through_each_gateway(self, webhook: str) -> None:
        for gateway in self.gateways:
            run_id = gateway.submit(paper_case(time_limit=0.1, webhook={"url": webhook}))
            eventually(lambda g=gateway, r=run_id: g.run(r)["webhook"]["status"] == "delivered", 280)


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    program = tool("prometheus", "Prometheus (Debian: prometheus)")
    with Receiver() as receiver, Lab(tmp_path_factory.mktemp("watched"), webhook_allow="127.0.0.1") as lab:
        watched = Watched(lab, program)
        # Twice, with a scrape after each, since a rate needs a series to be seen before it rises.
        for runs in (2, 4):
            watched.run_one_through_each_gateway(receiver.url)
            delivered = 'dueshop_webhook_deliveries_total{outcome="delivered"}'
            eventually(lambda d=delivered, n=runs: watched.values(d) == [n, n])
        yield watched


def test_every_panel_has_data(watched):
    assert len(QUERIES) > 20
    assert [name for name, query in QUERIES.items() if not watched.values(query)] == []


def test_two_gateways_and_three_processes_count_nothing_twice_and_miss_nothing(watched):
    assert watched.values(QUERIES["Gateways: Gateways"]) == [2]
    assert watched.values(QUERIES["Workers: Workers"]) == [1]
    assert watched.values("sum(max by (method) (dueshop_method_wins_total))") == [4]
    assert watched.values('sum(dueshop_http_requests_total{route="/v1/runs", status="202"})') == [4]


def test_the_metrics_follow_the_naming_rules_and_the_manual_lists_each(watched):
    metrics = watched.gateways[0].http.get("/metrics").text
    output_of(tool("promtool", "Prometheus"), "check", "metrics", input=metrics)
    listed = re.findall(r"^\| `(dueshop_\w+)`", (ROOT / "docs/monitoring.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(re.findall(r"^# TYPE (\w+)", metrics, re.MULTILINE))


def test_every_series_that_an_alert_a_panel_or_the_autoscaler_names_exists(watched):
    texts = (
        path.read_text() for path in (ROOT / "deploy").rglob("*") if path.suffix in (".yml", ".yaml", ".json")
    )
    names = set(SERIES_NAME.findall("\n".join(texts)))
    assert len(names) > 15
    assert [name for name in names if not watched.values(name)] == []
