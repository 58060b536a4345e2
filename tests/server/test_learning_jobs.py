"""What jobs learn from, what they propose, and how proposals are applied."""

import gzip
import io
import json
from datetime import UTC, datetime, timedelta
from threading import Event

import pytest
from job_client import done, ended, finished_job, start
from processes import bearer, wait_until
from sqlalchemy import func, select
from store_client import Admin
from trained import EXAMPLES, PATH, house_classifier

from hansieve import Rule, limits
from hansieve.lists import tune
from hansieve.server.learning import material, runner
from hansieve.server.routes import jobs as job_routes
from hansieve.server.storage import jobs as stored_jobs
from hansieve.server.storage.learning_schema import job_proposals, jobs
from hansieve.server.storage.log import decided_records

TRAFFIC = ["周末去操场看电影", "这电影真傻逼", "今天天气不错"] * 30
CHAT = "\n".join(TRAFFIC).encode()
INHERITED = [
    {"word": "电影"},
    {"word": "電影", "category": "film"},
    {"word": "操"},
    {"word": "傻逼"},
    {"word": "赌博"},
    {"word": "賭博", "aliases": ["博彩"]},
    {"word": "*代开发票*"},
]
REMOVED = [
    ("金鲤汇今晚开盘", "gambling"),
    ("昨天在金鯉匯赢了三千", "gambling"),
    ("打游戏不如来金鲤汇", "gambling"),
    ("今晚一起打游戏", "ok"),
]
NOTHING_APPLIED = {
    "edit": None,
    "list": "custom",
    "applied": 0,
    "reasons": {},
    "skipped": [],
    "version": None,
}


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    """A process takes seconds to start. `test_learning_cluster.py` has real ones."""
    monkeypatch.setattr(
        runner, "run_in_child", lambda database, task, *given, on_start: task(database, *given)
    )


@pytest.fixture
def gate(monkeypatch):
    """Jobs wait at their start until it is set."""
    opened, run = Event(), runner.run_in_child
    monkeypatch.setattr(
        runner, "run_in_child", lambda *given, **more: opened.wait(60) and run(*given, **more)
    )
    yield opened
    opened.set()


def table(rows, delimiter=","):
    return "".join(f"{delimiter.join(row)}\r\n" for row in [("text", "label"), *rows])


def proposals_of(service, job, headers=None, **parameters):
    reply = service.get(f"/v1/jobs/{job['id']}/proposals", params=parameters, headers=headers)
    return reply.raise_for_status().json()["items"]


def apply(service, job, headers=None, **body):
    return service.post(f"/v1/jobs/{job['id']}/apply", json=body, headers=headers).raise_for_status().json()


def rules_of(service, headers=None):
    exported = service.get("/v1/lists/custom/rules/export?format=jsonl", headers=headers).raise_for_status()
    return {Rule(**json.loads(line)) for line in exported.text.splitlines()}


def masked(service, text, headers=None):
    return service.post("/v1/check", json={"text": text, "log": False}, headers=headers).json()["text"]


def failure(service, kind, body=b"", **parameters):
    job = ended(service, start(service, kind, body, **parameters))
    assert (job["state"], job["error"]["code"], job["result"]) == ("failed", "invalid_request", None)
    return job["error"]["message"]


def decide(service, text, status, **options):
    hit_id = service.post("/v1/check", json={"text": text, **options}).json()["id"]
    service.post(f"/v1/hits/{hit_id}/decision", json={"status": status}).raise_for_status()


@pytest.mark.both_databases
def test_applying_a_tuning_gives_the_librarys_list_in_one_edit(service):
    service.post("/v1/lists/custom/rules", json={"rules": INHERITED}).raise_for_status()
    before, revision = rules_of(service), service.worker.revision
    job = done(service, "tune", CHAT, list="custom")
    tuning = tune([Rule(**each) for each in INHERITED], TRAFFIC)
    assert job["result"]["held_out"]["after"] == tuning.held_out.after < tuning.held_out.before
    assert job["result"]["reasons"] == {"common": 1, "inside-words": 1, "repaired": 1, "duplicate": 1}
    assert (rules_of(service), service.worker.revision) == (before, revision)

    applied = apply(service, job)
    assert applied == {
        "edit": revision + 1,
        "list": "custom",
        "applied": 4,
        "reasons": job["result"]["reasons"],
        "skipped": [],
        "version": None,
    }
    assert rules_of(service) == set(tuning.rules)
    assert masked(service, "去操场看電影") == "去操场看電影"
    assert apply(service, job) == NOTHING_APPLIED
    service.post(f"/v1/edits/{applied['edit']}/undo").raise_for_status()
    assert rules_of(service) == before


