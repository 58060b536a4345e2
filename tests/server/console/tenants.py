"""A tenant of a test's own, and calls that set it up."""

import itertools

from processes import bearer, wait_until

MARKUP = "<img src=x onerror=alert(1)><b>粗</b>"

_numbers = itertools.count()


class Tenant:
    def __init__(self, server):
        self._client = server.client
        self.name = f"tenant-{next(_numbers)}"
        self.key = self.make_key("admin")

    def make_key(self, role):
        reply = self._client.post("/v1/keys", json={"name": role, "role": role, "tenant": self.name})
        return reply.raise_for_status().json()["key"]

    def call(self, method, path, content=None, **body):
        options = {"content": content, "json": body or None, "headers": bearer(self.key)}
        return self._client.request(method, f"/v1/{path}", **options).raise_for_status().json()

    def add(self, *rules):
        self.call("POST", "lists/custom/rules", rules=rules)

    def action(self, text, policy="default"):
        return self.call("POST", "check", text=text, policy=policy, log=False)["action"]

    def logged(self, *texts):
        """The records' ids, once they are written."""
        ids = [result["id"] for result in self.call("POST", "check/batch", texts=texts)["results"]]
        wait_until(lambda: self.call("GET", "hits")["total"] == len(ids))
        return ids
