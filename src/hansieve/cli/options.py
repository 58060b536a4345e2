"""The options that several commands share, and the building of a sieve from them."""

import functools
import glob
import os
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import click

from .. import Classifier, Sieve
from ..documents.formats import Per
from ..documents.messages import Markup
from ..limits import MAX_GAP
from ..lists import starter_allowed, starter_rules
from ..lists.entries import report
from ..lists.files import load_lists, phrases_of, rules_of
from ..rules import DEFAULT_GAP, DEFAULT_PROFILE, PROFILES, Profile
from ..textio.decoding import check_encoding
from .printing import complain
from .status import Status

_Command = Callable[..., Status]

# The readers report a bad path, in the same words as any other fault of the file.
_FILE = click.Path(readable=False, allow_dash=True)

# The options that cannot go with a saved sieve, which holds its own.
_SIEVE_OPTIONS = ("words", "starter", "list_encoding", "strict", "allow", "profile", "max_gap", "detect")
# Those that can, and then take the place of its own.
_OVERRIDES = ("classifier", "min_confidence", "skip_disguises")


def utf8_text(argument: str) -> str:
    """Read an argument as UTF-8 where the locale could not decode it."""
    try:
        return argument.encode(errors="surrogateescape").decode()
    except UnicodeError:
        raise click.BadParameter("not UTF-8; set the terminal's encoding to UTF-8") from None


def _known_encoding(name: str) -> str:
    check_encoding(name)
    return name


def _names(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name.strip() for value in values for name in value.split(","))


def _globbed(context: click.Context, parameter: click.Parameter, paths: tuple[str, ...]) -> tuple[str, ...]:
    """Windows shells leave `*.txt` to the program."""
    if os.name != "nt":
        return paths
    found = ([path] if os.path.exists(path) else sorted(glob.glob(path)) or [path] for path in paths)
    return tuple(chain.from_iterable(found))


files_argument = click.argument("files", nargs=-1, type=_FILE, callback=_globbed, metavar="[FILE]...")

column_option = click.option(
    "--column",
    "columns",
    multiple=True,
    type=utf8_text,
    metavar="NAME",
    help="A column of CSV, JSON or Parquet; repeatable. Without it, every column of text is read.",
)

encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    type=_known_encoding,
    help="The files' encoding, such as gb18030. Usually detected.",
)

markup_option = click.option(
    "--markup", type=click.Choice(["html"]), help="Check what a reader sees, and keep the tags."
)

per_option = click.option(
    "--per",
    type=click.Choice(["line", "file"]),
    help="With --markup, what one message is outside tables.  "
    "[default: file for one that is named or starts as an HTML page, else line]",
)

quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show no progress bar and no summary.")

words_option = click.option(
    "-w",
    "--words",
    multiple=True,
    type=_FILE,
    metavar="FILE",
    help="A word list or a folder of them; repeatable. Without it or --starter, the starter lists apply.",
)

starter_option = click.option(
    "--starter",
    multiple=True,
    callback=_names,
    metavar="CATEGORY,...",
    help="Use these categories of the starter lists, such as abuse,ads, alone or beside -w; repeatable.",
)

list_encoding_option = click.option(
    "--list-encoding", metavar="NAME", help="The lists' encoding, such as gb18030 or big5. Usually detected."
)

strict_option = click.option(
    "--strict", is_flag=True, help="Refuse a list in which a line would be left out or a column ignored."
)

allow_option = click.option(
    "--allow", multiple=True, type=_FILE, metavar="FILE", help="Allowed phrases, one a line; repeatable."
)

profile_option = click.option(
    "--profile",
    type=click.Choice(PROFILES),
    default=DEFAULT_PROFILE,
    show_default=True,
    help="Which disguises to see through.",
)

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "jsonl"]),
    default="text",
    show_default=True,
    help="jsonl prints one JSON object a line, for programs.",
)


def output_option(help_: str) -> Callable[[_Command], _Command]:
    path = click.Path(dir_okay=False, readable=False)
    return click.option("-o", "--output", required=True, type=path, metavar="FILE", help=help_)


def false_alarms_option(default: float, help_: str) -> Callable[[_Command], _Command]:
    share = click.FloatRange(0, 1)
    return click.option(
        "--false-alarms", type=share, default=default, show_default=True, metavar="SHARE", help=help_
    )


def check_per(per: Per, markup: Markup, columns: tuple[str, ...]) -> None:
    if per and not markup:
        raise click.UsageError("--per needs --markup html; without it, each line is one message.")
    if per and columns:
        raise click.UsageError("Give --per or --column, not both: in a table, each cell is one message.")


def masking_options(command: _Command) -> _Command:
    """Add --char and --replacement, and call the command with values that the library takes."""

    @click.option(
        "--char", type=utf8_text, metavar="CHAR", help="Stands for each masked character.  [default: *]"
    )
    @click.option("--replacement", type=utf8_text, metavar="TEXT", help="Replaces each masked span whole.")
    @functools.wraps(command)
    def with_masking(*arguments: Any, char: str | None, replacement: str | None, **given: Any) -> Status:
        if char is None:
            char = "*"
        elif replacement is not None:
            raise click.UsageError("Give --char or --replacement, not both.")
        elif len(char) != 1:
            raise click.UsageError(
                f"--char takes one character, not {char!r}; for any other text use --replacement."
            )
        return command(*arguments, char=char, replacement=replacement, **given)

    return with_masking


