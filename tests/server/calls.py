"""A valid call to every route that needs a key, and the tenant's things that those calls name."""

import atexit
import json
import socket
from typing import Any, NamedTuple

from job_client import finished_job
from processes import bearer
from trained import STORED

SECRET = "机密"  # in all that a tenant has stored, and in no call


class Call(NamedTuple):
    method: str
    route: str
    role: str
    body: Any = None
    query: str = ""
    stranger_gets: int = 404  # the status for an admin of a tenant that has none of the things

    def __str__(self):
        return f"{self.method} {self.route}"

    def url(self, things):
        kind = self.route.partition("/{id}")[0].rpartition("/")[2]
        return self.route.format(**things, id=things.get(kind)) + self.query

    def content(self, things):
        if self.body is None or isinstance(self.body, bytes):
            return self.body
        return json.dumps(self.body(things) if callable(self.body) else self.body).encode()

    def send(self, client, things, secret, **changes):
        options = {"url": self.url(things), "content": self.content(things)} | changes
        headers = {"Content-Type": "application/json"}
        if secret is None:
            return client.without_key(self.method, options.pop("url"), headers=headers, **options)
        return client.request(self.method, headers=headers | bearer(secret), **options)


RULE = {
    "word": "新词",
    "action": "block",
    "category": "ads",
    "replacement": "#",
    "aliases": ["别名"],
    "requires": ["附近"],
    "unless": ["除非"],
    "within": 9,
}
TYPED = {"text": "苹果，新词", "as_written": False, "settings": {"aliases": ["别名"]}}
DIFY = {"point": "app.moderation.input", "params": {"inputs": {"a": "苹果", "b": [1]}, "query": "傻逼"}}
LITELLM = {"input_type": "response", "texts": ["傻逼"], "litellm_call_id": "1", "model": "m"}
# A port of our own that refuses calls, so that a webhook set here reaches nobody.
_CLOSED = socket.socket()
_CLOSED.bind(("127.0.0.1", 0))
atexit.register(_CLOSED.close)
WEBHOOK = {"url": f"http://127.0.0.1:{_CLOSED.getsockname()[1]}/"}
POLICY = {
    "lists": ["own"],
    "profile": "basic",
    "detect": ["qq"],
    "actions": {"ads": "log"},
    "max_gap": 4,
    "min_confidence": 0.5,
    "skip_disguises": ["leet"],
    "char": "#",
    "replacement": "[略]",
}
CLASSIFIER = (STORED / "format-1.classifier").read_bytes()
EXAMPLES = "text,label\n苹果,ok\n".encode()

