"""What the tests of the drop-in routes share: a policy, and the gateways' messages."""

from processes import ADMIN_KEY

LITELLM = "/beta/litellm_basic_guardrail_api"
RULES = [
    {"word": "笨蛋", "category": "abuse"},
    {"word": "赌博", "action": "block", "category": "gambling"},
    {"word": "代购", "action": "review", "replacement": "[advert]"},
    {"word": "走开", "action": "log", "category": "hate"},
    {"word": "打死", "category": "violence"},
    {"word": "青苹果", "action": "block"},
]
CHAT = "今天天气很好，我们一起出去玩吧。"
DIFY_BUFFER = (CHAT * 20)[:300]  # an answer this long may still grow


def add_chat_policy(client):
    client.post("/v1/lists", json={"name": "chat"}).raise_for_status()
    client.post("/v1/lists/chat/rules", json={"rules": RULES}).raise_for_status()
    client.post("/v1/lists/chat/phrases", json={"phrases": ["青苹果乐园"]}).raise_for_status()
    client.put("/v1/policies/chat", json={"lists": ["chat"]}).raise_for_status()


def dify(client, point, query=None, options="", **params):
    body = {"point": f"app.moderation.{point}", "params": {"app_id": "1", "query": query, **params}}
    reply = client.post(f"/v1/dify?policy=chat&preset_response=不行{options}", json=body)
    return reply.raise_for_status().json()


def guard(client, input_type, texts, *, call=None, user=None, key=ADMIN_KEY, params=None, **fields):
    body = {
        "input_type": input_type,
        "texts": texts,
        "litellm_call_id": call,
        "request_data": {"user_api_key_end_user_id": user},
        "model": "gpt-4o",
        "additional_provider_specific_params": {"policy": "chat", **(params or {})},
    }
    headers = {"x-api-key": key, "Authorization": ""}
    return client.post(LITELLM, json=body | fields, headers=headers).raise_for_status().json()


def tool_call(arguments):
    return {"id": "call_1", "type": "function", "function": {"name": "post", "arguments": arguments}}
