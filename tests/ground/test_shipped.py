"""The shipped table against real positions, and against what the geometry needs of it."""

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

import dls_gis
from dls_gis.errors import DLSError
from dls_gis.ground.model import load, shipped
from dls_gis.ground.table import USED_SHEETS
from dls_gis.legal.parcel import MERIDIANS, Parcel
from dls_gis.legal.read import parse
from dls_gis.lookup.locating import locate_parcels
from dls_gis.survey import sheets
from dls_gis.survey.land import SectionSquares, all_cells
from dls_gis.survey.parcels import Parcels

GEOD = pyproj.Geod(ellps="GRS80")


def parcels_of(texts):
    return Parcels.of(parse(text).parcels[0] for text in texts)


def misses_m(parcels, lon, lat, model="ground"):
    found = locate_parcels(load(model), parcels)
    assert found.exists.all()
    return GEOD.inv(found.lon, found.lat, np.asarray(lon), np.asarray(lat))[2], found.accuracy_m


@pytest.fixture(scope="module")
def sections(shared):
    frame = geopandas.read_file(shared / "ground" / "sheet-82i-south.zip", layer="82I_SEC")
    centres = shapely.get_coordinates(shapely.centroid(frame.geometry.to_numpy()))
    return Parcels.of(Parcel("W4", row.TWP, row.RGE, row.SEC) for row in frame.itertuples()), *centres.T


def test_alberta_sections_that_the_fit_never_saw(sections):
    misses, accuracy = misses_m(*sections)
    assert np.median(misses) < 2.5
    assert np.percentile(misses, 95) < 9
    assert 0.94 < np.mean(misses <= accuracy) < 0.99
    assert np.median(accuracy) < 12


def test_the_theory_is_as_far_out_as_it_says(sections):
    misses, accuracy = misses_m(*sections, model="1908")
    assert np.mean(misses <= accuracy) > 0.95
    assert np.median(accuracy / misses) < 1.2


def test_manitoba_quarters(shared):
    rows = pd.read_csv(shared / "ground" / "manitoba-quarters.csv")
    misses, accuracy = misses_m(parcels_of(rows["legal"]), rows["lon"], rows["lat"])
    assert np.median(misses) < 10
    assert np.mean(misses <= accuracy) > 0.95
    assert np.median(accuracy) < 60


def test_every_township_of_alberta_exists_where_the_province_puts_it(shared):
    rows = pd.read_csv(shared / "ground" / "alberta-townships.csv")
    townships = Parcels.of(Parcel(row.meridian, row.township, row.range) for row in rows.itertuples())
    assert (load("ground").land.pieces(townships).counts > 0).all()
    inner = rows[rows.duplicated(["meridian", "township"], keep="last")]
    lon = inner.east_lon - 2 * inner.column_pitch_deg - inner.section_width_deg / 2
    lat = inner.south_lat + 2 * inner.tier_pitch_deg + inner.section_height_deg / 2
    fifteens = Parcels.of(Parcel(row.meridian, row.township, row.range, 15) for row in inner.itertuples())
    assert np.percentile(misses_m(fifteens, lon, lat)[0], 95) < 15


def test_the_last_ranges_fall_to_meet_the_second_meridian(shared):
    """Facilities that report the centre of their LSD, which no fit sees."""
    rows = pd.read_csv(shared / "ground" / "npri-facilities.csv").query("province == 'SK' and lon > -102.01")
    found = dls_gis.geocode(rows["land_survey"]).join(rows)
    found = found[found["dls_legal"].str.fullmatch(r"\d\d-\d+-[3-6]-34-W1", na=False)]
    misses = GEOD.inv(*found[["dls_lon", "dls_lat", "lon", "lat"]].to_numpy().T)[2]
    assert np.count_nonzero(misses < 30) >= 3


def test_salmon_arms_limits_follow_the_railway_belts_township_lines(shared):
    towns = geopandas.read_parquet(shared / "ground" / "railway-belt-municipalities.parquet")
    limits = towns.set_index("name").to_crs(3005).boundary["Salmon Arm"]
    corner = dls_gis.locate("20-10-W6").corner("NW")
    assert (
        limits.distance(geopandas.points_from_xy([corner.lon], [corner.lat], crs=4269).to_crs(3005)[0]) < 30
    )


