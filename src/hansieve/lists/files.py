"""Opens a list file or a folder of them, and chooses the reader by its name and content."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..errors import Fault, ListError
from ..limits import MAX_LIST_BYTES
from ..rules import Rule
from ..sealed import format_of
from ..textio.decoding import INVALID_BYTE, LINE_END, check_encoding, count_lines, decode
from .csv_rows import header_delimiter, likely_delimiter, read_rows
from .entries import Listed, Reading, check_count, report
from .json_lists import looks_like_json, parse_json
from .plain import parse_plain
from .separators import is_one_line_of_entries
from .tabular import parse_rows
from .workbooks import XLS_MAGIC, ZIP_MAGIC, parse_workbook
from .yaml_lists import parse_yaml

_Path = str | os.PathLike[str]

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_JSON_SUFFIXES = {".json", ".jsonl", ".ndjson"}
_YAML_SUFFIXES = {".yaml", ".yml"}
# Read as plain lists, these would give entries that silently never match.
_UNSUPPORTED_SUFFIXES = {".htm", ".html", ".rtf", ".sql", ".toml", ".xml"}
_UNSUPPORTED_STARTS = ("{\\rtf", "%pdf-")
_MARKUP_STARTS = ("<?xml", "<!doctype", "<html", "<table")
_FENCED = re.compile(r"(\s*)```\w*([\r\n].*)```\s*", re.DOTALL)
# Files in a folder that are skipped, whatever their suffix.
_NOT_LISTS = {"readme", "license", "licence", "notice", "thumbs", "desktop", "__macosx"}
_BAD_BYTES = Fault("it has bytes that are not in the file's encoding", cause="entry-bad-bytes")


def read_rules(
    path: str | os.PathLike[str], *, encoding: str | None = None, strict: bool = False
) -> list[Rule]:
    r"""The rules of a list, in order and without repeats. A list that cannot be read raises `ListError`.

    An entry that cannot be used is left out. One `ListWarning` for each file names them, and the ignored columns.

    Args:
        path: A plain list, or a CSV, JSON, YAML or Excel file; or a folder of them, in which a file's name is the
            category of its rules that name none.
        encoding: The files' encoding, where it is guessed wrongly.
        strict: Raise `ListError` in place of the warnings.

    >>> _ = Path("words.txt").write_text("笨蛋\n赌博 B\n", "utf-8")
    >>> read_rules("words.txt")
    [Rule('笨蛋'), Rule('赌博', action='block')]
    """
    readings = load_lists([path], encoding=encoding)
    report(readings, strict=strict)
    return rules_of(readings)


def read_phrases(
    path: str | os.PathLike[str], *, encoding: str | None = None, strict: bool = False
) -> list[str]:
    r"""The allowed phrases of a list, in order and without repeats.

    Args:
        path: As for `read_rules`. Of a table or JSON, only the words are used. In a plain list, a last letter is
            part of the phrase, and names no action.
        encoding: As for `read_rules`.
        strict: As for `read_rules`.

    >>> _ = Path("allowed.txt").write_text("三黄片\n维生素 B\n", "utf-8")
    >>> read_phrases("allowed.txt")
    ['三黄片', '维生素 B']
    """
    readings = load_lists([path], encoding=encoding, of_phrases=True)
    report(readings, strict=strict)
    return phrases_of(readings)


def load_lists(
    paths: Iterable[_Path], *, encoding: str | None = None, of_phrases: bool = False
) -> list[Reading]:
    """What each file gives. This warns of nothing: the caller must pass the omissions on."""
    readings = []
    for name in map(file_name, paths):
        if not os.path.isdir(name):
            readings.append(parse_list(_read(name), name, encoding=encoding, of_phrases=of_phrases))
            continue
        for file in _files_in(name):
            reading = parse_list(_read(str(file)), str(file), encoding=encoding, of_phrases=of_phrases)
            reading.listed[:] = [_in_category(entry, file.stem) for entry in reading.listed]
            readings.append(reading)
    return readings


def parse_list(data: bytes, name: str, *, encoding: str | None = None, of_phrases: bool = False) -> Reading:
    """Like `load_lists`, for the content of one file that has this name."""
    _check_file(data, name, encoding)
    reading = Reading(name, of_phrases)
    if data.startswith((ZIP_MAGIC, XLS_MAGIC)):
        parse_workbook(data, reading)
    else:
        _parse_text(_decode(data, reading, encoding), reading)
    reading.omissions.sort(key=lambda each: (each.file, each.line))
    return reading


def rules_of(readings: Iterable[Reading]) -> list[Rule]:
    rules = [entry.rule for reading in readings for entry in reading.listed]
    # Words are much quicker to hash than rules.
    return rules if len({rule.word for rule in rules}) == len(rules) else list(dict.fromkeys(rules))


def phrases_of(readings: Iterable[Reading]) -> list[str]:
    return list(dict.fromkeys(entry.rule.word for reading in readings for entry in reading.listed))


def file_name(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be str or os.PathLike, not {type(path).__name__}")
    return os.fsdecode(path)


def _check_file(data: bytes, name: str, encoding: str | None) -> None:
    check_encoding(encoding)
    if saved := format_of(data):
        raise ListError(Fault(saved.mistaken_for("a word list"), cause="listfile-unsupported").at(name))
    if len(data) > MAX_LIST_BYTES:
        message = f"larger than {MAX_LIST_BYTES // 2**20} MiB; split it into several lists"
        raise ListError(Fault(message, cause="listfile-too-large", megabytes=MAX_LIST_BYTES >> 20).at(name))
    start = data[:64].decode(errors="ignore").lstrip("\ufeff \r\n").lower()
    # A list of spam may start with a tag too, but a page also ends with one.
    is_markup = (
        start.startswith(_MARKUP_STARTS) and b"/" in (end := data[-200:].rstrip()) and end.endswith(b">")
    )
    if _suffix(name) in _UNSUPPORTED_SUFFIXES or start.startswith(_UNSUPPORTED_STARTS) or is_markup:
        message = "this form is not supported; save the list as text, CSV, JSON or .xlsx"
        raise ListError(Fault(message, cause="listfile-unsupported").at(name))


def _decode(data: bytes, reading: Reading, encoding: str | None) -> str:
    # Without one of its lines, a JSON object could be another rule.
    is_json = _suffix(reading.file) in _JSON_SUFFIXES or looks_like_json(
        data[: 2**16].decode("utf-8-sig", "replace")
    )
    text = decode(data, reading.file, encoding, keep_rare_damage=not is_json)
    check_count(count_lines(text), reading.file)
    if INVALID_BYTE.search(text):
        lines = LINE_END.split(text)
        for index, line in enumerate(lines):
            if INVALID_BYTE.search(line):
                shown = INVALID_BYTE.sub("\ufffd", line)
                reading.omit(index + 1, shown, "invalid", _BAD_BYTES)
                lines[index] = ""
        text = "\n".join(lines)
    # A list pasted from Markdown keeps its code fence.
    return fenced[1] + fenced[2] if (fenced := _FENCED.fullmatch(text)) else text


def _suffix(name: str) -> str:
    return Path(name).suffix.lower()


def _parse_text(text: str, reading: Reading) -> None:
    suffix = _suffix(reading.file)
    if suffix in _JSON_SUFFIXES or (suffix not in _DELIMITERS and looks_like_json(text)):
        parse_json(text, reading)
    elif suffix in _YAML_SUFFIXES:
        parse_yaml(text, reading)
    elif _is_table(text, suffix):
        delimiter = likely_delimiter(text, _DELIMITERS.get(suffix, ","))
        parse_rows(list(read_rows(text, delimiter, reading)), reading)
    else:
        parse_plain(text, reading)


def _is_table(text: str, suffix: str) -> bool:
    if suffix in _DELIMITERS:
        return bool(header_delimiter(text)) or not is_one_line_of_entries(text)
    return bool(header_delimiter(text, is_table=False))


def _in_category(entry: Listed, category: str) -> Listed:
    if entry.rule.category is not None:
        return entry
    return entry._replace(rule=replace(entry.rule, category=category))


def _files_in(folder: str) -> list[Path]:
    if files := _list_files(Path(folder)):
        return files
    raise ListError(f"{folder}: the folder has no list files; add one, or give another path")


def _list_files(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise ListError(f"{folder}: {error.strerror}; give the path of a readable folder") from error
    files = []
    for path in paths:
        if path.name.startswith((".", "~$")) or path.name.split(".")[0].lower() in _NOT_LISTS:
            continue
        if path.is_file():
            files.append(path)
        elif path.is_dir() and not path.is_symlink():
            files += _list_files(path)
        else:
            raise ListError(f"{path}: not an ordinary file or folder; move it, or give it by its own path")
    return files


def _read(name: str) -> bytes:
    try:
        with open(name, "rb") as file:
            return file.read(MAX_LIST_BYTES + 1)
    except OSError as error:
        raise ListError(f"{name}: {error.strerror}; give the path of a readable list file") from error
    except ValueError as error:
        raise ListError(f"{name!r}: {error}; give the path of a readable list file") from error
