"""Stats: calendar days in the caller's time zone, and the users with the most hits."""

from collections import Counter
from contextlib import closing
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from past_records import milliseconds, record_at, write
from processes import serving
from sqlalchemy import delete, select
from store_client import Admin

from hansieve.server.http.times import read_zone
from hansieve.server.storage.database import Database
from hansieve.server.storage.log import hit_counts, hit_ids, hit_schema

ZONES = ["UTC", "Asia/Shanghai", "America/Los_Angeles", "Asia/Kolkata", "Asia/Kathmandu", "America/St_Johns"]


@pytest.fixture
def service(start_service):
    return start_service(keep_days=36_500)


@pytest.fixture
def set_clock(monkeypatch):
    return lambda time: monkeypatch.setattr(hit_ids, "now", lambda: milliseconds(time))


def stats(client, **query):
    return client.get("/v1/stats", params=query).raise_for_status().json()


def blocked(reply):
    return {step["time"]: step["block"] for step in reply["series"] if step["block"]}


@pytest.mark.both_databases
def test_thirty_days_are_calendar_days_on_a_real_server(database_url):
    day = datetime.now(UTC).date() - timedelta(days=5)
    midnights = [datetime.combine(day, time.min, ZoneInfo(zone)).astimezone(UTC) for zone in ZONES]
    times = [midnight - timedelta(milliseconds=early) for midnight in midnights for early in (0, 1)]
    with serving(database_url) as server, closing(Database(database_url)) as database:
        write(database, [record_at(each.isoformat()) for each in times])
        for zone in ZONES:
            reply = stats(server.client, hours=720, **({} if zone == "UTC" else {"tz": zone}))
            expected = Counter(str(each.astimezone(ZoneInfo(zone)).date()) for each in times)
            assert {start[:10]: count for start, count in blocked(reply).items()} == expected, zone
            assert (reply["step_seconds"], len(reply["series"])) == (86_400, 30)
        as_typed = server.client.get("/v1/stats?days=30&tz=+05:45").json()
        assert blocked(as_typed) == blocked(stats(server.client, hours=720, tz="Asia/Kathmandu"))


@pytest.mark.parametrize(
    ("zone", "starts"),
    [
        ("America/New_York", ["03-08T00:00:00-05:00", "03-09T00:00:00-04:00", "03-10T00:00:00-04:00"]),
        ("America/New_York", ["11-01T00:00:00-04:00", "11-02T00:00:00-05:00", "11-03T00:00:00-05:00"]),
        ("America/Havana", ["03-07T00:00:00-05:00", "03-08T01:00:00-04:00", "03-09T00:00:00-04:00"]),
        ("Australia/Lord_Howe", ["04-05T00:00:00+11:00", "04-06T00:00:00+10:30", "04-07T00:00:00+10:30"]),
    ],
    ids=["23 hours", "25 hours", "no midnight", "half an hour back"],
)
def test_days_follow_daylight_saving(service, set_clock, zone, starts):
    starts = [f"2026-{start}" for start in starts]
    just_before = [(datetime.fromisoformat(start) - timedelta(seconds=1)).isoformat() for start in starts]
    write(service.worker.database, [record_at(time) for time in starts + just_before])
    set_clock(starts[-1])
    assert blocked(stats(service, days=3, tz=zone)) == dict(zip(starts, (2, 2, 1), strict=True))


@pytest.mark.both_databases
def test_every_figure_covers_the_same_period(service, set_clock):
    records = [
        record_at("2026-03-01T23:59+05:45", word="昨天", user_id="early"),
        record_at("2026-03-01T23:59+05:45", user_id="ann"),
        record_at("2026-03-02T00:00+05:45", user_id="ann"),
        record_at("2026-03-02T00:01+05:45", user_id="ann", tenant="acme"),
        record_at("2026-03-02T00:50+05:45", word="香蕉", user_id="bob"),
        record_at("2026-03-02T01:10+05:45", user_id="bob"),
        record_at("2026-03-02T01:20+05:45"),
    ]
    write(service.worker.database, records)
    set_clock("2026-03-02T01:30+05:45")
    today, hours = stats(service, days=1, tz="Asia/Kathmandu"), stats(service, hours=2, tz="Asia/Kathmandu")
    assert blocked(today) == {"2026-03-02T00:00:00+05:45": 4}
    assert blocked(hours) == {"2026-03-02T00:00:00+05:45": 2, "2026-03-02T01:00:00+05:45": 2}
    for reply in (today, hours):
        assert [(rule["word"], rule["hits"]) for rule in reply["rules"]] == [("苹果", 3), ("香蕉", 1)]
        assert reply["users"] == [{"user_id": "bob", "hits": 2}, {"user_id": "ann", "hits": 1}]
    with service.worker.database.write() as connection:
        connection.execute(delete(hit_schema.hits).filter_by(user_id="bob"))
    assert stats(service, days=1, tz="+05:45")["users"] == [{"user_id": "ann", "hits": 1}]
    with service.worker.database.write() as connection:
        connection.execute(delete(hit_schema.hits))
    assert "2026-03-01T00:00:00+05:45" not in blocked(stats(service, days=2, tz="+05:45"))


def test_hours_past_a_week_are_rounded_up_to_days_of_utc(service, set_clock):
    set_clock("2026-03-10T15:30Z")
    for hours, steps, first in ((168, 168, "2026-03-03T16:00:00Z"), (169, 8, "2026-03-03T00:00:00Z")):
        series = stats(service, hours=hours)["series"]
        assert (len(series), series[0]["time"]) == (steps, first)


def test_zones_are_read_as_people_send_them():
    for given in (
        "Asia/Shanghai",
        "asia/shanghai",
        "+08:00",
        " 08:00",
        "+0800",
        "8",
        "UTC+8",
        "GMT 8",
        "Etc/GMT-8",
    ):
        assert datetime(2026, 1, 1, tzinfo=read_zone("tz", given)).utcoffset() == timedelta(hours=8), given
    for given in ("-05:00", "UTC-5", "Etc/GMT 5", "America/New_York"):
        assert datetime(2026, 1, 1, tzinfo=read_zone("tz", given)).utcoffset() == timedelta(hours=-5), given


def test_other_zones_are_refused(service):
    for given in ("Beijing", "Asia", "+25:00", "+08:60", "480", "-480", "zone.tab", "\0"):
        assert "such as Asia/Shanghai" in Admin(service).refused(422, "GET", "stats", tz=given)


@pytest.mark.both_databases
def test_removing_takes_back_what_was_counted(service):
    kept, *removed = [
        record_at("2026-03-02T10:00Z"),
        record_at("2026-03-02T10:01Z"),
        record_at("2026-03-02T10:02Z", word="香蕉", action="log"),
    ]
    write(service.worker.database, [kept, *removed])
    never_counted = record_at("2026-03-01T10:00Z")
    with service.worker.database.write() as connection:
        hit_counts.add(connection, [], removed=[*removed, never_counted])
        actions, words = hit_schema.action_counts.c, hit_schema.word_counts.c
        assert connection.execute(select(actions.action, actions.hits)).all() == [("block", 1)]
        assert connection.execute(select(words.word, words.hits)).all() == [("苹果", 1)]
