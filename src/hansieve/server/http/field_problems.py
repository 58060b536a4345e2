"""Gives one of pydantic's problems a cause and values, from which the console says what is wrong with a field."""

from collections.abc import Mapping
from typing import Any

from ...errors import parameters_of


def field_problem(problem: Mapping[str, Any]) -> dict[str, Any]:
    """`path` leads to the field, as in `["rules", 3, "word"]`."""
    path = list(problem["loc"])
    if path[:1] in (["body"], ["query"], ["path"]):
        del path[0]
    return {**_cause(problem["type"], problem.get("ctx", {})), "path": path}


def _cause(kind: str, limits: Mapping[str, Any]) -> dict[str, Any]:
    match kind:
        case "value_error" if parameters := parameters_of(limits.get("error")):  # from a validator of ours
            return parameters
        case "missing" | "string_too_short" | "too_short" if limits.get("min_length", 1) == 1:
            return {"cause": "input-missing"}
        case "string_too_long" | "url_too_long":
            return {"cause": "input-too-long", "limit": limits["max_length"]}
        case "too_long":
            return {"cause": "input-too-many", "limit": limits["max_length"]}
        case "greater_than_equal":
            return {"cause": "input-too-low", "least": limits["ge"]}
        case "less_than_equal":
            return {"cause": "input-too-high", "most": limits["le"]}
        case "less_than":
            return {"cause": "input-not-below", "limit": limits["lt"]}
        case "int_type" | "int_parsing" | "int_from_float" | "int_parsing_size":
            return {"cause": "input-not-whole"}
        case "float_type" | "float_parsing" | "finite_number":
            return {"cause": "input-not-a-number"}
        case "literal_error" | "enum":
            return {"cause": "input-not-a-choice"}
        case "url_parsing" | "url_scheme" | "url_syntax_violation":
            return {"cause": "input-not-a-url"}
        case "string_unicode":
            return {"cause": "input-not-text"}
        case "extra_forbidden":
            return {"cause": "input-unknown"}
    return {"cause": "input-invalid"}
