"""The check routes: their replies, who may call them, and what they refuse."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import bearer

from hansieve import Sieve
from hansieve.limits import MAX_BATCH, MAX_BODY_BYTES, MAX_LIST_BYTES, MAX_LISTED_MATCHES, MAX_TEXT_LENGTH

RUDE = "你这个傻 逼"
BODIES = {"/v1/check": {"text": RUDE}, "/v1/check/batch": {"texts": [RUDE]}}


def check(service, text, **options):
    return service.post("/v1/check", json={"text": text, **options}).raise_for_status().json()


def refusal(reply):
    return reply.status_code, reply.json()["error"]["code"]


@pytest.mark.parametrize("text", ["", "今天天气不错", "a\0b"])
def test_a_clean_text_passes_without_a_record(service, text):
    assert check(service, text) == {"action": "pass", "text": text, "matches": [], "id": None}


def test_a_hit_gets_the_librarys_verdict_and_a_record(service):
    reply = check(service, RUDE)
    assert service.get(f"/v1/hits/{reply.pop('id')}").json()["text"] == RUDE
    assert reply == Sieve.starter().check(RUDE).to_dict()
    assert reply["text"] == "你这个***"


def test_utf16_offsets_count_astral_characters_twice(service):
    text = "😀你好𠀀，傻😀逼😀"
    (points,), (units,) = (check(service, text, offsets=unit)["matches"] for unit in ("codepoints", "utf16"))
    assert text[points["start"] : points["end"]] == "傻😀逼"
    assert text.encode("utf-16-le")[2 * units["start"] : 2 * units["end"]].decode("utf-16-le") == "傻😀逼"


def test_explain_gives_each_match_its_changes(service):
    (match,) = check(service, RUDE, explain=True)["matches"]
    assert {"text": " ", "word": "", "disguises": ["noise"]} in match["changes"]
    assert "".join(change["text"] for change in match["changes"]) == match["text"]


@pytest.mark.parametrize("repeats", [0, 1, 100])
def test_a_batch_answers_as_single_checks_do(service, repeats):
    texts, options = ["你好", RUDE, f"😀{RUDE}"], {"log": False, "offsets": "utf16"}
    reply = service.post("/v1/check/batch", json={"texts": texts * repeats, **options})
    assert reply.json() == {"results": [check(service, text, **options) for text in texts] * repeats}


def test_matches_are_capped_but_all_are_masked(service):
    reply = check(service, "傻逼，" * (MAX_LISTED_MATCHES + 1))
    assert (len(reply["matches"]), reply["truncated"]) == (MAX_LISTED_MATCHES, True)
    assert reply["text"] == "**，" * (MAX_LISTED_MATCHES + 1)
    assert "truncated" not in check(service, "傻逼，" * MAX_LISTED_MATCHES)


def test_a_large_text_does_not_stall_other_callers(service, monkeypatch):
    begun, released, real_check = threading.Event(), threading.Event(), Sieve.check

    def held_check(sieve, text, **options):
        if len(text) == MAX_TEXT_LENGTH:
            begun.set()
            assert released.wait(30)
        return real_check(sieve, text, **options)

    monkeypatch.setattr(Sieve, "check", held_check)
    with ThreadPoolExecutor() as pool:
        large = pool.submit(check, service, "好" * MAX_TEXT_LENGTH)
        assert begun.wait(30)
        assert check(service, RUDE)["action"] == "mask"
        released.set()
        assert large.result()["action"] == "pass"


@pytest.mark.parametrize("path", BODIES)
def test_a_key_is_needed(service, path):
    replies = [service.without_key("POST", path, json=BODIES[path])]
    for header in (b"Bearer", b"Bearer unknown", b"Bearer \xff", f"Basic {service.admin_key}"):
        replies.append(service.post(path, json=BODIES[path], headers={"Authorization": header}))
    assert {(*refusal(reply), reply.headers["www-authenticate"]) for reply in replies} == {
        (401, "unauthorized", "Bearer")
    }


@pytest.mark.parametrize("path", BODIES)
def test_only_a_reviewer_may_keep_a_hit_out_of_the_log(service, path):
    body = BODIES[path] | {"log": False}
    caller, reviewer = (bearer(service.make_key(role=role)) for role in ("check", "review"))
    assert refusal(service.post(path, json=body, headers=caller)) == (403, "forbidden")
    assert service.post(path, json=body, headers=reviewer).status_code == 200
    service.worker.hit_log.flush()
    assert service.get("/v1/hits").json()["total"] == 0


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"", 400, "not valid JSON"),
        (b'{"text": "a"', 400, "not valid JSON"),
        (b'{"text": "\xff"}', 400, "not valid JSON"),
        (rb'{"text": "\ud800"}', 400, "lone surrogate"),
        (rb'{"text": "a\udc00b"}', 400, "lone surrogate"),
        (b"[" * 100_000, 400, "recursion"),
        (b"[]", 422, "body: "),
        (b"{}", 422, "text: Field required"),
        (b'{"text": 1}', 422, "text: Input should be a valid string"),
        (b'{"text": "", "polcy": "x"}', 422, "polcy: "),
        (b'{"text": "", "offsets": "bytes"}', 422, "'codepoints' or 'utf16'"),
        (b'{"text": "", "log": "no"}', 422, "log: "),
        (b'{"text": "%s"}' % (b"a" * (MAX_TEXT_LENGTH + 1)), 422, "at most 100000 characters"),
        (rb'{"text": "", "policy": "\u0000"}', 404, "no policy"),
    ],
    ids=lambda value: str(value)[:32],
)
def test_a_bad_body_is_refused_with_its_cause(service, body, status, cause):
    reply = service.post("/v1/check", content=body)
    assert reply.status_code == status
    assert cause in reply.json()["error"]["message"]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b"{", (400, "malformed_json")),
        (b"\xff", (400, "malformed_json")),
        (b"[" * 100_000, (400, "malformed_json")),
        (b'{"name": %s}' % (b"9" * 5000), (400, "malformed_json")),
        (rb'{"name": "\ud800"}', (422, "invalid_request")),
        (rb'{"name": "a", "\ud800": 1}', (422, "invalid_request")),
        (rb'{"name": "a", "description": "\u0000"}', (422, "invalid_request")),
        (b'{"name": ".."}', (422, "invalid_request")),
    ],
    ids=lambda value: str(value)[:32],
)
def test_routes_that_fastapi_parses_refuse_in_the_same_shape(service, body, expected):
    reply = service.post("/v1/lists", content=body, headers={"Content-Type": "application/json"})
    assert refusal(reply) == expected


def test_a_batch_is_limited_in_number_and_in_length(service):
    many, long = [""] * (MAX_BATCH + 1), ["a" * MAX_TEXT_LENGTH, "a"]
    assert refusal(service.post("/v1/check/batch", json={"texts": many})) == (422, "invalid_request")
    assert refusal(service.post("/v1/check/batch", json={"texts": long})) == (413, "too_large")


@pytest.mark.parametrize("is_declared", [True, False])
@pytest.mark.parametrize(
    ("path", "limit"),
    [
        ("/v1/check", MAX_BODY_BYTES),
        ("/v1/lists", MAX_BODY_BYTES),
        ("/v1/lists/custom/rules/import", MAX_LIST_BYTES),
    ],
)
def test_an_endless_body_is_refused_at_the_limit(service, path, limit, is_declared):
    chunk, received, sent = b" " * 2**20, [], []

    async def receive():
        received.append(len(chunk))
        await asyncio.sleep(0)
        return {"type": "http.request", "body": chunk, "more_body": True}

    async def send(message):
        sent.append(message)

    headers = [(b"authorization", f"Bearer {service.admin_key}".encode())]
    headers += [(b"content-length", b"%d" % (limit + 1))] * is_declared
    scope = {"type": "http", "method": "POST", "path": path, "query_string": b"", "headers": headers}
    service.portal.call(service.app, scope, receive, send)
    assert (sent[0]["status"], b'"too_large"' in sent[1]["body"]) == (413, True)
    assert sum(received) == (0 if is_declared else limit + len(chunk))


def test_unknown_routes_and_methods_get_the_same_shape(service):
    assert refusal(service.get("/v1/nothing")) == (404, "not_found")
    reply = service.get("/v1/check")
    assert (*refusal(reply), reply.headers["allow"]) == (405, "method_not_allowed", "POST")


def test_openapi_describes_the_body_the_reply_and_the_key(service):
    document = service.get("/openapi.json").json()
    route, components = document["paths"]["/v1/check"]["post"], document["components"]
    assert route["requestBody"]["content"]["application/json"]["schema"]["required"] == ["text"]
    assert route["security"] == [{"Key": []}]
    assert components["securitySchemes"]["Key"]["scheme"] == "bearer"
    reply = check(service, RUDE, explain=True)
    assert set(components["schemas"]["CheckedText"]["required"]) == set(reply)
    assert set(components["schemas"]["CheckedMatch"]["properties"]) == set(reply["matches"][0])
