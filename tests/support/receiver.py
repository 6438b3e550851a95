"""A receiver of callbacks on loopback, which checks their signatures by the specification."""

import hmac
import json
import time
from base64 import b64decode, b64encode
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from typing import NamedTuple

SECRET = "whsec_" + b64encode(b"a secret for the tests alone").decode()
HANG_UP, DRIBBLE = "hang up", "dribble"


class Call(NamedTuple):
    id: str
    path: str
    event: dict
    is_verified: bool
    answer: int | str
    time: float
    headers: dict[str, str]
    body: bytes


class Receiver:
    """`answer` gives a status, or a way to misbehave, for the number of an event's attempt."""

    def __init__(self, answer=lambda attempt: 204):
        self.answer, self.calls, self.closed = answer, [], Event()
        self.headers = {}
        """Those of its answers."""
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.receiver = self
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http://{self.host}/ended?team=north"
        self.settings = {"callback_hosts": self.host, "callback_secret": SECRET}

    def __enter__(self):
        Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closed.set()
        self._server.shutdown()
        self._server.server_close()

    def taken(self):
        return [
            each.event["data"] for each in self.calls if each.is_verified and each.answer == 204
        ]


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *_):
        """Senders are killed in the middle of a call."""


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver, event_id = self.server.receiver, self.headers["webhook-id"]
        body = self.rfile.read(int(self.headers["Content-Length"]))
        answer = receiver.answer(1 + sum(each.id == event_id for each in receiver.calls))
        verified = self._is_signed(event_id, body)
        sent = dict(self.headers), body
        receiver.calls.append(
            Call(event_id, self.path, json.loads(body), verified, answer, time.time(), *sent)
        )
        if answer == DRIBBLE:
            self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
            while not receiver.closed.wait(0.05):
                self.wfile.write(b".")
        elif answer != HANG_UP:
            self.send_response(answer)
            for name, value in receiver.headers.items():
                self.send_header(name, value)
            self.end_headers()

    def _is_signed(self, event_id, body):
        sent_at = self.headers["webhook-timestamp"]
        key = b64decode(SECRET.removeprefix("whsec_"))
        digest = hmac.digest(key, f"{event_id}.{sent_at}.".encode() + body, "sha256")
        is_fresh = abs(time.time() - int(sent_at)) < 300
        signatures = self.headers["webhook-signature"].split(" ")
        return is_fresh and f"v1,{b64encode(digest).decode()}" in signatures

    def log_message(self, *_):
        pass
