"""The routes with which the operator sets tenants' webhooks, and admins see how deliveries go."""

from dataclasses import asdict, dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from pydantic import AfterValidator, BaseModel, Field, HttpUrl

from ...errors import Fault
from ..errors import ApiError
from ..http.access import AdminKey, WorkerDep
from ..http.models import Body, Name, Offset, OptionalLimit
from ..runtime.webhook_call import error_parameters
from ..storage.log import webhooks
from ..storage.log.webhooks import Webhook
from ..storage.schema import SHARED

router = APIRouter(prefix="/v1/webhooks", tags=["review"])


def _without_password(url: HttpUrl) -> HttpUrl:
    if url.username or url.password:
        message = "has a user name or password; let the receiver verify the signature instead"
        raise ValueError(Fault(message, cause="input-url-with-password"))
    return url


class NewWebhook(Body):
    url: Annotated[HttpUrl, AfterValidator(_without_password)]


@dataclass(frozen=True, slots=True)
class WebhookState(Webhook):
    """`waiting` counts the decisions not yet delivered, and `failures` the calls that have failed in a row.

    `last_error_parameters` has the `cause` of `last_error`, and the values that it quotes.
    """

    last_error_parameters: dict[str, str] | None


class Webhooks(BaseModel):
    items: list[WebhookState]
    total: int


class CreatedWebhook(BaseModel):
    tenant: str
    url: str
    secret: str = Field(description="Verifies the calls. It is shown only this once.")


class RemovedWebhook(BaseModel):
    tenant: str


async def _operator_only(key: AdminKey) -> None:
    """Whoever sets an address can make the service call any host of its own network."""
    if key.tenant != SHARED:
        message = f"only admins of {SHARED!r} may set or remove a webhook"
        raise ApiError(403, "forbidden", message, cause="webhook-operator-only")


@router.get("", summary="List the webhooks and their state")
def get_webhooks(
    worker: WorkerDep,
    key: AdminKey,
    tenant: Name | None = None,
    failing: Annotated[bool | None, Query(description="Whether the last call failed.")] = None,
    offset: Offset = 0,
    limit: OptionalLimit = None,
) -> Webhooks:
    """Your tenant's webhook or, for an admin of `shared`, every tenant's."""
    found, total = webhooks.page_of_webhooks(
        worker.database, key.tenant, tenant=tenant, failing=failing, offset=offset, limit=limit
    )
    return Webhooks(items=list(map(_state, found)), total=total)


@router.put("/{tenant}", summary="Set a tenant's webhook", dependencies=[Depends(_operator_only)])
def put_webhook(worker: WorkerDep, tenant: Name, body: NewWebhook, response: Response) -> CreatedWebhook:
    """For admins of `shared`. Each call makes a new secret. Decisions that wait go to the new address at once."""
    url = str(body.url)
    secret = webhooks.put(worker.database, tenant, url)
    response.headers["Cache-Control"] = "no-store"
    return CreatedWebhook(tenant=tenant, url=url, secret=secret)


@router.delete("/{tenant}", summary="Remove a tenant's webhook", dependencies=[Depends(_operator_only)])
def delete_webhook(worker: WorkerDep, tenant: Name) -> RemovedWebhook:
    """For admins of `shared`. Decisions that wait are not delivered, and stay in the feed."""
    webhooks.remove(worker.database, tenant)
    return RemovedWebhook(tenant=tenant)


def _state(webhook: Webhook) -> WebhookState:
    parameters = error_parameters(webhook.last_error) if webhook.last_error else None
    return WebhookState(**asdict(webhook), last_error_parameters=parameters)
