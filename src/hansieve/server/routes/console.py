"""The web console. Its files need no key; all its data comes from the API, which does."""

from pathlib import Path

from fastapi import APIRouter
from starlette.responses import FileResponse, RedirectResponse

from ..errors import ApiError

router = APIRouter(include_in_schema=False)

_FOLDER = Path(__file__).parent.parent / "console"
# Given here, since a system's own table may have a type for .js that browsers refuse to run.
_TYPES = {".css": "text/css", ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FILES = {file.relative_to(_FOLDER).as_posix(): file for file in _FOLDER.rglob("*") if file.suffix in _TYPES}
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    # The browser then refuses to parse any string as HTML.
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_CONTENT_SECURITY_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",  # so that an upgrade never mixes old and new modules
}


@router.get("/")
@router.get("/console")
async def go_to_console() -> RedirectResponse:
    return RedirectResponse("console/")  # relative, so that it holds under a proxy's prefix


@router.get("/console/{name:path}")
async def console_file(name: str) -> FileResponse:
    file = _FILES.get(name or "index.html")
    if file is None:
        raise ApiError(404, "not_found", "the console has no such file; it is at /console/")
    return FileResponse(file, media_type=_TYPES[file.suffix], headers=_HEADERS)
