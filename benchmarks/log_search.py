"""Searches of a large hit log beside its first page, and the rate of checks during text searches. Needs wrk.

The server is one process. Give PostgreSQL as the URL of a database that may be filled; its records stay, and a second
run uses them again.
"""

import argparse
import os
import random
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import httpx
from load import CLAUSES, SEED, Wrk, figures, serving
from sqlalchemy import func, insert, select

from hansieve import Sieve
from hansieve.server.storage.database import Database
from hansieve.server.storage.log import hit_counts, hit_ids
from hansieve.server.storage.log.hit_record import Record
from hansieve.server.storage.log.hit_schema import hit_words, hits
from hansieve.server.storage.log.hits import to_row

DAYS = 25  # so that nothing expires
BATCH = 10_000
WORDS = ["网上赌场", "代开发票", "加我微信", "傻逼", "fuck"]
BUSIEST_USER = "user-0"  # sends a twentieth of the messages
ABSENT = "没有人说过这句话"
SEARCHERS = 8
MOST_TIMES_FIRST_PAGE = 5


def sample_records(draw: random.Random) -> list[Record]:
    sieve, records = Sieve(WORDS), []
    for _ in range(1000):
        text = "，".join([*draw.sample(CLAUSES, 3), draw.choice(WORDS)])
        action = draw.choice(["log", "mask", "review", "block"])
        matches = [match.to_dict() for match in sieve.find(text)]
        status = "pending" if action == "review" else None
        records.append(Record("", "shared", "default", action, text, matches, status))
    return records


def fill(database: Database, size: int) -> None:
    """Writes the rows that the service would, but converts each sample message only once."""
    draw = random.Random(SEED)
    samples = [(record, to_row(record)) for record in sample_records(draw)]
    period = DAYS * 24 * hit_ids.HOUR
    start = hit_ids.now() - period
    for first in range(0, size, BATCH):
        records, rows, words = [], [], []
        for number in range(first, min(first + BATCH, size)):
            record, row = draw.choice(samples)
            hit_id = hit_ids.lower_bound(start + period * number // size) + f"{draw.getrandbits(112):028x}"
            user_id = f"user-{draw.randint(1, size // 20 + 1)}" if number % 20 else BUSIEST_USER
            records.append(replace(record, id=hit_id))
            rows.append(row | {"id": hit_id, "user_id": user_id, "content_id": f"post-{number}"})
            words += [{"hit_id": hit_id, "word": word, "tenant": "shared"} for word in record.categories]
        with database.write() as connection:
            connection.execute(insert(hits), rows)
            connection.execute(insert(hit_words), words)
            hit_counts.add(connection, records)


def prepare(url: str, size: int) -> None:
    with closing(Database(url)) as database:
        database.prepare()
        with database.read() as connection:
            present = connection.scalar(select(func.count()).select_from(hits))
        if not present:
            fill(database, size)
        if database.engine.name == "postgresql":  # as autovacuum does for a log that grew over weeks
            with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
                connection.exec_driver_sql("VACUUM ANALYZE")
    print(f"{database.engine.name}, {present or size:,} records, {os.cpu_count()} cores, ", end="")
    print(f"load average {os.getloadavg()[0]:.1f}.", flush=True)


def seconds_for(service: httpx.Client, path: str, query: dict) -> float:
    started = time.perf_counter()
    service.get(path, params=query).raise_for_status()
    return time.perf_counter() - started


def compare_searches(service: httpx.Client, rounds: int) -> bool:
    """Whether the searches by user, content and id are quick enough."""
    middle = date.today() - timedelta(days=DAYS // 2)
    page = service.get("/v1/hits", params={"until": str(middle)}).json()["items"]
    record = next(each for each in page if each["user_id"] != BUSIEST_USER)
    indexed = {
        "user": {"user_id": record["user_id"]},
        "the busiest user": {"user_id": BUSIEST_USER},
        "user and action": {"user_id": record["user_id"], "action": "block"},
        "content": {"content_id": record["content_id"]},
        "id": {"q": record["id"]},
    }
    others = {
        "one day": {"since": record["time"][:10], "until": record["time"][:10]},
        "text in one day": {"q": "发票", "since": record["time"][:10], "until": record["time"][:10]},
        "text and word": {"q": "快递", "word": WORDS[0]},
        "common text": {"q": "发票"},
        "absent text": {"q": ABSENT},
    }
    calls = {name: ("/v1/hits", query) for name, query in ({"first page": {}} | indexed | others).items()}
    calls["stats for 24 hours"] = "/v1/stats", {}
    calls["stats for 30 days"] = "/v1/stats", {"days": 30, "tz": "Asia/Kathmandu"}
    timed = [{name: seconds_for(service, *call) for name, call in calls.items()} for _ in range(rounds)]
    seconds = {name: median(each[name] for each in timed) for name in calls}
    for name, taken in seconds.items():
        print(f"{name:20}{taken * 1000:8.1f} ms {taken / seconds['first page']:7.2f} times the first page")
    return all(seconds[name] <= MOST_TIMES_FIRST_PAGE * seconds["first page"] for name in indexed)


def compare_checks(wrk: Wrk, service: httpx.Client, rounds: int, seconds: int) -> None:
    def search_during(run) -> None:
        while run.poll() is None:
            service.get("/v1/hits", params={"q": ABSENT}).raise_for_status()

    figures(wrk.start(1))  # to warm up
    shares = []
    for _ in range(rounds):
        alone, run = figures(wrk.start(seconds)), wrk.start(seconds)
        with ThreadPoolExecutor(SEARCHERS) as pool:
            list(pool.map(search_during, [run] * SEARCHERS))
        beside = figures(run)
        shares.append(beside.rate / alone.rate)
        print(f"checks alone     {alone}\nbeside searches  {beside}", flush=True)
    print(
        f"Beside {SEARCHERS} callers who search all text, checks hold {median(shares):.0%} of their rate "
        f"({min(shares):.0%} to {max(shares):.0%})."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", metavar="URL", help="by default, a temporary SQLite file")
    parser.add_argument("--records", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=5, help="of checks, twice in each round")
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("wrk is missing; on Debian: apt-get install wrk")
    with TemporaryDirectory() as folder:
        url = options.database or f"sqlite:///{folder}/log.db"
        prepare(url, options.records)
        with serving(url) as service:
            key = service.new_key("shared", "check")
            is_quick = compare_searches(service, options.rounds)
            compare_checks(
                Wrk(Path(folder), service, [key], connections=32), service, options.rounds, options.seconds
            )
    if not is_quick:
        sys.exit(f"A search by user, content or id took over {MOST_TIMES_FIRST_PAGE} times the first page.")


if __name__ == "__main__":
    main()
