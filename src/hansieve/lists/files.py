"""Opens a list file or a folder of them, and chooses the reader by its name and content."""

import os
import re
from dataclasses import replace
from pathlib import Path

from ..core.saving import MAGIC as SAVED_MAGIC
from ..errors import ListError
from ..limits import MAX_LIST_BYTES
from ..rules import Rule
from ..textio.decoding import check_encoding, count_lines, decode
from .csv_rows import header_delimiter, likely_delimiter, read_rows
from .entries import Listed, check_count
from .json_lists import JSON_START, parse_json
from .plain import parse_phrases, parse_plain
from .tabular import parse_rows
from .workbooks import XLS_MAGIC, ZIP_MAGIC, parse_workbook

__all__ = ["Listed", "file_name", "parse_listed", "read_listed", "read_phrases", "read_rules"]

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_JSON_SUFFIXES = {".json", ".jsonl", ".ndjson"}
# Read as plain lists, these would give entries that silently never match.
_UNSUPPORTED_SUFFIXES = {".htm", ".html", ".rtf", ".sql", ".toml", ".xml", ".yaml", ".yml"}
_UNSUPPORTED_STARTS = ("<?xml", "<!doctype", "<html", "<table", "{\\rtf", "%pdf-")
_FENCED = re.compile(r"(\s*)```\w*([\r\n].*)```\s*", re.DOTALL)
# Files in a folder that are skipped, whatever their suffix.
_NOT_LISTS = {"readme", "license", "licence", "notice", "thumbs", "desktop", "__macosx"}


def read_rules(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[Rule]:
    r"""The rules of a list, in order and without repeats. A list that cannot be read raises `ListError`.

    Args:
        path: A plain list, or a CSV, JSON or Excel file; or a folder of them, in which a file's name is the
            category of its rules that name none.
        encoding: The files' encoding, where it is guessed wrongly.

    >>> _ = Path("words.txt").write_text("笨蛋\n赌博 B\n", "utf-8")
    >>> read_rules("words.txt")
    [Rule('笨蛋'), Rule('赌博', action='block')]
    """
    rules = [entry.rule for entry in read_listed(path, encoding=encoding)]
    # Words are much quicker to hash than rules.
    return rules if len({rule.word for rule in rules}) == len(rules) else list(dict.fromkeys(rules))


def read_listed(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[Listed]:
    """Every rule with its place, repeats included."""
    name = file_name(path)
    if not os.path.isdir(name):
        return parse_listed(_read(name), name, encoding=encoding)
    return [
        entry._replace(rule=replace(entry.rule, category=file.stem)) if entry.rule.category is None else entry
        for file in _files_in(name)
        for entry in read_listed(file, encoding=encoding)
    ]


def parse_listed(data: bytes, name: str, *, encoding: str | None = None) -> list[Listed]:
    """Like `read_listed`, for the content of a file that has this name."""
    _check_file(data, name, encoding)
    if data.startswith((ZIP_MAGIC, XLS_MAGIC)):
        return parse_workbook(data, name)
    text = _decode(data, name, encoding)
    return _parse_structured(text, name) if _is_structured(text, name) else parse_plain(text, name)


def read_phrases(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[str]:
    r"""The allowed phrases of a list, in order and without repeats.

    Args:
        path: As for `read_rules`. Of a table or JSON, only the words are used. In a plain list, a last letter is
            part of the phrase, and names no action.
        encoding: As for `read_rules`.

    >>> _ = Path("allowed.txt").write_text("三黄片\n维生素 B\n", "utf-8")
    >>> read_phrases("allowed.txt")
    ['三黄片', '维生素 B']
    """
    name = file_name(path)
    if os.path.isdir(name):
        phrases = (phrase for file in _files_in(name) for phrase in read_phrases(file, encoding=encoding))
        return list(dict.fromkeys(phrases))
    data = _read(name)
    _check_file(data, name, encoding)
    if data.startswith((ZIP_MAGIC, XLS_MAGIC)) or _is_structured(text := _decode(data, name, encoding), name):
        return list(dict.fromkeys(entry.rule.word for entry in parse_listed(data, name, encoding=encoding)))
    return parse_phrases(text, name)


def file_name(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be str or os.PathLike, not {type(path).__name__}")
    return os.fsdecode(path)


def _check_file(data: bytes, name: str, encoding: str | None) -> None:
    check_encoding(encoding)
    if data.startswith(SAVED_MAGIC):
        raise ListError(f"{name}: a saved sieve, not a word list; open it with Sieve.load or --sieve")
    if len(data) > MAX_LIST_BYTES:
        raise ListError(f"{name}: larger than {MAX_LIST_BYTES // 2**20} MiB; split it into several lists")
    start = data[:64].decode(errors="ignore").lstrip("\ufeff \r\n").lower()
    if _suffix(name) in _UNSUPPORTED_SUFFIXES or start.startswith(_UNSUPPORTED_STARTS):
        raise ListError(f"{name}: this form is not supported; save the list as text, CSV, JSON or .xlsx")


def _decode(data: bytes, name: str, encoding: str | None) -> str:
    text = decode(data, name, encoding)
    check_count(count_lines(text), name)
    # A list pasted from Markdown keeps its code fence.
    return fenced[1] + fenced[2] if (fenced := _FENCED.fullmatch(text)) else text


def _suffix(name: str) -> str:
    return Path(name).suffix.lower()


def _is_json(text: str, name: str) -> bool:
    return _suffix(name) in _JSON_SUFFIXES or (
        _suffix(name) not in _DELIMITERS and bool(JSON_START.match(text))
    )


def _is_structured(text: str, name: str) -> bool:
    """Whether the text is JSON or a table, and so no plain list."""
    return _suffix(name) in _DELIMITERS or _is_json(text, name) or bool(header_delimiter(text, fields=2))


def _parse_structured(text: str, name: str) -> list[Listed]:
    if _is_json(text, name):
        return parse_json(text, name)
    delimiter = likely_delimiter(text, _DELIMITERS.get(_suffix(name), ","))
    return parse_rows(list(read_rows(text, name, delimiter)), name)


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
