"""What callers rely on from a release: routes, their parameters and fields, and metrics."""

import re

from calls import CALLS, OPERATORS_ROUTES, furnish
from released import assert_kept, json_fields

# Replies whose keys come from the caller's data.
DATA_KEYS = re.compile(r"\.(actions|inputs|categories|category_scores|category_applied_input_types)\.")


def schema_lines(owner, schema, schemas, is_request):
    if "$ref" in schema:
        schema = schemas[schema["$ref"].rpartition("/")[2]] | schema
    if "type" in schema:
        yield f"{owner} may be {schema['type']}"
    for value in schema.get("enum", [schema["const"]] if "const" in schema else []):
        yield f"{owner} may be {value!r}"
    if is_request and "default" in schema:
        yield f"{owner} is {schema['default']!r} by default"
    for choice in [*schema.get("anyOf", ()), *schema.get("oneOf", ())]:
        yield from schema_lines(owner, choice, schemas, is_request)
    if "items" in schema:
        yield f"{owner}[]"
        yield from schema_lines(f"{owner}[]", schema["items"], schemas, is_request)
    for name, inner in schema.get("properties", {}).items():
        yield f"{owner}.{name}"
        yield from schema_lines(f"{owner}.{name}", inner, schemas, is_request)
        if name in schema.get("required", ()):
            yield f"{owner} needs {name}" if is_request else f"{owner}.{name} is always there"


def described_lines(document):
    schemas = document["components"]["schemas"]
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            yield from (route, f"{route} is {operation['operationId']} in generated clients")
            for each in operation.get("parameters", ()):
                owner = f"{route} {each['in']} {each['name']}"
                yield from (owner, *schema_lines(owner, each["schema"], schemas, True))
                if each.get("required"):
                    yield f"{route} needs {each['name']}"
            for content in operation.get("requestBody", {}).get("content", {}).values():
                yield f"{route} body"
                yield from schema_lines(f"{route} body", content["schema"], schemas, True)
            for content in operation["responses"].get("200", {}).get("content", {}).values():
                yield from schema_lines(f"{route} reply", content.get("schema", {}), schemas, False)


def answered_lines(service):
    """Some routes write their replies without a model, so the real ones count too."""
    for number, call in enumerate(CALLS):
        tenant = "shared" if call.route in OPERATORS_ROUTES else f"tenant{number}"
        secret = service.make_key(tenant, "admin")
        things = {"tenant": tenant} if tenant == "shared" else furnish(service, tenant, secret)
        reply = call.send(service, things, secret)
        yield f"{call} answers {reply.status_code} with {reply.headers['content-type']}"
        if reply.headers["content-type"] == "application/json":
            yield from (
                line for line in json_fields(f"{call} gave", reply.json()) if not DATA_KEYS.search(line)
            )
    yield from json_fields("an error gave", service.get("/v1/nothing").json())
    metrics = service.get("/metrics").text
    yield from (
        f"metric {name}" for name in re.findall(r"^# TYPE (\w+(?<!_created) \w+)", metrics, re.MULTILINE)
    )
    with service.websocket_connect("/v1/stream") as socket:
        options = {"key": service.admin_key, "policy": "default", "offsets": "utf16", "stop_at_block": True}
        socket.send_json(options | {"text": "傻逼", "end": True})
        yield from json_fields("/v1/stream gave", socket.receive_json())


def test_the_released_routes_are_kept(service):
    assert_kept("routes", [*described_lines(service.get("/openapi.json").json()), *answered_lines(service)])
