"""The routes for other services' clients. OpenAI's own client calls a real server."""

import json
from dataclasses import replace

import openai
import pytest
from gateways import CHAT, DIFY_BUFFER, LITELLM, add_chat_policy, dify, guard, tool_call
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from processes import ADMIN_KEY, NEW_CONNECTIONS, serving

from hansieve import Classifier, Sieve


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


def test_litellm_passes_masks_or_blocks(chat):
    assert guard(chat, "request", None) == guard(chat, "request", ["走开"]) == {"action": "NONE"}
    masked = {"action": "GUARDRAIL_INTERVENED", "texts": ["你好", "**"]}
    assert guard(chat, "request", ["你好", "笨蛋"]) == masked
    by_model = guard(
        chat, "request", ["你好", "赌博"], model="chat", additional_provider_specific_params=None
    )
    assert by_model == {"action": "BLOCKED", "blocked_reason": "This content breaks the usage policy."}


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


def test_a_growing_answer_is_masked_until_its_block_is_settled(chat):
    assert guard(chat, "response", ["去青苹果"])["texts"] == ["去***"]
    assert guard(chat, "response", ["去青苹果乐园"])["action"] == "NONE"
    assert guard(chat, "response", [f"去青苹果{CHAT}"])["action"] == "BLOCKED"
    assert dify(chat, "output", text=f"{DIFY_BUFFER}青苹果")["text"] == f"{DIFY_BUFFER}***"
    assert not dify(chat, "output", text=f"{DIFY_BUFFER}青苹果乐园")["flagged"]
    assert dify(chat, "output", text=f"{DIFY_BUFFER}青苹果{CHAT}")["preset_response"] == "不行"
    assert dify(chat, "output", text="去青苹果", options="&buffer_size=4")["text"] == "去***"


@pytest.mark.parametrize(
    ("end", "blocks"),
    [
        ("去赌博。", True),
        ("去賭博吧，好吗", True),
        ("去赌博. ", True),
        ("去赌博", False),  # 打赌博物馆 has no hit
        ("去du博。", False),
        ("说青苹果，", False),
        ("说青苹果，不", False),
        ("说青苹果，好", True),
        ("有炸药。", False),
    ],
)
def test_a_plain_word_blocks_once_its_clause_has_ended(chat, end, blocks):
    chat.post("/v1/lists/chat/phrases", json={"phrases": ["青苹果，不是水果"]}).raise_for_status()
    rule = {"word": "炸药", "action": "block", "unless": ["诺贝尔"]}
    chat.post("/v1/lists/chat/rules", json={"rules": [rule]}).raise_for_status()
    assert guard(chat, "response", [end])["action"] == ("BLOCKED" if blocks else "GUARDRAIL_INTERVENED")
    assert dify(chat, "output", text=DIFY_BUFFER + end)["action"] == (
        "direct_output" if blocks else "overridden"
    )


def test_a_developers_prompt_is_exempt_only_if_the_guardrail_says_so(chat):
    def action(*roles, **params):
        messages = [{"role": role, "content": [{"type": "text", "text": "别提赌博"}]} for role in roles]
        texts = ["别提赌博"] * len(roles)
        return guard(chat, "request", texts, params=params, structured_messages=messages)["action"]

    assert action("developer", skip_developer_message=True) == "NONE"
    assert action("developer") == action("developer", "user", skip_developer_message=True) == "BLOCKED"


def test_an_answer_that_is_known_to_be_finished_is_blocked_at_its_end(chat):
    assert guard(chat, "response", ["去青苹果"], params={"finished": True})["action"] == "BLOCKED"
    assert guard(chat, "response", ["去青苹果"], tool_calls=[tool_call("{}")])["action"] == "BLOCKED"
    assert dify(chat, "output", text="去青苹果")["preset_response"] == "不行"


@pytest.mark.parametrize("input_type", ["request", "response"])
def test_litellm_refuses_a_tool_call_that_would_have_to_be_masked(chat, input_type):
    def action(*calls):
        return guard(chat, input_type, None, tool_calls=list(calls))["action"]

    cut_off, escaped = '{"a": "赌博', json.dumps({"a": [{"b": "😀赌\n博"}]})
    for arguments in (cut_off, escaped, json.dumps({"a": "笨蛋"}), r'"\ud800 \u8D4C\u535A"'):
        assert action(tool_call("{}"), tool_call(arguments)) == "BLOCKED", arguments
    assert action(tool_call(json.dumps("走开")), tool_call(r'"\\u8d4c\u535a \u12"'), {"custom": {}}) == "NONE"
    assert '{"a": [{"b": "😀赌\n博"}]}' in logged(chat)


