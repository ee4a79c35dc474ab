import ipaddress
import re
from dataclasses import fields

import pytest

from dueshop_store import BadSetting, Settings
from dueshop_store.address import Address
from tests.service import ROOT


def read(**variables):
    return Settings.from_environment({f"DUESHOP_{name}": text for name, text in variables.items()})


def test_the_docs_list_every_setting_once():
    listed = re.findall(r"^\| `DUESHOP_(\w+)`", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(setting.name.upper() for setting in fields(Settings))


def test_an_empty_variable_is_unset():
    assert read(API_KEYS="", LEASE_SECONDS=" ", REDIS_URL="") == Settings()


def test_lists_are_read_with_their_spaces():
    settings = read(API_KEYS="mes:one:two, erp:three,", WEBHOOK_ALLOW="MES.plant, 10.1.2.3/8")
    assert [(key.name, key.secret) for key in settings.api_keys] == [("mes", "one:two"), ("erp", "three")]
    assert settings.webhook_allow == ("mes.plant", ipaddress.ip_network("10.0.0.0/8"))


def test_printed_settings_hold_no_secret():
    secrets = {"WEBHOOK_SECRET": "whsec_" + "hunter22" * 4, "API_KEYS": "mes:hunter2"}
    settings = read(REDIS_URL="sentinel://:hunter2@host/plant?sentinel_password=hunter2", **secrets)
    assert "hunter2" not in f"{settings} {settings.address} {settings.address!r}"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("API_KEYS", "hunter2"),
        ("API_KEYS", ","),
        ("API_KEYS", "mes:hunter2,erp:hunter2"),
        ("WEBHOOK_SECRET", "hunter2" * 8),
        ("WEBHOOK_SECRET", "whsec_hunter2"),
        ("WEBHOOK_ALLOW", "10.0.0.0/33"),
        ("WEBHOOK_ALLOW", "http://mes"),
        ("LEASE_SECONDS", "nan"),
        ("LEASE_SECONDS", "1\n2"),
        ("MAX_QUEUED_RUNS", "0"),
        ("MAX_QUEUED_RUNS", "1.5"),
        ("ALLOW_ANONYMOUS", "maybe"),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://:hunter2/x@host"),
        ("REDIS_URL", "redis://:hunter2[@host"),
        ("REDIS_URL", "redis://:hunter2@host:99999"),
        ("REDIS_URL", "redis://host/zero"),
        ("REDIS_URL", "redis://one,two"),
        ("REDIS_URL", "redis://host?ssl_ca_certs=ca.pem"),
        ("REDIS_URL", "rediss://host?ssl_ca_certs=missing.pem"),
        ("REDIS_URL", "sentinel://:hunter2@host"),
        ("REDIS_URL", "unix://redis.sock"),
    ],
)
def test_a_bad_setting_is_named_in_one_line_that_repeats_no_secret(name, text):
    with pytest.raises(BadSetting, match=rf"\ADUESHOP_{name} [^\n]+\Z") as raised:
        read(**{name: text})
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    ("url", "address"),
    [
        ("redis://host", Address(hosts=(("host", 6379),))),
        ("redis://me:a%40b@[::1]:7/2", Address((("::1", 7),), database=2, username="me", password="a@b")),
        ("unix:///run/redis.sock?db=1", Address(socket="/run/redis.sock", database=1)),
        ("sentinel://one,two:7/plant/3", Address((("one", 26379), ("two", 7)), master="plant", database=3)),
    ],
)
def test_a_redis_url_is_read(url, address):
    assert Address.parse(url) == address