def test_no_band_of_saskatchewan_is_on_the_wrong_lines(shared):
    """Many reported positions are rough, but in each band some are the very centre of their LSD."""
    rows = pd.read_csv(shared / "ground" / "npri-facilities.csv").query("province == 'SK'")
    named = {}
    for index, text in rows["land_survey"].items():
        try:
            parcel = parse(text).parcels[0]
        except DLSError:
            continue
        if parcel.lsd:
            named[index] = parcel
    found, rows = locate_parcels(load("ground"), Parcels.of(named.values())), rows.loc[list(named)]
    misses = pd.Series(GEOD.inv(found.lon, found.lat, rows["lon"].to_numpy(), rows["lat"].to_numpy())[2])
    bands = misses.groupby(found.pieces.sheet).agg(["count", "min"]).query("count >= 10")
    assert len(bands) >= 8
    assert bands["min"].max() < 30


@pytest.mark.parametrize(
    ("text", "least_m", "greatest_m", "theoretical"),
    [
        ("16-110-10-W5", 3, 25, False),
        ("16-20-10-W3", 8, 60, False),
        ("16-10-15-W1", 15, 150, False),
        ("16-78-15-W6", 50, 150, False),
        ("16-110-15-W2", 200, 900, True),
        ("16-115-15-W1", 200, 900, True),
        ("16-20-17-W6", 50, 150, False),
        ("16-9-26-W6", 200, 900, True),
        ("16-50-10-E2", 300, 2000, True),
        ("16-140-10-W5", 200, 900, True),
    ],
)
def test_accuracy_follows_the_control(text, least_m, greatest_m, theoretical):
    cells = SectionSquares(parcels_of([text]).places()[2], np.array([3]), np.array([2]))
    assert least_m <= load("ground").accuracy_m(cells)[0] <= greatest_m
    assert load("ground").is_theoretical(cells)[0] == theoretical


@pytest.mark.parametrize(
    ("meridian", "last_township", "typically_m"),
    [("W4", 126, 12), ("W3", 55, 36), ("W2", 50, 42), ("W1", 26, 100)],
)
def test_accuracy_is_not_padded_where_land_is_farmed(meridian, last_township, typically_m):
    numbers = [(township, range_) for township in range(1, last_township) for range_ in range(1, 24)]
    found = locate_parcels(load("ground"), Parcels.of(Parcel(meridian, *at, 16) for at in numbers))
    assert np.nanpercentile(found.accuracy_m, 75) < typically_m


def test_no_position_is_very_unsure_without_a_flag():
    table = shipped().table
    assert table.accuracy_m[~table.theoretical].max() <= 200


def test_sheets_meet(check_seams):
    check_seams(load("ground"))


def test_offsets_are_sane_and_gentle_at_every_corner():
    corners = shipped().table.corners[USED_SHEETS]
    metres = corners.real * 72_000 + 1j * corners.imag * 111_250
    assert np.abs(metres).max() < 1000
    assert max(np.abs(np.diff(metres, axis=axis)).max() for axis in (1, 2)) < 0.05 * 9700


def test_patches_leave_no_step_between_townships():
    placement = load("ground").land.placement
    sheet, row, slot = np.unravel_index(np.flatnonzero(sheets.SYSTEM), (sheets.SHEETS, 4, sheets.SLOTS))
    east, south = slot * 6 * sheets.PITCH[sheet], sheets.SOUTH[sheet] + row * sheets.DEPTH[sheet]
    for x, y, dx, dy in (
        (east, south + 81, 1e-7, 0),
        (east, south + 403, 1e-7, 0),
        (east + 200, south, 0, 1e-7),
    ):
        before, after = (placement.forward(sheet, x + way * dx, y + way * dy) for way in (-1, 1))
        assert np.abs(np.subtract(before, after)).max() < 1e-9


def lettered(model):
    """The area of each lettered township, in sections."""
    land = load(model).land
    cells = all_cells(np.flatnonzero(land.near_older & (sheets.SYSTEM > 0)))
    row, letter, sides = land.windows(cells)
    sheet, township = cells.sheet[row], cells.township[row]
    meridian = sheets.MERIDIAN[sheet]
    names = [
        np.array(MERIDIANS)[meridian],
        sheets.FIRST_TOWNSHIP[sheet] + township // sheets.SLOTS % 4,
        sheets.range_of(meridian, township % sheets.SLOTS),
        letter,
    ]
    areas = pd.Series(np.prod(sides[:, 1::2] - sides[:, ::2], axis=1) / 6400).groupby(names).sum()
    return areas.drop(0, level=3)


def test_lettered_townships_are_those_of_the_theory():
    theory, ground = lettered("1908").align(lettered("ground"), fill_value=0)
    assert (ground[theory > 2] > 0).all()
    assert (theory[ground > 2] > 0).all()
    assert (theory - ground).abs().max() < 3
