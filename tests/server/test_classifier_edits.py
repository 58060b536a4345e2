"""Importing, replacing and deleting classifiers, and undoing that."""

from datetime import UTC, datetime, timedelta

import pytest
from processes import bearer
from sqlalchemy import func, select
from trained import STORED, small_classifier

from hansieve import limits
from hansieve.server.storage import classifier_files, classifiers, learning_schema

FILES = learning_schema.classifier_files
FIRST = (STORED / "format-1.classifier").read_bytes()


def with_category(label):
    """The same file, with another name for its first category."""
    model, old = small_classifier()._model, small_classifier().categories[0]
    expected = {label if name == old else name: each for name, each in model.expected.items()}
    return model._replace(categories=(label, *model.categories[1:]), expected=expected).dumps()


def put(service, content, headers=None, name="house"):
    reply = service.post(f"/v1/classifiers/{name}/import", content=content, headers=headers)
    return reply.raise_for_status().json()["edit"]


def listed(service, headers=None):
    items = service.get("/v1/classifiers", headers=headers).json()["items"]
    return [(each["name"], each["shared"], each["expected"][0]["label"]) for each in items]


def undo(service, edit, headers=None):
    return service.post(f"/v1/edits/{edit}/undo", headers=headers)


def name_it(service, headers=None):
    return service.put(
        "/v1/policies/chat", json={"lists": ["custom"], "classifier": "house"}, headers=headers
    )


def stored_files(service):
    with service.worker.database.read() as connection:
        return connection.scalar(select(func.count()).select_from(FILES))


@pytest.mark.both_databases
def test_every_edit_can_be_undone_in_order(service):
    made = put(service, with_category("first"))
    assert (put(service, with_category("first")), stored_files(service)) == (None, 1)
    replaced = put(service, with_category("second"))
    deleted = service.delete("/v1/classifiers/house").json()["edit"]
    kinds = [(each["kind"], each["target"]) for each in service.get("/v1/edits").json()["items"][:2]]
    assert kinds == [("delete_classifier", "house"), ("put_classifier", "house")]
    assert (undo(service, replaced).status_code, listed(service)) == (409, [])
    for edit, labels in (deleted, ["second"]), (replaced, ["first"]), (made, []):
        redo = undo(service, edit).raise_for_status().json()["edit"]
        assert [label for _, _, label in listed(service)] == labels
    undo(service, redo).raise_for_status()
    assert listed(service) == [("house", True, "first")]


@pytest.mark.both_databases
def test_a_policy_never_names_a_classifier_that_is_not_there(service):
    shop = bearer(service.make_key("shop", "admin"))
    assert "no classifier 'house'" in name_it(service, shop).json()["error"]["message"]
    put(service, with_category("common"))
    name_it(service, shop).raise_for_status()
    assert "a tenant's policy names" in service.delete("/v1/classifiers/house").json()["error"]["message"]
    assert service.delete("/v1/classifiers/house", headers=shop).status_code == 404

    own = put(service, with_category("own"), shop)
    assert listed(service, shop) == [("house", False, "own"), ("house", True, "common")]
    assert listed(service) == [("house", True, "common")]
    assert "the policy 'chat' names" in service.delete("/v1/classifiers/house", headers=shop).text
    own = undo(service, undo(service, own, shop).raise_for_status().json()["edit"], shop).json()["edit"]
    service.delete("/v1/classifiers/house").raise_for_status()
    assert undo(service, own, shop).status_code == 409  # there is nothing left to fall back on

    dropped = service.delete("/v1/policies/chat", headers=shop).json()["edit"]
    service.delete("/v1/classifiers/house", headers=shop).raise_for_status()
    assert "the classifier 'house'" in undo(service, dropped, shop).json()["error"]["message"]


@pytest.mark.both_databases
def test_replaced_files_are_kept_only_so_long_and_so_many(service, monkeypatch):
    monkeypatch.setattr(classifier_files, "MAX_RETIRED_CLASSIFIERS", 2)
    edits = [put(service, with_category(f"v{number}")) for number in range(5)]
    assert stored_files(service) == 3
    undo(service, edits[4]).raise_for_status()
    service.worker.jobs.expire()
    assert stored_files(service) == 3
    with service.worker.database.write() as connection:
        long_ago = datetime.now(UTC) - timedelta(days=31)
        connection.execute(FILES.update().values(created=long_ago))
        connection.execute(FILES.update().where(FILES.c.retired.is_not(None)).values(retired=long_ago))
    service.worker.jobs.expire()
    assert stored_files(service) == 1
    assert "has expired" in undo(service, edits[3]).json()["error"]["message"]
    assert listed(service) == [("house", True, "v3")]


def test_a_bad_file_or_one_too_many_is_refused(service, monkeypatch):
    monkeypatch.setattr(classifiers, "MAX_CLASSIFIERS", 1)
    put(service, FIRST)
    for name, content, status, start in [
        ("house", b"", 422, "upload: not a saved classifier"),
        ("house", FIRST[:-9], 422, "upload: the file is cut short"),
        ("house", with_category("a\0"), 422, "the label 'a\\x00'"),
        ("second", FIRST, 409, "the limit is 1"),
    ]:
        reply = service.post(f"/v1/classifiers/{name}/import", content=content)
        assert (reply.status_code, reply.json()["error"]["message"][: len(start)]) == (status, start)
    assert service.post("/v1/jobs/train?classifier=second", content=b"text,label").status_code == 409
    assert stored_files(service) == 1
    assert put(service, with_category("replaced"))


def test_a_classifier_is_tried_without_a_policy(service):
    shop, texts = (
        bearer(service.make_key("shop", "admin")),
        ["🐯浆糊脑壳才会这么出装，丢人现眼", "这关怎么过", ""],
    )

    def assess(texts, headers=None):
        return service.post("/v1/classifiers/house/assess", json={"texts": texts}, headers=headers)

    put(service, FIRST)
    risks = assess(texts, shop).json()["risks"]
    assert risks == [small_classifier().assess(text).to_dict() for text in texts]
    assert [risk["flagged"] for risk in risks] == [True, False, False]
    assert assess(["a" * limits.MAX_TEXT_LENGTH, "a"]).status_code == 413
    put(service, with_category("own"), shop)
    service.delete("/v1/classifiers/house").raise_for_status()
    assert (assess(texts).status_code, assess(texts, shop).status_code) == (404, 200)


def test_a_classifier_that_was_replaced_is_not_deleted_unseen(service):
    def version():
        return service.get("/v1/classifiers").json()["items"][0]["version"]

    put(service, with_category("first"))
    seen = version()
    put(service, with_category("second"))
    assert service.delete(f"/v1/classifiers/house?expected_version={seen}").status_code == 409
    assert service.delete(f"/v1/classifiers/house?expected_version={version()}").status_code == 200
