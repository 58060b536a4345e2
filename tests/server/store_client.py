"""Short ways to edit and read the service as one tenant's admin."""

from processes import bearer


class Admin:
    """`service` is the fixture of that name, or a real server's client."""

    def __init__(self, service, tenant=None):
        self._service = service
        self._headers = {}
        if tenant:
            key = {"name": f"{tenant} admin", "role": "admin", "tenant": tenant}
            self._headers = bearer(self.ok("POST", "keys", key)["key"])

    def send(self, method, path, body=None, *, content=None, **params):
        return self._service.request(
            method, f"/v1/{path}", json=body, content=content, params=params, headers=self._headers
        )

    def ok(self, *request, **options):
        reply = self.send(*request, **options)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def refused(self, status, *request, **options):
        """The error's message."""
        reply = self.send(*request, **options)
        assert reply.status_code == status, reply.text
        return reply.json()["error"]["message"]

    def add(self, *rules, to="custom"):
        return self.ok("POST", f"lists/{to}/rules", {"rules": rules})

    def rules(self, name="custom", **params):
        return self.ok("GET", f"lists/{name}/rules", **params)["items"]

    def words(self, name="custom", **params):
        return [rule["word"] for rule in self.rules(name, **params)]

    def action(self, text, policy="default"):
        return self.ok("POST", "check", {"text": text, "policy": policy})["action"]

    def policy(self, name):
        return next(policy for policy in self.ok("GET", "policies")["items"] if policy["name"] == name)

    def logged(self, text, policy="default", **options):
        """The text's record in the hit log."""
        hit_id = self.ok("POST", "check", {"text": text, "policy": policy, **options})["id"]
        return self.ok("GET", f"hits/{hit_id}")

    def undo(self, reply):
        return self.ok("POST", f"edits/{reply['edit']}/undo")
