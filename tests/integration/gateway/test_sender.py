"""Every name here resolves to loopback through a stand-in, so a broken guard could reach nothing else."""

import asyncio
import socket
import ssl
import threading
from ipaddress import ip_address

import pytest
import trustme

from dueshop_worker.webhooks.guard import Guard
from dueshop_worker.webhooks.sender import Reply, Sender
from tests.receiver import Receiver

LOOPBACK = ip_address("127.0.0.1")


def post(url, allowed=("127.0.0.1",), resolver=lambda host: [LOOPBACK], seconds=30):
    return asyncio.run(Sender(Guard(allowed), resolver=resolver, seconds=seconds).post(url, {}, b"{}"))


def test_the_request_goes_to_the_judged_address_under_the_name_in_the_url(receiver):
    assert post(f"http://mes.test:{receiver.port}/hook?plant=2") == Reply(204)
    [message] = receiver.messages
    assert (message.path, message.body) == ("/hook?plant=2", b"{}")
    assert message.headers["host"] == f"mes.test:{receiver.port}"


@pytest.mark.parametrize("host", ["mes.test", "127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"])
def test_a_host_on_loopback_is_refused_unless_allowed(receiver, host):
    reply = post(f"http://{host}:{receiver.port}/", allowed=())
    assert "DUESHOP_WEBHOOK_ALLOW" in reply.error
    assert receiver.messages == []


def test_a_name_is_resolved_once_so_it_cannot_change_its_answer(receiver):
    answers = [[ip_address("127.0.0.2")], [LOOPBACK]]
    reply = post(f"http://mes.test:{receiver.port}/", ["127.0.0.2"], lambda host: answers.pop(0))
    assert reply == Reply(error="Could not connect.")
    assert (len(answers), receiver.messages) == (1, [])


def test_of_several_addresses_only_the_permitted_are_tried(receiver):
    url, both = f"http://mes.test:{receiver.port}/", [ip_address("127.0.0.2"), LOOPBACK]
    assert post(url, ["127.0.0.2"], lambda host: both).status is None
    assert post(url, ["127.0.0.0/8"], lambda host: both).status == 204


@pytest.mark.parametrize(
    "url", ["ftp://mes.test/", "file:///hook", "http://", "http://a:99999", "http://a:b"]
)
def test_only_http_and_https_urls_are_tried(url):
    assert "URL" in post(url, resolver=lambda host: []).error


def test_a_redirect_is_a_failure_and_is_not_followed(receiver):
    receiver.statuses = [307]
    assert post(receiver.url) == Reply(307, "The receiver answered 307. Redirects are not followed.")
    assert len(receiver.messages) == 1


def test_a_proxy_in_the_environment_is_not_used(receiver, monkeypatch):
    with Receiver() as proxy:
        for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
            monkeypatch.setenv(name, proxy.url)
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        assert post(receiver.url) == Reply(204)
    assert (len(receiver.messages), proxy.messages) == (1, [])


@pytest.mark.parametrize("path", ["/hang", "/drip"])
def test_the_time_limit_covers_a_silent_receiver_and_one_that_drips(receiver, path):
    assert post(receiver.url + path, seconds=0.3) == Reply(error="No answer within 0.3 s.")


def test_the_time_limit_covers_the_look_up():
    never = threading.Event()
    assert (
        "No answer" in post("http://mes.test/", resolver=lambda host: never.wait() and [], seconds=0.1).error
    )
    never.set()


def test_an_unknown_name_is_reported():
    def unknown(host):
        raise socket.gaierror

    assert post("http://mes.test/", resolver=unknown) == Reply(error="The host name was not found.")


def test_the_body_of_a_reply_is_never_read(receiver):
    assert post(receiver.url + "/endless-body") == Reply(200)


@pytest.mark.parametrize("path", ["/endless-head", "/not-http"])
def test_a_reply_that_is_too_long_or_not_http_fails_without_being_quoted(receiver, path):
    error = "The connection broke, or the answer was not HTTP or had too long a head."
    assert post(receiver.url + path) == Reply(error=error)


def test_a_password_in_the_url_is_sent_as_basic_authentication(receiver):
    post(f"http://mes:p%40ss@mes.test:{receiver.port}/")
    assert receiver.messages[0].headers["authorization"] == "Basic bWVzOnBAc3M="


def test_the_certificate_is_checked_against_the_name(tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("mes.test").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    with Receiver(tls) as receiver:
        assert "certificate was refused" in post(f"https://mes.test:{receiver.port}/").error
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert post(f"https://mes.test:{receiver.port}/") == Reply(204)
        assert "certificate was refused" in post(f"https://other.test:{receiver.port}/").error
    assert len(receiver.messages) == 1
