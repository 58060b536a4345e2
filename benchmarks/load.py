"""Requests a second of POST /v1/check beside an empty FastAPI route, on loopback. Needs wrk.

Each server is one process and gets the same requests, in alternating rounds. The service has a check key, the
starter lists and its hit log on SQLite. Then comes the latency of checks beside long texts, and an import. Last, a
service with many tenants is compared with one that has a single tenant; their memory is read from Linux's /proc.
"""

import argparse
import json
import os
import random
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import cycle
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import httpx
from fastapi import FastAPI

from hansieve import Action, Rule, Sieve
from hansieve.limits import MAX_TEXT_LENGTH

SEED = 1
MESSAGES = 2000
HITTING = 0.05
FOR_REVIEW = 0.01  # these wait until their records are stored
REVIEWED = Rule("青苹果", action="review")
IMPORTED_RULES = 100_000
SHARED_RULES = 50_000
EDITED_WORDS = 150  # enough that the shared list is compiled again
CLAUSES = [
    "今天下午的会议改到三点",
    "这家店的牛肉面味道不错",
    "快递已经放在门口了",
    "周末要不要一起去爬山",
    "新版本的界面比以前清爽多了",
    "孩子明天开学，书包还没收拾",
    "地铁二号线早上有点挤",
    "see you at the station at 8",
    "谢谢大家的支持😀",
]
SCRIPT = """
local requests, sent = {}, 0
function init(args)
  for line in io.lines(args[1]) do
    local key, body = line:match("(%S+) (.*)")
    local headers = {["Authorization"] = "Bearer " .. key, ["Content-Type"] = "application/json"}
    requests[#requests + 1] = wrk.format("POST", nil, headers, body)
  end
end
function request()
  sent = sent % #requests + 1
  return requests[sent]
end
function done(summary, latency)
  local errors = summary.errors
  print(summary.requests / summary.duration * 1e6, latency:percentile(99) / 1e3, latency.max / 1e3,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout)
end
"""

empty_app = FastAPI()


@empty_app.post("/v1/check")
async def empty_route():
    return {}


class Figures(NamedTuple):
    rate: float
    p99: float
    slowest: float

    def __str__(self) -> str:
        return f"{self.rate:7,.0f} requests/s, 99th percentile {self.p99:6.1f} ms, slowest {self.slowest:6.1f} ms"


@cache
def messages() -> list[str]:
    sieve, draw = Sieve.starter(), random.Random(SEED)
    words = [rule.word for rule in sieve.rules if sieve.check(f"，{rule.word}").action > Action.PASS]
    sieve.add(REVIEWED)
    texts = ["，".join(draw.sample(CLAUSES, 3)) for _ in range(MESSAGES)]
    for count, number in enumerate(draw.sample(range(MESSAGES), round(MESSAGES * HITTING))):
        texts[number] += f"，{REVIEWED.word if count < MESSAGES * FOR_REVIEW else draw.choice(words)}"
    verdicts = [sieve.check(text).action for text in texts]
    print(
        f"Messages of {sum(map(len, texts)) / MESSAGES:.0f} characters on average; "
        f"{1 - verdicts.count(Action.PASS) / MESSAGES:.1%} hit, and {verdicts.count(Action.REVIEW) / MESSAGES:.1%} "
        "go to review."
    )
    return texts


def made_up_words(count: int, seed: int = SEED) -> list[str]:
    draw, words = random.Random(seed), set()
    while len(words) < count:
        words.add("".join(chr(draw.randrange(0x4E00, 0x9FA6)) for _ in range(draw.randint(3, 5))))
    return sorted(words)


class Server(httpx.Client):
    pid: int

    def megabytes(self, figure: str = "VmRSS") -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition(f"{figure}:")[2].split()[0]) * 1024 / 1e6

    def new_key(self, tenant: str, role: str) -> str:
        made = self.post("/v1/keys", json={"name": "load", "role": role, "tenant": tenant})
        return made.raise_for_status().json()["key"]

    def import_words(self, content: bytes) -> None:
        self.post("/v1/lists/custom/rules/import?filename=long.txt", content=content).raise_for_status()


