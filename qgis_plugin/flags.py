"""The flags of `dls_review`, in words for someone who has not read the manual."""

from __future__ import annotations

from collections.abc import Iterable

from .dls_gis.legal import review
from .i18n import number, said, tr


def of_cell(cell: object) -> tuple[str, ...]:
    return review.in_order(str(cell or "").split(review.JOINT))


def short(flags: Iterable[str]) -> str:
    words = {
        review.PORTION: tr("part only"),
        review.NEARBY: tr("nearby"),
        review.UNREAD: tr("not all read"),
        review.ASSUMED: tr("a guess"),
        review.CONFLICT: tr("conflict"),
        review.SCATTERED: tr("scattered"),
        review.THEORETICAL: tr("theoretical"),
    }
    return ", ".join(words.get(flag, flag) for flag in flags)


def meanings(flags: Iterable[str]) -> str:
    return "; ".join(said(review.MEANINGS[flag]) for flag in flags)


def counts(placed: int, failed: int, flagged: int) -> str:
    """Flagged rows are among those placed."""
    words = [tr("Placed: {count}.").format(count=number(placed))]
    words += [tr("Of those, to check: {count}.").format(count=number(flagged))] * bool(flagged)
    return " ".join(words + [tr("Not placed: {count}.").format(count=number(failed))] * bool(failed))
