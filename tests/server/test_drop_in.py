"""The routes for other services' clients. OpenAI's own client calls a real server."""

import openai
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from processes import ADMIN_KEY, NEW_CONNECTIONS, serving

LITELLM = "/beta/litellm_basic_guardrail_api"
RULES = [
    {"word": "笨蛋", "category": "abuse"},
    {"word": "赌博", "action": "block", "category": "gambling"},
    {"word": "代购", "action": "review", "replacement": "[advert]"},
    {"word": "走开", "action": "log", "category": "hate"},
    {"word": "打死", "category": "violence"},
]


def add_chat_policy(client):
    client.post("/v1/lists", json={"name": "chat"}).raise_for_status()
    client.post("/v1/lists/chat/rules", json={"rules": RULES}).raise_for_status()
    client.put("/v1/policies/chat", json={"lists": ["chat"]}).raise_for_status()


@pytest.fixture
def chat(service):
    add_chat_policy(service)
    return service


def logged(service):
    service.worker.hit_log.flush()
    return sorted(hit["text"] for hit in service.get("/v1/hits").json()["items"])


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(f"sqlite:///{tmp_path_factory.mktemp('openai') / 'hansieve.db'}") as server:
        add_chat_policy(server.client)
        with openai.OpenAI(
            base_url=f"{server.url}/v1",
            api_key=ADMIN_KEY,
            max_retries=0,
            http_client=openai.DefaultHttpxClient(trust_env=False),
            default_headers=NEW_CONNECTIONS,
            _strict_response_validation=True,
        ) as client:
            yield client


def flagged_categories(result):
    return {name for name, is_set in result.categories.to_dict().items() if is_set}


def test_openai_gets_a_result_for_each_string(client):
    reply = client.moderations.create(model="chat", input=["你好", "笨 蛋", "赌博", "代购", "走开", "打死"])
    assert reply.model == "chat"
    assert [(each.flagged, each.action, each.text, flagged_categories(each)) for each in reply.results] == [
        (False, "pass", "你好", set()),
        (True, "mask", "***", {"abuse", "harassment"}),
        (True, "block", "**", {"gambling", "illicit"}),
        (True, "review", "[advert]", set()),
        (False, "log", "走开", set()),
        (True, "mask", "**", {"violence"}),
    ]
    assert reply.results[1].category_scores.harassment > 0.5
    assert reply.results[1].category_scores.sexual == 0
    assert client.get(f"/hits/{reply.results[3].id}", cast_to=object)["status"] == "pending"


def test_openai_parts_are_one_input(client):
    image = {"type": "image_url", "image_url": {"url": "data:image/png;base64,AAAA"}}
    parts = [{"type": "text", "text": "你好"}, image, {"type": "text", "text": "笨蛋"}]
    assert [each.text for each in client.moderations.create(model="chat", input=parts).results] == [
        "你好\n**"
    ]
    assert [each.flagged for each in client.moderations.create(input=[image]).results] == [False]
    assert client.moderations.create(input=[]).results == []


@pytest.mark.parametrize(
    ("options", "policy"),
    [
        ({}, "default"),
        ({"model": "omni-moderation-latest"}, "default"),
        ({"model": "default", "extra_query": {"policy": "chat"}}, "chat"),
        ({"model": "chat", "extra_body": {"a_later_field": 1}}, "chat"),
    ],
)
def test_openai_chooses_a_policy(client, options, policy):
    assert client.moderations.create(input="你好", **options).model == policy


def test_openai_raises_its_own_errors(client):
    with pytest.raises(openai.AuthenticationError) as raised:
        client.with_options(api_key="wrong").moderations.create(input="你好")
    assert raised.value.code == "unauthorized"
    with pytest.raises(openai.NotFoundError, match="no policy 'typo'"):
        client.moderations.create(input="你好", extra_query={"policy": "typo"})


def dify(service, point, query=None, **params):
    body = {"point": f"app.moderation.{point}", "params": {"app_id": "1", "query": query, **params}}
    return service.post("/v1/dify?policy=chat&preset_response=不行", json=body).raise_for_status().json()


