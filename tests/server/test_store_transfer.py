"""Importing and exporting, in the server's process and in a child."""

import os

import pytest
from sqlalchemy.exc import OperationalError
from store_client import Admin

from hansieve.server.errors import ApiError
from hansieve.server.storage import browsing, imports, rows, rule_files
from hansieve.server.storage.bulk import MANY_ROWS, run_job
from hansieve.server.storage.database import Database

IMPORT = ("POST", "lists/custom/rules/import")
LARGE = "".join(f"词条{number}号\n" for number in range(MANY_ROWS + 1)).encode()


@pytest.fixture
def admin(service):
    return Admin(service)


def counts(reply):
    return [reply[name] for name in ("rules", "added", "replaced", "removed")]


@pytest.mark.parametrize(("mode", "removed"), [("add", 0), ("replace", 1)])
def test_a_preview_tells_what_the_import_then_does(admin, mode, removed):
    admin.add("青苹果", "红香蕉")
    options = {"content": "青苹果\n紫葡萄\n紫葡萄\n".encode("gb18030"), "encoding": "gb18030", "mode": mode}
    preview = admin.ok(*IMPORT, **options, filename="水果.txt", preview=True)
    assert ("水果.txt", 3, "duplicate") in [
        (it["file"], it["line"], it["code"]) for it in preview["findings"]
    ]
    assert (preview["finding_count"], preview["edit"]) == (len(preview["findings"]), None)
    assert [rule["word"] for rule in preview["sample"]] == ["青苹果", "紫葡萄"]
    assert admin.words() == ["红香蕉", "青苹果"]
    assert counts(admin.ok(*IMPORT, **options)) == counts(preview) == [2, 1, 1, removed]
    assert (admin.action("紫葡萄"), admin.action("红香蕉")) == ("mask", "pass" if removed else "mask")


def test_a_preview_counts_and_names_each_rule_that_one_word_replaces(service, admin):
    many = [{"word": "青苹果", "requires": [f"条件{number}"]} for number in range(17)]
    admin.add(*many, "红香蕉")
    file = {"content": "青苹果\n红香蕉\n".encode()}
    preview = admin.ok(*IMPORT, **file, preview=True)
    assert (counts(preview), preview["unchanged"], preview["hidden"]) == ([2, 0, 2, 16], 1, 0)
    assert [(each["name"], each["after"]) for each in preview["losses"]] == [("青苹果", None)] * 16 + [
        ("青苹果", {})
    ]
    layered = Admin(service, "acme").ok(*IMPORT, **file, preview=True)
    assert (counts(layered), layered["hidden"], layered["losses"]) == ([2, 2, 0, 0], 17, preview["losses"])
    assert counts(admin.ok(*IMPORT, **file)) == counts(preview)
    assert len(admin.words()) == 18 - 16


@pytest.mark.both_databases
def test_an_import_must_be_as_its_preview_was(service, admin):
    acme = Admin(service, "acme")
    file = {"content": "青苹果".encode(), "filename": "a.txt", "mode": "add"}

    def previewed(call=IMPORT):
        return file | {"expected_version": acme.ok(*call, **file, preview=True)["version"]}

    for change in [{"mode": "replace"}, {"content": b"other"}, {"encoding": "utf-8"}, {"filename": "a.csv"}]:
        assert "preview it again" in acme.refused(409, *IMPORT, **previewed() | change)
    for editor in (acme, admin):
        outdated = previewed()
        editor.add("红香蕉")
        acme.refused(409, *IMPORT, **outdated)
    assert acme.words() == ["红香蕉"]
    of_phrases = ("POST", "lists/custom/phrases/import")
    rules, outdated = previewed(), previewed(of_phrases)
    acme.ok("POST", "lists/custom/phrases", {"phrases": ["香蕉船"]})
    acme.refused(409, *of_phrases, **outdated)
    assert acme.ok(*IMPORT, **rules)["added"] == 1  # a reviewer's phrases do not hold up an import of rules


