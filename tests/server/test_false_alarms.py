"""Allowing a false alarm clears one use of a word, and never the word."""

import pytest
from store_client import Admin

from hansieve import Rule, Sieve
from hansieve.server.storage.log import hit_ids, hit_writing
from hansieve.server.storage.log.hit_record import Record

ICE = {"word": "冰毒", "action": "block", "aliases": ["溜冰"]}
ONLY_THE_WORD = ["冰毒", "冰毒！", " 冰毒", "冰 毒", "“冰★毒”", "冰丶毒", "冰\u200b毒😀", "溜冰", "溜 冰。"]


@pytest.fixture
def admin(service):
    return with_own_policy(Admin(service))


def with_own_policy(admin):
    """The starter lists are left out, so that only the test's words hit."""
    admin.add(ICE, "赌场", "zork")
    admin.ok("PUT", "policies/default", {"lists": ["custom"], "detect": ["phone"]})
    return admin


def allow(admin, record, **body):
    return admin.ok("POST", f"hits/{record['id']}/allow", body)


def refusal(admin, record, status=422, **body):
    return admin.refused(status, "POST", f"hits/{record['id']}/allow", body)


def suggestions(record):
    return [match["suggested_phrase"] for match in record["matches"]]


@pytest.mark.parametrize("store_text", [True, False])
def test_the_word_and_marks_are_refused_and_never_suggested(start_service, store_text):
    admin = with_own_policy(Admin(start_service(store_text=store_text)))
    for text in [*ONLY_THE_WORD, "賭場！", "ＺＯＲＫ?"]:
        record = admin.logged(text)
        assert suggestions(record) == [None], text
        refusal(admin, record)
        assert "would switch off the listed word" in refusal(admin, record, phrase=text)
    assert admin.ok("GET", "lists/custom/phrases")["total"] == 0
    allow(admin, admin.logged("去溜冰场"), phrase="溜冰场")
    assert [admin.action(text) for text in ("去溜冰场", "溜冰")] == ["pass", "block"]


def test_a_suggestion_reaches_past_marks(admin):
    assert suggestions(admin.logged("他说：“冰毒！！！”是假的")) == ["他说：“冰毒！！！”是假"]


@pytest.mark.both_databases
def test_another_listed_word_is_not_switched_off(service, admin):
    acme = Admin(service, "acme")
    admin.add("卖冰毒", {"word": "兼职", "requires": ["冰毒厂"]}, {"word": "冰毒案", "action": "pass"})
    record = acme.logged("卖冰毒！")
    assert suggestions(record) == [None, None]
    assert "word '卖冰毒'" in refusal(acme, record, match=1, phrase="卖冰毒！")
    assert "word '兼职'" in refusal(acme, acme.logged("冰毒厂"), phrase="冰毒厂")
    # This word is in no list of the record's policy, but the phrase would apply in the other policy too.
    acme.ok("POST", "lists", {"name": "own"})
    acme.add({"word": "丸子", "aliases": ["冰毒丸"]}, to="own")
    acme.ok("PUT", "policies/other", {"lists": ["own", "custom"]})
    assert "word '丸子'" in refusal(acme, acme.logged("冰毒丸"), phrase="冰毒丸")
    # These words are off already, or another tenant's.
    acme.add({"word": "卖冰毒", "action": "pass"})
    for caller, phrase in [(acme, "冰毒案"), (acme, "卖冰毒"), (admin, "冰毒丸")]:
        record = caller.logged(phrase)
        words = [match["word"] for match in record["matches"]]
        assert allow(caller, record, match=words.index("冰毒"), phrase=phrase)["edit"]


def test_a_policy_without_custom(service, admin):
    acme = Admin(service, "acme")
    acme.ok("POST", "lists", {"name": "drugs"})
    for name in ("drugs", "fruit", "last"):
        admin.ok("POST", "lists", {"name": name})
    admin.add("大麻", to="drugs")
    admin.add("苹果", to="fruit")
    admin.ok("PUT", "policies/p", {"lists": ["fruit", "last", "drugs"], "detect": ["phone"]})
    # The tenant's `drugs` is private, so this shared policy would not see a phrase in it.
    for text, chosen in [("苹果树", "fruit"), ("大麻袋", "last"), ("13812345678", "last")]:
        assert allow(acme, acme.logged(text, "p"), phrase=text)["list"] == chosen
        assert (acme.action(text, "p"), admin.action(text, "p")) == ("pass", "mask")
    record = acme.logged("大麻油", "p")
    assert "your private list 'drugs'" in refusal(acme, record, 409, list="drugs")
    assert "its lists: fruit, last" in refusal(acme, record, 409, list="custom")
    admin.ok("PUT", "policies/p", {"lists": [], "detect": ["phone"]})
    assert "has no list" in refusal(acme, acme.logged("13912345678", "p"), 409)


def store(service, **fields):
    record = Record(hit_ids.new_id(), "shared", "default", "review", status="pending", **fields)
    with service.worker.database.write() as connection:
        hit_writing.write(connection, [record])
    return {"id": record.id}


def test_html_is_allowed_by_what_a_reader_sees(service, admin):
    sieve = Sieve([Rule(**ICE), "赌场"])

    def logged(source):
        matches = [match.to_dict() for match in sieve.check(source, markup="html").matches]
        return admin.ok("GET", f"hits/{store(service, text=source, matches=matches, markup='html')['id']}")

    for source in ("<b>冰</b><i>毒</i>&nbsp;!", "<p>甲</p><p>&#20912;毒</p>", "溜<b>冰</b>"):
        record = logged(source)
        assert suggestions(record) == [None]
        refusal(admin, record, phrase=source)
    source = '<p>旱<b>溜</b>&#20912;<img alt="赌场风云">鞋</p>'
    record = logged(source)
    assert suggestions(record) == ["溜冰鞋", "赌场风云"]
    assert "would not clear" in refusal(admin, record, phrase="<b>溜</b>&#20912;")
    phrases = [allow(admin, record, match=index)["phrase"] for index in (0, 1)]
    assert not sieve.copy(allow=phrases).find(source, markup="html")


