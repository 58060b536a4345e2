"""Why a hit is one, in a check's reply and in a record; and the excerpts of records."""

import json

from past_records import record_at, write
from store_client import Admin

from hansieve.server.storage.log import hit_ids

PLAIN = {"alone": False, "alias": None, "requires": [], "support": None, "reading": None}
CUSTOM = {"name": "custom", "shared": False}


def explanation(match):
    return {name: match[name] for name in [*PLAIN, "source", "changes"]}


def marked(seen):
    return [seen["text"][mark["start"] : mark["end"]] for mark in seen["marks"]]


def test_a_record_explains_its_hits_as_the_check_did_after_their_rules_are_gone(service):
    admin = Admin(service, "shop")
    added = admin.add(
        {"word": "青苹果", "aliases": ["绿果子"], "requires": ["批发"]},
        {"word": "红香蕉", "mild": True, "cues": ["一箱", "一筐"]},
        {"word": "紫葡萄", "mild": True},
    )
    admin.ok("PUT", "policies/default", {"lists": ["custom"], "detect": ["phone", "email"]})
    cases = [
        ("批发綠★果zi", {"alias": "绿果子", "requires": ["批发"]}),
        ("红香蕉", {"alone": True}),
        ("一筐紅香蕉", {"support": {"kind": "cue", "word": "一筐"}}),
        ("红香蕉，红香蕉，紫葡萄", {"support": {"kind": "mild", "word": "紫葡萄"}}),
        ("红香蕉 example.com", {"support": {"kind": "contact", "word": "url"}}),
        ("<p>一箱</p>紅<b>香</b>蕉", {"support": {"kind": "cue", "word": "一箱"}}),
        ("电话一三八①②③④5678", {"source": None, "reading": "13812345678"}),
        ("ann(at)<i>example</i>点com", {"source": None, "reading": "ann@example.com"}),
    ]
    replies = [
        admin.ok("POST", "check", {"text": text, "explain": True, "markup": "html" if "<" in text else None})
        for text, _ in cases
    ]
    admin.undo(added)
    for (text, expected), reply in zip(cases, replies, strict=True):
        checked = explanation(reply["matches"][0])
        assert checked == PLAIN | {"source": CUSTOM, "changes": checked["changes"]} | expected, text
        service.worker.hit_log.flush()
        assert explanation(admin.ok("GET", f"hits/{reply['id']}")["matches"][0]) == checked, text


def test_a_hit_names_the_list_and_layer_of_its_own_rule(service):
    shared, shop = Admin(service), Admin(service, "shop")
    shared.add({"word": "青苹果", "category": "fruit", "mild": True})
    shop.ok("POST", "lists", {"name": "own"})
    shop.add({"word": "青苹果", "category": "fruit"}, to="own")
    shop.ok("PUT", "policies/default", {"lists": ["custom", "own"], "actions": {"fruit": "block"}})

    def sources():
        return {each["action"]: (each["source"], each["alone"]) for each in shop.logged("青苹果")["matches"]}

    own = ({"name": "own", "shared": False}, False)
    assert sources() == {"log": (CUSTOM | {"shared": True}, True), "block": own}
    shop.add({"word": "青苹果", "action": "review"})
    assert sources() == {"review": (CUSTOM, False), "block": own}


def test_a_record_of_an_older_version_is_explained_by_its_text_and_todays_lists(service):
    Admin(service).add("苹果")
    record = record_at(hit_ids.as_time(hit_ids.now()).isoformat(), "蘋果")
    record.matches[0]["disguises"] = ["fold"]
    write(service.worker.database, [record])
    (match,) = service.get(f"/v1/hits/{record.id}").json()["matches"]
    assert match["source"] == CUSTOM | {"shared": True}
    assert [tuple(each.values()) for each in match["changes"]] == [("蘋", "苹", ["fold"]), ("果", "果", [])]


def test_a_record_without_its_text_keeps_only_what_is_listed(start_service):
    admin = Admin(start_service(store_text=False))
    admin.add({"word": "青苹果", "aliases": ["绿果子"], "mild": True})
    record = admin.logged("綠果子 13812345678")
    (match, *_) = record["matches"]
    assert (match["alias"], match["support"]["word"], match["changes"]) == ("绿果子", "phone", [])
    assert not any(part in json.dumps(record, ensure_ascii=False) for part in ("綠", "13812345678"))
    assert admin.ok("GET", "hits", brief=True)["items"][0]["seen"] is None


def test_a_brief_record_is_an_excerpt_at_its_harshest_hit(service):
    admin = Admin(service)
    admin.add("红香蕉", {"word": "青苹果", "action": "block"})
    text = "红香蕉，" * 1000 + "😀" * 40_000 + "青苹果" + "。" * 40_000
    admin.logged(text)
    reply = admin.send("GET", "hits", brief=True)
    (record,) = reply.json()["items"]
    seen = record["seen"]
    assert len(reply.content) < 2000
    assert (marked(seen), seen["text"]) == (["青苹果"], text[seen["before"] : -seen["after"]])
    assert [match["word"] for match in record["matches"]] == ["青苹果", "红香蕉"]
    assert [rule["word"] for rule in admin.ok("GET", "stats", top=1)["rules"]] in (["红香蕉"], ["青苹果"])


def test_html_is_given_as_a_reader_sees_it(service):
    admin = Admin(service)
    admin.add("红香蕉", "青苹果")
    seen = admin.logged('<p>a&amp;b</p><p>青<b>苹</b>果<img alt="红香蕉">吧</p>', markup="html")["seen"]
    assert sorted(seen["text"].split("\n")) == ["a&b", "红香蕉", "青苹果吧"]
    assert sorted(marked(seen)) == ["红香蕉", "青苹果"]
    assert admin.logged("青苹果")["seen"] is None
