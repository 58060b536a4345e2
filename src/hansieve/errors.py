"""The errors and the warning that hansieve raises. A wrong type is Python's own `TypeError`."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self


class Fault(str):
    """An English message that also holds what it says as data, so that the web console can say it in Chinese.

    `parameters` has a `cause`, for which the console has a text, and the values that the message quotes. Being a
    string, it goes wherever a message does: into any exception, a warning, an omission's reason or a pickle.
    """

    parameters: dict[str, Any]

    def __new__(cls, message: str, /, **parameters: Any) -> Self:
        fault = super().__new__(cls, message)
        fault.parameters = parameters
        return fault

    def at(self, file: str, line: int | None = None) -> "Fault":
        """The same fault, with its place in front."""
        if line is None:
            return Fault(f"{file}: {self}", **self.parameters, file=file)
        return Fault(f"{file}:{line}: {self}", **self.parameters, file=file, line=line)


def parameters_of(source: object) -> dict[str, Any]:
    """Those of a message, or of an exception's message. Only a `Fault` has any."""
    message = source.args[0] if isinstance(source, Exception) and source.args else source
    return message.parameters if isinstance(message, Fault) else {}


class Error(Exception):
    """The base of every hansieve error."""


class RuleError(Error, ValueError):
    """A rule or an allowed phrase cannot be used."""


class OptionError(Error, ValueError):
    """An option has a value that it cannot take."""


class Omission(NamedTuple):
    """An entry of a list that was left out, or a column or level that was ignored."""

    file: str
    line: int
    text: str  # the entry, or the column's name
    cause: str  # a key of `lists.omissions.CAUSES`
    reason: str
    remedy: str

    @property
    def is_left_out(self) -> bool:
        return not self.cause.startswith("ignored-")

    def __str__(self) -> str:
        shown = repr(self.text[:40]) + "…" * (len(self.text) > 40)
        fate = "is left out: " if self.is_left_out else ""
        return f"{self.file}:{self.line}: {shown} {fate}{self.reason}; {self.remedy}"


class ListError(Error):
    """A list file cannot be read or written. The message names the file and, if there is one, the line.

    With `strict=True` it is raised in place of a `ListWarning`, and has the same `omissions`.
    """

    omissions: tuple[Omission, ...] = ()


class ListWarning(UserWarning):
    r"""Part of a list file was left out or ignored. The message has a line for each of `omissions`.

    Args:
        message: As for any warning.
        omissions: Each has a `file`, `line`, `text`, `cause`, `reason` and `remedy`.

    >>> import warnings
    >>> _ = Path("words.txt").write_text("笨蛋\n赌.*博\n", "utf-8")
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     sieve = Sieve.from_files("words.txt")
    >>> [(each.line, each.text, each.cause) for each in caught[0].message.omissions]
    [(2, '赌.*博', 'regex')]
    """

    def __init__(self, message: str, omissions: Iterable[Omission] = ()) -> None:
        super().__init__(message)
        self.omissions = tuple(omissions)


class SavedSieveError(Error):
    """A saved sieve cannot be read or written."""


class ClassifierError(Error, ValueError):
    """A classifier cannot be trained from these examples, or its file cannot be read or written."""


class StreamClosedError(Error, ValueError):
    """A stream was fed after its end."""
