"""What can be known of the image, Compose, Kubernetes and the alerts without a container engine."""

import re
import sys
from dataclasses import fields
from pathlib import Path

import pytest
import yaml

from dueshop import limits
from dueshop_store import Settings
from dueshop_worker.worker import TIDYING_SECONDS
from tests.service import ROOT, environment
from tests.tools import output_of, tool

ALERTS = yaml.safe_load((ROOT / "deploy/prometheus/alerts.yml").read_text())["groups"][0]["rules"]


@pytest.fixture(scope="module")
def secrets():
    return dict(line.split("=", 1) for line in output_of("deploy/make-secrets.sh").splitlines())


@pytest.fixture(scope="module")
def manifests():
    return output_of(tool("kubectl", "kubectl (Debian: kubernetes-client)"), "kustomize", "deploy/kubernetes")


def checked_settings(variables):
    """A misspelt name would be passed over in silence, so the names are checked as well as the values."""
    known = {f"DUESHOP_{setting.name.upper()}" for setting in fields(Settings)}
    assert {name for name in variables if name.startswith("DUESHOP_")} <= known
    return Settings.from_environment(variables)


def test_the_alerts_fire_when_they_should_and_not_otherwise():
    promtool = tool("promtool", "Prometheus (Debian: prometheus)")
    output_of(promtool, "check", "config", "deploy/prometheus/prometheus.yml")
    output_of(promtool, "test", "rules", "deploy/prometheus/alerts.test.yml")


def test_each_alert_has_a_test_and_links_to_its_entry_in_the_runbook():
    entries = re.findall(r"^## (\w+)$", (ROOT / "docs/runbook.md").read_text(), re.MULTILINE)
    assert entries == [alert["alert"] for alert in ALERTS]
    for alert in ALERTS:
        assert alert["annotations"]["runbook_url"] == f"docs/runbook.md#{alert['alert'].lower()}"
        assert alert["alert"] in (ROOT / "deploy/prometheus/alerts.test.yml").read_text()


def test_compose_is_valid_and_gives_the_service_settings_that_it_accepts(tmp_path):
    (tmp_path / ".env").write_text(output_of("deploy/make-secrets.sh"))
    command = (tool("docker-compose", "docker-compose"), "--env-file", tmp_path / ".env", "config")
    services = yaml.safe_load(output_of(*command, env=environment()))["services"]
    gateway, worker = (checked_settings(services[name]["environment"]) for name in ("gateway", "worker"))
    assert gateway.address.password == worker.address.password == services["redis"]["command"][-1]
    assert gateway.api_keys
    assert worker.webhook_secret
    assert all("healthcheck" in service for service in services.values())
    assert "ports" not in services["redis"] | services["worker"]


def test_compose_has_no_default_for_any_secret(secrets):
    uses = re.findall(r"\$\{(\w+)(:?.)", (ROOT / "docker-compose.yml").read_text())
    assert {(name, form) for name, form in uses if name in secrets} == {(name, ":?") for name in secrets}


def test_every_file_that_compose_mounts_or_the_image_copies_is_there():
    mounted = re.findall(r"- \./([^:]+):", (ROOT / "docker-compose.yml").read_text())
    copies = re.findall(r"^COPY (?!--from)(.+) \S+$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    copied = " ".join(copies).split()
    assert [path for path in mounted + copied if not (ROOT / path).exists()] == []
    let_in = tuple(re.findall(r"^!(.+)$", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert [path for path in copied if not path.startswith(let_in)] == []


def test_the_manifests_fit_the_kubernetes_schemas(manifests, tmp_path):
    (tmp_path / "all.yaml").write_text(manifests)
    report = output_of(
        Path(sys.executable).with_name("kubernetes-validate"), "--strict", tmp_path / "all.yaml"
    )
    assert report.count(" passed ") == len(list(yaml.safe_load_all(manifests)))


def test_a_workers_grace_period_fits_the_longest_search(manifests, secrets):
    [pod] = (
        each["spec"]["template"]["spec"]
        for each in yaml.safe_load_all(manifests)
        if (each["kind"], each["metadata"]["name"]) == ("Deployment", "worker")
    )
    settings = checked_settings({each["name"]: each.get("value", "") for each in pod["containers"][0]["env"]})
    assert settings.shutdown_seconds >= limits.TIME_LIMIT
    assert pod["terminationGracePeriodSeconds"] > settings.shutdown_seconds + TIDYING_SECONDS
    assert set(re.findall(r"^ +key: (\w+)$", manifests, re.MULTILINE)) <= set(secrets)
