"""The forms of the `url` and `email` detectors, also with the dot or the @ spelt out, as in `example点com`."""

import re
from collections.abc import Callable

from .form import Form

# Top-level domains that make a host of any name. The others are also words or file types, and need a second sign:
# www, a scheme, an @, a path, or digits in the name.
_SURE_ENDINGS = frozenset({"com", "cn", "net", "org", "edu", "gov", "xyz", "vip", "hk", "tw"})
_OTHER_ENDINGS = re.compile(
    "ai|app|au|be|bet|biz|ca|cc|club|co|de|dev|eu|fm|fr|fun|gd|gg|gl|icu|im|info|ink|io|jp|kr|la|link|live|ltd|ly"
    "|me|mobi|online|pro|pw|ru|sg|shop|site|store|tech|tk|top|tv|uk|us|wang|win|work|ws|xin"
)
# These only look like hosts.
_NO_HOST = re.compile(
    r"(?:asp|ado|vb|ml|java|system|the|an?|this|that|of|in|and|[0-9]{1,2})\.(?:net|com|org)"
)

_SENTENCE_DOTS = (". ", " .", "。", "。 ")  # as in "It rose. Net income" and "Visual Basic .NET"
_LABEL = "[a-z0-9][a-z0-9_-]*+"
_DOT = r"(?: ?[(\[【] ?(?:dot|[.点]) ?[)\]】] ?| dot | ?[.。点·丶] ?)"
_AT = r"(?: ?[(\[【] ?(?:at|@) ?[)\]】] ?| at | ?(?:@|艾特) ?|#)"
# Any beginning of a `_DOT` or an `_AT`, since the text of a stream may end inside one.
_UNFINISHED_JOINT = r" ?[(\[【]? ?(?:d(?:ot?)?|at?|艾特?|[.。点·丶@#])? ?[)\]】]? ?"
_PATH = r"[a-z0-9._~:/?#@!$&*+,;=%()\[\]|-]*+"
_HOST = re.compile(f"{_LABEL}(?:{_DOT}{_LABEL})*+")
_PIECE = re.compile(f"({_DOT})?({_LABEL})")
_SCHEME = re.compile(r"(?:h[tx]{2}ps?|ftp)://(?=[a-z0-9\[])")
_TAIL = re.compile(f"(?::[0-9]{{2,5}})?(?:(?:/|[?#](?=[a-z0-9_]+=)){_PATH})?")
_OCTET = "(?:25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})"
_IP_ADDRESS = re.compile(rf"{_OCTET}(?:\.{_OCTET}){{3}}(?=:[0-9]{{2}}|/[a-z])")
_MAILBOX = "[a-z0-9][a-z0-9_+%-]*+(?:(?:\\.| dot |点)[a-z0-9_+%-]++)*+"
_BEFORE_HOST = re.compile(f"({_MAILBOX})({_AT})")
_IN_ADDRESS = re.compile(r"(?:[a-z0-9]|[a-z0-9][._-])\Z")


def _host_length(text: str, *, is_expected: bool) -> int:
    """The length of the host name that `text` starts with, or 0. After an @, one is expected."""
    if not (chain := _HOST.match(text)):
        return 0
    labels: list[str] = []
    length = 0
    for piece in _PIECE.finditer(chain[0]):
        dot, label = piece.groups()
        if dot in _SENTENCE_DOTS and label not in ("com", "cn") and (length or labels[0] != "www"):
            break
        labels.append(label)
        after = text[piece.end() :]
        if dot is None or re.match(r"\.[a-z0-9]|@", after) or _NO_HOST.fullmatch(".".join(labels)):
            continue
        has_www = labels[0] == "www" and len(labels) > 2
        has_digits = bool(re.search("[a-z][0-9]{2}|[0-9]{2}[a-z]|^[0-9]{4}", labels[-2]))
        has_sign = is_expected or has_www or has_digits or (dot == "." and bool(re.match("/[a-z0-9]", after)))
        takes_country = dot == "." and (has_www or labels[-2] in ("com", "co", "edu", "ac"))
        is_country = takes_country and len(label) == 2 and label.isalpha()
        if label in _SURE_ENDINGS or is_country or (has_sign and _OTHER_ENDINGS.fullmatch(label)):
            length = piece.end()
    return length


