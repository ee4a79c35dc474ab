"""A webhook receiver on loopback that keeps what it is sent and answers as a test tells it to."""

import json
import ssl
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass(frozen=True)
class Message:
    path: str
    headers: dict[str, str]
    body: bytes

    @property
    def run_id(self) -> str:
        return json.loads(self.body)["data"]["id"]


class Receiver(ThreadingHTTPServer):
    """Answers with each of `statuses` in turn and then 204. Some paths misbehave: see `Handler`."""

    request_queue_size = 256

    def __init__(self, tls: ssl.SSLContext | None = None) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.port = self.server_address[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.messages: list[Message] = []
        self.statuses: list[int] = []
        self.released = threading.Event()

    def __enter__(self) -> "Receiver":
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_) -> None:
        self.released.set()
        self.shutdown()
        self.server_close()

    def wait_for(self, count: int, seconds: float = 60) -> list[Message]:
        deadline = time.monotonic() + seconds
        while len(self.messages) < count:
            assert time.monotonic() < deadline, f"{len(self.messages)} of {count} webhooks came"
            time.sleep(0.02)
        return list(self.messages)


class Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["content-length"]))
        headers = {name.lower(): value for name, value in self.headers.items()}
        self.server.messages.append(Message(self.path, headers, body))
        with suppress(OSError):
            self.answer()

    def answer(self) -> None:
        match self.path.partition("?")[0].split("/")[1]:
            case "hang":
                self.server.released.wait()
            case "drip":
                return self.repeat(b"HTTP/1.1 200 OK\r\nx: ", b"x", pause=0.02)
            case "endless-head":
                return self.repeat(b"HTTP/1.1 200 OK\r\n", b"x: y\r\n" * 1000)
            case "endless-body":
                return self.repeat(b"HTTP/1.1 200 OK\r\n\r\n", b"x" * 4096)
            case "not-http":
                self.wfile.write(b"private banner\r\n\r\n")
                return None
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 204)
        self.send_header("location", "/elsewhere")
        return self.end_headers()

    def repeat(self, opening: bytes, piece: bytes, pause: float = 0) -> None:
        self.wfile.write(opening)
        while not self.server.released.wait(pause):
            self.wfile.write(piece)

    def log_message(self, *_) -> None:
        pass
