"""The names that tables and JSON give to a rule's fields and their values, in English and Chinese."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..errors import Fault, ListError, RuleError
from ..language.folds import fold
from ..rules import Action, check_profile
from .cells import split_items

ITEM_FIELDS = ("aliases", "requires", "unless", "cues")

# These may head actions, or grades such as 3 and "high", which say nothing of what to do.
_GRADE_NAMES = "level 级别 等级 敏感级别 风险等级 severity"
# Names of the word column that are also common entries.
_VAGUE_NAMES = "find text content 内容 name 名称"
# Where two columns name one field, the earlier name wins: 处理方式 is the action, if 级别 is there too.
_FIELD_NAMES = {
    "word": "word words keyword keywords sensitiveword sensitivewords badword badwords term phrase entry 敏感词 "
    "敏感词汇 敏感字 关键词 关键字 违禁词 屏蔽词 禁用词 过滤词 不良词语 词条 词语 词汇 词 "
    f"{_VAGUE_NAMES} "
    "违规词 违规词汇 敏感词语 敏感词内容 敏感词名称 违禁词汇 违禁字 屏蔽字 禁词 脏词 脏话 文本 "
    "bannedword bannedwords blockedword dirtyword swearword swearwords profanity terms phrases match "
    "allowedphrase allowedphrases 白名单短语 白名单",
    "action": f"action 处理方式 处理 处置方式 处置 动作 操作 处理动作 处置动作 {_GRADE_NAMES}",
    "category": "category categories 分类 类别 所属分类 type 类型 tag label group 标签 分组 "
    "敏感词类型 敏感词分类 敏感词类别 敏感类型 违规类型 一级分类 sensitivetype wordtype categoryname "
    "category1 tags labels categoryid",
    "replacement": "replacement replace replacewith 替换词 替换为 替换 替换内容 替代词 和谐词 替换字符",
    "profile": "profile 匹配档位 匹配模式",
    "whole_word": "wholeword 全词匹配 整词匹配 整词",
    "aliases": "aliases alias 别名",
    "requires": "requires 同时出现 须同时出现",
    "unless": "unless 排除词",
    "within": "within 距离 上下文范围",
    "inside_words": "insidewords 词内匹配 insidelongerwords",
    "mild": "mild 弱特征",
    "cues": "cues cue 佐证词",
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
    "跟随策略": None,
    "as the policy says": None,
}
_TRUTH_NAMES = {
    True: "true yes y 1 on enabled active 是 启用 正常 有效 开启",
    False: "false no n 0 off disabled inactive 否 禁用 停用 无效 关闭",
}
_FIELDS = {name: field for field, names in _FIELD_NAMES.items() for name in fold(names).split()}
_RANKS = {name: rank for rank, name in enumerate(_FIELDS)}
_ACTIONS = {name: action for action, names in _ACTION_NAMES.items() for name in fold(names).split()}
_GRADES = fold(_GRADE_NAMES).split()
_TRUTHS = {name: truth for truth, names in _TRUTH_NAMES.items() for name in fold(names).split()}
# What is ignored in a name: a remark in brackets, punctuation and spaces.
_DECORATION = re.compile(r"\([^()]*\)|[\W_]")
# As a spreadsheet shows one: 100, 100.00, 1,000 or 1.00E+02. But 1.000 could be one or a thousand.
_NUMBER = re.compile(r"(?:\d{1,9}|\d{1,3},\d{3})(?:\.00?)?|\d(?:\.\d+)?[eE]\+?0?\d")


def field_named(name: str) -> str | None:
    """The field that a column's header or a JSON key stands for, if any."""
    return _FIELDS.get(_key(name))


def name_rank(name: str) -> int:
    """Of two names for one field, the surer has the lower rank."""
    return _RANKS.get(_key(name), len(_RANKS))


def surely_names_words(name: str) -> bool:
    return field_named(name) == "word" and _key(name) not in _VAGUE_NAMES.split()


def may_head_grades(name: str) -> bool:
    return _key(name) in _GRADES


def parse_action(name: str) -> Action | None:
    """The action that a list means by a word such as `block`, `B` or 禁止, if any."""
    return _ACTIONS.get(fold(name).strip())


def find_fields(names: Sequence[str], file: str, line: int) -> dict[str, int]:
    """The index of each field among these names. Other names, such as 备注, say nothing about a rule."""
    keys = [_key(name) for name in names]
    found: dict[str, int] = {}
    for index in sorted(range(len(keys)), key=lambda index: name_rank(names[index])):
        name, key = names[index], keys[index]
        if field := _FIELDS.get(key):
            first = found.setdefault(field, index)
            if first != index and keys[first] == key:
                message = f"{name!r} comes twice; remove or rename one"
                raise ListError(Fault(message, cause="listfile-column-twice", name=name).at(file, line))
        elif (meant := _misspelt(key)) and meant not in found:
            message = f"unknown name {name!r}; write {meant!r}, or remove it"
            fault = Fault(message, cause="listfile-column-misspelt", name=name, meant=meant)
            raise ListError(fault.at(file, line))
    return found


def _key(name: str) -> str:
    return _folded_key(name[:40])


@lru_cache(maxsize=256)
def _folded_key(name: str) -> str:
    return _DECORATION.sub("", fold(name))


@lru_cache(maxsize=256)
def _misspelt(key: str) -> str | None:
    if key == "mid":  # a database's id column, though one letter from "mild"
        return None
    return next(iter(get_close_matches(key, _FIELD_NAMES, n=1, cutoff=0.82)), None)


def parse_setting(field: str, value: object) -> Any:
    """A cell's text as the value of its field. A text that the field does not know raises `ValueError`."""
    if not isinstance(value, str):
        return value
    if field == "action":
        if action := parse_action(value):
            return action
        message = f"unknown action {value[:40]!r}; use one of {', '.join(Action)}"
        raise ValueError(Fault(message, cause="value-unknown-action", value=value[:40]))
    if field == "status" and value.isdigit():
        message = f"status {value[:40]!r} could mean on or off; write enabled or disabled"
        raise ValueError(Fault(message, cause="value-unclear-status", value=value[:40]))
    if field in ("whole_word", "inside_words", "mild", "enabled", "status", "regex"):
        if fold(value) not in _TRUTHS:
            message = f"{field} is {value[:40]!r}; write true or false"
            raise ValueError(Fault(message, cause="value-not-yes-or-no", field=field, value=value[:40]))
        return _TRUTHS[fold(value)]
    if field == "within":
        if not (_NUMBER.fullmatch(value) and (number := float(value.replace(",", ""))).is_integer()):
            message = f"within is {value[:40]!r}; write a whole number of characters, such as 1000"
            raise ValueError(Fault(message, cause="value-not-a-distance", value=value[:40]))
        return int(number)
    if field in ITEM_FIELDS:
        return split_items(value)
    if field == "profile":
        if (profile := _PROFILE_NAMES.get(fold(value), value.lower())) is not None:
            check_profile(profile, RuleError)
        return profile
    return value
