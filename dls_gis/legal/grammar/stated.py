"""The area and the province that a text gives for its land, as against a crop's or a person's."""

from __future__ import annotations

import re

from .model import Reading
from .vocabulary import pattern

_USE_AFTER = r"\.? \(?(?:(?:OF|IN|UNDER|ARE|WERE|IS|EN|DE|GOOD|NOW) ){0,2}<use>"  # 40 acres in hay
_USE_BEFORE = r"(?:<use>|INCLUD\w+)(?: (?:AREA|OF|ABOUT|APPROX\w*\.?|ON|AN?))*:? ?$"  # cultivated: 120 acres
_HOLDING = r"\.? (?:\w+ )?(?:FARM|RANCH|OPERATION|PACKAGE|BLOCK|HOLDING|ESTATE)"  # a 2,400 acre ranch
# Not in a name such as Fort Saskatchewan, nor in a postal address.
_PROVINCE = re.compile(
    r"(?<!FORT )(?<!FT )(?<!FT\. )(?<!LAKE )(?<![A-Z]\.)\b(?:(?P<AB>ALBERTA|ALTA|AB)|(?P<BC>BRITISH COLUMBIA"
    r"|B\.?C)|(?P<SK>SASKATCHEWAN|SASK|SK)|(?P<MB>MANITOBA|MAN(?=\.)(?<=, MAN)|MB))"
    r"(?![-']?\w| \d{3}| &|\.?,? [RSTV]\d[A-Z])"
)
_OF_LAND = r" (?:[NS][EW]?|[EW]|SEC\w*|LSD|PT|AT|ON|IN|NEAR|CANADA|FARM\w*|\w*LAND|HOMESTEAD|QUARTER|RANCH)\b"


def stated_acres(reading: Reading, whole: float) -> list[float]:
    text = reading.capitals
    return [
        acres
        for token, acres in reading.areas
        if not pattern(_USE_AFTER).match(text, token.end)
        and not pattern(_USE_BEFORE).search(text[max(0, token.start - 40) : token.start])
        and not (acres > whole and pattern(_HOLDING).match(text, token.end))
    ]


def named_provinces(reading: Reading) -> list[str]:
    text, named = reading.capitals, []
    for found in _PROVINCE.finditer(text):
        start, end = found.span()
        after = reading.text[end : end + 2]
        is_in_name = after[:1] == " " and after[1:].isupper() and not pattern(_OF_LAND).match(text, end)
        is_elsewhere = pattern("<elsewhere>").search(text, max(0, start - 35), start)
        if not (is_in_name or is_elsewhere or pattern(" <foreign>").match(text, end)):  # Manitoba Hydro
            named.append(str(found.lastgroup))
    return named
