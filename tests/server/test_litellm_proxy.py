"""OpenAI's client calls the real LiteLLM proxy, whose guardrails call a real server with two workers."""

import json
from uuid import uuid4

import httpx
import openai
import pytest
from gateways import CHAT, add_chat_policy
from litellm_proxy import PROXY_KEY, mock_model, proxying
from processes import NEW_CONNECTIONS, serving, wait_until

from hansieve import limits

REFUSED = "breaks the usage policy"


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("litellm")
    with serving(f"sqlite:///{folder / 'hansieve.db'}", "--workers", "2") as server, mock_model() as model:
        add_chat_policy(server.client)
        with (
            proxying(folder, model, server.url) as url,
            openai.OpenAI(
                base_url=f"{url}/v1",
                api_key=PROXY_KEY,
                max_retries=0,
                http_client=openai.DefaultHttpxClient(trust_env=False),
                default_headers=NEW_CONNECTIONS,
            ) as client,
        ):
            yield server, model, client


class User:
    """An end user with an id of their own. `seen` is the text that they got in the last answer."""

    def __init__(self, server, model, client):
        self._server, self.model, self.client = server, model, client
        self.id, self.seen = uuid4().hex, ""

    def ask(self, *history, answer="好的", arguments=None, stream=False):
        """`history` has messages, or contents that are the user's and the model's by turns."""
        self.model.text, self.model.arguments, self.model.asked, self.seen = answer, arguments, None, ""
        messages = [
            each if isinstance(each, dict) else {"role": ["user", "assistant"][at % 2], "content": each}
            for at, each in enumerate(history or ["你好"])
        ]
        reply = self.client.chat.completions.create(
            model="mock", messages=messages, user=self.id, stream=stream
        )
        if stream:
            with reply:
                for chunk in reply:
                    self.seen += "".join(choice.delta.content or "" for choice in chunk.choices)
        else:
            self.seen = reply.choices[0].message.content
        return self.seen

    @property
    def records(self):
        hits = self._server.client.get("/v1/hits?limit=500").json()["items"]
        return [(hit["action"], hit["text"]) for hit in reversed(hits) if hit["user_id"] == self.id]


@pytest.fixture
def user(stack):
    return User(*stack)


either_way = pytest.mark.parametrize("stream", [False, True], ids=["whole", "streamed"])


def test_a_request_is_masked_or_refused(user):
    user.ask("你个笨蛋")
    assert user.model.asked == [{"role": "user", "content": "你个**"}]
    with pytest.raises(openai.BadRequestError, match=REFUSED):
        user.ask("去赌博")
    assert user.model.asked is None
    assert user.records == [("mask", "你个笨蛋"), ("block", "去赌博")]


@pytest.mark.parametrize("role", ["system", "developer"])
def test_a_system_prompt_may_name_a_blocked_word(user, role):
    system = {"role": role, "content": "不要谈论赌博"}
    assert user.ask(system, {"role": "user", "content": "你好"}) == "好的"
    assert user.model.asked[0]["content"] == system["content"]


@either_way
def test_an_answer_is_masked_and_makes_one_record(user, stream):
    answer = f"笨蛋，{CHAT}走开，{CHAT}找代购，{CHAT}笨蛋"
    masked = answer.replace("笨蛋", "**").replace("代购", "[advert]")
    assert user.ask(answer=answer, stream=stream) == masked
    user.ask("你好", masked, "再见")
    assert user.records == [("review", answer)]


@pytest.mark.parametrize("offset", range(5))  # a round comes every five characters
def test_an_allowed_phrase_is_streamed_wherever_a_round_ends(user, offset):
    answer = f"{CHAT[: 5 + offset]}青苹果乐园，{CHAT}"
    assert user.ask(answer=answer, stream=True) == answer
    wait_until(lambda: user.records == [])


@either_way
@pytest.mark.parametrize("rest", ["", "，" + CHAT * 4], ids=["at the end", "in the middle"])
def test_a_blocked_word_refuses_an_answer_unseen(user, stream, rest):
    with pytest.raises(openai.APIError, match=REFUSED):
        user.ask(answer=f"{CHAT}青苹果{rest}", stream=stream)
    assert CHAT.startswith(user.seen)
    assert bool(user.seen) == stream
    ((action, text),) = user.records
    assert (action, text[: len(CHAT) + 3]) == ("block", f"{CHAT}青苹果")


def test_a_message_in_a_history_makes_one_record(user):
    history = ["你个笨蛋", "好的", "你好", "好的", "你个笨蛋", "好的", "再见"]
    for turns in (1, 3, 5, 7):
        user.ask(*history[:turns])
    assert user.records == [("mask", "你个笨蛋")] * 2


@either_way
def test_a_tool_call_is_checked(user, stream):
    user.ask(answer="好的", arguments=json.dumps({"text": "你好"}), stream=stream)
    with pytest.raises(openai.APIError, match=REFUSED):
        user.ask(answer="好的", arguments=json.dumps({"text": "去赌博"}), stream=stream)
    assert user.records == [("block", '{"text": "去赌博"}')]


def test_a_photo_and_a_long_history_are_checked(user):
    photo = {"type": "image_url", "image_url": {"url": "data:image/jpeg;base64," + "A" * 4_000_000}}
    user.ask(*[CHAT * 10] * 1200, [{"type": "text", "text": "这个笨蛋是谁"}, photo])
    assert user.model.asked[-1]["content"] == [{"type": "text", "text": "这个**是谁"}, photo]


def test_a_limit_is_named_to_the_caller(user):
    with pytest.raises(openai.BadRequestError, match=f"{limits.MAX_GATEWAY_HITS:,}"):
        user.ask("笨蛋，" * (limits.MAX_GATEWAY_HITS + 1))


@pytest.mark.parametrize(
    ("route", "request_fields"),
    [
        ("responses", {"input": "你好"}),
        ("messages", {"messages": [{"role": "user", "content": "你好"}], "max_tokens": 99}),
    ],
)
def test_other_routes_are_masked_only_if_not_streamed(user, route, request_fields):
    def ask(answer, stream):
        user.model.text, user.model.arguments = answer, None
        body = {"model": "mock", "stream": stream, **request_fields}
        url, headers = f"{user.client.base_url}{route}", {"Authorization": f"Bearer {PROXY_KEY}"}
        reply = httpx.post(url, json=body, headers=headers, timeout=60, trust_env=False)
        lines = [line.removeprefix("data: ") for line in reply.text.splitlines()]
        return str([json.loads(line) for line in lines if line.startswith("{")])

    assert "你个**" in ask("你个笨蛋", stream=False)
    assert "'蛋'" in ask("你个笨蛋", stream=True)
    assert REFUSED in ask("去赌博", stream=False)
    assert REFUSED in ask("去赌博", stream=True)
