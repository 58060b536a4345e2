"""Decides which text of an HTML source a reader sees, and where one block of it ends and the next begins."""

from collections.abc import Iterator

from .elements import WordBreaks
from .tokenizer import Run, Tag, tokenize
from .visible import VisibleText

_LABELS = frozenset({"alt", "aria-label", "label", "placeholder", "title"})
_INPUTS_THAT_HIDE_VALUE = frozenset(
    {"checkbox", "color", "file", "hidden", "image", "password", "radio", "range"}
)


def read(source: str) -> list[VisibleText]:
    """The blocks of running text in order, and among them the labels. None is empty."""
    return [visible for visible in _visible_texts(source, 0, len(source), scripting=True) if visible]


def _visible_texts(source: str, start: int, stop: int, scripting: bool) -> Iterator[VisibleText]:
    word_breaks, block = WordBreaks(), VisibleText(is_running_text=scripting)
    for token in _shown(tokenize(source, start, stop, scripting)):
        if isinstance(token, Run):
            block.add(source, token)
            continue
        if word_breaks.is_break(token.name, token.is_end) and block:
            yield block
            block = VisibleText(is_running_text=scripting)
        if token.attributes and not token.is_end:
            yield from _labels(source, token)
        if not (content := token.content):
            continue
        if token.name in ("plaintext", "textarea", "xmp"):
            block.add(source, content)
        elif token.name == "title":
            yield _alone(source, content)
        elif token.name == "noscript":
            # Most readers see the text around it joined, and the others see this.
            yield from _visible_texts(source, content.start, content.end, scripting=False)
    yield block


def _shown(tokens: Iterator[Run | Tag]) -> Iterator[Run | Tag]:
    """All but the content of templates, and the code in SVG."""
    depth, is_code = 0, False
    for token in tokens:
        if isinstance(token, Tag):
            is_code = token.name in ("script", "style") and not (token.is_end or token.is_self_closing)
            if token.name == "template" and token.is_end:
                depth = max(depth - 1, 0)
            elif token.name == "template" and (depth or "shadowrootmode" not in token.attributes):
                depth += 1
            elif not depth:
                yield token
        elif not (depth or is_code):
            yield token


def seen_text(source: str) -> str:
    """All that a reader sees, with a line for each block."""
    return "\n".join(visible.text for visible in read(source))


def _labels(source: str, tag: Tag) -> Iterator[VisibleText]:
    for name, value in tag.attributes.items():
        if name in _LABELS or (name == "value" and _shows_value(source, tag)):
            yield _alone(source, value)


def _shows_value(source: str, tag: Tag) -> bool:
    if tag.name != "input":
        return False
    written = tag.attributes.get("type")
    kind = _alone(source, written).text if written else "text"
    return not (kind.isascii() and kind.lower() in _INPUTS_THAT_HIDE_VALUE)


def _alone(source: str, run: Run) -> VisibleText:
    visible = VisibleText(is_running_text=False)
    visible.add(source, run)
    return visible