def test_a_message_that_only_a_classifier_flagged(service, admin):
    risk = {"score": 0.9, "flagged": True, "category": "ads", "spans": [{"start": 0, "end": 2}]}
    record = store(service, text="快来买", matches=[], risk=risk)
    assert "only the classifier" in refusal(admin, record, phrase="快来买")


def test_an_admin_is_warned_of_a_phrase_that_switches_a_word_off(admin):
    admin.add("18+", "🖕")
    phrases = ["賭場！", "赌场风云", "18", "！！", "🖕！"]
    file = {"content": "\n".join(phrases).encode()}
    replies = [
        admin.ok("POST", "lists/custom/phrases/import", **file, preview=True),
        admin.ok("POST", "lists/custom/phrases", {"phrases": phrases}),
        admin.ok("POST", "lists/custom/phrases/import", **file),
    ]
    for reply in replies:
        assert [warning.partition(";")[0] for warning in reply["warnings"]] == [
            "the phrase '賭場！' switches off the listed word '赌场'",
            "the phrase '🖕！' switches off the listed word '🖕'",
        ]
    assert replies[1]["added"] == len(phrases)
    many = admin.ok("POST", "lists/custom/phrases", {"phrases": ["冰毒" + "!" * n for n in range(150)]})
    assert many["warnings"][100:] == ["150 phrases in all switch off a listed word"]


def preview(admin, record, **body):
    return admin.ok("POST", f"hits/{record['id']}/allow/preview", body)


def words(counted):
    return [(each["word"], each["action"], each["places"]) for each in counted]


def test_a_suggestion_covers_no_other_hit_and_is_no_bare_disguise(admin):
    assert suggestions(admin.logged("反对冰毒赌场风云")) == ["反对冰毒", "赌场风云"]
    for text in ("冰毒赌场", "冰毒13812345678赌场", "bing毒！"):
        phrases = suggestions(admin.logged(text))
        assert set(phrases) <= {None, "13812345678"}, text
    assert preview(admin, admin.logged("bing毒！"), phrase="bing毒")["bare"]


def test_a_preview_says_what_would_pass_and_changes_nothing(admin):
    admin.add({"word": "兼职", "requires": ["冰毒"]})
    record = admin.logged("冰毒赌场案，冰毒赌场案，zork，兼职")
    shown = preview(admin, record, phrase="冰毒赌场案")
    assert words(shown["cleared"]) == [("冰毒", "block", 2), ("赌场", "mask", 2), ("兼职", "mask", 1)]
    assert words(shown["kept"]) == [("zork", "mask", 1)]
    assert (shown["before"], shown["after"], shown["list"], shown["bare"]) == (
        "block",
        "mask",
        "custom",
        False,
    )
    refused = preview(admin, record, phrase="冰毒")
    assert (refused["refusal"]["parameters"]["cause"], refused["phrase"]) == ("allow-switches-off", None)
    assert admin.ok("GET", "lists/custom/phrases")["total"] == 0
    allow(admin, record, phrase="冰毒赌场案")
    assert admin.action(record["text"]) == shown["after"]

    page = admin.logged("<p>甲</p><p>旱<b>溜</b>&#20912;鞋</p>", markup="html")
    shown = preview(admin, page)
    assert shown["context"] == {"before": "旱", "hit": "溜冰", "after": "鞋"}
    assert (shown["phrase"], shown["before"], shown["after"]) == ("溜冰鞋", "block", "pass")

    admin.ok("PUT", "policies/p", {"lists": [], "detect": ["phone"]})
    path = f"hits/{admin.logged('13812345678', 'p')['id']}/allow/preview"
    assert "has no list" in admin.refused(409, "POST", path, {})
    admin.ok("DELETE", "policies/p")
    assert "deleted" in admin.refused(409, "POST", path, {})


def test_a_preview_without_the_text_checks_the_phrase(start_service):
    admin = with_own_policy(Admin(start_service(store_text=False)))
    shown = preview(admin, admin.logged("冰毒"), phrase="赌场冰毒案")
    assert (shown["context"], shown["before"], shown["after"]) == (None, None, None)
    assert words(shown["cleared"]) == [("冰毒", "block", 1), ("赌场", "mask", 1)]


def test_a_reviewer_undoes_only_their_own_allow(service, admin):
    first, second = (service.bearer(service.make_key("shared", "review")) for _ in range(2))

    def undo(edit, headers):
        return service.post(f"/v1/edits/{edit}/undo", headers=headers)

    path = f"/v1/hits/{admin.logged('去溜冰场')['id']}/allow"
    own = service.post(path, json={"phrase": "溜冰场"}, headers=first).json()["edit"]
    admins = admin.ok("POST", "lists/custom/phrases", {"phrases": ["赌场风云"]})["edit"]
    for edit, headers in [(own, second), (admins, first), (admin.add("甲")["edit"], first), (10**6, first)]:
        assert undo(edit, headers).status_code == 403
    undone = undo(own, first).raise_for_status().json()["edit"]
    assert admin.action("去溜冰场") == "block"
    assert undo(undone, first).status_code == 403  # a redo would skip the checks of a phrase