@pytest.mark.both_databases
def test_an_import_or_its_cancellation_wins_but_never_both(service, start_service, admin, monkeypatch):
    other_node = Admin(start_service())

    def cancel(ticket, caller=other_node):
        return caller.ok("POST", "imports/cancel", {"ticket": ticket})["edit"]

    made = admin.ok(*IMPORT, content="青苹果".encode(), ticket="late")
    assert [cancel("late"), cancel("late"), cancel("late", Admin(service, "acme"))] == [made["edit"]] * 2 + [
        None
    ]
    assert cancel("early") is None
    for ticket in ("early", "late"):
        assert "cancelled" in admin.refused(409, *IMPORT, content=b"other", mode="replace", ticket=ticket)
    # SQLite has one writer at a time, so there a cancellation can come no later than the reading of the file.
    is_sqlite = service.worker.database.engine.name == "sqlite"
    module, step = (rule_files, "parse") if is_sqlite else (imports, "record")
    work = getattr(module, step)
    monkeypatch.setattr(module, step, lambda *given: (work(*given), cancel("midway"))[0])
    admin.refused(409, *IMPORT, content=b"other", mode="replace", ticket="midway")
    assert admin.words() == ["青苹果"]


def test_a_bad_file_changes_nothing(service, admin):
    admin.add("青苹果")
    for filename, content, cause in [
        ("a.csv", b"word,action\none,mask\ntwo,explode\n", "a.csv:3"),
        ("a.jsonl", b'{"word": "one", "category": "\\ud800"}\n', "a.jsonl:1"),
        ("a.txt", b"", "no rules"),
        ("a.txt", b"a.*b", "a.txt:1"),
    ]:
        assert cause in admin.refused(422, *IMPORT, content=content, filename=filename, mode="replace")
    assert "unknown encoding" in admin.refused(422, *IMPORT, content=b"word", encoding="klingon")
    assert "'missing'" in admin.refused(404, "POST", "lists/missing/rules/import", content=LARGE)
    assert service.post("/v1/lists/custom/rules/import", files={"file": b"word"}).status_code == 415
    assert admin.words() == ["青苹果"]


@pytest.mark.both_databases
def test_an_import_that_fails_midway_leaves_nothing(admin, monkeypatch):
    admin.add("青苹果")
    insert = rows.insert_rules

    def insert_some(connection, list_id, added):
        insert(connection, list_id, added[:1])
        raise OperationalError("INSERT", None, OSError("the disk is full"))

    monkeypatch.setattr(rows, "insert_rules", insert_some)
    admin.refused(503, *IMPORT, content=b"one\ntwo", mode="replace")
    assert (admin.words(), admin.ok("GET", "edits")["total"]) == (["青苹果"], 2)


@pytest.mark.both_databases
def test_a_large_list_is_imported_exported_and_undone(admin):
    imported = admin.ok(*IMPORT, content=LARGE)
    assert counts(imported) == [MANY_ROWS + 1, MANY_ROWS + 1, 0, 0]
    assert admin.action("词条4321号") == "mask"
    exported = admin.send("GET", "lists/custom/rules/export").text.splitlines()[1:]
    assert [line.partition(",")[0] for line in exported] == LARGE.decode().split()
    admin.undo(imported)
    assert (admin.words(), admin.action("词条4321号")) == ([], "pass")


@pytest.mark.parametrize("form", ["csv", "jsonl"])
def test_an_export_imports_as_the_same_rules(admin, form):
    admin.ok("POST", "lists", {"name": "水果"})
    rule = {"word": '甲,"乙"', "action": "block", "category": "类", "aliases": ["a|b", "😀"], "within": 3}
    admin.add("=1+1", rule, to="水果")
    reply = admin.send("GET", "lists/水果/rules/export", format=form)
    disposition = f"attachment; filename=\"__.{form}\"; filename*=UTF-8''%E6%B0%B4%E6%9E%9C.{form}"
    assert reply.headers["content-disposition"] == disposition
    assert "\n=" not in reply.text
    admin.ok(*IMPORT, content=reply.content, filename=f"a.{form}")
    assert [it | {"id": 0} for it in admin.rules()] == [it | {"id": 0} for it in admin.rules("水果")]


