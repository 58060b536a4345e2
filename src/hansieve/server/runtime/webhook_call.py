"""Makes one call to a webhook, as Standard Webhooks describes it, and decides when a failed one is tried again."""

import asyncio
import base64
import hmac
import random
import re
import time
from functools import cache

import httpx
from pydantic_core import to_json

from ...limits import MAX_WEBHOOK_SECONDS
from ..storage.log.webhooks import SECRET_PREFIX, Delivery, FailedCall

_LONGEST_PAUSE = 600  # seconds; later decisions wait behind the one that failed
_LONGEST_ERROR = 200
_certificates = cache(httpx.create_ssl_context)

# Only a failure's English is stored, also by older nodes, so its cause is read back from that. The first match counts.
_CAUSES: list[tuple[str, dict[str, str]]] = [
    (r"no reply within (?P<seconds>\S+) seconds", {"cause": "webhook-timeout"}),
    (r"the receiver answered 410", {"cause": "webhook-gone"}),
    (r"the receiver answered (?P<status>\d+); redirects", {"cause": "webhook-redirect"}),
    (r"the receiver answered (?P<status>\d+)", {"cause": "webhook-status"}),
    (r"the call failed: (?P<detail>.*SSL.*)", {"cause": "webhook-tls"}),
    (r"the call failed: (?P<detail>ConnectError.*)", {"cause": "webhook-unreachable"}),
    (r"(?:the call failed: )?(?P<detail>.*)", {"cause": "webhook-broken"}),
]


async def call(delivery: Delivery) -> FailedCall | None:
    """None if the receiver took the decision."""
    pause = min(2**delivery.failures, _LONGEST_PAUSE) * random.uniform(0.8, 1)
    try:
        reply = await _post(delivery)
    except TimeoutError:
        return FailedCall(f"no reply within {MAX_WEBHOOK_SECONDS} seconds", pause)
    except Exception as error:  # not only httpx's own: a host's name may fail to encode, for one
        return FailedCall(f"the call failed: {error!r}"[:_LONGEST_ERROR], pause)
    if reply.is_success:
        return None
    answered = f"the receiver answered {reply.status_code}"
    if reply.status_code == httpx.codes.GONE:
        return FailedCall(f"{answered}; set the webhook again to go on", None)
    if asked := re.fullmatch("[0-9]{1,9}", reply.headers.get("retry-after", "")):
        pause = max(pause, min(int(asked[0]), _LONGEST_PAUSE))
    return FailedCall(f"{answered}; redirects are not followed" if reply.is_redirect else answered, pause)


def error_parameters(error: str) -> dict[str, str]:
    """The `cause` of a failed call and the values that its error quotes, as an `ApiError` has them."""
    return next(
        cause | found.groupdict() for pattern, cause in _CAUSES if (found := re.match(pattern, error))
    )


async def _post(delivery: Delivery) -> httpx.Response:
    """The reply's status and headers. Its body is never read."""
    item = delivery.item
    body = to_json({"type": "hit.decided", "timestamp": item.decided, "data": item})
    headers = {
        "content-type": "application/json",
        **_signed(delivery.secret, f"{item.id}_{item.cursor}", body),
    }
    async with (
        # httpx's own timeouts are for each read, and a receiver could send a byte at a time.
        asyncio.timeout(MAX_WEBHOOK_SECONDS),
        # A client for each call, so that tenants share no cookie.
        httpx.AsyncClient(verify=_certificates(), trust_env=False, timeout=None) as client,
        client.stream("POST", delivery.url, content=body, headers=headers) as reply,
    ):
        return reply


def _signed(secret: str, message_id: str, body: bytes) -> dict[str, str]:
    timestamp = str(int(time.time()))
    key = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    signature = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "webhook-id": message_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