@contextmanager
def running(*arguments: str, **variables: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", *arguments, "--host", "127.0.0.1", "--port", str(port), "--workers", "1"]
    with (
        subprocess.Popen(command, env=os.environ | variables) as server,
        Server(base_url=f"http://127.0.0.1:{port}", timeout=300, trust_env=False) as client,
    ):
        client.pid = server.pid
        try:
            while not answers(client):
                if server.poll() is not None:
                    sys.exit(f"{arguments[0]} did not start")
                time.sleep(0.1)
            yield client
        finally:
            server.terminate()


@contextmanager
def serving(database_url: str | None = None) -> Iterator[Server]:
    """The service, by default on a new database, and a client with its admin key."""
    key = secrets.token_hex(24)
    with (
        TemporaryDirectory() as folder,
        running(
            "hansieve",
            "serve",
            HANSIEVE_DATABASE=database_url or f"sqlite:///{folder}/load.db",
            HANSIEVE_ADMIN_KEY=key,
        ) as service,
    ):
        service.headers["Authorization"] = f"Bearer {key}"
        service.post("/v1/lists/custom/rules", json={"rules": [REVIEWED.to_dict()]}).raise_for_status()
        yield service


def answers(client: httpx.Client) -> bool:
    try:
        client.get("/healthz")
    except httpx.TransportError:
        return False
    return True


class Wrk:
    """Sends the messages to one server, with each key in turn."""

    def __init__(self, folder: Path, server: httpx.Client, keys: list[str], connections: int) -> None:
        script, requests = folder / "load.lua", folder / f"{server.base_url.port}.txt"
        script.write_text(SCRIPT)
        bodies = [json.dumps({"text": text}, ensure_ascii=False) for text in messages()]
        requests.write_text("\n".join(map(" ".join, zip(cycle(keys), bodies))), encoding="utf-8")
        self._options = ["-t1", f"-c{connections}", "--timeout=30s", f"--script={script}"]
        self._arguments = [str(server.base_url.join("/v1/check")), "--", str(requests)]

    def start(self, seconds: int) -> subprocess.Popen:
        command = ["wrk", *self._options, f"-d{seconds}s", *self._arguments]
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def figures(run: subprocess.Popen) -> Figures:
    *measured, failures = map(float, run.communicate()[0].splitlines()[-1].split())
    if failures:
        sys.exit(f"{failures:.0f} requests failed")
    return Figures(*measured)


def compare(loads: dict[str, Wrk], rounds: int, seconds: int) -> None:
    """Prints the rate of the second load as a share of the first's."""
    for wrk in loads.values():
        figures(wrk.start(1))  # to warm up
    runs = {name: [] for name in loads}
    for _ in range(rounds):
        for name, wrk in loads.items():
            runs[name].append(figures(wrk.start(seconds)))
            print(f"{name:<16} {runs[name][-1]}", flush=True)
    print("Medians:")
    for name, measured in runs.items():
        print(f"{name:<16} {Figures(*map(median, zip(*measured, strict=True)))}")
    shares = [second.rate / first.rate for first, second in zip(*runs.values(), strict=True)]
    print(" to ".join(reversed(loads)) + f": {median(shares):.0%} ({min(shares):.0%} to {max(shares):.0%}).")


def beside_long_texts(wrk: Wrk, service: httpx.Client, seconds: int) -> None:
    text = ("，".join([*CLAUSES, "网上赌场"]) * MAX_TEXT_LENGTH)[:MAX_TEXT_LENGTH]
    run, sent = wrk.start(seconds), 0
    while run.poll() is None:
        service.post("/v1/check", json={"text": text}).raise_for_status()
        sent += 1
    print(f"Beside {sent} texts of {len(text):,} characters, one after another:\n/v1/check    {figures(run)}")


def during_import(wrk: Wrk, service: Server) -> None:
    content = "\n".join(made_up_words(IMPORTED_RULES)).encode()
    run, started = wrk.start(600), time.perf_counter()
    try:
        service.import_words(content)
    finally:
        run.send_signal(signal.SIGINT)  # wrk stops and reports
    seconds = time.perf_counter() - started
    print(
        f"During an import of {IMPORTED_RULES:,} rules, which took {seconds:.1f} s:\n/v1/check    {figures(run)}"
    )


def add_tenants(service: Server, words: list[str]) -> list[str]:
    """The keys of new tenants, each of which has listed one of the words, and has had it masked."""
    keys = []
    for word in words:
        keys.append(service.new_key(word, "admin"))
        headers = {"Authorization": f"Bearer {keys[-1]}"}
        service.post("/v1/lists/custom/rules", json={"rules": [word]}, headers=headers).raise_for_status()
        if service.post("/v1/check", json={"text": word}, headers=headers).json()["action"] == "pass":
            sys.exit(f"a tenant's own word passed: {word}")
    return keys


def with_tenants(folder: Path, options: argparse.Namespace) -> None:
    own_words = made_up_words(options.tenants, SEED + 1)
    with serving() as few, serving() as many:
        for service in (few, many):
            service.import_words("\n".join(made_up_words(SHARED_RULES)).encode())
        one_key, keys = add_tenants(few, own_words[:1]), add_tenants(many, own_words)
        print(f"Tenants, each with one word over {SHARED_RULES:,} shared rules and the starter lists:")
        loads = {
            "1 tenant": Wrk(folder, few, one_key, options.connections),
            f"{len(keys):,} tenants": Wrk(folder, many, keys, options.connections),
        }
        compare(loads, options.rounds, options.seconds)
        print(f"Each further tenant adds {(many.megabytes() - few.megabytes()) / (len(keys) - 1):.2f} MB.")
        added = {"rules": made_up_words(EDITED_WORDS, SEED + 2)}
        for name, service in zip(loads, (few, many), strict=True):
            started = time.perf_counter()
            service.post("/v1/lists/custom/rules", json=added).raise_for_status()
            print(
                f"With {name}, a shared edit of {EDITED_WORDS} words took {time.perf_counter() - started:.2f} s, "
                f"and memory has peaked at {service.megabytes('VmHWM'):.0f} MB."
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=5, help="for each server in each round")
    parser.add_argument("--connections", type=int, default=32)
    parser.add_argument("--tenants", type=int, default=1000, help=f"from 2 to {MESSAGES:,}")
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("wrk is missing; on Debian: apt-get install wrk")
    print(
        f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}, {options.connections} connections."
    )

    arguments = [
        "load:empty_app",
        "--app-dir",
        str(Path(__file__).parent),
        "--no-access-log",
        "--log-level=warning",
    ]
    with TemporaryDirectory() as folder:
        with running("uvicorn", *arguments) as empty, serving() as service:
            keys = [service.new_key("shared", "check")]
            idle, wrk = (Wrk(Path(folder), server, keys, options.connections) for server in (empty, service))
            compare({"an empty route": idle, "/v1/check": wrk}, options.rounds, options.seconds)
            logged, pending = (
                service.get(f"/v1/hits?status={each}").json()["total"] for each in ("", "pending")
            )
            print(f"The hit log has {logged:,} records, {pending:,} of them for review.")
            beside_long_texts(wrk, service, options.seconds)
            during_import(wrk, service)
        with_tenants(Path(folder), options)


if __name__ == "__main__":
    main()
