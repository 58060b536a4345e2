"""A message that a gateway sends many times makes one record, though each time reaches another worker."""

from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

import pytest
from gateways import CHAT, DIFY_BUFFER, add_chat_policy, dify, guard, tool_call
from sqlalchemy import select

from hansieve.server.storage.log.hit_schema import hits

pytestmark = pytest.mark.both_databases


class Workers:
    def __init__(self, start_service, **settings):
        self.first = start_service(**settings)
        add_chat_policy(self.first)
        self.all = [self.first, start_service(**settings)]
        self._turns = cycle(self.all)

    def answer(self, *rounds, call="1", **fields):
        for text in rounds:
            guard(next(self._turns), "response", [text], call=call, **fields)

    def ask(self, *texts, **fields):
        guard(next(self._turns), "request", list(texts), **fields)

    def dify_answer(self, *rounds, **params):
        for text in rounds:
            dify(next(self._turns), "output", text=text, **params)

    def records(self, query=""):
        for service in self.all:
            service.worker.hit_log.flush()
        return self.first.get(f"/v1/hits{query}").json()["items"][::-1]

    def texts(self, query=""):
        return [record["text"] for record in self.records(query)]

    def counts(self):
        """By action, and by word."""
        self.records()
        stats = self.first.get("/v1/stats").json()
        actions = {
            name: sum(step[name] for step in stats["series"]) for name in ("log", "mask", "review", "block")
        }
        words = {rule["word"]: rule["hits"] for rule in stats["rules"]}
        return {name: count for name, count in actions.items() if count}, words


@pytest.fixture
def workers(start_service):
    return Workers(start_service)


def test_an_answer_has_one_record_with_its_whole_text_and_right_counts(workers):
    workers.answer("你", "你笨蛋", "你笨蛋去青苹果")
    (first,) = workers.records()
    whole = "你笨蛋去青苹果乐园找代购。"
    workers.answer(whole[:-1], whole, whole, "你**去青苹果乐园找[advert]。")
    (record,) = workers.records()
    assert (record["id"], record["text"], record["status"]) == (first["id"], whole, "pending")
    assert (workers.texts("?word=代购"), workers.texts("?word=青苹果")) == ([whole], [])
    assert workers.counts() == ({"review": 1}, {"笨蛋": 1, "代购": 1})

    workers.answer("去青苹果", "去青苹果乐园", call="cleared")
    assert workers.texts() == [whole]
    assert workers.counts() == ({"review": 1}, {"笨蛋": 1, "代购": 1})


def test_a_decision_outlasts_later_rounds_until_another_word_hits(workers):
    workers.answer("找代购", call="grows")
    workers.answer("去青苹果", call="cleared")
    for record in workers.records():
        workers.first.post(
            f"/v1/hits/{record['id']}/decision", json={"status": "rejected"}
        ).raise_for_status()
    workers.answer("找代购的代购", call="grows")
    workers.answer("去青苹果乐园", call="cleared")
    assert [(each["text"], each["status"], each["reviewer"]) for each in workers.records()] == [
        ("找代购的代购", "rejected", "admin"),
        ("去青苹果", "rejected", "admin"),
    ]
    assert workers.texts("?word=青苹果") == ["去青苹果"]
    assert workers.counts() == ({"review": 1, "block": 1}, {"代购": 1, "青苹果": 1})
    workers.answer("找代购的代购是笨蛋", call="grows")
    reopened = workers.records()[0]
    assert (reopened["status"], reopened["reviewer"]) == ("pending", None)
    assert [each["status"] for each in reopened["history"]] == ["rejected"]


def test_a_history_does_not_bring_back_what_was_erased(workers):
    workers.ask("我住幸福路，笨蛋", user="ann")
    assert workers.first.post("/v1/hits/erase", json={"user_id": "ann"}).json() == {"erased": 1}
    workers.ask("我住幸福路，笨蛋", "好的", "又是笨蛋", user="ann")
    assert workers.texts() == ["又是笨蛋"]


def test_other_answers_are_not_merged(workers):
    workers.answer("你笨蛋")
    workers.answer("你笨蛋", call="2")
    workers.answer("你笨蛋", user="another")
    workers.answer("他打死", "没有什么事情")  # a client may choose its call's id, and use it again
    assert workers.texts() == ["你笨蛋", "你笨蛋", "你笨蛋", "他打死"]

    stranger = workers.first.make_key("shop", "admin")
    workers.answer("你笨蛋啊", key=stranger)
    assert len(workers.records()) == 4
    assert workers.first.get("/v1/hits", headers=workers.first.bearer(stranger)).json()["total"] == 1


def test_a_dify_answer_is_known_by_its_beginning(workers):
    one, another = f"{DIFY_BUFFER}笨蛋{CHAT}", f"{DIFY_BUFFER}打死{CHAT}"
    workers.dify_answer(DIFY_BUFFER, one, another, one * 2, another * 2, one * 2)
    workers.dify_answer(f"{DIFY_BUFFER}青苹果", f"{DIFY_BUFFER}青苹果乐园")
    workers.dify_answer(one * 2, app_id="2")
    workers.dify_answer("笨蛋", "笨蛋", "笨蛋啊")
    assert sorted(workers.texts()) == sorted([one * 2, another * 2, one * 2, "笨蛋", "笨蛋", "笨蛋啊"])


def test_a_history_is_logged_once_and_a_new_message_each_time(workers):
    workers.ask("笨蛋", user="a", call="1")
    workers.answer("走开", user="a")
    workers.ask("笨蛋", "走开", "你好", user="a", call="2")
    workers.ask("走开", "你好", "好", "笨蛋", user="a", call="3")  # the client has cut the history short
    tool_turn = {"tool_calls": [tool_call('"走开"')], "structured_messages": [{"role": "assistant"}]}
    for call in "45":
        workers.ask("笨蛋", "走开", "笨蛋", user="a", call=call, **tool_turn)
    assert workers.texts() == ["笨蛋", "走开", "笨蛋", '"走开"']

    for call in "67":
        workers.ask("笨蛋", "好", "笨蛋", "好", "你好", user="b", call=call)
    assert [record["user_id"] for record in workers.records()] == [*"aaaabb"]


def test_workers_that_get_one_history_at_once_log_it_once(workers):
    history = [f"笨蛋{number}" for number in range(200)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda service: guard(service, "request", [*history, "你好"]), workers.all * 2))
    assert workers.counts() == ({"mask": 200}, {"笨蛋": 200})


def test_records_are_merged_where_text_is_not_stored(start_service):
    workers = Workers(start_service, store_text=False)
    workers.answer("秘密笨蛋", "秘密笨蛋打死")
    workers.ask("秘密走开", call="2")
    workers.ask("秘密走开", "好", "你好", call="3")
    assert [(each["text"], len(each["matches"])) for each in workers.records()] == [(None, 2), (None, 1)]
    with workers.first.worker.database.read() as connection:
        assert "秘密" not in str(connection.execute(select(hits)).all())
