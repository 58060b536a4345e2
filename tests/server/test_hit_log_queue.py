"""What the hit log's queue keeps, and what replies say of it, when records cannot be written."""

from dataclasses import replace

import pytest
from processes import wait_until

from hansieve.server.runtime import hit_log
from hansieve.server.storage.log import hit_writing


@pytest.fixture
def service(start_service, monkeypatch):
    monkeypatch.setattr(hit_log, "_LONGEST_WAIT", 60)  # the machine may be starved
    service = start_service()
    rules = [{"word": "苹果", "action": "review"}, {"word": "香蕉", "action": "block"}]
    service.post("/v1/lists/custom/rules", json={"rules": rules}).raise_for_status()
    return service


def check(service, *texts):
    return service.post("/v1/check/batch", json={"texts": texts}).raise_for_status().json()["results"]


def logged(service):
    return sorted(hit["text"] for hit in service.get("/v1/hits").json()["items"])


@pytest.mark.both_databases
def test_a_refused_record_is_not_reported_as_stored(service, monkeypatch):
    write = hit_writing.write

    def spoil(connection, records):
        write(connection, [replace(each, policy=None) if "坏" in each.text else each for each in records])

    monkeypatch.setattr(hit_writing, "write", spoil)
    good, bad = check(service, "好苹果", "坏苹果")
    assert ("stored" in good, bad["stored"], bad["id"]) == (False, False, None)
    assert (logged(service), service.worker.hit_log.dropped) == (["好苹果"], 1)


def test_a_full_queue_drops_other_records_before_those_for_review(service, monkeypatch):
    monkeypatch.setattr(hit_log, "MAX_QUEUED_HITS", 3)
    log = service.worker.hit_log
    with log._write_lock, monkeypatch.context() as patch:
        patch.setattr(hit_log, "_LONGEST_WAIT", 0)
        results = check(service, "香蕉1", "香蕉2", "苹果1", "苹果2", "香蕉3")
        assert [bool(each["id"]) for each in results] == [True, True, True, True, False]
        assert [log.holds(each["id"]) for each in results[:4]] == [True, False, True, True]
        kept, dropped = check(service, "苹果3", "苹果4")
        assert (kept["stored"], dropped["stored"], dropped["id"]) == (False, False, None)
    wait_until(lambda: logged(service) == ["苹果1", "苹果2", "苹果3"])
    assert log.dropped == 4


def test_reviews_pass_a_backlog_which_goes_in_batches_of_bounded_size(service, monkeypatch):
    write, batches = hit_writing.write, []

    def note(connection, records):
        batches.append([record.action for record in records])
        write(connection, records)

    monkeypatch.setattr(hit_writing, "write", note)
    monkeypatch.setattr(hit_log, "_BATCH_SIZE", 1500)
    monkeypatch.setattr(hit_log, "_LONGEST_WAIT", 0)
    with service.worker.hit_log._write_lock:
        check(service, *(word + "。" * 1000 for word in ("香蕉", "香蕉", "苹果")))
    service.worker.hit_log.flush()
    assert batches == [["review", "block"], ["block"]]


def test_an_unexpected_error_loses_no_record(service, monkeypatch):
    def fail(*_):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr(hit_writing, "write", fail)
        assert check(service, "苹果")[0]["stored"] is False
    wait_until(lambda: logged(service) == ["苹果"])
