"""Whose message a text is, HTML, and the options that a policy gives a check."""

import pytest
from store_client import Admin

pytestmark = pytest.mark.both_databases


def check(service, text, **options):
    return service.post("/v1/check", json={"text": text, **options}).raise_for_status().json()


def streamed(service, pieces, **options):
    with service.websocket_connect("/v1/stream") as socket:
        replies = []
        for message in [options, *({"text": piece} for piece in pieces), {"end": True}]:
            socket.send_json(message)
            replies.append(socket.receive_json())
    return replies


def record(service, reply):
    service.worker.hit_log.flush()
    return service.get(f"/v1/hits/{reply['id']}").raise_for_status().json()


def origin(service, reply):
    found = record(service, reply)
    return found["user_id"], found["content_id"]


def put_policy(service, **fields):
    service.put("/v1/policies/default", json={"lists": ["starter", "custom"], **fields}).raise_for_status()


def test_a_record_says_whose_message_it_was(service):
    assert origin(service, check(service, "傻逼", user_id="张三/1", content_id=2**70)) == (
        "张三/1",
        str(2**70),
    )
    assert origin(service, check(service, "傻逼", user_id="", content_id=None)) == (None, None)
    batch = {"texts": ["傻逼", "你好", "煞笔"], "user_id": 7, "content_id": ["a", "b", None]}
    first, _, last = service.post("/v1/check/batch", json=batch).json()["results"]
    assert [origin(service, first), origin(service, last)] == [("7", "a"), ("7", None)]
    verdict = streamed(service, ["傻", "逼"], user_id="u", content_id="c")[-1]["verdict"]
    assert origin(service, verdict) == ("u", "c")

    for path, body, message in [
        ("check", {"text": "", "user_id": "x" * 257}, "user_id: String should have at most 256"),
        ("check", {"text": "", "user_id": True}, "user_id"),
        ("check", {"text": "", "content_id": "a\0"}, "content_id: has a NUL"),
        ("check/batch", {"texts": ["a", "b"], "content_id": ["a"]}, "content_id: there are 1 for 2 texts"),
    ]:
        reply = service.post(f"/v1/{path}", json=body)
        assert reply.status_code == 422
        assert message in reply.json()["error"]["message"]


def test_html_is_checked_as_a_reader_sees_it(service):
    source = '😀<p class="傻逼">傻<b>&#36924;</b></p>'
    reply = check(service, source, markup="html", offsets="utf16", explain=True)
    assert reply["text"] == '😀<p class="傻逼">*<b>*</b></p>'
    assert [(match["start"], match["text"]) for match in reply["matches"]] == [(16, "傻<b>&#36924;")]
    found = record(service, reply)
    assert (found["text"], found["markup"], found["matches"][0]["start"]) == (source, "html", 15)
    batch = service.post("/v1/check/batch", json={"texts": [source], "markup": "html"}).json()
    assert batch["results"][0]["text"] == reply["text"]


def test_a_policys_options_reach_checks_and_streams(service):
    text = "傻逼，sha逼，傻~~~逼，电话13812345678，QQ 123456789"
    for fields, masked in [
        ({"char": "■"}, "■■，■■■■，■■■■■，电话13812345678，QQ 123456789"),
        ({"replacement": "", "skip_disguises": ["pinyin"]}, "，sha逼，，电话13812345678，QQ 123456789"),
        ({"min_confidence": 1}, "**，sha逼，傻~~~逼，电话13812345678，QQ 123456789"),
        ({"max_gap": 2}, "**，****，傻~~~逼，电话13812345678，QQ 123456789"),
        (
            {"detect": ["phone", "qq"], "actions": {"abuse": "log", "contact": "log", "qq": "mask"}},
            "傻逼，sha逼，傻~~~逼，电话13812345678，QQ *********",
        ),
    ]:
        put_policy(service, **fields)
        assert check(service, text)["text"] == masked
        assert "".join(reply["text"] for reply in streamed(service, text)) == masked


def test_a_trial_logs_what_would_happen_and_changes_nothing(service):
    rules = [{"word": "蓝莓", "action": "block"}, {"word": "草莓", "action": "review"}]
    Admin(service).ok("POST", "lists/custom/rules", {"rules": rules})
    put_policy(service, trial=True)
    for text, action, masked in [("买蓝莓", "block", "买**"), ("买草莓", "review", "买**")]:
        reply = check(service, text)
        assert (reply["action"], reply["text"], reply["matches"]) == ("pass", text, [])
        assert (reply["trial"]["action"], reply["trial"]["text"]) == (action, masked)
        found = record(service, reply)
        assert (found["action"], found["trial"], found["status"]) == (action, True, None)
    replies = streamed(service, ["买蓝", "莓，再买一些别的东西" * 9, "吧"], stop_at_block=True)
    assert [reply["text"] for reply in replies] == ["", "买蓝", "莓，再买一些别的东西" * 9, "吧", ""]
    assert {reply["action"] for reply in replies} == {"pass"}
    assert record(service, replies[-1]["verdict"])["action"] == "block"
