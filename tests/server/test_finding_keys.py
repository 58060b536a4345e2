"""Keys, tenants and webhooks are filtered and paged, and a tenant finds only its own."""

import pytest
from calls import WEBHOOK
from store_client import Admin

from hansieve.server.runtime.webhook_call import error_parameters


@pytest.mark.both_databases
def test_filters_and_pages(service):
    admin, shop = Admin(service), Admin(service, "shop")
    for tenant in ("bookshop", "my-forum", "直播"):
        made = admin.ok("POST", "keys", {"name": "100% 后端", "role": "check", "tenant": tenant})
        admin.ok("PUT", f"webhooks/{tenant}", WEBHOOK)
    admin.ok("DELETE", f"keys/{made['id']}")
    everyone = ["shared", "shop", "bookshop", "my-forum", "直播"]
    for caller, route, params, tenants, total in [
        (admin, "keys", {}, everyone, 5),
        (admin, "keys", {"offset": 1, "limit": 2}, ["shop", "bookshop"], 5),
        (admin, "keys", {"tenant": "shop"}, ["shop"], 1),
        (admin, "keys", {"q": "SHOP", "role": "check"}, ["bookshop"], 1),
        (admin, "keys", {"q": "%", "active": True}, ["bookshop", "my-forum"], 2),
        (admin, "keys", {"q": made["prefix"], "active": False}, ["直播"], 1),
        (shop, "keys", {"tenant": "bookshop"}, [], 0),
        (admin, "tenants", {"limit": 2}, ["shared", "bookshop"], 5),
        (admin, "tenants", {"q": "Ｓhop"}, ["shop", "bookshop"], 2),
        (admin, "tenants", {"q": "shpo"}, ["shop"], 1),
        (admin, "tenants", {"q": "My_Forum"}, ["my-forum"], 1),
        (admin, "tenants", {"q": "游戏"}, [], 0),
        (shop, "tenants", {"q": "shop"}, ["shop"], 1),
        (admin, "webhooks", {"offset": 1, "limit": 1, "failing": False}, ["my-forum"], 3),
        (admin, "webhooks", {"tenant": "直播"}, ["直播"], 1),
        (admin, "webhooks", {"failing": True}, [], 0),
        (shop, "webhooks", {"tenant": "直播"}, [], 0),
    ]:
        reply = caller.ok("GET", route, **params)
        found = [each["name" if route == "tenants" else "tenant"] for each in reply["items"]]
        assert (found, reply["total"]) == (tenants, total), (route, params)


def test_a_webhooks_stored_error_gives_its_cause():
    for error, parameters in [
        ("no reply within 15 seconds", {"cause": "webhook-timeout", "seconds": "15"}),
        ("the receiver answered 503", {"cause": "webhook-status", "status": "503"}),
        ("the receiver answered 302; redirects are not followed", {"cause": "webhook-redirect"}),
        ("the call failed: ConnectError('[SSL: CERTIFICATE_VERIFY_FAILED]')", {"cause": "webhook-tls"}),
        ("the call failed: ConnectError('All connection attempts failed')", {"cause": "webhook-unreachable"}),
        ("the call failed: ReadError('')", {"cause": "webhook-broken", "detail": "ReadError('')"}),
        ("from a later release", {"cause": "webhook-broken"}),
    ]:
        assert error_parameters(error).items() >= parameters.items()
