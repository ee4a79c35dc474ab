"""The service's routes as `dueshop submit` uses them, with its answers turned into plain errors."""

import json
import time
import uuid
from typing import Any, Self
from urllib.parse import quote

import httpx

from dueshop.errors import Fault, InvalidProblem
from dueshop_cli.request import Request, bad_input

Json = dict[str, Any]

_PATIENCE = 60  # seconds that an accepted run is followed through an outage
_BAD_INPUT = (400, 413, 415, 422)
_PASSING = (429, 502, 503, 504)
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class ServiceError(Exception):
    """The service could not be reached, or would not do it."""


class _Unavailable(ServiceError):
    """Trying again may help."""


class Client:
    def __init__(self, url: str, key: str | None) -> None:
        address = _address(url)
        if key and not (key.isascii() and key.isprintable()):
            raise bad_input("The API key holds a character that no key has. Copy it again.")
        self._name = str(address.copy_with(username=None, password=None)).rstrip("/")
        self._http = httpx.Client(
            base_url=address,
            headers={"Authorization": f"Bearer {key.strip()}"} if key and key.strip() else {},
            timeout=httpx.Timeout(120, connect=5),
            trust_env=address.host not in _LOOPBACK,  # a proxy cannot reach this machine's loopback
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def submit(self, request: Request) -> Json:
        form = request.reading | ({"settings": json.dumps(request.overrides)} if request.overrides else {})
        files = [("file", each) for each in request.files]
        # With the key, a proxy that sends the request twice still starts one run.
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        return self._document(
            self._send("POST", "/v1/runs", data=form, files=files, headers=headers), "status"
        )

    def wait(self, run_id: str, seconds: int) -> Json:
        return self._document(self._persist("GET", run_id, "", wait=seconds), "status")

    def stop(self, run_id: str) -> None:
        self._persist("POST", run_id, "/stop")

    def schedule(self, run_id: str) -> Json:
        return self._document(self._persist("GET", run_id, "/schedule"), "operations")

    def download(self, run_id: str, format: str, lanes: str) -> bytes:
        chart = {"lanes": lanes} if format == "svg" else {}
        return self._persist("GET", run_id, "/schedule", format=format, **chart).content

    def _persist(self, method: str, run_id: str, route: str, **query: str | int) -> httpx.Response:
        """The run outlives a restart of the service, so following it does too."""
        give_up = time.monotonic() + _PATIENCE
        while True:
            try:
                return self._send(method, f"/v1/runs/{quote(run_id, safe='')}{route}", params=query)
            except _Unavailable as error:
                if time.monotonic() > give_up:
                    raise ServiceError(f"{error} Run {run_id} was accepted, so ask for it later.") from None
                time.sleep(1)

    def _send(self, method: str, route: str, **parts: Any) -> httpx.Response:
        try:
            response = self._http.request(method, route, **parts)
        except httpx.TransportError as error:
            advice = "Start it with `dueshop serve`, or give its address with --url."
            raise _Unavailable(f"Cannot reach the service at {self._name} ({error}). {advice}") from None
        if response.is_success:
            return response
        raise self._refusal(response)

    def _refusal(self, response: httpx.Response) -> Exception:
        status, body = response.status_code, _body(response)
        detail = str(body.get("detail") or body.get("title") or response.reason_phrase).rstrip(".")
        if status in _BAD_INPUT and body:
            faults = [Fault(each.get("pointer", ""), each["detail"]) for each in body.get("errors", ())]
            return InvalidProblem(faults or [Fault("", f"{detail}.")])
        if status == 401:
            return ServiceError(f"{self._name} needs a valid API key. Set DUESHOP_API_KEY, or give --key.")
        answer = f"{self._name} answered {status}: {detail}."
        if status in _PASSING:
            return _Unavailable(answer)
        return ServiceError(answer if body else f"{answer} Check --url.")

    def _document(self, response: httpx.Response, expected: str) -> Json:
        if expected not in (body := _body(response)):
            raise ServiceError(f"{self._name} does not answer as Dueshop does. Check --url.")
        return body


def _address(url: str) -> httpx.URL:
    refusal = bad_input("--url must be an http or https address, such as http://127.0.0.1:8000.")
    try:
        address = httpx.URL(url)
    except httpx.InvalidURL:
        raise refusal from None
    if address.scheme not in ("http", "https") or not address.host or (address.port or 0) > 65535:
        raise refusal
    return address


def _body(response: httpx.Response) -> Json:
    try:
        body = response.json()
    except ValueError:
        return {}
    return body if isinstance(body, dict) else {}