def test_dify_ping_tries_the_policy(service):
    assert service.post("/v1/dify", json={"point": "ping"}).json() == {"result": "pong"}
    assert service.post("/v1/dify?policy=typo", json={"point": "ping"}).status_code == 404


def test_dify_gets_every_variable_back_and_never_a_null_query(chat):
    others = {"age": 3, "none": None, "files": [{"name": "a.png", "size": None}], "clean": "你好"}
    assert dify(chat, "input", inputs={"name": "笨蛋", **others}) == {
        "flagged": True,
        "action": "overridden",
        "inputs": {"name": "**", **others},
        "query": "",
    }
    assert dify(chat, "input", "找代购", inputs={})["query"] == "找[advert]"
    assert logged(chat) == ["找代购", "笨蛋"]


def test_dify_passes_masks_or_blocks(chat):
    passed = {"flagged": False, "action": "direct_output", "preset_response": ""}
    blocked = {"flagged": True, "action": "direct_output", "preset_response": "不行"}
    assert dify(chat, "output", text="走开") == dify(chat, "input", "你好") == passed
    assert dify(chat, "output", text="赌博") == dify(chat, "input", "笨蛋", inputs={"a": "赌博"}) == blocked
    assert dify(chat, "output", text="你笨蛋") == {"flagged": True, "action": "overridden", "text": "你**"}


def guard(service, input_type, texts, **fields):
    body = {"input_type": input_type, "texts": texts, "request_data": {}, "model": "gpt-4o", **fields}
    body.setdefault("additional_provider_specific_params", {"policy": "chat"})
    reply = service.without_key("POST", LITELLM, json=body, headers={"x-api-key": ADMIN_KEY})
    return reply.raise_for_status().json()


def test_litellm_passes_masks_or_blocks(chat):
    assert guard(chat, "request", None) == guard(chat, "request", ["走开"]) == {"action": "NONE"}
    masked = {"action": "GUARDRAIL_INTERVENED", "texts": ["你好", "**"]}
    assert guard(chat, "request", ["你好", "笨蛋"]) == masked
    by_model = guard(
        chat, "request", ["你好", "赌博"], model="chat", additional_provider_specific_params=None
    )
    assert by_model == {"action": "BLOCKED", "blocked_reason": "This content breaks the usage policy."}


def test_litellm_may_send_a_long_conversation(chat):
    assert guard(chat, "request", ["ok " * 20_000] * 2 + ["笨蛋"])["texts"][2] == "**"


@settings(max_examples=30, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.lists(
        st.sampled_from(["笨", "蛋", "代", "购", " ", "ben", "dan", "😀", "今天天气很好，"]), max_size=10
    )
)
def test_litellm_never_has_to_take_back_streamed_text(service, tokens):
    if "chat" not in service.get("/v1/me").json()["policies"]:
        add_chat_policy(service)
    whole = service.post("/v1/check", json={"text": "".join(tokens), "policy": "chat"}).json()["text"]
    for count in range(len(tokens) + 1):
        text = "".join(tokens[:count])
        reply = guard(service, "response", [text])
        (masked,), (held,) = reply.get("texts", [text]), reply["stream_holdback_chars"]
        assert whole.startswith(masked[: len(masked) - held])
    assert masked == whole


def test_litellm_holds_back_only_the_undecided_end(chat):
    reply = guard(chat, "response", ["今天天气很好，你这个笨", "找代购"])
    assert 1 <= reply["stream_holdback_chars"][0] <= 3
    assert reply["stream_holdback_chars"][1] >= len("[advert]")


def test_litellm_rounds_are_logged_only_with_new_hits(chat):
    for text in ["你", "你笨蛋", "你笨蛋啊", "你笨蛋啊代购", "你笨蛋啊代购。"]:
        guard(chat, "response", [text], litellm_call_id="first")
    guard(chat, "response", ["笨蛋"], litellm_call_id="second")
    assert logged(chat) == ["你笨蛋", "你笨蛋啊代购", "笨蛋"]
