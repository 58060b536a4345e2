"""Cuts HTML into tags and runs of text by the standard's tokenization states, keeping their offsets."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from .elements import ESCAPABLE, RAW, ForeignContent


class TextState(Enum):
    """Where text stands, which decides how it is decoded and escaped."""

    DATA = auto()  # ordinary text between tags
    ESCAPABLE = auto()  # character references but no tags, as in <textarea>
    RAW = auto()  # neither, as in <script>
    CDATA = auto()  # in SVG or MathML
    QUOTED = auto()  # these two are attributes' values
    UNQUOTED = auto()

    @property
    def has_references(self) -> bool:
        return self not in (TextState.RAW, TextState.CDATA)

    @property
    def is_attribute(self) -> bool:
        return self in (TextState.QUOTED, TextState.UNQUOTED)


class Run(NamedTuple):
    """Source text with no markup in it."""

    start: int
    end: int
    state: TextState


class Tag(NamedTuple):
    name: str
    is_end: bool
    is_self_closing: bool
    attributes: dict[str, Run]
    content: Run | None  # of an element that holds no tags


_MARKUP = re.compile(
    r"""<(?: (?P<slash>/?) (?P<name>[A-Za-z][^\t\n\f\r />]*)
           | !-- (?: -?> | .*? (?: --!?> | \Z ) )
           | (?: [!?] | /(?=.) ) [^>]* >? )""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE_OR_END = re.compile(
    r"""[\t\n\f\r /]*+
        (?: > | (?P<name>[^>][^\t\n\f\r />=]*)
                (?: [\t\n\f\r ]*=[\t\n\f\r ]*
                    (?: "(?P<double>[^"]*)"? | '(?P<single>[^']*)'? | (?P<bare>[^\t\n\f\r >]*) ) )? )""",
    re.VERBOSE,
)
_END_TAGS = {name: re.compile(rf"</{name}[\t\n\f\r />]", re.I | re.ASCII) for name in RAW | ESCAPABLE}
_SCRIPT_MARK = re.compile(r"<!(?=--)|-->|</?script[\t\n\f\r />]", re.I | re.ASCII)
_LOWER = str.maketrans(ascii_uppercase, ascii_lowercase)
_CDATA_START, _CDATA_END = "<![CDATA[", "]]>"


def tokenize(source: str, at: int, stop: int, scripting: bool) -> Iterator[Run | Tag]:
    """The tokens of `source[at:stop]`, less comments. Without `scripting`, `noscript` holds tags."""
    foreign = ForeignContent()
    while found := _MARKUP.search(source, at, stop):
        if found.start() > at:
            yield Run(at, found.start(), TextState.DATA)
        at = found.end()
        if not found["name"]:
            if foreign.is_open and source.startswith(_CDATA_START, found.start(), stop):
                start = found.start() + len(_CDATA_START)
                end = source.find(_CDATA_END, start, stop)
                yield Run(start, stop if end < 0 else end, TextState.CDATA)
                at = stop if end < 0 else end + len(_CDATA_END)
            continue
        if not (rest := _rest_of_tag(source, at, stop)):
            return  # a browser drops a tag that never ends
        attributes, is_self_closing, at = rest
        name, is_end, content = found["name"].translate(_LOWER), bool(found["slash"]), None
        if is_end:
            foreign.end(name)
        elif foreign.start(name, is_self_closing):
            if name == "template":
                continue  # only HTML's own hides anything
        elif name in _END_TAGS and (scripting or name != "noscript"):
            end = _content_end(source, name, at, stop)
            content, at = Run(at, end, TextState.RAW if name in RAW else TextState.ESCAPABLE), end
        yield Tag(name, is_end, is_self_closing, attributes, content)
    if at < stop:
        yield Run(at, stop, TextState.DATA)


def _rest_of_tag(source: str, at: int, stop: int) -> tuple[dict[str, Run], bool, int] | None:
    """The attributes, whether the tag closes itself, and its end."""
    attributes: dict[str, Run] = {}
    while found := _ATTRIBUTE_OR_END.match(source, at, stop):
        at = found.end()
        if not (last := found.lastgroup):
            return attributes, found[0].endswith("/>"), at
        start, end = (at, at) if last == "name" else found.span(last)
        value = Run(start, end, TextState.UNQUOTED if last == "bare" else TextState.QUOTED)
        attributes.setdefault(found["name"].translate(_LOWER), value)
    return None


def _content_end(source: str, name: str, start: int, stop: int) -> int:
    if name == "script":
        return _script_end(source, start, stop)
    found = None if name == "plaintext" else _END_TAGS[name].search(source, start, stop)
    return found.start() if found else stop


def _script_end(source: str, start: int, stop: int) -> int:
    """After `<!--`, a `<script>` takes the next `</script>` for its own."""
    is_escaped = is_nested = False
    for found in _SCRIPT_MARK.finditer(source, start, stop):
        if found[0] == "<!":
            is_escaped = True
        elif found[0] == "-->":
            is_escaped = is_nested = False
        elif not found[0].startswith("</"):
            is_nested = is_escaped
        elif is_nested:
            is_nested = False
        else:
            return found.start()
    return stop
