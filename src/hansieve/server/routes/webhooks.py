"""The routes with which the operator sets tenants' webhooks, and admins see how deliveries go."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response
from pydantic import AfterValidator, BaseModel, Field, HttpUrl

from ...errors import Fault
from ..errors import ApiError
from ..http.access import AdminKey, WorkerDep
from ..http.models import Body, Name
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


class Webhooks(BaseModel):
    items: list[Webhook]


class CreatedWebhook(BaseModel):
    tenant: str
    url: str
    secret: str = Field(description="Verifies the calls. It is shown only this once.")


class RemovedWebhook(BaseModel):
    tenant: str


async def _operator_only(key: AdminKey) -> None:
    """Whoever sets an address can make the service call any host of its own network."""
    if key.tenant != SHARED:
        raise ApiError(403, "forbidden", f"only admins of {SHARED!r} may set or remove a webhook")


@router.get("", summary="List the webhooks and their state")
def get_webhooks(worker: WorkerDep, key: AdminKey) -> Webhooks:
    """Your tenant's webhook or, for an admin of `shared`, every tenant's."""
    return Webhooks(items=webhooks.list_webhooks(worker.database, key.tenant))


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
