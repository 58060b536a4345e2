"""The errors that hansieve raises. A wrong type is Python's own `TypeError`."""


class Error(Exception):
    """The base of every hansieve error."""


class RuleError(Error, ValueError):
    """A rule or an allowed phrase cannot be used."""


class OptionError(Error, ValueError):
    """An option has a value that it cannot take."""


class ListError(Error):
    """A list file cannot be read or written. The message names the file and, if there is one, the line."""


class SavedSieveError(Error):
    """A saved sieve cannot be read or written."""


class StreamClosedError(Error, ValueError):
    """A stream was fed after its end."""
