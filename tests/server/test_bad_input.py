"""Bad input to every route gets a clear 4xx, and never a server error."""

import json
import subprocess
import sys

import pytest
from calls import CALLS, furnish
from processes import ADMIN_KEY, environment, serving

from hansieve import limits
from hansieve.server.routes import transfer

JSON_CALLS = [call for call in CALLS if call.body and not isinstance(call.body, bytes)]
BAD_BODIES = [
    b"",
    b"{",
    b'{"text": "a",}',
    b"null",
    b"[]",
    b'{"text": "\xff\xfe"}',
    '{"text": "你好"}'.encode("gbk"),
    b"[" * 100_000,
    b'{"a":' * 900 + b"1" + b"}" * 900,
    b'{"\\ud800": 1}',
    b'{"a": ' + b"9" * 5000 + b"}",
]
# As JSON. Some places rightly take some of these: a text to check may hold NUL, and Dify's variables anything.
SURROGATE = r'"a\ud800"'
ODD_VALUES = [
    SURROGATE,
    r'"a\u0000b"',
    '""',
    '" "',
    f'"{"长" * 5000}"',
    "-1",
    str(2**31),
    str(2**63),
    "9" * 4000,
    "1e999",
    "NaN",
    "null",
    r'{"\udc00": 1}',
    r'{"\u0000": "log"}',
    *("[" * depth + "]" * depth for depth in (150, 253, 900)),
]
ODD_PARAMETERS = [
    "%00",
    "a%00b",
    "%ff",
    "%ed%a0%80",
    "-1",
    str(2**31),
    str(2**63),
    "9" * 5000,
    "%0d%0a",
    "%25",
    "%5c",
]


@pytest.fixture
def things(service):
    return furnish(service, "shared", ADMIN_KEY)


def assert_refused(reply, *context):
    assert 400 <= reply.status_code < 500, (*context, reply.status_code, reply.text[:200])
    error = reply.json()["error"]
    assert error["code"].isidentifier(), context
    assert 0 < len(error["message"]) < 2000, context


def with_each_value_replaced(value):
    yield "HOLE"
    if isinstance(value, dict):
        for name, item in value.items():
            yield from (value | {name: changed} for changed in with_each_value_replaced(item))
    elif isinstance(value, list):
        for at, item in enumerate(value):
            yield from (
                [*value[:at], changed, *value[at + 1 :]] for changed in with_each_value_replaced(item)
            )


def test_a_malformed_body_is_refused(service, things):
    for call in JSON_CALLS:
        for body in BAD_BODIES:
            assert_refused(call.send(service, things, ADMIN_KEY, content=body), str(call), body[:30])


@pytest.mark.parametrize("call", JSON_CALLS, ids=str)
def test_any_value_in_any_field_is_taken_or_refused(service, things, call):
    for body in map(json.dumps, with_each_value_replaced(json.loads(call.content(things)))):
        for value in ODD_VALUES:
            reply = call.send(service, things, ADMIN_KEY, content=body.replace('"HOLE"', value))
            if value == SURROGATE or not reply.is_success:
                assert_refused(reply, body, value[:30])
    service.worker.hit_log.flush()
    for reading in CALLS:  # whatever was taken can be read again
        if reading.method == "GET":
            assert reading.send(service, things, ADMIN_KEY).status_code == 200, reading
    assert service.post("/v1/check", json={"text": "苹果", "policy": "own"}).status_code == 200


def test_any_value_in_the_address_is_taken_or_refused(service, things):
    paths = service.get("/openapi.json").json()["paths"]
    for call in sorted(CALLS, key=lambda call: call.method == "DELETE"):
        for parameter in paths[call.route][call.method.lower()].get("parameters", []):
            name = parameter["name"]
            for value in ODD_PARAMETERS:
                if parameter["in"] == "query":
                    changed = call._replace(query=f"?{name}={value}")
                else:
                    changed = call._replace(route=call.route.replace(f"{{{name}}}", value))
                reply = changed.send(service, things, ADMIN_KEY)
                if not reply.is_success:
                    assert_refused(reply, str(call), name, value[:30])


def test_an_unknown_parameter_is_refused(service, things):
    revision = service.worker.revision
    for call in CALLS:
        if (
            call.route not in ("/metrics", "/v1/me") and "policy=" not in call.query
        ):  # others' clients add their own
            reply = call._replace(query="?dry_run=true").send(service, things, ADMIN_KEY)
            assert reply.status_code == 422, call
            assert "unknown parameter 'dry_run'" in reply.json()["error"]["message"]
    assert service.worker.revision == revision
    reply = service.post("/v1/lists/own/rules/import?previw=true", content=b"word")
    assert reply.json()["error"]["message"].endswith(
        "use encoding, expected_version, filename, mode, preview, strict, ticket"
    )


