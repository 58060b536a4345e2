"""Parameter and reply types for the routes that read and edit lists, policies and keys."""

from typing import Annotated, Any, Literal

from fastapi import Depends, Path, Query
from pydantic import BaseModel, Field

from ...limits import MAX_EDITED_ITEMS, MAX_ENTRY_LENGTH, MAX_TEXT_LENGTH
from ..storage.schema import SHARED
from ..storage.versions import ABSENT
from .access import ReviewKey
from .models import Body, Stored

_LARGE_CHARACTERS = 6_000

ActionName = Literal["pass", "log", "mask", "review", "block"]
Entry = Annotated[Stored, Field(min_length=1, max_length=MAX_ENTRY_LENGTH)]  # a word or allowed phrase
Search = Annotated[
    Stored, Query(max_length=MAX_ENTRY_LENGTH, description="Text to look for, in any case, width or script.")
]
Version = Annotated[
    str,
    Field(
        pattern=f"^([0-9a-f]{{16}}|{ABSENT})$",
        description=f"The `version` that you read, or `{ABSENT}` if there must be none yet. Any other gets 409.",
    ),
]
Versions = Annotated[list[Version], Field(max_length=MAX_EDITED_ITEMS)]
PathId = Annotated[int, Path(ge=1, lt=2**63)]


class Edited(BaseModel):
    edit: int | None = Field(description="The edit's id, for undoing it; null if nothing changed.")


class Removed(Edited):
    removed: int


class TypedBody(Body):
    text: Annotated[Stored, Field(max_length=MAX_TEXT_LENGTH, description="Read as a plain list is.")]
    as_written: bool = Field(False, description="Take each line as one entry, whatever it holds.")

    def is_large(self) -> bool:
        """Whether linting it would hold up checks."""
        return len(self.model_dump_json()) > _LARGE_CHARACTERS


class Linted(BaseModel):
    findings: list[dict[str, Any]] = Field(description="Lint's first findings, gravest first.")
    finding_count: int


async def _owner(
    key: ReviewKey, shared: Annotated[bool, Query(description="Read the shared list, not your own.")] = False
) -> str:
    return SHARED if shared else key.tenant


Owner = Annotated[str, Depends(_owner)]  # the tenant whose list a reviewer asks to read
