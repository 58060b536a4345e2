"""The reply type for one thing that an edit changed, or that an import would change."""

from typing import Any

from pydantic import BaseModel, Field

from ..storage.differences import Thing


class ChangedThing(BaseModel):
    thing: Thing
    name: str = Field(description="Its name, or the word or phrase.")
    before: dict[str, Any] | None = Field(
        description="Its fields, or null if it did not exist. A rule has those that differ from their defaults."
    )
    after: dict[str, Any] | None