def _without_closing_marks(url: str) -> int:
    """The length of `url` without the sentence's punctuation; a bracket stays if the address opened it."""
    url = url.rstrip(".,;:!?*([")
    unopened = url.count(")") + url.count("]") - url.count("(") - url.count("[")
    while unopened > 0 and url.endswith((")", "]")):
        url = url[:-1].rstrip(".,;:!?*")
        unopened -= 1
    return len(url)


def _measure_url(before: str, extent: str, following: str) -> int:
    scheme = _SCHEME.match(extent)
    start = scheme.end() if scheme else 0
    rest = extent[start:]
    address = _IP_ADDRESS.match(rest)
    host = address.end() if address else _host_length(rest, is_expected=bool(scheme))
    if scheme and not host:
        return _without_closing_marks(extent[: start + _length(_PATH, rest)])
    return host and _without_closing_marks(extent[: start + host + _length(_TAIL.pattern, rest[host:])])


def _length(pattern: str, text: str) -> int:
    return found.end() if (found := re.match(pattern, text)) else 0


def _measure_email(before: str, extent: str, following: str) -> int:
    if not (head := _BEFORE_HOST.match(extent)):
        return 0
    at, rest = head[2], extent[head.end() :]
    host = _host_length(rest, is_expected=True)
    if at == " at " and " dot " not in rest[:host]:  # "look at example.com"
        return 0
    if at == " @" or (at == "#" and len(head[1]) < 3):  # a mention or a tag
        return 0
    if not host and at == "@":
        host = _length(
            r"(?:[a-z0-9-]+\.)+(?!(?:png|jpe?g|gif|webp|svg|js)\b)[a-z]{2,12}(?![a-z0-9]|\.[a-z0-9])", rest
        )
    return host and head.end() + host


def _can_start_url(before: str, first: str) -> bool:
    return not before.endswith("@") and _can_start_email(before, first)


def _can_start_email(before: str, first: str) -> bool:
    return not _IN_ADDRESS.search(before[-2:])


def _spaced(can_start: Callable[[str, str], bool], measure: Callable[[str, str, str], int]) -> Form:
    """The same address with a space after each character."""

    def measure_spaced(before: str, extent: str, following: str) -> int:
        if not extent.endswith(" ") and following.isascii() and following.isalnum():
            extent = extent[:-1]  # that was the first letter of a word
        return max(2 * measure(before, extent[::2], "") - 1, 0)

    return Form(
        prefilter=re.compile(" [.点。/] [a-z0-9]"),
        starts=re.compile("[a-z0-9](?<![a-z0-9][a-z0-9])(?=(?: [^ ]){3})"),
        can_start=can_start,
        extent=re.compile("[a-z0-9](?: [a-z0-9.点。@:/_-])*+ ?"),
        measure=measure_spaced,
    )


URL_FORMS = (
    Form(
        prefilter=re.compile(r"://|[.。点·丶] ?[)\]】]? ?[a-z]{2}|dot|\.[0-9]{1,3}[:/]"),
        starts=re.compile(f"(?<![a-z0-9])[a-z0-9](?=[a-z0-9_-]{{0,256}}+(?:://|{_DOT}[a-z0-9]))"),
        can_start=_can_start_url,
        extent=re.compile(
            f"(?:(?:h[tx]{{2}}ps?|ftp)://)?{_HOST.pattern}(?:[:/?#@]{_PATH}|{_UNFINISHED_JOINT})"
        ),
        measure=_measure_url,
    ),
    _spaced(_can_start_url, _measure_url),
)
EMAIL_FORMS = (
    Form(
        prefilter=re.compile(r"[@#]|艾特|at ?[)\]】]| dot "),
        starts=re.compile("(?<![a-z0-9])[a-z0-9]"),
        can_start=_can_start_email,
        extent=re.compile(f"{_MAILBOX}(?:{_AT}{_HOST.pattern})?{_UNFINISHED_JOINT}"),
        measure=_measure_email,
    ),
    _spaced(_can_start_email, _measure_email),
)
