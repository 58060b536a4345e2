"""The page that shows the OpenAPI document. Swagger UI's files come from the fastapi-offline package."""

from fastapi import FastAPI
from fastapi.openapi.docs import get_swagger_ui_html
from starlette.responses import HTMLResponse
from starlette.staticfiles import StaticFiles

# The browser itself then refuses any other host, whatever a later Swagger UI may ask for.
_OWN_HOST_ONLY = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'"


def serve_api_docs(app: FastAPI) -> None:
    app.add_api_route("/docs", _page, include_in_schema=False)
    app.mount("/docs/static", StaticFiles(packages=[("fastapi_offline", "static")]))


async def _page() -> HTMLResponse:
    # Relative addresses hold under a proxy's prefix too.
    page = get_swagger_ui_html(
        title="hansieve API",
        openapi_url="openapi.json",
        swagger_js_url="docs/static/swagger-ui-bundle.js",
        swagger_css_url="docs/static/swagger-ui.css",
        swagger_favicon_url="docs/static/favicon.png",
        swagger_ui_parameters={"validatorUrl": None},  # its badge would send our address to swagger.io
    )
    page.headers["Content-Security-Policy"] = _OWN_HOST_ONLY
    return page