def phrases(admin, name="custom"):
    return {item["phrase"] for item in admin.ok("GET", f"lists/{name}/phrases")["items"]}


@pytest.mark.parametrize(("mode", "kept"), [("add", {"苹果汁"}), ("replace", set())])
def test_phrases_are_previewed_imported_and_undone(admin, mode, kept):
    admin.add("苹果")
    admin.ok("POST", "lists/custom/phrases", {"phrases": ["苹果汁", "苹果树"]})
    call = ("POST", "lists/custom/phrases/import")
    options = {"content": "苹果树\r\n苹果 B\r\n".encode("utf-16"), "mode": mode}
    preview = admin.ok(*call, **options, preview=True)
    sample = ["苹果树", "苹果 B"]
    counts = {"phrases": 2, "added": 1, "removed": 1 - len(kept), "omission_count": 0}
    expected = counts | {"sample": sample, "omissions": [], "warnings": [], "switched_off": []}
    assert {name: preview[name] for name in [*expected, "edit"]} == expected | {"edit": None}
    assert {each["name"] for each in preview["losses"]} == {"苹果汁"} - kept
    assert admin.action("苹果 B") == "mask"
    imported = admin.ok(*call, **options)
    assert {name: imported[name] for name in expected} == expected
    assert (phrases(admin), admin.action("苹果 B"), admin.words()) == ({*sample, *kept}, "pass", ["苹果"])
    admin.undo(imported)
    assert phrases(admin) == {"苹果汁", "苹果树"}


@pytest.mark.parametrize("part", ["rules", "phrases"])
@pytest.mark.parametrize("more", [0, MANY_ROWS])
def test_what_is_left_out_is_named(admin, part, more):
    lines = ['{"word": "one", "note": 1}', '"a.*b"', '"' + "x" * 300 + '"', '"t\\ud800o"']
    content = "\n".join([*lines, *(f'"词条{number}号"' for number in range(more))]).encode()
    call, file = ("POST", f"lists/custom/{part}/import"), {"content": content, "filename": "词库.jsonl"}
    said = admin.refused(422, *call, **file, strict=True)
    assert all(f"词库.jsonl:{line}: " in said for line in (1, 2, 3, 4))
    assert (admin.words(), phrases(admin)) == ([], set())
    preview, done = admin.ok(*call, **file, preview=True), admin.ok(*call, **file)
    assert preview["omissions"] == done["omissions"]
    assert (done[part], done["omission_count"]) == (1 + more, 4)
    assert [(each["line"], each["parameters"]["cause"]) for each in done["omissions"]] == [
        (1, "ignored-column"),
        (2, "regex"),
        (3, "too-long"),
        (4, "invalid"),
    ]
    if part == "rules":
        assert all(each in preview["findings"] for each in done["omissions"][1:])


@pytest.mark.parametrize("form", ["csv", "jsonl"])
@pytest.mark.parametrize(
    "given", [{"=1+1", '甲,"乙"', "# 丙", "word", "a.*b", " 丁 B"}, {"a;b", "c;d", "e\tf"}]
)
def test_an_export_imports_as_the_same_phrases(admin, form, given):
    admin.ok("POST", "lists", {"name": "fruit"})
    admin.ok("POST", "lists/fruit/phrases", {"phrases": sorted(given)})
    reply = admin.send("GET", "lists/fruit/phrases/export", format=form)
    assert '\n"=' not in reply.text
    admin.ok("POST", "lists/custom/phrases/import", content=reply.content, filename=f"a.{form}")
    assert phrases(admin) == given


def die(_database):
    os._exit(1)


def test_a_childs_failures_reach_the_caller(tmp_path):
    database = Database(f"sqlite:///{tmp_path / 'missing' / 'a.db'}")
    with pytest.raises(OperationalError, match="unable to open"):
        run_job(database, browsing.list_lists, "shared", large=True)
    with pytest.raises(ApiError, match="ended early"):
        run_job(database, die, large=True)
