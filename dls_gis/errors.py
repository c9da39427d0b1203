"""The one family of errors. Every message names the cause and the way out."""

from __future__ import annotations


class DLSError(ValueError):
    """Anything that dls-gis refuses. `status` is the word that a batch puts in `dls_status`."""

    status = "invalid"


class EmptyError(DLSError):
    """There is nothing to read."""

    status = "empty"


class AmbiguousError(DLSError):
    """The text has several readings, which the message names.

    Where each is a place, as of a road whose meridian is not given, `candidates` are their canonical texts.
    """

    status = "ambiguous"
    # For each reading, a span of the cleaned text and the words there that would leave no doubt
    _edits: tuple[tuple[int, int, str], ...] = ()

    def __init__(self, *args: object, candidates: tuple[str, ...] = ()) -> None:
        super().__init__(*args)
        self.candidates = candidates


class IncompleteError(DLSError):
    """The text lacks a part, such as the meridian."""

    status = "incomplete"


class InvalidError(DLSError):
    """There is no such parcel."""


class NotDLSError(DLSError):
    """The text is something other than a Dominion Land Survey description."""

    status = "not_dls"


class OutsideError(DLSError):
    """The point lies beyond the survey."""

    status = "outside"


class ModelError(DLSError):
    """The model is unknown, damaged, or from a newer release."""


class FileError(DLSError):
    """A file cannot be read or written."""
