"""What the tokenizer and the reader must know of elements: which hold no tags, which end a word, which are SVG."""

from collections import Counter


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


# These hold text and no tags. Only in the escapable ones are character references decoded.
RAW = _names("iframe noembed noframes noscript plaintext script style xmp")
ESCAPABLE = _names("textarea title")

_HEADINGS = _names("h1 h2 h3 h4 h5 h6")
_VOID_BLOCKS = _names("br hr")
_CLOSED_BY_NEXT = _names("button dd dt h1 li optgroup option p td th tr")
_BLOCKS = (_HEADINGS | _VOID_BLOCKS | _CLOSED_BY_NEXT) | _names(
    """address article aside blockquote caption center details dialog dir div dl fieldset figcaption figure
    footer form header hgroup legend listing main menu nav ol plaintext pre search section select summary
    table tbody textarea tfoot thead ul xmp"""
)
_FOREIGN_ROOTS = _names("math svg")
# Inside these, foreign content is HTML again.
_HOLD_HTML = _names("desc foreignobject mi mn mo ms mtext title")
# These start tags end foreign content.
_LEAVE_FOREIGN = _HEADINGS | _names(
    """b big blockquote body br center code dd div dl dt em embed head hr i img li listing menu meta nobr ol
    p pre ruby s small span strike strong sub sup table tt u ul var"""
)


class _OpenElements:
    """Open elements. They are counted too, so that a stray end tag costs no search."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._counts: Counter[str] = Counter()

    @property
    def top(self) -> str:
        return self._names[-1] if self._names else ""

    def open(self, name: str) -> None:
        self._names.append(name)
        self._counts[name] += 1

    def close(self, name: str) -> bool:
        """Closes the innermost such element and all inside it, if there is one."""
        if not (count := self._counts.get(name)):
            return False
        while self._counts[name] == count:
            self._counts[self._names.pop()] -= 1
        return True


class WordBreaks:
    """Says which tags end a word, as `<p>` does and `<b>` does not. It must be given every tag, in order."""

    def __init__(self) -> None:
        self._stack = _OpenElements()

    def is_break(self, name: str, is_end: bool) -> bool:
        if name not in _BLOCKS:
            return False
        if name in _HEADINGS:
            name = "h1"  # any heading's end tag closes any heading
        if is_end:
            # A browser ignores a stray end tag, but makes elements of these two.
            return self._stack.close(name) or name in ("p", "br")
        if name not in _VOID_BLOCKS and not (name in _CLOSED_BY_NEXT and name == self._stack.top):
            self._stack.open(name)
        return True


class ForeignContent:
    """Follows SVG and MathML, the standard's foreign content. There `style`, `title` and the like hold tags."""

    def __init__(self) -> None:
        self._stack = _OpenElements()

    @property
    def is_open(self) -> bool:
        return self._stack.top in _FOREIGN_ROOTS

    def start(self, name: str, is_self_closing: bool) -> bool:
        """Whether this start tag makes a foreign element."""
        if name in _LEAVE_FOREIGN:
            self._leave()
        is_foreign = self.is_open or name in _FOREIGN_ROOTS
        if is_foreign and not is_self_closing and (name in _FOREIGN_ROOTS or name in _HOLD_HTML):
            self._stack.open(name)
        return is_foreign

    def end(self, name: str) -> None:
        if name in ("p", "br"):
            self._leave()
        self._stack.close(name)

    def _leave(self) -> None:
        while self.is_open:
            self._stack.close(self._stack.top)
