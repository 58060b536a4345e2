"""WeChat ids and QQ numbers. Any word or number could be one, so each needs a cue just before it."""

import re

from .form import DIGIT, DIGIT_GROUP, MEASURE_WORD, NOISE, NUMERALS, TO_DIGITS, Form
from .phones import MOBILE

# What may stand between a cue and the id, such as 号码是 or a colon.
_LINK = r"(?:(?:[\W_]{0,3}(?:号码?|[帐账]号|群|id|is|是|为|搜索?|加|我|同号|联系|咨询)){0,3}[\W_]{0,5})\Z"
_WECHAT = (
    rf"[微薇威徽维唯v]{NOISE}{{0,2}}[信芯❤♥]|[薇v]{NOISE}{{0,2}}心|卫星号|薇|[加+➕]我?[微威v]"
    rf"|(?<![a-z])(?:[vw]{NOISE}{{0,2}}x|we ?chat|wei ?xin|v(?= ?:))|微(?= ?:)"
)
_QQ = (
    rf"(?<![a-z])q(?:{NOISE}{{0,2}}q)?|[扣抠叩寇蔻]{NOISE}{{0,2}}[扣抠叩寇蔻群]|企鹅|[加+➕]我?[扣群裙]|群号"
)
_WECHAT_CUE = re.compile(f"(?:{_WECHAT}){_LINK}")
_QQ_CUE = re.compile(f"(?:{_QQ}){_LINK}")
# Only after these is a word of letters alone an id: "微信 Windows 版" and "WeChat payments" name no one.
_INTRODUCTION = re.compile(r"(?:[号:]|\bid|\bid is|[加+➕]我?[微薇威vw][信芯心x]?)\W{0,3}\Z")
# These follow a cue without being an id, as in 微信iPhone6.
_PRODUCT = re.compile(
    r"(?:iphone|ipad|ios|android|windows|win|mac|macos|html|version|v)[0-9_-]*(?:s|plus|pro)?|https?"
)
_NAME = re.compile(rf"[a-z][a-z0-9_{NUMERALS}-]{{4,26}}[a-z0-9](?![a-z0-9])")
_SPACED_NAME = re.compile(r"[a-z](?: [a-z0-9_](?![a-z0-9])){5,19}")
_DATE_OR_FIGURE = re.compile(
    r"(?:19|20)[0-9]{2}\W[0-9]{1,2}(?:\W.*)?|[0-9]+\.[0-9]+|[0-9]{1,2}\.[0-9]\.[0-9]{2,}.*"
)
_NUMBER_EXTENT = f"(?:{DIGIT}{NOISE}{{0,3}}+){{1,14}}+"


def _number_length(extent: str, following: str, pattern: str) -> int:
    """How much of `extent` spells the longest number that `pattern` allows."""
    digits = ""
    length = 0
    for group in DIGIT_GROUP.finditer(extent):
        digits += group[0].translate(TO_DIGITS)
        if re.fullmatch(pattern, digits):
            length = group.end()
            if len(group[0]) > 5:  # written in one piece, so what follows is something else
                break
    if re.search("[0-9]{3}、", extent[:length]):  # a list, as in QQ、163、126
        return 0
    is_amount = MEASURE_WORD.match(extent[length:] + following)
    return 0 if is_amount or _DATE_OR_FIGURE.fullmatch(extent[:length]) else length


def _follows_wechat_cue(before: str, first: str) -> bool:
    return bool(_WECHAT_CUE.search(before))


def _measure_name(before: str, extent: str, following: str) -> int:
    if spaced := _SPACED_NAME.match(extent + following):
        return min(spaced.end(), len(extent))
    if not (name := _NAME.match(extent)) or _PRODUCT.fullmatch(name[0]):
        return 0
    if before.endswith("v"):  # the rest of a word, as in 增加visibility, or the x of 加vx
        return 0
    is_word = name[0].replace("-", "").isalpha()
    return 0 if is_word and not _INTRODUCTION.search(before) else name.end()


def _measure_wechat_number(before: str, extent: str, following: str) -> int:
    if mobile := _number_length(extent, following, MOBILE):
        return mobile
    return _number_length(extent, following, "[1-9][0-9]{6,10}")


def _follows_qq_cue(before: str, first: str) -> bool:
    return bool(_QQ_CUE.search(before))


def _measure_qq(before: str, extent: str, following: str) -> int:
    # Q3 is a quarter, Q12345 a model, and penguins are counted.
    is_weak = re.search(r"(?:(?<!q)(?<!q\W)q|企鹅) ?\Z", before)
    return _number_length(extent, following, "[1-9][0-9]{7,10}" if is_weak else "[1-9][0-9]{4,10}")


_WECHAT_PREFILTER = re.compile(
    rf"[微薇威徽v]|[维唯]{NOISE}{{0,2}}[信芯❤♥]|卫星号|w{NOISE}{{0,2}}x|we ?chat|wei ?xin"
)
_QQ_PREFILTER = re.compile("[q扣抠叩寇蔻鹅群裙]")
_NUMBER_STARTS = re.compile(f"{DIGIT}(?<![0-9][0-9])(?=(?:{NOISE}{{0,3}}+{DIGIT}){{4}})")

WECHAT_FORMS = (
    Form(
        prefilter=_WECHAT_PREFILTER,
        starts=re.compile(rf"[a-z](?=[a-z0-9_ {NUMERALS}-]{{5}})"),
        can_start=_follows_wechat_cue,
        extent=re.compile(rf"[a-z](?:(?: [a-z0-9_]){{1,20}}+ ?|[a-z0-9_{NUMERALS}-]{{1,29}}+| )?"),
        measure=_measure_name,
    ),
    Form(
        prefilter=_WECHAT_PREFILTER,
        starts=_NUMBER_STARTS,
        can_start=_follows_wechat_cue,
        extent=re.compile(_NUMBER_EXTENT),
        measure=_measure_wechat_number,
    ),
)
QQ_FORMS = (
    Form(
        prefilter=_QQ_PREFILTER,
        starts=_NUMBER_STARTS,
        can_start=_follows_qq_cue,
        extent=re.compile(_NUMBER_EXTENT),
        measure=_measure_qq,
    ),
)
