"""Decides who is calling, and whether they may.

A route states the role that it needs by taking a parameter of the type `CheckKey`, `ReviewKey` or `AdminKey`, and gets
the worker through one of the type `WorkerDep`.
"""

from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPBearer
from starlette.requests import HTTPConnection

from ..errors import ApiError
from ..runtime.worker import Worker
from ..storage.keys import Key, Role
from .connections import note_valid_key

BEARER = "Key"  # the name of the security scheme in OpenAPI


def bearer_secret(connection: HTTPConnection) -> str | None:
    scheme, _, secret = connection.headers.get("authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else None


async def authenticate(worker: Worker, secret: str | None, role: Role) -> Key:
    """The key with this secret, if it has at least this role."""
    if not secret:
        raise ApiError(401, "unauthorized", "send a key in the header Authorization: Bearer KEY")
    key = await worker.key(secret) if secret.isascii() else None
    if key is None:
        raise ApiError(401, "unauthorized", "this key is unknown or has been revoked")
    note_valid_key()
    if key.role < role:
        raise ApiError(
            403,
            "forbidden",
            f"this needs the role {role.value}; this key's is {key.role.value}",
            cause="role-too-low",
            role=role.value,
        )
    return key


async def worker_of(connection: HTTPConnection) -> Worker:
    worker: Worker = connection.app.state.worker
    return worker


class _KeyWithRole(HTTPBearer):
    """The dependency that gives a route the caller's key, or refuses the call.

    It is an `HTTPBearer` so that OpenAPI marks the route as needing a key.
    """

    def __init__(self, role: Role) -> None:
        super().__init__(scheme_name=BEARER)
        self._role = role

    async def __call__(self, request: Request) -> Key:  # type: ignore[override]
        return await authenticate(await worker_of(request), bearer_secret(request), self._role)


WorkerDep = Annotated[Worker, Depends(worker_of)]
CheckKey = Annotated[Key, Depends(_KeyWithRole(Role.CHECK))]
ReviewKey = Annotated[Key, Depends(_KeyWithRole(Role.REVIEW))]
AdminKey = Annotated[Key, Depends(_KeyWithRole(Role.ADMIN))]
