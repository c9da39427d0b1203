"""A parcel of the survey as a small immutable value, and its written forms, which all read back as it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..errors import DLSError, InvalidError

# East to west. Arrays hold a meridian as its place in this list.
MERIDIANS = ("E2", "E1", "W1", "W2", "W3", "W4", "W5", "W6", "W7", "WC")
MERIDIAN_NAMES = {
    "E2": "Second Meridian East",
    "E1": "Principal Meridian",
    "W1": "Principal Meridian",
    "W2": "Second Meridian",
    "W3": "Third Meridian",
    "W4": "Fourth Meridian",
    "W5": "Fifth Meridian",
    "W6": "Sixth Meridian",
    "W7": "Seventh Meridian",
    "WC": "Coast Meridian",
}
LAST_TOWNSHIP = 144
LAST_RANGE = 34
LEVELS = ("township", "section", "quarter", "lsd")
QUARTERS = ("SE", "SW", "NE", "NW")

# East, west, south and north sides, as fractions of the whole from its SE corner.
Box = tuple[float, float, float, float]
PARTS: dict[str, Box] = {
    "SE": (0.0, 0.5, 0.0, 0.5),
    "SW": (0.5, 1.0, 0.0, 0.5),
    "NE": (0.0, 0.5, 0.5, 1.0),
    "NW": (0.5, 1.0, 0.5, 1.0),
    "N2": (0.0, 1.0, 0.5, 1.0),
    "S2": (0.0, 1.0, 0.0, 0.5),
    "E2": (0.0, 0.5, 0.0, 1.0),
    "W2": (0.5, 1.0, 0.0, 1.0),
}


def snake_place(number: int, side: int) -> tuple[int, int]:
    """The row from the south and column from the east of a section (`side` 6) or an LSD (`side` 4)."""
    row, step = divmod(number - 1, side)
    return row, side - 1 - step if row % 2 else step


def quarter_of_lsd(lsd: int) -> str:
    row, column = snake_place(lsd, 4)
    return QUARTERS[row // 2 * 2 + column // 2]


@dataclass(frozen=True)
class Parcel:
    """A township, a section, an LSD, or a part of a section or LSD. `str()` gives its canonical text.

    `parts` run smallest first, as they are written: the north half of the SW quarter is `("N2", "SW")`.
    A parcel is only a name: whether the land exists is for `locate` to say.
    """

    meridian: str
    township: int
    range: int
    section: int | None = None
    lsd: int | None = None
    parts: tuple[str, ...] = ()
    township_letter: str = ""
    range_letter: str = ""
    section_letter: str = ""

    def __post_init__(self) -> None:
        if self.meridian not in MERIDIANS:
            raise InvalidError(f"There is no meridian {self.meridian}: they are W1 to W7, WC, E1 and E2")
        for name, number, last in (
            ("township", self.township, LAST_TOWNSHIP),
            ("range", self.range, LAST_RANGE),
            ("section", self.section, 36),
            ("LSD", self.lsd, 16),
        ):
            if number is not None and not 1 <= number <= last:
                raise InvalidError(f"There is no {name} {number}: they run from 1 to {last}")
        for part in self.parts:
            if part not in PARTS:
                raise InvalidError(f"There is no part {part}: they are {', '.join(PARTS)}")
        if self.section is None and (self.lsd or self.parts):
            raise InvalidError("A quarter, half or LSD needs a section")

    def __str__(self) -> str:
        words = list(self.parts)
        if self.lsd:
            words.append(f"{self.lsd:02d}")
        if self.section:
            words.append(f"{self.section}{self.section_letter}")
        words += [f"{self.township}{self.township_letter}", f"{self.range}{self.range_letter}", self.meridian]
        return "-".join(words)

    def format(self, form: str = "canonical") -> str:
        """The parcel in a written form.

        Parameters
        ----------
        form : str
            `canonical`, `padded`, `long`, `short_legal` or `uwi`.

        Returns
        -------
        str
            Which `parse` reads back.

        Examples
        --------
        >>> Parcel("W4", 3, 7, 6).format("padded")
        '06-003-07-W4'
        """
        if form not in FORMS:
            raise DLSError(f"There is no form {form!r}: choose from {', '.join(FORMS)}")
        return _WRITERS[form](self)

    @property
    def level(self) -> str:
        """`township`, `section`, `quarter` or `lsd`, and `part` for halves and nested parts."""
        if self.section is None:
            return "township"
        if not self.parts:
            return "lsd" if self.lsd else "section"
        return "quarter" if not self.lsd and len(self.parts) == 1 and self.parts[0] in QUARTERS else "part"

    @property
    def box(self) -> Box:
        """The east, west, south and north sides, as fractions of the section from its SE corner."""
        x, y, width, height = 0.0, 0.0, 1.0, 1.0
        if self.lsd:
            row, column = snake_place(self.lsd, 4)
            x, y, width, height = column / 4, row / 4, 0.25, 0.25
        for part in reversed(self.parts):
            east, west, south, north = PARTS[part]
            x, y = x + east * width, y + south * height
            width, height = width * (west - east), height * (north - south)
        return x, x + width, y, y + height

    def parent(self) -> Parcel | None:
        """The next larger parcel.

        Returns
        -------
        Parcel or None
            An LSD's quarter, or a quarter's section. A township has none.

        Examples
        --------
        >>> str(Parcel("W4", 23, 17, 16, lsd=4).parent())
        'SW-16-23-17-W4'
        """
        if self.parts:
            return replace(self, parts=self.parts[1:])
        if self.lsd:
            return replace(self, lsd=None, parts=(quarter_of_lsd(self.lsd),))
        return replace(self, section=None, section_letter="") if self.section else None

    def children(self) -> list[Parcel]:
        """The next smaller parcels.

        Returns
        -------
        list of Parcel
            A township's sections, a quarter's LSDs, and the four quarters of anything else.

        Examples
        --------
        >>> len(Parcel("W4", 23, 17).children())
        36
        """
        if self.section is None:
            return [replace(self, section=number) for number in range(1, 37)]
        if self.level == "quarter":
            return [
                replace(self, lsd=n, parts=()) for n in range(1, 17) if quarter_of_lsd(n) == self.parts[0]
            ]
        return [replace(self, parts=(quarter, *self.parts)) for quarter in QUARTERS]


_PART_NAMES = {
    "NE": "northeast quarter",
    "NW": "northwest quarter",
    "SE": "southeast quarter",
    "SW": "southwest quarter",
    "N2": "north half",
    "S2": "south half",
    "E2": "east half",
    "W2": "west half",
}


def _padded(parcel: Parcel) -> str:
    words = list(parcel.parts)
    if parcel.lsd:
        words.append(f"{parcel.lsd:02d}")
    if parcel.section:
        words.append(f"{parcel.section:02d}{parcel.section_letter}")
    words.append(f"{parcel.township:03d}{parcel.township_letter}")
    words.append(f"{parcel.range:02d}{parcel.range_letter}")
    return "-".join([*words, parcel.meridian])


def _long(parcel: Parcel) -> str:
    within = [f"the {_PART_NAMES[part]}" for part in parcel.parts]
    if parcel.lsd:
        within.append(f"Legal Subdivision {parcel.lsd}")
    if parcel.section:
        within.append(f"Section {parcel.section}{parcel.section_letter}")
    clauses = [
        " of ".join(within),
        f"Township {parcel.township}{parcel.township_letter}",
        f"Range {parcel.range}{parcel.range_letter}",
        f"{'East' if parcel.meridian[0] == 'E' else 'West'} of the {MERIDIAN_NAMES[parcel.meridian]}",
    ]
    text = ", ".join(filter(None, clauses))
    return text[0].upper() + text[1:]


def _short_legal(parcel: Parcel) -> str:
    if parcel.meridian not in ("W4", "W5", "W6"):
        raise DLSError(f"{parcel} has no short legal: that form is Alberta's, for W4, W5 and W6")
    if parcel.level in ("township", "part") or _is_lettered(parcel):
        raise DLSError(f"{parcel} has no short legal: that form names a plain section, quarter or LSD")
    head = f"{parcel.meridian[1]};{parcel.range};{parcel.township};{parcel.section}"
    return f"{head};;{parcel.lsd}" if parcel.lsd else ";".join([head, *parcel.parts])


def _uwi(parcel: Parcel) -> str:
    if parcel.level != "lsd" or parcel.meridian == "WC" or _is_lettered(parcel):
        raise DLSError(
            f"{parcel} is not the location of a well identifier, which is a whole LSD "
            "with no lettered numbers and a numbered meridian"
        )
    return f"{parcel.lsd:02d}-{parcel.section:02d}-{parcel.township:03d}-{parcel.range:02d}{parcel.meridian}"


def _is_lettered(parcel: Parcel) -> bool:
    return bool(parcel.township_letter or parcel.range_letter or parcel.section_letter)


_WRITERS = {
    "canonical": Parcel.__str__,
    "padded": _padded,
    "long": _long,
    "short_legal": _short_legal,
    "uwi": _uwi,
}
FORMS = tuple(_WRITERS)