def test_a_chosen_proposal_is_whole_and_an_edited_word_is_skipped(service):
    service.post("/v1/lists/custom/rules", json={"rules": INHERITED}).raise_for_status()
    before, job = rules_of(service), done(service, "tune", CHAT, list="custom")
    demoted, narrowed, _, merged = proposals_of(service, job)
    assert [change["reason"] for change in demoted["changes"]] == ["common", "duplicate"]
    assert demoted["changes"][0]["examples"][0] == {"before": "周末去操场看", "hit": "电影", "after": ""}
    assert proposals_of(service, job, reason="duplicate") == proposals_of(service, job, offset=3) == [merged]

    service.post("/v1/lists/custom/rules", json={"rules": [{"word": "操", "action": "block"}]})
    applied = apply(service, job, ids=[merged["id"], narrowed["id"]])
    assert (applied["applied"], applied["skipped"]) == (1, [narrowed["id"]])
    assert rules_of(service) - before == {Rule("赌博", aliases=["博彩"]), Rule("操", action="block")}
    assert before - rules_of(service) == {Rule("赌博"), Rule("賭博", aliases=["博彩"]), Rule("操")}
    for body, cause in ({"ids": [1, 9]}, "no proposal 9"), ({"list": "starter"}, "tuned the list 'custom'"):
        assert cause in service.post(f"/v1/jobs/{job['id']}/apply", json=body).json()["error"]["message"]


@pytest.mark.both_databases
def test_proposals_are_previewed_and_filtered_and_follow_the_list(service):
    admin = Admin(service)
    admin.ok("POST", "lists/custom/rules", {"rules": ["草地", "赌博", "*代开发票*", "a\\u0000b"]})
    job = done(service, "tune", list="custom", false_alarms=0.00004)

    def states(**filters):
        return {each["word"]: each["state"] for each in proposals_of(service, job, **filters)}

    assert (job["result"]["close_calls"], states(close_call=True)) == (1, {"赌博": "open"})
    before, choice = rules_of(service), {"reason": "dictionary", "close_call": False}
    preview = apply(service, job, preview=True, **choice)
    assert (preview["reasons"], preview["edit"], rules_of(service)) == ({"dictionary": 1}, None, before)
    pinned = choice | {"expected_version": preview["version"]}
    admin.refused(409, "POST", f"jobs/{job['id']}/apply", {"expected_version": preview["version"]})
    applied = apply(service, job, **pinned)
    assert applied == preview | {"edit": service.worker.revision, "version": None}
    assert "preview them again" in admin.refused(409, "POST", f"jobs/{job['id']}/apply", pinned)
    admin.ok("POST", "lists/custom/rules", {"rules": [{"word": "赌博", "action": "block"}]})
    assert states(reason="dictionary") == {"草地": "applied", "赌博": "stale"}
    admin.undo(applied)
    assert states()["草地"] == "open"
    assert "only suggested words" in admin.refused(409, "POST", f"jobs/{job['id']}/dismiss", {"ids": [1]})


@pytest.mark.both_databases
def test_a_dismissed_word_stays_out_of_the_tenants_later_jobs(service):
    admin, shop = Admin(service), Admin(service, "shop")

    def suggested(tenant):
        return f"jobs/{finished_job(service.worker.database, tenant, '金鲤汇')}"

    def states(caller, job, **filters):
        return [each["state"] for each in caller.ok("GET", f"{job}/proposals", **filters)["items"]]

    first = suggested("shared")
    assert [admin.ok("POST", f"{first}/dismiss", {"ids": [1]})["changed"] for _ in range(2)] == [1, 0]
    admin.ok("DELETE", first)
    later, others = suggested("shared"), suggested("shop")
    assert (states(admin, later, dismissed=True), states(admin, later, dismissed=False)) == (
        ["dismissed"],
        [],
    )
    assert admin.ok("POST", f"{later}/apply", {}) == NOTHING_APPLIED
    assert admin.ok("POST", f"{later}/apply", {"ids": [1]}) == NOTHING_APPLIED | {"skipped": [1]}
    assert states(shop, others) == ["open"]
    pages = [shop.ok("GET", "jobs", kind=kind) for kind in ("suggest", "tune")]
    assert [(len(page["items"]), page["total"]) for page in pages] == [(1, 1), (0, 0)]
    shop.ok("POST", f"{others}/dismiss", {"ids": [1]})
    admin.ok("POST", f"{later}/dismiss", {"ids": [1], "dismissed": False})
    assert (states(admin, later), states(shop, others)) == (["open"], ["dismissed"])