def sieve_options(command: _Command) -> _Command:
    """Add the options that describe a sieve, and call the command with that sieve."""

    @words_option
    @starter_option
    @list_encoding_option
    @strict_option
    @allow_option
    @profile_option
    @click.option(
        "--max-gap",
        type=click.IntRange(0, MAX_GAP),
        default=DEFAULT_GAP,
        show_default=True,
        metavar="N",
        help="How many characters of noise may stand between two characters of a word.",
    )
    @click.option(
        "--detect",
        multiple=True,
        metavar="NAME[=ACTION],...",
        help="Contact details to find too: any of phone,url,email,wechat,qq,handle. "
        "They are masked, unless given an action, as in qq=block.",
    )
    @click.option(
        "--sieve", "saved", type=_FILE, metavar="FILE", help="A compiled sieve, in place of all the above."
    )
    @click.option(
        "--classifier",
        type=_FILE,
        metavar="FILE",
        help="Also judge each whole message with this file from `hansieve learn`. Overrides that of --sieve.",
    )
    @click.option(
        "--min-confidence",
        type=click.FloatRange(0, 1),
        metavar="NUMBER",
        help="Drop the hits whose confidence is lower. Overrides that of --sieve.",
    )
    @click.option(
        "--skip-disguises",
        multiple=True,
        metavar="KIND,...",
        help="Drop the hits that use any of these disguises, such as spelling,initial. "
        "Overrides those of --sieve.",
    )
    @functools.wraps(command)
    def with_sieve(**given: Any) -> Status:
        own = {name: given.pop(name) for name in (*_SIEVE_OPTIONS, *_OVERRIDES, "saved")}
        classifier = None if own["classifier"] is None else Classifier.load(own["classifier"])
        build = sieve_of_lists if own["saved"] is None else _saved_sieve
        return command(build(own, classifier), **given)

    return with_sieve


def sieve_of_lists(given: Mapping[str, Any], classifier: Classifier | None) -> Sieve:
    """The sieve that the values of `sieve_options` describe, where --sieve is not among them."""
    sieve = _build(**{name: given[name] for name in _SIEVE_OPTIONS})
    if not (len(sieve) or sieve.detect or classifier):
        complain(f"warning: there are no rules in {', '.join(given['words'])}, so nothing will be found")
    return sieve.copy(**_overrides(given, classifier))


def _saved_sieve(given: Mapping[str, Any], classifier: Classifier | None) -> Sieve:
    for name in _SIEVE_OPTIONS:
        if click.get_current_context().get_parameter_source(name) != click.core.ParameterSource.DEFAULT:
            raise click.UsageError(
                f"--{name.replace('_', '-')} cannot go with --sieve, which holds its own lists and options"
            )
    return Sieve.load(given["saved"]).copy(**_overrides(given, classifier))


def _build(
    words: tuple[str, ...],
    starter: tuple[str, ...],
    list_encoding: str | None,
    strict: bool,
    allow: tuple[str, ...],
    profile: Profile,
    max_gap: int,
    detect: tuple[str, ...],
) -> Sieve:
    lists = load_lists(words, encoding=list_encoding)
    allowed = load_lists(allow, encoding=list_encoding, of_phrases=True)
    report(lists + allowed, strict=strict)
    phrases = phrases_of(allowed)
    options: dict[str, Any] = {"profile": profile, "max_gap": max_gap, "detect": _detector_actions(detect)}
    if starter:
        rules = [*starter_rules(starter), *rules_of(lists)]
        return Sieve(rules, allow=[*starter_allowed(), *phrases], **options)
    if words:
        return Sieve(rules_of(lists), allow=phrases, **options)
    return Sieve.starter(allow=phrases, **options)


def _overrides(given: Mapping[str, Any], classifier: Classifier | None) -> dict[str, Any]:
    """Only those that are given, so that a saved sieve keeps the others. The library checks the kinds."""
    overrides: dict[str, Any] = {}
    if classifier:
        overrides["classifier"] = classifier
    if given["min_confidence"] is not None:
        overrides["min_confidence"] = given["min_confidence"]
    if given["skip_disguises"]:
        kinds = map(str.strip, ",".join(given["skip_disguises"]).split(","))
        overrides["skip_disguises"] = [kind for kind in kinds if kind]
    return overrides


def _detector_actions(detect: tuple[str, ...]) -> dict[str, str]:
    """Reads values such as `qq=block,phone`. The library checks the names and the actions."""
    actions: dict[str, str] = {}
    for item in chain.from_iterable(value.split(",") for value in detect):
        name, equals, action = map(str.strip, item.partition("="))
        action = action if equals else "mask"
        if actions.setdefault(name, action) != action:
            raise click.UsageError(
                f"--detect gives {name!r} two actions, {actions[name]!r} and {action!r}; keep one."
            )
    return actions
