"""The one place where the service makes an HTTP request.

A name is resolved once, and the connection is made to an address that the guard has passed, so a name
that changes its answer gains nothing. The bare transport follows no redirect, reads no proxy setting
and logs no URL. Only the head of a reply is read, and the transport caps its size.
"""

import asyncio
import socket
import ssl
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from ipaddress import ip_address

import httpx

from dueshop import limits
from dueshop_worker.webhooks.guard import Address, Guard

Resolver = Callable[[str], Sequence[Address]]


@dataclass(frozen=True, slots=True)
class Reply:
    """The receiver's status, if it gave one, and what went wrong, if anything did."""

    status: int | None = None
    error: str | None = None


def resolve(host: str) -> list[Address]:
    found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(ip_address(endpoint[0]) for *_, endpoint in found))


class Sender:
    def __init__(
        self, guard: Guard, *, resolver: Resolver = resolve, seconds: float = limits.WEBHOOK_SECONDS
    ) -> None:
        self._guard = guard
        self._resolver = resolver
        self._seconds = seconds
        self._tls = httpx.create_ssl_context()

    async def post(self, url: str, headers: Mapping[str, str], body: bytes) -> Reply:
        """One attempt. The time limit covers all of it, so a receiver gains nothing by answering slowly."""
        try:
            async with asyncio.timeout(self._seconds):
                return await self._post(httpx.URL(url), headers, body)
        except (TimeoutError, httpx.TimeoutException):
            return Reply(error=f"No answer within {self._seconds:g} s.")
        except (httpx.InvalidURL, UnicodeError):
            return Reply(error="The URL is not valid.")
        except socket.gaierror:
            return Reply(error="The host name was not found.")
        except (httpx.TransportError, OSError) as error:
            return Reply(error=_explain(error))

    async def _post(self, url: httpx.URL, headers: Mapping[str, str], body: bytes) -> Reply:
        if url.scheme not in ("http", "https") or not url.host or not 0 <= (url.port or 0) < 2**16:
            return Reply(error="The URL must be http or https, with a host and a valid port.")
        host = url.raw_host.decode()
        addresses = [each for each in await self._look_up(host) if self._guard.permits(host, each)]
        if not addresses:
            return Reply(error="The host's address is not public. Allow it with DUESHOP_WEBHOOK_ALLOW.")
        *earlier, last = (_request(url, address, headers, body) for address in addresses)
        for request in earlier:
            request.extensions["timeout"] = {"connect": self._seconds / len(addresses)}
            try:
                return await self._send(request)
            except (httpx.ConnectError, httpx.ConnectTimeout):
                continue
        return await self._send(last)

    async def _look_up(self, host: str) -> Sequence[Address]:
        """On a thread of its own: a look-up cannot be cancelled, and slow ones would fill a shared pool."""
        answer: Future[Sequence[Address]] = Future()
        answer.set_running_or_notify_cancel()

        def ask() -> None:
            try:
                answer.set_result(self._resolver(host))
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=ask, daemon=True).start()
        return await asyncio.wrap_future(answer)

    async def _send(self, request: httpx.Request) -> Reply:
        async with httpx.AsyncHTTPTransport(verify=self._tls) as transport:
            response = await transport.handle_async_request(request)
            await response.aclose()
        if response.is_success:
            return Reply(response.status_code)
        hint = " Redirects are not followed." if response.is_redirect else ""
        return Reply(response.status_code, f"The receiver answered {response.status_code}.{hint}")


def _request(url: httpx.URL, address: Address, headers: Mapping[str, str], body: bytes) -> httpx.Request:
    """Aimed at the address, while the Host header and the certificate check keep the name."""
    request = httpx.Request(
        "POST",
        url.copy_with(host=str(address)),
        headers={**headers, "host": url.netloc.decode()},
        content=body,
        extensions={"sni_hostname": url.raw_host.decode()},
    )
    return next(httpx.BasicAuth(url.username, url.password).auth_flow(request)) if url.userinfo else request


def _explain(error: BaseException) -> str:
    """In our own words: the library's may quote the reply, which is not the submitter's to read."""
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return f"The certificate was refused: {cause.verify_message}"
        cause = cause.__cause__ or cause.__context__
    if isinstance(error, httpx.ConnectError):
        return "Could not connect."
    return "The connection broke, or the answer was not HTTP or had too long a head."
