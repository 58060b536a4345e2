"""The pydantic types that the routes build their bodies, parameters and replies from."""

import re
from typing import Annotated, Any, Generic, TypeVar

from fastapi import Query
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from ...errors import Fault
from ...limits import MAX_LABEL_LENGTH, MAX_PAGE

_Item = TypeVar("_Item")

_NAME = re.compile(r"[\w.-]{1,64}")


class Body(BaseModel):
    """The base of request bodies. It converts no value, and refuses unknown fields.

    So give a field the type that JSON decodes to: a `Literal` or a `list`, not an enum or a tuple.
    """

    model_config = ConfigDict(strict=True, extra="forbid")


def _check_text(text: str) -> str:
    try:
        text.encode()
    except UnicodeEncodeError as error:
        message = f"has a lone surrogate at offset {error.start}, which is not text"
        raise ValueError(Fault(message, cause="input-not-text")) from None
    return text


def _check_stored(text: str) -> str:
    if "\0" in text:
        raise ValueError(Fault("has a NUL character, which cannot be stored", cause="input-not-text"))
    return _check_text(text)


def _check_name(name: str) -> str:
    if not _NAME.fullmatch(name) or name in (".", ".."):
        message = "a name has 1 to 64 letters, Chinese characters, digits, '_', '.' or '-'"
        raise ValueError(Fault(message, cause="input-not-a-name"))
    return name


def _as_text(identifier: Any) -> Any:
    return str(identifier) if type(identifier) is int else identifier


Text = Annotated[str, AfterValidator(_check_text)]  # any text that UTF-8 can encode
Stored = Annotated[str, AfterValidator(_check_stored)]  # text for the database; PostgreSQL takes no NUL
# Of a tenant, a list or a policy.
Name = Annotated[str, Field(min_length=1, max_length=64), AfterValidator(_check_name)]
# A caller's own id of a user or a message. A number is the same id as its digits.
Identifier = Annotated[
    str,
    Field(max_length=MAX_LABEL_LENGTH),
    AfterValidator(_check_stored),
    BeforeValidator(_as_text, json_schema_input_type=str | int),
]

Offset = Annotated[int, Query(ge=0, lt=2**31, description="How many items to skip.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE, description="The most items to return.")]
OptionalLimit = Annotated[int | None, Query(ge=1, le=MAX_PAGE, description="Without it, all are returned.")]


class Page(BaseModel, Generic[_Item]):
    items: list[_Item]
    total: int


class Problem(BaseModel):
    code: str
    message: str
    parameters: dict[str, Any] = Field({}, description="The `cause`, and the values that the message quotes.")


class ErrorReply(BaseModel):
    error: Problem
