"""Admins and reviewers at work on two real nodes that share a PostgreSQL database."""

import pytest
from processes import serving, wait_until
from store_client import Admin


@pytest.fixture(scope="module")
def nodes(postgres):
    url = postgres.new_database()
    with serving(url) as first, serving(url) as second:
        yield first.client, second.client
    postgres.drop_database(url)


def admins(nodes, tenant):
    return [Admin(node, tenant) for node in nodes]


def test_a_false_alarm_never_switches_its_word_off(nodes):
    near, far = admins(nodes, "reviewers")
    near.ok("POST", "lists", {"name": "drugs"})
    near.add({"word": "冰毒", "action": "review"}, to="drugs")
    near.ok("PUT", "policies/p", {"lists": ["drugs"]})
    record = near.logged("冰毒！", "p")
    assert record["matches"][0]["suggested_phrase"] is None
    for phrase in ("冰毒", "冰毒！"):
        assert "switch off" in far.refused(422, "POST", f"hits/{record['id']}/allow", {"phrase": phrase})
    assert far.ok("POST", f"hits/{near.logged('冰毒危害', 'p')['id']}/allow", {})["list"] == "drugs"
    wait_until(lambda: near.action("冰毒危害", "p") == "pass")
    assert near.action("冰毒！", "p") == "review"


def test_the_second_of_two_admins_is_told(nodes):
    near, far = admins(nodes, "editors")
    near.add("青苹果")
    (rule,) = far.rules()
    for path, read, first, second in [
        (f"lists/custom/rules/{rule['id']}", rule, {"action": "block"}, {"category": "fruit"}),
        ("policies/default", far.policy("default"), {"char": "■"}, {"trial": True}),
    ]:
        body = read | {"expected_version": read["version"]}
        near.ok("PUT", path, body | first)
        assert "was changed" in far.refused(409, "PUT", path, body | second)
    assert (far.rules()[0]["action"], far.policy("default")["char"]) == ("block", "■")


def test_an_action_works_or_is_warned_of(nodes):
    near, far = admins(nodes, "actions")
    policy = {"lists": ["starter"], "detect": ["qq"], "actions": dict.fromkeys(["qq", "*", "Abuse"], "block")}
    wildcard, case = near.ok("PUT", "policies/p", policy)["warnings"]
    assert "no wildcards" in wildcard
    assert "write 'abuse'" in case
    assert far.action("QQ 12345678", "p") == "block"


def test_a_layer_goes_and_a_private_list_stays_private(nodes):
    (near, far), shared = admins(nodes, "layers"), Admin(nodes[1])
    near.add("青苹果")
    far.ok("DELETE", "lists/custom")
    wait_until(lambda: near.action("青苹果") == "pass")
    near.ok("POST", "lists", {"name": "fruit"})
    near.add("红香蕉", to="fruit")
    near.ok("PUT", "policies/p", {"lists": ["fruit"]})
    shared.ok("POST", "lists", {"name": "fruit"})
    shared.add("紫葡萄", to="fruit")
    assert [far.action(text, "p") for text in ("红香蕉", "紫葡萄")] == ["mask", "pass"]
