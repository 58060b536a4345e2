"""A webhook's receiver on a free loopback port, and the calls that make decisions for it."""

import json
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from typing import NamedTuple

from processes import bearer, wait_until


class Received(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def data(self):
        return json.loads(self.body)["data"]


class Receiver(ThreadingHTTPServer):
    """Gives the `answers` in turn, and then `usual`. An answer is a status, or a function of the handler."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.calls, self.answers, self.usual = [], [], 204
        self.closing = Event()

    def wait_for(self, count):
        wait_until(lambda: len(self.calls) >= count)
        return self.calls


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        answer = self.server.answers.pop(0) if self.server.answers else self.server.usual
        self.server.calls.append(Received(self.path, dict(self.headers), body))
        with suppress(ConnectionError):
            (answer if callable(answer) else status(answer))(self)

    def log_message(self, *_):
        pass


def status(code, headers=None):
    def answer(handler):
        handler.send_response(code)
        for name, value in (headers or {}).items():
            handler.send_header(name, value)
        handler.end_headers()

    return answer


def drip(handler):
    """Never finishes its headers, and is never silent for long."""
    handler.wfile.write(b"HTTP/1.1 200 OK\r\nSlow: ")
    while not handler.server.closing.wait(0.1):
        handler.wfile.write(b"a")


@contextmanager
def receiving():
    with Receiver() as receiver:
        Thread(target=receiver.serve_forever, args=[0.02]).start()
        try:
            yield receiver
        finally:
            receiver.closing.set()
            receiver.shutdown()


class Tenant:
    """A new tenant, for which 苹果 goes to review and 香蕉 is blocked. `client` has the operator's key."""

    def __init__(self, client, name):
        self.client, self.name = client, name
        self.admin = self.key("admin", "admin")
        rules = [{"word": "苹果", "action": "review"}, {"word": "香蕉", "action": "block"}]
        self.ask("POST", "/v1/lists/custom/rules", json={"rules": rules})

    def key(self, name, role):
        made = self.client.post("/v1/keys", json={"name": name, "role": role, "tenant": self.name})
        return bearer(made.raise_for_status().json()["key"])

    def ask(self, method, path, **options):
        return self.client.request(method, path, headers=self.admin, **options).raise_for_status().json()

    def check(self, text="苹果", **origin):
        return self.ask("POST", "/v1/check", json={"text": text, **origin})["id"]

    def check_many(self, count):
        results = self.ask("POST", "/v1/check/batch", json={"texts": ["苹果"] * count})["results"]
        return [result["id"] for result in results]

    def decide(self, hit_id, status="approved"):
        return self.ask("POST", f"/v1/hits/{hit_id}/decision", json={"status": status})

    def feed(self, **query):
        return self.ask("GET", "/v1/decisions", params=query)

    def erase(self, user_id):
        return self.ask("POST", "/v1/hits/erase", json={"user_id": user_id})["erased"]

    def set_webhook(self, url):
        return (
            self.client.put(f"/v1/webhooks/{self.name}", json={"url": url})
            .raise_for_status()
            .json()["secret"]
        )

    def webhook(self):
        (state,) = self.ask("GET", "/v1/webhooks")["items"]
        return state

    def wait_until_delivered(self):
        wait_until(lambda: self.webhook()["waiting"] == 0)
