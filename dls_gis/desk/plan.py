"""A township plan as SVG: a letter page, at an inch to the mile."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..errors import DLSError
from ..geodesy.units import CHAIN_M, MILE_M
from ..layers.lines import ordinal
from ..legal import review
from ..legal.parcel import Parcel, snake_place
from ..survey import rectangles
from ..survey.rectangles import NORTH, SOUTH
from . import plan_elements as svg
from .plan_elements import INK, RED
from .plan_layout import Layout, Points, Section
from .plan_legend import banner, legend

if TYPE_CHECKING:
    from ..lookup.location import Location


class _Unit(NamedTuple):
    name: str
    symbol: str
    metres: float
    places: int
    scale_bar_step: int

    def number(self, metres: float) -> str:
        return f"{metres / self.metres:.{self.places}f}"

    def length(self, metres: float) -> str:
        return f"{self.number(metres)} {self.symbol}"


UNITS = {"chains": _Unit("chains", "ch", CHAIN_M, 2, 40), "metres": _Unit("metres", "m", 1, 1, 1000)}

# In pixels, at 96 to the inch
_PAGE, _FRAME, _FRAME_CORNER = 816 + 1056j, 692, 62 + 108j
_MIDDLE, _PIXELS_A_METRE = _FRAME_CORNER + _FRAME * (1 + 1j) / 2, 96 / MILE_M
_INSET_MIDDLE, _INSET = 150 + 928j, 172
_NOTES_TOP, _NOTES_END = 826, 754 + 978j
_ROAD, _MARK, _MARK_EDGE, _JOG, _GREY, _BESIDE = (
    "#d9a441",
    "#f4a79d",
    RED,
    "#1456a0",
    "#666666",
    "#efefec",
)


def plan_svg(location: Location, units: str = "chains") -> str:
    """The plan of the location's township, with the location marked. `units` is `chains` or `metres`."""
    unit = UNITS.get(units.lower().replace("meters", "metres"))
    if unit is None:
        raise DLSError(f"A plan is dimensioned in chains or metres, not in '{units}'")
    parcels = location.parcels
    if not parcels:
        raise DLSError(f"A plan is of a township, and {location.legal} is not a parcel of one")
    layout = Layout(location._model, _township_of(parcels[0]))
    marked = [parcel for parcel in parcels if parcel.section and _township_of(parcel) == layout.township]
    title = layout.township.format("long")
    frame = _FRAME_CORNER, _FRAME * (1 + 1j)
    left = 310 if marked else 62
    heading, sentences = _notes(location, layout, unit)
    words, overflow = legend(location, heading, sentences, complex(left, _NOTES_TOP), _NOTES_END)
    size = _PAGE + overflow * 1j
    page = [
        svg.element("title", title),
        svg.element("clipPath", svg.rectangle(*frame), id="plan-frame"),
        svg.rectangle(0, size, fill="white"),
        svg.text(title, 408 + 62j, 19, font_weight="bold"),
        svg.text(f"Dominion Land Survey, {layout.system.name} system", 408 + 87j, 13),
        svg.group([*_land(layout, marked), *_neighbours_names(layout)], clip_path="url(#plan-frame)"),
        svg.group(_section_numbers(layout), id="section-numbers"),
        svg.group(_dimensions(layout, unit), id="dimensions", fill=_GREY),
        svg.group(_governing_lines(layout, unit), id="lines-and-jogs", fill=_JOG),
        svg.rectangle(*frame, fill="none", stroke=INK),
        svg.group(_enlarged_section(layout, marked, unit), id="enlarged-section"),
        *words,
        svg.group(banner(location, 408 + 38j), id="review"),
        svg.group(_scale_bar(unit, complex(left, 1000 + overflow)), id="scale-bar"),
        svg.group(_north_arrow(complex(735, 996 + overflow)), id="north-arrow"),
    ]
    return svg.element(
        "svg",
        "\n".join(["", *page, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width="8.5in",
        height=f"{size.imag / 96:g}in",
        viewBox=f"0 0 {size.real:g} {size.imag:g}",
        font_family="Helvetica, Arial, sans-serif",
        fill=INK,
    )


def _township_of(parcel: Parcel) -> Parcel:
    return replace(parcel, section=None, section_letter="", lsd=None, parts=())


def _on_page(points: Points) -> Points:
    return np.asarray(_MIDDLE + points * _PIXELS_A_METRE)


def _is_in_frame(point: complex) -> bool:
    return max(abs((point - _MIDDLE).real), abs((point - _MIDDLE).imag)) < _FRAME / 2


def _land(layout: Layout, marked: Sequence[Parcel]) -> list[str]:
    def rings(sections: Sequence[Section], drawn_back: bool) -> list[Points]:
        return [
            _on_page(ring)
            for section in sections
            for ring in layout.rings(
                section.sheet, section.pieces, section.drawn_bounds() if drawn_back else None
            )
        ]

    beside = [
        section
        for sections in layout.neighbours.values()
        for section in sections
        if any(map(_is_in_frame, _on_page(layout.corners(section.sheet, section.bounds))))
    ]
    own = {section.parcel.section: section for section in layout.sections}
    mark = [
        _on_page(ring)
        for parcel in marked
        for ring in layout.rings(layout.sheet, layout.pieces_of(parcel), own[parcel.section].drawn_bounds())
    ]
    quarter_lines = [
        _on_page(line)
        for section in layout.sections
        for line in layout.dividing_lines(section, 2, section.drawn_bounds())
    ]

    townships = [
        _on_page(ring)
        for township, sections in layout.neighbours.items()
        for ring in layout.rings(sections[0].sheet, layout.pieces_of(township))
    ]
    place = partial(_number_place, layout)

    def roads(sections: Sequence[Section], colour: str) -> str:
        # Each section lays down the whole width of its roads, and the sections then cover all but the roads.
        with_roads = rings([section for section in sections if section.system_number < 4], False)
        return svg.polygons(with_roads, fill=colour, stroke=colour, stroke_width=3.6)

    return [
        svg.group([roads(beside, "#ead6ae"), roads(layout.sections, _ROAD)], id="road-allowances"),
        svg.polygons(rings(beside, True), fill=_BESIDE, stroke="#c4c4c0", stroke_width=0.5),
        svg.polygons(townships, fill="none", stroke="#8d8d88", stroke_width=0.7),
        svg.polygons(rings(layout.sections, True), fill="white", stroke=INK, stroke_width=0.8, id="sections"),
        svg.lines(quarter_lines, stroke="#aaaaaa", stroke_width=0.5, stroke_dasharray="3 3"),
        svg.group(
            [
                svg.element("circle", cx=at.real, cy=at.imag, r=room)
                for at, room in map(place, layout.sections)
            ],
            fill="white",
        ),
        svg.polygons(mark, fill=_MARK, stroke=_MARK_EDGE, stroke_width=1.5, id="parcel"),
    ]


def _neighbours_names(layout: Layout) -> list[str]:
    names = []
    for township, sections in layout.neighbours.items():
        corners = np.concatenate([layout.corners(section.sheet, section.bounds) for section in sections])
        x, y = (
            np.clip(axis * _PIXELS_A_METRE, -_FRAME / 2, _FRAME / 2) for axis in (corners.real, corners.imag)
        )
        width, height = np.ptp(x), np.ptp(y)
        if min(width, height) > 14 and max(width, height) > 90:
            at = complex(x.min() + width / 2, y.min() + height / 2)
            upward = bool(width < 90)
            if not upward and height < 90 and np.abs(y).max() == _FRAME / 2:
                at = complex(at.real, np.sign(at.imag) * (_FRAME / 2 - 11))  # clear of the jog
            names.append(svg.text(str(township), _MIDDLE + at, 11, upward=upward, fill=_GREY))
    return names


def _number_place(layout: Layout, section: Section) -> tuple[complex, int]:
    """Where a section's number goes, and the radius to keep clear for it."""
    largest = np.argmax((section.pieces[:, 1::2] - section.pieces[:, ::2]).prod(axis=1))
    north_west, _, south_east, _ = _on_page(layout.corners(section.sheet, section.pieces[largest]))
    size = south_east - north_west
    return (north_west + south_east) / 2, 11 if min(size.real, size.imag) > 45 else 7


def _section_numbers(layout: Layout) -> list[str]:
    places = [(section.parcel.section, *_number_place(layout, section)) for section in layout.sections]
    return [svg.text(str(number), at, room + 3, font_weight="bold") for number, at, room in places]


def _dimensions(layout: Layout, unit: _Unit) -> list[str]:
    """The outer side of each section round the township, without roads. A sliver has it written beyond."""
    places = [(snake_place(section.parcel.section or 1, 6), section) for section in layout.sections]
    labels = []
    # Each side: its ends among the corners, the way inward, and whether a tier or a column ends on it
    for ends, inward, axis, outermost in (
        ([0, 1], 1j, 0, max),
        ([1, 2], -1, 1, min),
        ([2, 3], -1j, 0, min),
        ([3, 0], 1, 1, max),
    ):
        for file in sorted({place[1 - axis] for place, _ in places}):
            _, section = outermost((p for p in places if p[0][1 - axis] == file), key=lambda p: p[0][axis])
            corners = layout.corners(section.sheet, section.bounds)
            start, end = corners[ends]
            size = (corners[2] - corners[0]) * _PIXELS_A_METRE
            if len(section.pieces) == 1:
                offset = 10 if min(size.real, size.imag) > 45 else -11
                at = _on_page((start + end) / 2) + inward * offset
                labels.append(svg.text(unit.number(abs(end - start)), complex(at), 9, upward=axis == 1))
    return labels


def _governing_lines(layout: Layout, unit: _Unit) -> list[str]:
    corners = _on_page(np.concatenate([layout.corners(s.sheet, s.bounds) for s in layout.sections]))
    marks = []
    for side, outward, edge in ((NORTH, -1j, corners.imag.min()), (SOUTH, 1j, corners.imag.max())):
        taken = []
        for jog in layout.jogs(side):
            ends = _on_page(np.array([jog.corner, jog.across]))
            if all(map(_is_in_frame, ends)):
                level = ends.real + 1j * ends[0].imag + outward * 13
                ticks = [[end, at + outward * 4] for end, at in zip(ends, level)]
                marks.append(svg.lines([level, *ticks], stroke=_JOG, stroke_width=1.2))
                words = f"jog {unit.length(abs((jog.corner - jog.across).real))}"
                marks.append(svg.text(words, level.mean() + outward * 11, 11, font_weight="bold"))
                taken.append(level.real.mean())
        line = layout.governing_line(side)
        if line:
            clear = [
                x for x in _MIDDLE.real + np.array([0, -130, 130]) if all(abs(x - t) > 115 for t in taken)
            ]
            at = complex([*clear, _MIDDLE.real - 250][0], edge) + outward * 24
            marks.append(svg.text(f"{ordinal(line[1])} {line[0]} line", at, 11, font_style="italic"))
    return marks


def _enlarged_section(layout: Layout, marked: Sequence[Parcel], unit: _Unit) -> list[str]:
    """The first marked section with its legal subdivisions, and the sides of the parcel if it is alone."""
    if not marked:
        return []
    number = marked[0].section
    section = next(section for section in layout.sections if section.parcel.section == number)
    middle = layout.corners(section.sheet, section.bounds).mean()

    def enlarged(points: Points) -> Points:
        return np.asarray(_INSET_MIDDLE + (points - middle) * _INSET / MILE_M)

    within = [layout.pieces_of(parcel) for parcel in marked if parcel.section == number]
    mark = [ring for pieces in within for ring in layout.rings(section.sheet, pieces)]
    drawing = [
        svg.polygons(map(enlarged, layout.rings(section.sheet, section.pieces)), fill="white", stroke=INK),
        svg.polygons(map(enlarged, mark), fill=_MARK, stroke=_MARK_EDGE, stroke_width=1.5),
        svg.lines(
            map(enlarged, layout.dividing_lines(section, 4, section.bounds)),
            stroke="#bbbbbb",
            stroke_width=0.5,
        ),
        svg.lines(
            map(enlarged, layout.dividing_lines(section, 2, section.bounds)), stroke=_GREY, stroke_width=0.7
        ),
        svg.text(f"Section {number} and its LSDs", _INSET_MIDDLE + 1j * (_INSET / 2 + 12), 10),
    ]
    quarter = (section.uncut[1::2] - section.uncut[::2]) / 4
    for lsd in range(1, 17):
        south_east = section.uncut[::2] + quarter * snake_place(lsd, 4)[::-1]
        land = rectangles.intersect(
            section.pieces, np.column_stack([south_east, south_east + quarter]).ravel()
        )
        for piece in land[rectangles.wider_than(land, 5)][:1]:
            at = enlarged(layout.corners(section.sheet, piece)).mean()
            drawing.append(svg.text(f"{lsd:02d}", at, 9, fill=_GREY))
    if len(mark) == 1 and len(mark[0]) == 4:
        north_west, north_east, south_east, _ = mark[0]
        page, outline = enlarged(mark[0]), enlarged(layout.corners(section.sheet, section.bounds))
        above = complex(page[:2].real.mean(), outline.imag.min() - 9)
        beside = complex(outline.real.max() + 10, page[1:3].imag.mean())
        drawing += [
            svg.text(unit.length(abs(north_east - north_west)), above, 10, fill=_MARK_EDGE),
            svg.text(unit.length(abs(south_east - north_east)), beside, 10, upward=True, fill=_MARK_EDGE),
        ]
    return drawing


def _notes(location: Location, layout: Layout, unit: _Unit) -> tuple[str, list[str]]:
    """The heading under the plan, and the sentences on its figures."""
    here = [str(parcel) for parcel in location.parcels if _township_of(parcel) == layout.township]
    elsewhere = len(location.parcels) - len(here)
    heading = " + ".join(here)
    heading = heading if len(heading) < 40 else f"{here[0]} and {len(here) - 1} more"
    area = f"{location.area_ha:,.2f} ha ({location.area_acres:,.2f} acres)"
    if elsewhere:
        area += f" in all, with {elsewhere} more in other townships, not marked"
    for flag, word in ((review.PORTION, "Part of"), (review.NEARBY, "Near")):
        if flag in location.review:
            heading, area = f"{word} {heading}", f"The whole, not the land described, is {area}"
            break
    road = layout.system.road_chains * CHAIN_M
    sentences = [
        f"{area}.",
        f"Dimensions are in {unit.name}, without roads.",
        f"Road allowances (brown) are {unit.length(road)} wide, and are drawn wider."
        if road
        else "This system has no road allowances.",
    ]
    for side, name in ((NORTH, "north"), (SOUTH, "south")):
        jogs = [f"{unit.length(abs((j.corner - j.across).real))} at the {j.side}" for j in layout.jogs(side)]
        if jogs:
            sentences.append(f"The jog on the {name} side is {' and '.join(jogs)}.")
    source = (
        "the theory of the 1908 Supplement"
        if layout.model.datum == "1908"
        else f"a model of the survey, good here to {location.accuracy_m:,.0f} m"
    )
    sentences.append(f"Computed by dls-gis from {source}. This is not a plan of survey.")
    return heading, sentences


def _scale_bar(unit: _Unit, start: complex) -> list[str]:
    step = unit.scale_bar_step * unit.metres * _PIXELS_A_METRE
    return [
        *(
            svg.rectangle(start + n * step, step + 5j, fill=(INK, "white")[n % 2], stroke=INK)
            for n in range(4)
        ),
        *(svg.text(str(n * unit.scale_bar_step), start + n * step - 9j, 10) for n in (0, 2, 4)),
        svg.text(unit.name, start + 4 * step + 8 + 2.5j, 10, "start"),
        svg.text("Scale 1:63,360, one inch to the mile, when printed at full size", start + 22j, 10, "start"),
    ]


def _north_arrow(tip: complex) -> list[str]:
    return [
        svg.text("N", tip - 11j, 14, font_weight="bold"),
        svg.polygons([[tip, tip - 7 + 30j, tip + 23j]], fill=INK, stroke=INK),
        svg.polygons([[tip, tip + 7 + 30j, tip + 23j]], fill="white", stroke=INK),
    ]
