"""What a text was read as: its parcels, and whatever the reader should be told."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal, Protocol

from .parcel import FORMS, Parcel


class Name(Protocol):
    """Land of another kind than a parcel. `str()` gives its canonical text."""

    @property
    def kind(self) -> str:
        """`nts`, `junction`, `address` or `lot`."""


@dataclass(frozen=True)
class Offsets:
    """A well site's distances from the boundaries of its section. Each letter is the direction travelled:
    `N 120.5 E 310.0` is 120.5 m north of the south boundary and 310 m east of the west boundary.
    """

    north_south: Literal["N", "S"]
    north_south_m: float
    east_west: Literal["E", "W"]
    east_west_m: float

    def __str__(self) -> str:
        return f"{self.north_south} {self.north_south_m:.1f} {self.east_west} {self.east_west_m:.1f}"


@dataclass(frozen=True)
class Description:
    """One or more parcels, with the `text` as it was given. `str()` gives the canonical text.

    `notes` say where the reading is coarser than the text or rests on a convention. `review` holds the
    flags of `dls_review`: it is empty if the reading can be used unseen. A text of another `kind` than `dls`
    has no `parcels`: what it names is in `others`.
    """

    parcels: tuple[Parcel, ...]
    text: str
    notes: tuple[str, ...] = ()
    offsets: Offsets | None = None
    review: tuple[str, ...] = field(default=(), compare=False, repr=False)
    others: tuple[Name, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        return " + ".join(map(str, self.parcels or self.others))

    @property
    def kind(self) -> str:
        """`dls`, or with `kinds="all"` also `nts`, `junction`, `address` or `lot`."""
        return self.others[0].kind if self.others else "dls"

    def split(self) -> list[Description]:
        """Each parcel by itself.

        Returns
        -------
        list of Description
            One for each of the `parcels`, or of the `others`.

        Examples
        --------
        >>> [str(one) for one in dls_gis.parse("NE & SW 16-23-17 W4").split()]
        ['NE-16-23-17-W4', 'SW-16-23-17-W4']
        """
        parcels = [replace(self, parcels=(parcel,)) for parcel in self.parcels]
        return parcels or [replace(self, others=(other,)) for other in self.others]

    def format(self, form: str = "canonical") -> str:
        """The parcels in a written form.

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
        >>> dls_gis.parse("LSD 4 of 6-3-7 W4").format("padded")
        '04-06-003-07-W4'
        """
        if self.others and form in FORMS:  # the other kinds are written in one way
            return str(self)
        return " + ".join(parcel.format(form) for parcel in self.parcels)
