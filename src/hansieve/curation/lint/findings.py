"""What lint reports: each code, with its severity and its English. The web console has the Chinese."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self, get_args

from ...errors import Omission
from ...lists.omissions import explanation

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)  # the gravest first


class Wording(NamedTuple):
    """`message` and `suggestion` are templates over a finding's parameters."""

    severity: Severity
    message: str
    suggestion: str


_OTHER = '"{other}" ({other_file}:{other_line})'
_WRITE = 'write "{fixed}"'
_NARROW = "make it mild, add a second word with requires, or make its action log"

WORDINGS = {
    "left-out": Wording("error", "is left out: {reason}", "{remedy}"),
    "ignored": Wording("warning", "{reason}", "{remedy}"),
    "duplicate": Wording("warning", f"repeats {_OTHER}", "keep one of the two"),
    "conflict": Wording(
        "warning",
        f"repeats {_OTHER}, but its {{field}} is {{value}}, not {{other_value}}",
        "keep the one that you mean; until then both hit, and the harsher action wins",
    ),
    "covered": Wording(
        "note",
        f"is already found by {_OTHER} in the {{profile}} profile",
        "remove it, unless it must hit in any context",
    ),
    "holds-shorter": Wording(
        "note",
        f"holds {_OTHER}, which is at least as harsh",
        "remove it, unless all of it must be masked or its disguises matter",
    ),
    "allowed": Wording(
        "error",
        'is cleared by the allowed phrase "{phrase}"',
        "remove the entry, or lengthen the allowed phrase to the innocent use",
    ),
    "unless-self": Wording(
        "error", 'is its own exception: "{term}" in unless is part of it', 'remove "{term}" from unless'
    ),
    "unless-required": Wording(
        "error",
        'requires "{required}", which "{term}" in unless rules out',
        'remove "{term}" from unless, or "{required}" from requires',
    ),
    "requires-allowed": Wording(
        "error", 'requires "{term}", which an allowed phrase clears', "remove or lengthen the allowed phrase"
    ),
    "within-too-small": Wording(
        "error", "needs a within of at least {least} for its required words, not {within}", "raise within"
    ),
    "cue-allowed": Wording(
        "error",
        'has the cue "{cue}", which an allowed phrase clears',
        "remove the cue, or lengthen the allowed phrase",
    ),
    "unless-cue": Wording(
        "error",
        'has the cue "{cue}", which "{term}" in unless rules out',
        'remove "{term}" from unless, or "{cue}" from cues',
    ),
    "cue-self": Wording(
        "warning", 'holds its own cue "{cue}", so it has its action even alone', 'remove "{cue}" from cues'
    ),
    "overruled": Wording(
        "warning",
        f"should only be logged when alone, but {_OTHER} needs no support and is at least as harsh",
        "keep the one that you mean",
    ),
    "no-effect": Wording(
        "note",
        "only logs, so its {field} setting has no effect",
        "give it the action that a supported hit should have, or clear {field}",
    ),
    "mojibake": Wording(
        "error",
        "looks like {encoding} text that was read in another encoding",
        'it may be "{fixed}"; export the list again as UTF-8',
    ),
    "lost-characters": Wording(
        "error", "has lost characters in a change of encoding", "copy it again from the original list"
    ),
    "escaped": Wording("error", "holds an HTML entity or an escape, which is matched as written", _WRITE),
    "regex": Wording(
        "error",
        'looks like a regular expression, but "{syntax}" is matched as written',
        "list each spelling, or put * between characters for a gap",
    ),
    "edge-star": Wording("warning", "has a star at its edge, where it is a star and no wildcard", _WRITE),
    "stray-punctuation": Wording("warning", "hits only with the quotes or separators at its edge", _WRITE),
    "invisible": Wording("warning", "holds invisible characters: {characters}", _WRITE),
    "everyday-word": Wording("warning", "is an everyday word, and will hit innocent text", _NARROW),
    "one-character": Wording("warning", "is one character, and will hit innocent text", _NARROW),
    "too-short": Wording("warning", "is so short that it will hit innocent codes, numbers or words", _NARROW),
}


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault of one entry. `code` and `parameters` are enough to word it in any language."""

    file: str
    line: int
    word: str
    code: str
    parameters: Mapping[str, str | int]

    @classmethod
    def of_omission(cls, omission: Omission) -> Self:
        code = "left-out" if omission.is_left_out else "ignored"
        return cls(omission.file, omission.line, omission.text, code, explanation(omission))

    @property
    def severity(self) -> Severity:
        return WORDINGS[self.code].severity

    @property
    def message(self) -> str:
        return f'"{self.word}" {WORDINGS[self.code].message.format_map(self.parameters)}'

    @property
    def suggestion(self) -> str:
        return WORDINGS[self.code].suggestion.format_map(self.parameters)

    def to_dict(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "line": self.line,
            "word": self.word,
            "code": self.code,
            "severity": self.severity,
            "message": self.message,
            "suggestion": self.suggestion,
            "parameters": dict(self.parameters),
        }