def test_dify_inputs_are_checked_however_deep(chat):
    inputs = {"a": [1, {"b": ["笨蛋", None, "你好"]}], "c": {"d": "代购"}}
    assert dify(chat, "input", "打死", inputs=inputs) == {
        "flagged": True,
        "action": "overridden",
        "query": "**",
        "inputs": {"a": [1, {"b": ["**", None, "你好"]}], "c": {"d": "[advert]"}},
    }
    assert dify(chat, "input", inputs={"a": [[{"b": "赌博"}]]})["preset_response"] == "不行"


def moderate(service, text, options="", **fields):
    reply = service.post(f"/v1/moderations?policy=chat{options}", json={"input": text, **fields})
    return reply.raise_for_status().json()["results"][0]


def test_records_say_whose_message_it_was(chat):
    moderate(chat, "笨蛋1", user="a")
    moderate(chat, "笨蛋2", user="a", safety_identifier="b\0" + "x" * 999)
    moderate(chat, "笨蛋3", user="a", user_id=3, content_id="c")
    moderate(chat, "笨蛋4", "&user_id=d&content_id=e", user_id=3)
    dify(chat, "input", "笨蛋5", "&user_id=f&content_id=g")
    guard(chat, "request", ["笨蛋6"], user="h", call="i")
    chat.post(f"{LITELLM}?policy=chat&user_id=j", json={"input_type": "request", "texts": ["笨蛋7"]})
    chat.worker.hit_log.flush()
    assert [
        (hit["user_id"], hit["content_id"]) for hit in reversed(chat.get("/v1/hits").json()["items"])
    ] == [
        ("a", None),
        ("b" + "x" * 255, None),
        ("3", "c"),
        ("d", "e"),
        ("f", "g"),
        ("h", "i"),
        ("j", None),
    ]


def test_html_keeps_its_tags(chat):
    text, masked = '<p class="x">笨<b>蛋</b></p>', '<p class="x">*<b>*</b></p>'
    assert (
        moderate(chat, text, "&markup=html")["text"] == moderate(chat, text, markup="html")["text"] == masked
    )
    assert dify(chat, "output", text=text, options="&markup=html")["text"] == masked
    assert guard(chat, "request", [text], params={"markup": "html"})["texts"] == [masked]
    growing = guard(
        chat, "response", ['青苹果<span class="a name that is still going on'], params={"markup": "html"}
    )
    assert growing["stream_holdback_chars"] == [len(growing["texts"][0])]
    assert guard(chat, "response", [f"青<b>苹果</b>{CHAT}"], params={"markup": "html"})["action"] == "BLOCKED"


@pytest.mark.parametrize(("option", "masked"), [({"char": "■"}, "■■"), ({"replacement": "[哔]"}, "[哔]")])
def test_the_policy_says_how_to_mask(chat, option, masked):
    chat.put("/v1/policies/chat", json={"lists": ["chat"], **option}).raise_for_status()
    assert moderate(chat, "笨蛋")["text"] == dify(chat, "output", text="笨蛋")["text"] == masked
    reply = guard(chat, "response", ["笨蛋"])
    assert (reply["texts"], reply["stream_holdback_chars"]) == ([masked], [len(masked)])


def test_a_trial_logs_and_changes_nothing(chat):
    chat.put("/v1/policies/chat", json={"lists": ["chat"], "trial": True}).raise_for_status()
    result = moderate(chat, "赌博1")
    assert (result["flagged"], result["text"], any(result["categories"].values())) == (False, "赌博1", False)
    assert not dify(chat, "output", text="赌博2")["flagged"]
    reply = guard(chat, "response", ["赌博3"], tool_calls=[tool_call("赌博4")])
    assert reply == {"action": "NONE", "stream_holdback_chars": [0]}
    assert guard(chat, "request", ["笨蛋，" * 20_000]) == {"action": "NONE"}
    assert logged(chat) == ["赌博1", "赌博2", "赌博3", "赌博4"]


def test_a_classifier_flags_with_its_category_and_score(chat, monkeypatch):
    examples = [(f"今晚来金鲤汇押{number}把", "gambling") for number in range(40)]
    classifier = Classifier.train(examples + [(f"{CHAT}{number}点见", "ok") for number in range(200)])
    plain = chat.worker.checker

    async def with_classifier(key, policy):
        return replace(await plain(key, policy), sieve=Sieve(["笨蛋"], classifier=classifier))

    monkeypatch.setattr(chat.worker, "checker", with_classifier)
    text = "今晚来金鲤汇押两把"
    result, risk = moderate(chat, text), classifier.assess(text)
    assert (result["flagged"], result["action"], result["risk"]) == (True, "review", risk.to_dict())
    scores = {
        name: result["category_scores"][name] for name, is_set in result["categories"].items() if is_set
    }
    assert scores == {"gambling": risk.score, "illicit": risk.score}
    assert not moderate(chat, CHAT)["flagged"]
    assert guard(chat, "response", [text], call="1", tool_calls=[tool_call(text)])["texts"] == [text]
    assert chat.get("/v1/hits?status=pending").json()["total"] == 3