@pytest.mark.both_databases
def test_a_tenant_tunes_a_shared_list_in_its_own_layer(service):
    service.post("/v1/lists/custom/rules", json={"rules": INHERITED}).raise_for_status()
    shop = bearer(service.make_key("shop", "admin"))
    job = done(service, "tune", CHAT, shop, list="custom")
    assert apply(service, job, shop, ids=[])["edit"] is None
    assert not any(each["editable"] for each in service.get("/v1/lists", headers=shop).json()["items"])
    assert apply(service, job, shop)["applied"] == 4
    assert (masked(service, "看電影，傻逼", shop), masked(service, "看電影")) == ("看電影，**", "看**")
    assert Rule("電影", action="pass") in rules_of(service, shop)
    assert apply(service, job, shop) == NOTHING_APPLIED
    assert done(service, "tune", CHAT, shop, list="custom")["result"]["proposals"] == 0


@pytest.mark.both_databases
def test_suggested_words_go_into_the_chosen_list(service):
    odd = [{"text": "\0\ud800来金鲤汇吧", "label": "gambling"}, {"text": "今晚吃什么"}]
    rows = [*({"text": text, "label": label} for text, label in REMOVED), *odd]
    job = done(service, "suggest", "\n".join(map(json.dumps, rows)).encode())
    assert (job["result"]["harmful"], job["result"]["messages"]) == (
        {"messages": 4, "before": 0, "after": 4},
        1,
    )
    [proposal] = proposals_of(service, job)
    assert (proposal["word"], proposal["new"][0]["category"], proposal["distinct"]) == (
        "金鲤汇",
        "gambling",
        4,
    )
    assert masked(service, "金鲤汇") == "金鲤汇"
    assert service.post(f"/v1/jobs/{job['id']}/apply", json={"list": "none"}).status_code == 404
    assert apply(service, job, list="starter")["list"] == "starter"
    assert (masked(service, "金鲤汇"), rules_of(service)) == ("***", set())
    again = done(service, "suggest", table(REMOVED).encode())["result"]
    assert again["proposals"] == 0
    assert "flags every harmful example" in again["warnings"][0]


def test_a_tenant_is_not_offered_a_word_that_it_or_shared_has(service):
    shop = bearer(service.make_key("shop", "admin"))
    service.post("/v1/lists/custom/rules", json={"rules": ["金鲤汇"]}).raise_for_status()
    service.post("/v1/lists/custom/rules", json={"rules": ["菜坨子"]}, headers=shop).raise_for_status()
    abuse = [(text, "abuse") for text in ("你就是个菜坨子", "菜坨子闭嘴吧", "四个菜坨子拖我后腿")]
    for headers, words in (shop, []), (None, ["菜坨子"]):
        job = done(service, "suggest", table([*REMOVED, *abuse]).encode(), headers)
        assert [each["word"] for each in proposals_of(service, job, headers)] == words


def parquet(rows):
    import pyarrow
    import pyarrow.parquet

    texts, labels = zip(*rows, strict=True)
    pyarrow.parquet.write_table(pyarrow.table({"text": texts, "label": labels}), file := io.BytesIO())
    return file.getvalue()


def test_examples_come_in_any_form(service):
    records = [{"label": label, "text": text} for text, label in REMOVED]
    for data, parameters in [
        (table(REMOVED, ";").encode("utf-8-sig"), {}),
        (table(REMOVED, "\t").encode("utf-16"), {"filename": "a.tsv"}),
        (gzip.compress(table(REMOVED).encode("gb18030")), {"filename": "a.csv.gz", "encoding": "gbk"}),
        (json.dumps(records, indent=1).encode(), {}),
        (parquet(REMOVED), {}),
    ]:
        job = done(service, "suggest", data, **parameters)
        assert [(it["word"], it["flags"]["harmful"]) for it in proposals_of(service, job)] == [("金鲤汇", 3)]


def test_traffic_is_read_from_its_column_and_bad_lines_are_named(service):
    rows = b'{"id": "a", "body": "hello"}\nnot json\n{"id": "b", "body": "there"}\n'
    result = done(service, "tune", rows, list="custom", filename="a.jsonl", column="body")["result"]
    assert (result["messages"], [each[:10] for each in result["warnings"]]) == (2, ["a.jsonl:2:"])
    result = done(service, "tune", rows, list="custom", filename="a.jsonl")["result"]
    assert "name the messages with the parameter column" in result["warnings"][-1]
    labelled = table([*REMOVED, ("你好", "")]).encode()
    result = done(service, "tune", labelled, list="custom", labelled=True)["result"]
    assert (result["harmful"]["messages"], result["ok"]["messages"], result["messages"]) == (3, 1, 1)


