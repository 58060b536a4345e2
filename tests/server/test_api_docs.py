"""The OpenAPI document, and the page that shows it."""

import re

from calls import CALLS


def test_the_page_loads_only_from_the_service(service):
    page = service.without_key("GET", "/docs")
    assert '"validatorUrl": null' in page.text
    assert page.headers["content-security-policy"].startswith("default-src 'self'")
    addresses = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", page.text)
    assert len(addresses) == 4
    for address in addresses:
        assert "//" not in address
        assert service.without_key("GET", f"/{address}").status_code == 200


def test_every_call_declares_its_key_and_the_error_shape(service):
    document = service.get("/openapi.json").json()
    assert document["components"]["securitySchemes"]["Key"] == {"type": "http", "scheme": "bearer"}
    assert document["components"]["schemas"]["Problem"]["required"] == ["code", "message"]
    assert (
        "HTTPValidationError" not in document["components"]["schemas"]
    )  # FastAPI's shape, which we never send
    for call in CALLS:
        operation = document["paths"][call.route][call.method.lower()]
        assert {"Key": []} in operation["security"], call
        for status in ("4XX", "503"):
            schema = operation["responses"][status]["content"]["application/json"]["schema"]
            assert schema == {"$ref": "#/components/schemas/ErrorReply"}, call
