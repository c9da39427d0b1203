"""The area and the province that a text gives for its land, as against a crop's or a person's."""

from __future__ import annotations

import re

from .model import Reading
from .vocabulary import pattern

_USE_AFTER = r"\.? \(?(?:(?:OF|IN|UNDER|ARE|WERE|IS|EN|DE|GOOD|NOW) ){0,2}<use>"  # 40 acres in hay
_USE_BEFORE = r"(?:<use>|INCLUD\w+)(?: (?:AREA|OF|ABOUT|APPROX\w*\.?|ON|AN?))*:? ?$"  # cultivated: 120 acres
_HOLDING = r"\.? (?:\w+ )?(?:FARM|RANCH|OPERATION|PACKAGE|BLOCK|HOLDING|ESTATE)"  # a 2,400 acre ranch
# Not in a name such as Fort Saskatchewan or Manitoba Hydro, nor in a postal address.
_PROVINCE = re.compile(
    r"(?<!FORT )(?<!FT )(?<!FT\. )(?<!LAKE )(?<![A-Z]\.)\b(?:(?P<AB>ALBERTA|ALTA|AB)|(?P<BC>BRITISH COLUMBIA"
    r"|B\.?C)|(?P<SK>SASKATCHEWAN|SASK|SK)|(?P<MB>MANITOBA|MAN(?=\.)(?<=, MAN)|MB))(?![-']?\w| \d{3}| &"
    r"|\.?,? [RSTV]\d[A-Z]| (?!(?:[NS][EW]?|[EW]|SEC\w*|LSD|PT|AT|ON|IN|NEAR|CANADA|FARM\w*|LAND)\b)[A-Z])"
)


def stated_acres(reading: Reading, whole: float) -> list[float]:
    text = reading.capitals
    return [
        acres
        for token, acres in reading.areas
        if not pattern(_USE_AFTER).match(text, token.end)
        and not pattern(_USE_BEFORE).search(text[max(0, token.start - 40) : token.start])
        and not (acres > whole and pattern(_HOLDING).match(text, token.end))
    ]


def named_provinces(capitals: str) -> list[str]:
    return [
        str(found.lastgroup)
        for found in _PROVINCE.finditer(capitals)
        if not pattern("<elsewhere>").search(capitals, max(0, found.start() - 35), found.start())
    ]