def test_a_bad_file_fails_its_job_with_the_cause(service, monkeypatch):
    long_line = gzip.compress(b"a" * (limits.MAX_RECORD + 1))
    assert "upload:1: a message of more than" in failure(service, "tune", long_line, list="custom")
    assert "no messages" in failure(service, "tune", b"\n \n", list="custom")
    assert "with the parameter encoding" in failure(service, "tune", b"\x89\0\xff\0\0\x81\x01", list="custom")
    assert "columns text and label" in failure(service, "suggest", "你好\n再见\n".encode())
    cut = failure(service, "suggest", b'{"text": "a", "label": "b"}\n{\n', filename="a.jsonl")
    assert (cut[:9], "unchecked" in cut) == ("a.jsonl:2", False)
    assert "upload:2: a label of more" in failure(service, "suggest", table([("a", "b" * 257)]).encode())
    few = failure(service, "train", table(REMOVED).encode(), classifier="house")
    assert "too few examples, 1 innocent and 3 harmful" in few
    monkeypatch.setattr(material, "MAX_EXAMPLE_CHARACTERS", 20)
    assert "past the limit of 20 characters" in failure(service, "suggest", table(REMOVED).encode())


def test_a_job_that_cannot_work_is_refused_at_once(start_service, monkeypatch):
    service = start_service(store_text=False)
    monkeypatch.setattr(job_routes, "find_spec", lambda name: None)
    for address, body, status, cause in [
        ("tune?list=none", CHAT, 404, "no list 'none'"),
        ("tune?list=custom&filename=a.txt", b"", 422, "the file is empty"),
        ("tune?list=custom&encoding=none", CHAT, 422, "unknown encoding"),
        ("tune?list=custom&false_alarms=nan", CHAT, 422, "false_alarms"),
        ("tune?list=custom&labelled=true&column=a", CHAT, 422, "leave out column"),
        ("suggest?policy=none", CHAT, 404, "no policy 'none'"),
        ("suggest", b"", 422, "records=true"),
        ("suggest?records=true", b"", 422, "--no-store-text"),
        ("train?classifier=a", CHAT, 422, "hansieve[learn]"),
        ("train?classifier=a/b", CHAT, 422, "a name has"),
    ]:
        reply = service.post(f"/v1/jobs/{address}", content=body)
        assert (reply.status_code, cause in reply.json()["error"]["message"]) == (status, True), reply.text
    assert service.post("/v1/jobs/suggest", files={"file": CHAT}).status_code == 415
    assert service.get("/v1/jobs").json() == {
        "items": [],
        "total": 0,
        "can_train": False,
        "stores_text": False,
    }


def test_a_server_that_stores_no_text_quotes_none(start_service):
    service = start_service(store_text=False)
    service.post("/v1/lists/custom/rules", json={"rules": ["电影"]})
    [demoted] = proposals_of(service, done(service, "tune", CHAT, list="custom"))
    [added] = proposals_of(service, done(service, "suggest", table(REMOVED).encode()))
    assert (demoted["changes"][0]["examples"], added["examples"]) == ([], [])


@pytest.mark.both_databases
def test_decided_records_become_examples(service, monkeypatch):
    monkeypatch.setattr(decided_records, "_AT_ONCE", 2)
    rules = [("苹果", "review", "fruit"), ("白菜", "log", "greens"), ("石头", "block", "OK")]
    rules = [{"word": word, "action": action, "category": category} for word, action, category in rules]
    service.post("/v1/lists/custom/rules", json={"rules": rules})
    assert "no approved or rejected record" in failure(service, "suggest", records=True)
    decide(service, "白菜和苹果", "rejected")
    decide(service, "苹果汁", "approved")
    decide(service, "石头", "rejected")
    decide(service, "<b>白</b>菜", "rejected", markup="html")
    service.post("/v1/check", json={"text": "还没审的苹果"})

    gathered = material.Material()
    gathered.add_records(service.worker.database, "shared")
    newest_first = [("白菜", "greens"), ("石头", "other"), ("苹果汁", "ok"), ("白菜和苹果", "fruit")]
    assert gathered.examples == newest_first
    few = failure(service, "train", classifier="house", records=True)
    assert "1 innocent and 3 harmful" in few
    assert "approved record" in few
    shop = bearer(service.make_key("shop", "admin"))
    assert (
        "no approved"
        in ended(service, start(service, "suggest", b"", shop, records=True), shop)["error"]["message"]
    )

    result = done(service, "train", PATH.read_bytes(), classifier="house", records=True)["result"]
    assert (result["examples"], result["records"]) == (len(EXAMPLES) + 4, 4)
    assert {each["label"] for each in result["expected"]} == {
        *house_classifier().expected,
        *("greens", "other", "fruit"),
    }

    monkeypatch.setattr(material, "MAX_EXAMPLE_CHARACTERS", 7)
    gathered = material.Material()
    gathered.add_records(service.worker.database, "shared")
    assert (gathered.examples, len(gathered.warnings)) == (newest_first[:2], 1)


