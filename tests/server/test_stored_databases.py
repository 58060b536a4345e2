"""A database of each earlier schema version opens whole, on SQLite and on PostgreSQL."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from databases import migrate_to, schema_differences
from sqlalchemy import MetaData, create_engine, func, make_url, select
from store_client import Admin

from hansieve.server.storage.database import Database

pytestmark = pytest.mark.both_databases


@pytest.fixture
def opened(database_url, start_service, tmp_path):
    """Starts a service on the fixture of a version. PostgreSQL gets that version's tables, and the same rows."""

    def open_version(version):
        url = make_url(database_url)
        path = url.database if url.drivername == "sqlite" else tmp_path / "fixture.db"
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(Path(__file__).with_name(f"version_{version}.sql").read_text("utf-8"))
        if url.drivername != "sqlite":
            copy_rows(path, database_url, version)
        service = start_service(keep_days=36_500)
        assert schema_differences(service.worker.database) == []
        return service

    return open_version


def copy_rows(path, url, version):
    engine, stored, made = create_engine(f"sqlite:///{path}"), MetaData(), MetaData()
    with engine.connect() as source, closing(Database(url)) as database, database.write() as target:
        migrate_to(target, version)
        stored.reflect(source)
        made.reflect(target)
        for table in made.sorted_tables:
            rows = [row._asdict() for row in source.execute(select(stored.tables[table.name]))]
            if rows and table.name != "alembic_version":
                target.execute(table.insert(), rows)
                if (column := table.autoincrement_column) is not None:
                    sequence = func.pg_get_serial_sequence(table.name, column.name)
                    target.execute(select(func.setval(sequence, func.max(column))))
    engine.dispose()


def test_version_1(opened):
    admin = Admin(opened(1))
    assert [(rule["word"], rule["inside_words"]) for rule in admin.rules("starter")] == [("青苹果", True)]
    assert [(rule["mild"], rule["cues"]) for rule in admin.rules("starter")] == [(False, [])]
    (hit,) = admin.ok("GET", "hits", q="一個青蘋果")["items"]
    assert (hit["text"], hit["status"], hit["user_id"], hit["trial"]) == (
        "一个青苹果",
        "approved",
        None,
        False,
    )
    assert [each["status"] for each in hit["history"]] == ["approved"]
    assert [item["id"] for item in admin.ok("GET", "decisions")["items"]] == [hit["id"]]
    assert [admin.action(text) for text in ("红香蕉", "红蕉", "红香蕉船")] == ["block", "block", "pass"]
    assert admin.action("青苹果", "names") == "review"
    assert admin.ok("PUT", "policies/names", admin.policy("names"))["edit"] is None
    assert [(key["name"], key["tenant"]) for key in admin.ok("GET", "keys")["items"]] == [
        ("admin", "shared"),
        ("forum", "acme"),
    ]
    for edit in admin.ok("GET", "edits")["items"][:-1]:
        assert edit["changes"]
        admin.undo({"edit": edit["id"]})
    assert admin.words() == admin.words("starter") == []


def test_version_2(opened):
    service = opened(2)
    admin, acme = Admin(service), Admin(service, "acme")
    (hit,) = admin.ok("GET", "hits", q="一个青苹果", user_id="ann")["items"]
    assert (hit["content_id"], hit["markup"]) == ("post-1", "html")
    assert [each["status"] for each in hit["history"]] == ["rejected", "approved"]
    assert [item["status"] for item in admin.ok("GET", "decisions")["items"]] == ["rejected", "approved"]
    (flagged,) = admin.ok("GET", "hits", policy="chat")["items"]
    checked = admin.ok("POST", "check", {"text": flagged["text"], "policy": "chat"})
    assert (checked["action"], checked["risk"]) == ("review", flagged["risk"])
    assert admin.ok("POST", "check", {"text": "青苹果", "policy": "chat"})["text"] == "■■■"
    assert admin.ok("POST", "check", {"text": "青苹果", "policy": "tried"})["trial"]["text"] == "[略]"
    assert [acme.action(text, "own") for text in ("紫葡萄", "红香蕉")] == ["mask", "pass"]
    assert [each["url"] for each in acme.ok("GET", "webhooks")["items"]] == ["https://acme.example/hansieve"]

    history = {"input_type": "request", "texts": ["两个青苹果", "你好"]}
    service.post("/beta/litellm_basic_guardrail_api", json=history).raise_for_status()
    assert admin.ok("GET", "hits", q="两个青苹果")["total"] == 1
    assert admin.ok("POST", "jobs/1/apply", {})["applied"] == 1
    assert admin.action("金鲤汇") != "pass"


def test_version_3(opened):
    admin = Admin(opened(3))
    (imported,) = admin.ok("GET", "edits", word="黄桃")["items"]
    assert (imported["file"], imported["mode"]) == ("水果.csv", "add")
    (hit,) = admin.ok("GET", "hits", q="水蜜桃")["items"]
    assert [each["status"] for each in hit["history"]] == ["approved", "pending"]
    assert (hit["matches"][0]["alias"], hit["matches"][0]["source"]["name"]) == ("水蜜桃", "custom")
    assert [each["state"] for each in admin.ok("GET", "jobs/1/proposals")["items"]] == ["dismissed"]
    assert admin.action("荔枝") == "pass"
    admin.ok("POST", "words/switch", {"word": "荔枝", "on": True})
    assert admin.action("荔枝") == "block"
