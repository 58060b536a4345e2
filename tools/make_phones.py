"""Makes `phones.bin`, the number plans that `hansieve/contacts/plans.py` reads, from `phonenumbers`."""

from array import array

import phonenumbers
from phonenumbers import PhoneMetadata, PhoneNumberDesc, PhoneNumberType

MOBILE = ("mobile",)
DIALLED = ("mobile", "fixed_line", "toll_free")
PATTERNS = {  # each a regular expression for a national number, without its leading 0
    "taiwan_mobile": ("TW", MOBILE),
    "taiwan": ("TW", DIALLED),
    "hong_kong": ("HK", DIALLED),
    "macau": ("MO", DIALLED),
}


def make() -> dict[str, array]:
    patterns = {name: array("B", _pattern(*source).encode()) for name, source in PATTERNS.items()}
    return {"lengths": _lengths(), "areas": array("H", filter(_is_area, range(10, 1000))), **patterns}


def _descriptions(region: str, kinds: tuple[str, ...]) -> list[PhoneNumberDesc]:
    plan = PhoneMetadata.metadata_for_region(region)
    return [description for kind in kinds if (description := getattr(plan, kind))]


def _pattern(region: str, kinds: tuple[str, ...]) -> str:
    return "|".join(each.national_number_pattern for each in _descriptions(region, kinds))


def _lengths() -> array:
    """For each country code, a bit for each length that its national numbers can have."""
    lengths = array("I", [0] * 1000)
    for region in phonenumbers.SUPPORTED_REGIONS:
        for description in _descriptions(region, DIALLED):
            for length in description.possible_length:
                lengths[phonenumbers.country_code_for_region(region)] |= 1 << length
    return lengths


def _is_area(code: int) -> bool:
    """Whether this is a mainland area code. The package holds them only inside a pattern, so this tries numbers."""
    if code in range(30, 300):  # only those that start with 1 or 2 have two digits
        return False
    numbers = (phonenumbers.parse(f"+86{code}{local}") for local in ("6234567", "62345678"))
    return any(phonenumbers.number_type(number) == PhoneNumberType.FIXED_LINE for number in numbers)
