"""Routes for those who run the service, and for a caller to learn about its own key."""

import asyncio
from typing import Literal

from fastapi import APIRouter
from prometheus_client import CONTENT_TYPE_LATEST
from pydantic import BaseModel
from starlette.responses import Response

from ..errors import ApiError
from ..http.access import CheckKey, WorkerDep
from ..runtime import metrics
from ..storage.keys import Role
from ..storage.schema import SHARED

router = APIRouter(tags=["operation"])


class Health(BaseModel):
    status: Literal["ok", "degraded"]
    database: bool
    revision: int


class Me(BaseModel):
    id: int
    name: str
    tenant: str
    role: Role
    policies: list[str]


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz", summary="Ask whether the node is well")
async def get_health(worker: WorkerDep) -> Health:
    """Needs no key. A node is `degraded` without its database, or while that takes no records.

    It still checks, so the status stays 200.
    """
    is_up = worker.reaches_database
    is_well = is_up and not worker.hit_log.is_held_up
    return Health(status="ok" if is_well else "degraded", database=is_up, revision=worker.revision)


@router.get(
    "/metrics",
    summary="Read the Prometheus metrics",
    response_class=Response,
    responses={200: {"content": {"text/plain": {"schema": {"type": "string"}}}}},
)
async def get_metrics(key: CheckKey) -> Response:
    """They cover all tenants, so this needs a key of the tenant `shared`. Any role will do."""
    if key.tenant != SHARED:
        raise ApiError(403, "forbidden", f"metrics need a key of the tenant {SHARED}")
    # Not in FastAPI's thread pool, which routes that wait for the database can use up.
    return Response(await asyncio.to_thread(metrics.exposition), media_type=CONTENT_TYPE_LATEST)


@router.get("/v1/me", summary="Describe the calling key")
async def get_me(worker: WorkerDep, key: CheckKey) -> Me:
    return Me(id=key.id, name=key.name, tenant=key.tenant, role=key.role, policies=worker.policy_names(key))
