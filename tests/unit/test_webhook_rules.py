"""The guard, the signature and the retry schedule. Nothing here opens a socket."""

import base64
from ipaddress import ip_address

import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from dueshop_worker.webhooks.guard import Guard, is_public
from dueshop_worker.webhooks.retries import next_delay
from dueshop_worker.webhooks.signing import signed_headers

NOT_PUBLIC = """
    0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 127.0.0.1 127.9.9.9 169.254.1.1 172.16.0.1 172.31.255.255 192.0.0.100
    192.168.1.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd12::1
    fec0::1 ff0e::1 ::ffff:127.0.0.1 ::ffff:10.0.0.1 ::ffff:100.64.0.1 ::127.0.0.1 ::ffff:0:10.0.0.1
    64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2002:a9fe:101:: 2001::1 2001:db8::1
""".split()  # noqa: SIM905


@pytest.mark.parametrize("address", NOT_PUBLIC)
def test_private_loopback_and_link_local_addresses_are_not_public_in_any_spelling(address):
    assert not is_public(ip_address(address))


@pytest.mark.parametrize(
    "address", ["11.0.0.1", "172.32.0.1", "2a00::1", "::ffff:11.0.0.1", "64:ff9b::b00:1"]
)
def test_ordinary_addresses_are_public(address):
    assert is_public(ip_address(address))


def test_an_allowed_network_opens_that_network_alone():
    guard = Guard(["10.1.0.0/16", "::1"])
    assert guard.permits("mes.test", ip_address("10.1.2.3"))
    assert guard.permits("mes.test", ip_address("::ffff:10.1.2.3"))
    assert guard.permits("mes.test", ip_address("::1"))
    assert not guard.permits("mes.test", ip_address("10.2.0.1"))
    assert not guard.permits("mes.test", ip_address("127.0.0.1"))


def test_an_allowed_name_opens_that_name_alone():
    guard, address = Guard(["MES.plant.test"]), ip_address("10.0.0.1")
    assert guard.permits("mes.plant.test.", address)
    assert not guard.permits("other.mes.plant.test", address)
    assert not guard.permits("10.0.0.1", address)


def test_a_message_verifies_under_each_secret_that_signed_it_and_no_other():
    new, old, other = ("whsec_" + base64.b64encode(bytes([n]) * 32).decode() for n in range(3))
    body = '{"name": "Fräse"}'.encode()
    headers = signed_headers("msg_1", body, [new, old])
    assert Webhook(new).verify(body, headers) == Webhook(old).verify(body, headers) == {"name": "Fräse"}
    with pytest.raises(WebhookVerificationError):
        Webhook(other).verify(body, headers)


def test_retries_follow_the_standard_schedule_with_jitter_and_then_end():
    schedule = [5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400]
    assert [next_delay(failures) for failures in range(1, 10)] == pytest.approx(schedule, rel=0.1)
    assert len({next_delay(2) for _ in range(5)}) > 1
    assert next_delay(10) is None