CALLS = [
    Call("GET", "/metrics", "check", stranger_gets=403),
    Call("GET", "/v1/me", "check", stranger_gets=200),
    Call("POST", "/v1/check", "check", {"text": "苹果", "policy": "own", "explain": True}),
    Call("POST", "/v1/check/batch", "check", {"texts": ["苹果"], "policy": "own", "offsets": "utf16"}),
    Call("POST", "/v1/moderations", "check", {"input": ["苹果"], "model": "m"}, "?policy=own"),
    Call("POST", "/v1/dify", "check", DIFY, "?policy=own"),
    Call("POST", "/beta/litellm_basic_guardrail_api", "check", LITELLM, "?policy=own"),
    Call("GET", "/v1/lists", "review", stranger_gets=200),
    Call("POST", "/v1/lists", "admin", {"name": "new", "description": "新"}, stranger_gets=200),
    Call("DELETE", "/v1/lists/{name}", "admin"),
    Call("GET", "/v1/lists/{name}/rules", "review"),
    Call("POST", "/v1/lists/{name}/rules", "admin", {"rules": ["苹果", RULE]}),
    Call("POST", "/v1/lists/{name}/rules/preview", "admin", lambda it: TYPED | {"id": it["rules"]}),
    Call(
        "POST", "/v1/lists/{name}/rules/change", "admin", lambda it: {"ids": [it["rules"]], "category": "a"}
    ),
    Call("PUT", "/v1/lists/{name}/rules/{id}", "admin", RULE),
    Call(
        "POST", "/v1/lists/{name}/rules/delete", "admin", lambda it: {"ids": [it["rules"]], "words": ["苹果"]}
    ),
    Call("POST", "/v1/words/switch", "admin", {"word": "苹果", "on": False}, stranger_gets=200),
    Call("GET", "/v1/lists/{name}/phrases", "review"),
    Call("POST", "/v1/lists/{name}/phrases", "admin", {"phrases": ["苹果树"]}),
    Call("POST", "/v1/lists/{name}/phrases/preview", "admin", {"text": "苹果！，苹果树"}),
    Call("POST", "/v1/lists/{name}/phrases/delete", "admin", {"phrases": ["苹果汁"]}),
    Call("POST", "/v1/lists/{name}/rules/import", "admin", "新词\n".encode(), "?filename=a.txt&mode=replace"),
    Call("GET", "/v1/lists/{name}/rules/export", "review"),
    Call("POST", "/v1/lists/{name}/phrases/import", "admin", "苹果派\n".encode(), "?mode=replace"),
    Call("GET", "/v1/lists/{name}/phrases/export", "review"),
    Call("POST", "/v1/imports/cancel", "admin", {"ticket": "a-ticket"}, stranger_gets=200),
    Call("GET", "/v1/policies", "review", stranger_gets=200),
    Call("PUT", "/v1/policies/{name}", "admin", POLICY, stranger_gets=422),
    Call("DELETE", "/v1/policies/{name}", "admin"),
    Call("GET", "/v1/policies/{name}/reach", "admin"),
    Call("GET", "/v1/categories", "review", None, "?lists=own", stranger_gets=200),
    Call("GET", "/v1/tenants", "admin", stranger_gets=200),
    Call("GET", "/v1/keys", "admin", stranger_gets=200),
    Call(
        "POST",
        "/v1/keys",
        "admin",
        lambda it: {"name": "a", "role": "admin", "tenant": it["tenant"]},
        "",
        403,
    ),
    Call("DELETE", "/v1/keys/{id}", "admin"),
    Call("GET", "/v1/edits", "admin", stranger_gets=200),
    Call("GET", "/v1/edits/{id}/changes", "admin"),
    Call("POST", "/v1/edits/{id}/undo", "admin"),
    Call("GET", "/v1/hits", "review", stranger_gets=200),
    Call("GET", "/v1/hits/{hit_id}", "check"),
    Call(
        "POST",
        "/v1/queue",
        "review",
        lambda it: {
            "holder": "a",
            "policy": "own",
            "keep": [it["hit_id"]],
            "current": it["hit_id"],
            "limit": 5,
        },
        stranger_gets=200,
    ),
    Call("POST", "/v1/hits/{hit_id}/decision", "review", {"status": "approved"}),
    Call("POST", "/v1/hits/{hit_id}/allow", "review", {"match": 0, "phrase": "烂苹果", "list": "own"}),
    Call(
        "POST", "/v1/hits/{hit_id}/allow/preview", "review", {"match": 0, "phrase": "烂苹果", "list": "own"}
    ),
    Call("POST", "/v1/hits/erase", "admin", {"user_id": "u/1"}, stranger_gets=200),
    Call("GET", "/v1/decisions", "check", stranger_gets=200),
    Call("GET", "/v1/webhooks", "admin", stranger_gets=200),
    Call("PUT", "/v1/webhooks/{tenant}", "admin", WEBHOOK, stranger_gets=403),
    Call("DELETE", "/v1/webhooks/{tenant}", "admin", stranger_gets=403),
    Call("GET", "/v1/stats", "review", stranger_gets=200),
    Call("POST", "/v1/jobs/tune", "admin", "苹果\n".encode(), "?list=own"),
    Call("POST", "/v1/jobs/suggest", "admin", EXAMPLES, "?top=9", stranger_gets=200),
    Call("POST", "/v1/jobs/train", "admin", EXAMPLES, "?classifier=new", stranger_gets=200),
    Call("GET", "/v1/jobs", "admin", stranger_gets=200),
    Call("GET", "/v1/jobs/{id}", "admin"),
    Call("GET", "/v1/jobs/{id}/proposals", "admin"),
    Call("POST", "/v1/jobs/{id}/apply", "admin", {"ids": [1], "list": "own"}),
    Call("POST", "/v1/jobs/{id}/dismiss", "admin", {"ids": [1], "dismissed": False}),
    Call("POST", "/v1/jobs/{id}/cancel", "admin"),
    Call("DELETE", "/v1/jobs/{id}", "admin"),
    Call("GET", "/v1/classifiers", "review", stranger_gets=200),
    Call("POST", "/v1/classifiers/{name}/assess", "admin", {"texts": ["苹果"]}),
    Call("DELETE", "/v1/classifiers/{name}", "admin"),
    Call("POST", "/v1/classifiers/{name}/import", "admin", CLASSIFIER, stranger_gets=200),
]

# Only keys of `shared` may call these.
OPERATORS_ROUTES = ("/metrics", "/v1/webhooks/{tenant}")


def furnish(client, tenant, secret):
    """Gives the tenant something of every kind, and returns the names and ids that calls use."""

    def ask(method, url, **body):
        return (
            client.request(method, url, headers=bearer(secret), json=body or None).raise_for_status().json()
        )

    # `spare` is both a list and a policy, and nothing uses either, so they can be deleted.
    rules = [{"word": word, "action": "review", "category": SECRET} for word in ("苹果", f"{SECRET}词")]
    for name in ("own", "spare"):
        ask("POST", "/v1/lists", name=name, description=SECRET)
        ask("POST", f"/v1/lists/{name}/rules", rules=rules)
        edit = ask("POST", f"/v1/lists/{name}/phrases", phrases=["苹果汁", f"{SECRET}词典"])["edit"]
    for name in ("own", "spare", SECRET):
        ask("PUT", f"/v1/policies/{name}", lists=["own"], profile="basic")
    client.post("/v1/classifiers/spare/import", content=CLASSIFIER, headers=bearer(secret)).raise_for_status()
    worker = getattr(client, "worker", None)  # only a service in this process has one
    return {
        "jobs": worker and finished_job(worker.database, tenant, f"{SECRET}新词"),
        "tenant": tenant,
        "name": "spare",
        "rules": ask("GET", "/v1/lists/spare/rules")["items"][0]["id"],
        "keys": ask("POST", "/v1/keys", name=SECRET, role="check")["id"],
        "edits": edit,
        "hit_id": ask("POST", "/v1/check", text=f"烂苹果，{SECRET}词", policy="own")["id"],
    }
