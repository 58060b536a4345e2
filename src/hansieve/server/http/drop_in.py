"""What the drop-in routes share.

A drop-in route speaks another product's moderation protocol (OpenAI's, Dify's or LiteLLM's), so that the product's
clients can call hansieve unchanged.
"""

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
    """A request body that ignores unknown fields, since these clients add some with each version."""

    model_config = ConfigDict(strict=True, extra="ignore")


def choose_policy(worker: Worker, key: Key, named: str | None, model: str | None = None) -> str:
    """The policy that the caller named, or else the one that is called like its `model`, or else the default.

    An unknown `model` is no error, because clients send their own defaults there.
    """
    return named or (model if model and model in worker.policy_names(key) else DEFAULT_POLICY)


def check_count(texts: Sequence[str]) -> None:
    if len(texts) > MAX_BATCH:
        raise ApiError(422, "invalid_request", f"a call may have at most {MAX_BATCH:,} texts")
