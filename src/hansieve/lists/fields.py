"""The names that tables and JSON give to a rule's fields and their values, in English and Chinese."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..errors import ListError
from ..language.folds import fold
from ..rules import Action
from .cells import split_items
from .entries import Listed, listed

ITEM_FIELDS = ("aliases", "requires", "unless")

# Where two columns name one field, the earlier name wins: 处理方式 is the action, if 级别 is there too.
_FIELD_NAMES = {
    "word": "word words keyword keywords sensitiveword sensitivewords badword badwords term phrase entry 敏感词 "
    "敏感词汇 敏感字 关键词 关键字 违禁词 屏蔽词 禁用词 过滤词 不良词语 词条 词语 词汇 词 "
    "find text content 内容 name 名称",
    "action": "action 处理方式 处理 处置方式 处置 动作 操作 level 级别 等级 敏感级别 风险等级 severity",
    "category": "category categories 分类 类别 所属分类 type 类型 tag label group 标签 分组",
    "replacement": "replacement replace replacewith 替换词 替换为 替换 替换内容 替代词",
    "profile": "profile 匹配档位",
    "whole_word": "wholeword 全词匹配 整词匹配 整词",
    "aliases": "aliases alias 别名",
    "requires": "requires 同时出现",
    "unless": "unless 排除词",
    "within": "within 距离",
    "inside_words": "insidewords 词内匹配",
    "enabled": "enabled active 是否启用 启用",
    "status": "status 状态",
    "regex": "regex regexp isregex 正则 是否正则 正则表达式",
}
_ACTION_NAMES = {
    Action.PASS: "pass allow 放行 通过",
    Action.LOG: "log e 记录 仅记录",
    Action.MASK: "mask r replace {replace} 替换 打码 脱敏",
    Action.REVIEW: "review {mod} 审核 人工审核 送审",
    Action.BLOCK: "block b ban banned reject deny {banned} 禁止 拦截 拒绝 禁止发布",
}
_PROFILE_NAMES = {
    "精确": "exact",
    "基础": "basic",
    "标准": "standard",
    "激进": "aggressive",
    "昵称": "nickname",
    "暱称": "nickname",  # what the Traditional 暱稱 folds to
}
_TRUTH_NAMES = {
    True: "true yes y 1 on enabled active 是 启用 正常",
    False: "false no n 0 off disabled inactive 否 禁用 停用",
}
_FIELDS = {name: field for field, names in _FIELD_NAMES.items() for name in fold(names).split()}
_RANKS = {name: rank for rank, name in enumerate(_FIELDS)}
_ACTIONS = {name: action for action, names in _ACTION_NAMES.items() for name in fold(names).split()}
_TRUTHS = {name: truth for truth, names in _TRUTH_NAMES.items() for name in fold(names).split()}
# What is ignored in a name: a remark in brackets, punctuation and spaces.
_DECORATION = re.compile(r"\([^()]*\)|[\W_]")
# As a spreadsheet shows one: 100, 100.00, 1,000 or 1.00E+02. But 1.000 could be one or a thousand.
_NUMBER = re.compile(r"(?:\d{1,9}|\d{1,3},\d{3})(?:\.00?)?|\d(?:\.\d+)?[eE]\+?0?\d")


def field_named(name: str) -> str | None:
    """The field that a column's header or a JSON key stands for, if any."""
    return _FIELDS.get(_key(name))


def parse_action(name: str) -> Action | None:
    """The action that a list means by a word such as `block`, `B` or 禁止, if any."""
    return _ACTIONS.get(fold(name).strip())


def find_fields(names: Sequence[str], place: str) -> dict[str, int]:
    """The index of each field among these names. Other names, such as 备注, say nothing about a rule."""
    keys = [_key(name) for name in names]
    found: dict[str, int] = {}
    for index in sorted(range(len(keys)), key=lambda index: _RANKS.get(keys[index], len(_RANKS))):
        key = keys[index]
        if field := _FIELDS.get(key):
            first = found.setdefault(field, index)
            if first != index and keys[first] == key:
                raise ListError(f"{place}: {names[index]!r} comes twice; remove or rename one")
        elif (meant := _misspelt(key)) and meant not in found:
            raise ListError(f"{place}: unknown name {names[index]!r}; write {meant!r}, or remove it")
    return found


def listed_from_fields(values: Mapping[str, Any], file: str, line: int) -> list[Listed]:
    """The rule that these fields describe, unless it is switched off."""
    try:
        settings = {field: _setting(field, value) for field, value in values.items()}
    except ValueError as error:
        raise ListError(f"{file}:{line}: {error}") from None
    if not all([settings.pop("enabled", True), settings.pop("status", True)]):
        return []
    if settings.pop("regex", False):
        raise ListError(
            f"{file}:{line}: regular expressions are not supported; list each word, with * for a gap"
        )
    if "word" not in settings:
        raise ListError(f"{file}:{line}: no word is given; add one, or remove the entry")
    return [listed(file, line, **settings)]


def _key(name: str) -> str:
    return _DECORATION.sub("", fold(name[:40]))


@lru_cache(maxsize=256)
def _misspelt(key: str) -> str | None:
    return next(iter(get_close_matches(key, _FIELD_NAMES, n=1, cutoff=0.82)), None)


def _setting(field: str, value: object) -> Any:
    """A cell's text as the value of its field."""
    if not isinstance(value, str):
        return value
    if field == "action":
        if action := parse_action(value):
            return action
        raise ValueError(f"unknown action {value[:40]!r}; use one of {', '.join(Action)}")
    if field == "status" and value.isdigit():
        raise ValueError(f"status {value[:40]!r} could mean on or off; write enabled or disabled")
    if field in ("whole_word", "inside_words", "enabled", "status", "regex"):
        if fold(value) not in _TRUTHS:
            raise ValueError(f"{field} is {value[:40]!r}; write true or false")
        return _TRUTHS[fold(value)]
    if field == "within":
        if not (_NUMBER.fullmatch(value) and (number := float(value.replace(",", ""))).is_integer()):
            raise ValueError(f"within is {value[:40]!r}; write a whole number of characters, such as 1000")
        return int(number)
    if field in ITEM_FIELDS:
        return split_items(value)
    return _PROFILE_NAMES.get(fold(value), value.lower()) if field == "profile" else value