@pytest.mark.both_databases
def test_a_job_that_is_cancelled_as_it_finishes_stores_nothing(service, gate, monkeypatch):
    finished, run = Event(), runner.run_in_child
    monkeypatch.setattr(runner, "run_in_child", lambda *given, **more: (run(*given, **more), finished.set()))
    job_id = start(service, "train", PATH.read_bytes(), classifier="house")
    wait_until(lambda: service.get(f"/v1/jobs/{job_id}").json()["state"] == "running")
    service.post(f"/v1/jobs/{job_id}/cancel").raise_for_status()
    gate.set()
    assert finished.wait(180)
    assert ended(service, job_id)["state"] == "cancelled"
    assert service.get("/v1/classifiers").json()["items"] == []


def test_a_worker_holds_and_runs_only_so_many_jobs(service, gate, monkeypatch):
    monkeypatch.setattr(runner, "MAX_WORKER_JOBS", 3)
    tenants = [bearer(service.make_key(f"shop{number}", "admin")) for number in range(3)]
    started = [(start(service, "tune", b"", tenant, list="custom"), tenant) for tenant in tenants]

    def states():
        return [
            service.get(f"/v1/jobs/{job_id}", headers=tenant).json()["state"] for job_id, tenant in started
        ]

    wait_until(lambda: states() == ["running", "running", "queued"])
    assert service.post("/v1/jobs/tune?list=custom").status_code == 429
    reply = service.get(f"/v1/jobs/{started[0][0]}/proposals", headers=tenants[0])
    assert (reply.status_code, "running" in reply.text) == (409, True)
    monkeypatch.setattr(runner, "MAX_JOB_SECONDS", 0)
    assert [ended(service, *each)["error"]["code"] for each in started] == ["too_large"] * 3


def test_the_heartbeat_keeps_a_long_job_alive(service, gate):
    job_id = start(service, "tune", list="custom")
    wait_until(lambda: service.get(f"/v1/jobs/{job_id}").json()["state"] == "running")
    now = datetime.now(UTC)

    def last_beat():
        with service.worker.database.read() as connection:
            return connection.scalar(select(jobs.c.updated))

    wait_until(lambda: last_beat() > now)


@pytest.mark.both_databases
def test_old_jobs_go_with_their_proposals(start_service, monkeypatch):
    monkeypatch.setattr(stored_jobs, "MAX_KEPT_JOBS", 3)
    service = start_service(keep_days=2)
    database = service.worker.database
    finished_job(database, "shop", "新词")
    _, old, deleted, recent = (finished_job(database, "shared", "新词") for _ in range(4))
    with database.write() as connection:
        for job_id, hours in (old, 49), (recent, 47):
            moment = datetime.now(UTC) - timedelta(hours=hours)
            connection.execute(jobs.update().filter_by(id=job_id).values(updated=moment))
    service.delete(f"/v1/jobs/{deleted}").raise_for_status()
    service.worker.jobs.expire()
    assert [job["id"] for job in service.get("/v1/jobs").json()["items"]] == [recent]
    with database.read() as connection:
        assert connection.scalar(select(func.count()).select_from(job_proposals)) == 2


def test_suggested_words_go_to_a_list_that_their_policy_uses(service):
    admin = Admin(service)
    admin.ok("PUT", "policies/own", {"lists": []})
    job_id = finished_job(service.worker.database, "shared", "金鲤汇")
    assert "has no list" in admin.refused(409, "POST", f"jobs/{job_id}/apply", {})
    admin.ok("PUT", "policies/own", {"lists": ["starter"]})
    assert admin.ok("POST", f"jobs/{job_id}/apply", {})["list"] == "starter"
    assert admin.action("金鲤汇", "own") == "mask"
    admin.ok("PUT", "policies/own", {"lists": ["starter", "custom"]})
    assert admin.ok("POST", f"jobs/{job_id}/apply", {}) == NOTHING_APPLIED  # the policy has the word already
