"""Requests a second of POST /v1/check beside an empty FastAPI route, on loopback. Needs wrk.

Each server is one process and gets the same requests, in alternating rounds. The service has a check key, the
starter lists and its hit log on SQLite. Last comes the latency of checks beside long texts, and an import.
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
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import httpx
from fastapi import FastAPI

from hansieve import Action, Sieve
from hansieve.limits import MAX_TEXT_LENGTH

SEED = 1
MESSAGES = 2000
HITTING = 0.05
IMPORTED_RULES = 100_000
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
  local headers = {["Authorization"] = "Bearer " .. args[2], ["Content-Type"] = "application/json"}
  for body in io.lines(args[1]) do requests[#requests + 1] = wrk.format("POST", nil, headers, body) end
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


def messages() -> list[str]:
    sieve, draw = Sieve.starter(), random.Random(SEED)
    words = [rule.word for rule in sieve.rules if sieve.check(f"，{rule.word}").action > Action.PASS]
    texts = ["，".join(draw.sample(CLAUSES, 3)) for _ in range(MESSAGES)]
    for number in draw.sample(range(MESSAGES), round(MESSAGES * HITTING)):
        texts[number] += f"，{draw.choice(words)}"
    share = sum(map(sieve.contains, texts)) / MESSAGES
    print(f"Messages of {sum(map(len, texts)) / MESSAGES:.0f} characters on average; {share:.1%} hit.")
    return texts


def long_list() -> bytes:
    draw, words = random.Random(SEED), set()
    while len(words) < IMPORTED_RULES:
        words.add("".join(chr(draw.randrange(0x4E00, 0x9FA6)) for _ in range(draw.randint(3, 5))))
    return "\n".join(sorted(words)).encode()


@contextmanager
def running(*arguments: str, **variables: str) -> Iterator[httpx.Client]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", *arguments, "--host", "127.0.0.1", "--port", str(port), "--workers", "1"]
    with (
        subprocess.Popen(command, env=os.environ | variables) as server,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=300, trust_env=False) as client,
    ):
        try:
            while not answers(client):
                if server.poll() is not None:
                    sys.exit(f"{arguments[0]} did not start")
                time.sleep(0.1)
            yield client
        finally:
            server.terminate()


def answers(client: httpx.Client) -> bool:
    try:
        client.get("/healthz")
    except httpx.TransportError:
        return False
    return True


class Wrk:
    def __init__(self, folder: Path, key: str, connections: int) -> None:
        script, bodies = folder / "load.lua", folder / "bodies.jsonl"
        script.write_text(SCRIPT)
        lines = [json.dumps({"text": text}, ensure_ascii=False) for text in messages()]
        bodies.write_text("\n".join(lines), encoding="utf-8")
        self._options = ["-t1", f"-c{connections}", "--timeout=30s", f"--script={script}"]
        self._script_arguments = [str(bodies), key]

    def start(self, server: httpx.Client, seconds: int) -> subprocess.Popen:
        url = str(server.base_url.join("/v1/check"))
        command = ["wrk", *self._options, f"-d{seconds}s", url, "--", *self._script_arguments]
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def figures(run: subprocess.Popen) -> Figures:
    *measured, failures = map(float, run.communicate()[0].splitlines()[-1].split())
    if failures:
        sys.exit(f"{failures:.0f} requests failed")
    return Figures(*measured)


def compare(wrk: Wrk, empty: httpx.Client, service: httpx.Client, rounds: int, seconds: int) -> None:
    for server in (empty, service):
        figures(wrk.start(server, 1))  # to warm up
    pairs = []
    for _ in range(rounds):
        idle, checking = (figures(wrk.start(server, seconds)) for server in (empty, service))
        pairs.append((idle, checking))
        print(f"empty route  {idle}\n/v1/check    {checking}", flush=True)
    shares = [checking.rate / idle.rate for idle, checking in pairs]
    idle, checking = (Figures(*map(median, zip(*runs, strict=True))) for runs in zip(*pairs, strict=True))
    print(f"Medians:\nempty route  {idle}\n/v1/check    {checking}")
    print(
        f"/v1/check holds {median(shares):.0%} of the empty route ({min(shares):.0%} to {max(shares):.0%})."
    )


def beside_long_texts(wrk: Wrk, service: httpx.Client, seconds: int) -> None:
    text = ("，".join([*CLAUSES, "网上赌场"]) * MAX_TEXT_LENGTH)[:MAX_TEXT_LENGTH]
    run, sent = wrk.start(service, seconds), 0
    while run.poll() is None:
        service.post("/v1/check", json={"text": text}).raise_for_status()
        sent += 1
    print(f"Beside {sent} texts of {len(text):,} characters, one after another:\n/v1/check    {figures(run)}")


def during_import(wrk: Wrk, service: httpx.Client) -> None:
    content = long_list()
    run, started = wrk.start(service, 600), time.perf_counter()
    try:
        service.post("/v1/lists/custom/rules/import?filename=long.txt", content=content).raise_for_status()
    finally:
        run.send_signal(signal.SIGINT)  # wrk stops and reports
    seconds = time.perf_counter() - started
    print(
        f"During an import of {IMPORTED_RULES:,} rules, which took {seconds:.1f} s:\n/v1/check    {figures(run)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=5, help="for each server in each round")
    parser.add_argument("--connections", type=int, default=32)
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("wrk is missing; on Debian: apt-get install wrk")
    print(
        f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}, {options.connections} connections."
    )

    admin_key, here = secrets.token_hex(24), str(Path(__file__).parent)
    with (
        TemporaryDirectory() as folder,
        running(
            "uvicorn", "load:empty_app", "--app-dir", here, "--no-access-log", "--log-level=warning"
        ) as empty,
        running(
            "hansieve", "serve", f"--database=sqlite:///{folder}/load.db", HANSIEVE_ADMIN_KEY=admin_key
        ) as service,
    ):
        service.headers["Authorization"] = f"Bearer {admin_key}"
        key = (
            service.post("/v1/keys", json={"name": "load", "role": "check"}).raise_for_status().json()["key"]
        )
        wrk = Wrk(Path(folder), key, options.connections)
        compare(wrk, empty, service, options.rounds, options.seconds)
        print(f"The hit log has {service.get('/v1/hits?limit=1').json()['total']:,} records.")
        beside_long_texts(wrk, service, options.seconds)
        during_import(wrk, service)


if __name__ == "__main__":
    main()
