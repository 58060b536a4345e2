"""What the routes that imitate other services' APIs share."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import Query
from pydantic import BaseModel, ConfigDict

from ...limits import MAX_BATCH
from ..errors import ApiError
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.schema import DEFAULT_POLICY
from .models import Name

PolicyQuery = Annotated[Name | None, Query(description="The policy to check by.")]


class DropInBody(BaseModel):
    """Ignores unknown fields, since these clients add some with each version."""

    model_config = ConfigDict(strict=True, extra="ignore")


def choose_policy(worker: Worker, key: Key, named: str | None, model: str | None = None) -> str:
    """A named policy must exist. A model need not be one: clients send their own defaults there."""
    return named or (model if model and model in worker.policy_names(key) else DEFAULT_POLICY)


def check_count(texts: Sequence[str]) -> None:
    if len(texts) > MAX_BATCH:
        raise ApiError(422, "invalid_request", f"a call may have at most {MAX_BATCH:,} texts")