@pytest.mark.parametrize("folder", ["/docs/static", "/console"])
def test_an_odd_file_name_is_not_found(service, folder):
    for name in [*ODD_PARAMETERS, "..%2f__init__.py"]:
        assert_refused(service.get(f"{folder}/{name}"), name[:30])


@pytest.mark.parametrize("part", ["rules", "phrases"])
def test_a_bad_file_is_imported_or_refused(service, things, part, monkeypatch):
    monkeypatch.setattr(transfer, "_LARGE_FILE_BYTES", 2**20)  # a process for each would take long
    files = [*BAD_BODIES, b"a\0b\n", b'["a\\ud800"]', b'{"word": "a\\u0000"}', b'word,within\na,1e999\n"']
    for filename in [
        "a.txt",
        "a.csv",
        "a.json",
        "a.jsonl",
        "a.xlsx",
        "a.xls",
        "",
        "../a./b",
        "a." + "长" * 200,
    ]:
        for data in files:
            reply = service.post(f"/v1/lists/spare/{part}/import?filename={filename}", content=data)
            if not reply.is_success:
                assert_refused(reply, filename, data[:30])
    assert service.get(f"/v1/lists/spare/{part}/export").status_code == 200


def test_a_body_past_the_limit_is_refused(service, things):
    for call in CALLS:
        if call.body and "policy=" not in call.query:  # test_gateway_limits.py has the drop-in routes
            body = b" " * ((limits.MAX_BODY_BYTES if call in JSON_CALLS else limits.MAX_LIST_BYTES) + 1)
            for content in (body, iter([body])):  # the second declares no length
                reply = call.send(service, things, ADMIN_KEY, content=content)
                assert (reply.status_code, reply.json()["error"]["code"]) == (413, "too_large"), call


def test_texts_and_batches_past_the_limits_are_refused(service):
    length, batch, items = limits.MAX_TEXT_LENGTH, limits.MAX_BATCH, limits.MAX_EDITED_ITEMS
    long, many = "a" * (length + 1), ["a"] * (batch + 1)
    for url, body, limit in [
        ("/v1/check", {"text": long}, length),
        ("/v1/check/batch", {"texts": [long[1:], "a"]}, length),
        ("/v1/check/batch", {"texts": many}, batch),
        ("/v1/moderations", {"input": long}, length),
        ("/v1/moderations", {"input": many}, batch),
        ("/v1/lists/custom/rules", {"rules": ["a"] * (items + 1)}, items),
        ("/v1/lists/custom/phrases", {"phrases": ["a"] * (items + 1)}, items),
    ]:
        reply = service.post(url, json=body)
        assert_refused(reply, url)
        assert str(limit) in reply.json()["error"]["message"].replace(",", ""), url


def fuzz(folder, *options):
    """Runs Schemathesis on a real server, and returns its finished process."""
    with serving(f"sqlite:///{folder / 'hansieve.db'}") as server:
        things = furnish(server.client, "shared", ADMIN_KEY)
        # Revoking or undoing could end the fuzzer's own key, after which it would only ever see 401.
        (folder / "schemathesis.toml").write_text(
            f"""
            headers = {{ Authorization = "Bearer {ADMIN_KEY}" }}
            [[operations]]
            include-path = "/v1/keys/{{id}}"
            parameters = {{ "path.id" = {things["keys"]} }}
            [[operations]]
            include-path = "/v1/edits/{{id}}/undo"
            parameters = {{ "path.id" = {things["edits"]} }}
            [[operations]]
            include-path-regex = "^/v1/lists/.+/"
            parameters = {{ "path.name" = "own" }}
            [[operations]]
            include-path-regex = "^/v1/hits/"
            parameters = {{ "path.hit_id" = "{things["hit_id"]}" }}
            """
        )
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json", *options]
        command += [
            "--exclude-operation-id=put_webhook"
        ]  # the server would call the addresses that it makes up
        command += ["--checks=not_a_server_error,response_schema_conformance", "--suppress-health-check=all"]
        variables = environment(NO_PROXY="127.0.0.1")
        result = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
        assert server.client.get("/v1/me").status_code == 200
        assert "Traceback" not in server.output, server.output
        return result


def test_schemathesis_finds_no_server_error(tmp_path):
    result = fuzz(tmp_path, "--seed=1", "--max-examples=5", "--phases=fuzzing")
    assert result.returncode == 0, result.stdout + result.stderr
