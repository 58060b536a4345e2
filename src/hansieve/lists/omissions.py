"""Why a reader leaves an entry out or ignores a part of a file, and how the caller is told."""

from collections.abc import Sequence
from typing import Any

from ..errors import Fault, ListError, Omission, parameters_of
from ..limits import MAX_ENTRY_LENGTH

# The reason and the remedy of each cause. The web console has the Chinese.
CAUSES = {
    "regex": ("it seems to be a regular expression", "list each word, with * for a gap"),
    "too-long": (f"it is longer than the limit of {MAX_ENTRY_LENGTH} characters", "shorten or split it"),
    "empty": ("it has no visible word", "add the word, or remove the entry"),
    "columns": ("it has more columns than the other lines", "keep the entry alone, or quote it in a table"),
    "lines": ("it has several lines", "give each entry its own row"),
    "quotes": ("its quotes do not pair up", 'close the quote, and write one inside a cell as ""'),
    "lost-cell": ("a spreadsheet turned a cell into a date or an error", "retype the cell as text"),
    "invalid": ("it is no entry", "correct or remove it"),
    "ignored-column": ("is an ignored column", "remove it, or give it the name and values of a known one"),
    "ignored-tags": ("has several tags; here and below, only the first is the category", "keep one tag"),
    "ignored-replacement": (
        "keeps its =, since few lines have a replacement",
        "write => if a replacement follows",
    ),
    "ignored-level": (
        "keeps its last letter, since few lines have a level",
        "put a tab before the letter if it is a level",
    ),
}


def omission(file: str, line: int, text: str, cause: str, reason: str | None = None) -> Omission:
    usual_reason, remedy = CAUSES[cause]
    return Omission(file, line, _shown(text), cause, reason or usual_reason, remedy)


def _shown(text: str) -> str:
    if isinstance(text, Fault):  # our own name for a column that has none
        return text
    shown = text if len(text) <= MAX_ENTRY_LENGTH else text[:MAX_ENTRY_LENGTH] + "…"
    return shown.encode(errors="backslashreplace").decode()  # a lone surrogate could not be sent as JSON


def explanation(omission: Omission) -> dict[str, Any]:
    """Its cause, reason and remedy. Where the reason or the column's name is a `Fault`, `detail` is its parameters."""
    parameters = {"cause": omission.cause, "reason": omission.reason, "remedy": omission.remedy}
    detail = parameters_of(omission.reason) or parameters_of(omission.text)
    return parameters | {"detail": detail} if detail else parameters


def refusal(omissions: Sequence[Omission]) -> ListError:
    first = next((each for each in omissions if each.is_left_out), omissions[0])
    example = {"file": first.file, "line": first.line, "word": first.text, **explanation(first)}
    error = ListError(
        Fault(message(omissions), cause="listfile-omissions", count=len(omissions), omission=example)
    )
    error.omissions = tuple(omissions)
    return error


def message(omissions: Sequence[Omission]) -> str:
    return "\n".join(map(str, omissions))
