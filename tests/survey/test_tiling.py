"""Parcels and roads fill the plane, and the inverse undoes the forward, in theory and on the ground."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import dls_gis
from dls_gis.ground import borders
from dls_gis.legal.parcel import MERIDIANS

pytestmark = pytest.mark.parametrize("model", ["1908", "ground"])

SQUARE_METRES = 111_000 * 70_000
# Longitude and latitude of a box's SW corner, and its size in degrees
SEAMS = {
    "correction line": (-112.5, 50.88, 0.2),
    "correction line at the Fifth Meridian": (-114.1, 50.85, 0.2),
    "far north at the Sixth Meridian": (-118.15, 59.55, 0.25),
    "Principal Meridian": (-97.6, 49.45, 0.25),
    "Principal Meridian at the first system's limit": (-97.6, 51.2, 0.25),
    "first system at the Second Meridian": (-102.1, 49.1, 0.2),
    "19A at the Second Meridian": (-102.1, 50.5, 0.2),
    "second system's north side at the Second Meridian": (-102.1, 51.55, 0.2),
    "second system's corner in Township 2": (-103.15, 49.1, 0.2),
    "19A and Range 13": (-103.75, 50.5, 0.2),
    "23A": (-103.78, 50.85, 0.2),
    "27A": (-103.8, 51.2, 0.25),
    "27A's west end": (-104.35, 51.2, 0.2),
    "29A, south": (-101.55, 51.22, 0.2),
    "29A, north": (-101.55, 51.55, 0.2),
    "east of the Principal, Township 10": (-96.2, 49.8, 0.2),
    "east of the Principal, 15A": (-96.2, 50.15, 0.2),
    "east of the Principal, Township 19": (-96.6, 50.52, 0.6),
    "first system at the Second Meridian East": (-94.1, 49.78, 0.2),
    "Second Meridian East": (-94.1, 56.4, 0.25),
    "Prince Albert, east": (-105.4, 52.7, 0.6),
    "Prince Albert, west": (-106.5, 52.55, 0.7),
    "Railway Belt's east end": (-116.6, 51.15, 0.35),
    "Railway Belt at the Sixth Meridian": (-118.15, 50.8, 0.6),
    "Seventh Meridian": (-122.15, 49.1, 0.3),
    "Seventh Meridian in the north": (-122.15, 56.05, 0.3),
    "Coast Meridian": (-122.9, 49.1, 0.25),
}


def random_parcels(count, seed):
    random = np.random.default_rng(seed)
    parts = ["", "NE-", "SW-", "N2-", "W2-", "N2-SW-", "NE-04-", *(f"{lsd:02d}-" for lsd in range(1, 17))]
    # Half of them in the south, where the systems meet
    townships = np.where(
        random.random(count) < 0.5, random.integers(1, 50, count), random.integers(1, 145, count)
    )
    columns = (
        random.choice(parts, count),
        random.integers(1, 37, count),
        townships,
        random.integers(1, 35, count),
    )
    return [f"{p}{s}-{t}-{r}-{m}" for p, s, t, r, m in zip(*columns, random.choice(MERIDIANS, count))]


def in_survey(model, lon, lat):
    """The theory knows no borders, but the ground refuses a point that the survey never reached."""
    return (model == "1908") | (borders.surveyed(np.asarray(lon), np.asarray(lat)) != borders.NEVER)


@pytest.fixture(scope="module")
def townships():
    return {model: dls_gis.grid("township", meridian=MERIDIANS, model=model) for model in ("1908", "ground")}


@pytest.mark.parametrize("seam", SEAMS)
def test_sections_and_roads_neither_overlap_nor_leave_gaps(model, seam):
    west, south, size = SEAMS[seam]
    bbox = (west, south, west + size, south + size)
    sections, roads = (
        dls_gis.grid(layer, bbox=bbox, model=model) for layer in ("section", "road_allowances")
    )
    shapes = np.concatenate([sections.geometry.to_numpy(), roads.geometry.to_numpy()])
    assert shapely.is_valid(shapes).all()
    window = shapely.box(*bbox)
    clipped = shapely.intersection(shapes, window)
    covered = shapely.union_all(clipped, grid_size=1e-11).area
    # Square metres, in hundreds of square kilometres
    assert (window.area - covered) * SQUARE_METRES < 50 * (size / 0.2) ** 2, "gaps"
    assert (shapely.area(clipped).sum() - covered) * SQUARE_METRES < 50 * (size / 0.2) ** 2, "overlaps"

    # The inverse agrees with the polygons, most of all in and beside the roads.
    random = np.random.default_rng(1)
    vertices = shapely.get_coordinates(shapely.segmentize(clipped, 0.005))
    points = shapely.points(random.choice(vertices, 4000) + random.normal(0, 0.0003, (4000, 2)))
    points = points[shapely.contains(window, points)]
    points = np.delete(points, sections.boundary.sindex.query(points, "dwithin", distance=1e-8)[0])
    points = points[in_survey(model, *shapely.get_coordinates(points).T)]
    found = dls_gis.reverse_geocode(gpd.GeoSeries(points, crs=sections.crs), "section", model=model)
    assert (found.dls_status == "ok").all()
    on_road = found.dls_note.str.contains("road allowance").to_numpy()
    point, section = sections.sindex.query(points, "within")
    assert found.dls_legal.iloc[point].tolist() == sections.legal.iloc[section].tolist()
    assert np.flatnonzero(~on_road).tolist() == sorted(point)
    beside = dls_gis.geocode(found.dls_legal[on_road], "polygon", model=model).geometry.to_numpy()
    assert shapely.distance(beside, points[on_road]).max(initial=0) < 0.001


def test_a_parcels_centre_gives_that_parcel_back(model):
    found = dls_gis.geocode(random_parcels(12_000, seed=2), model=model)
    found = found[(found.dls_status == "ok") & in_survey(model, found.dls_lon, found.dls_lat)]
    assert len(found) > 4000
    back = dls_gis.reverse_geocode(found, model=model)
    assert not back.dls_note.str.contains("road allowance").any()
    for text, lsd_text in zip(found.dls_legal, back.dls_legal):
        parcel, lsd = dls_gis.parse(text).parcels[0], dls_gis.parse(lsd_text).parcels[0]
        assert text.split("-")[-4:] == lsd_text.split("-")[-4:]
        (east, west, south, north), cell = parcel.box, lsd.box
        assert cell[0] < west and cell[1] > east and cell[2] < north and cell[3] > south, text


def test_every_townships_centre_gives_it_back(model, townships):
    legal = townships[model].legal.drop_duplicates()
    legal = pd.concat([legal[legal.str.contains("A")], legal.sample(3000, random_state=3)], ignore_index=True)
    centres = dls_gis.geocode(legal, model=model)
    reached = in_survey(model, centres.dls_lon, centres.dls_lat)
    back = dls_gis.reverse_geocode(centres[reached], "township", model=model)
    assert back.dls_legal.tolist() == legal[reached].tolist()


def test_townships_are_valid_and_apart(model, townships):
    frame = townships[model]
    assert frame.is_valid.all()
    assert frame.exterior.is_ccw.all()
    first, second = frame.sindex.query(frame.geometry, "overlaps")
    shared = shapely.intersection(frame.geometry.to_numpy()[first], frame.geometry.to_numpy()[second])
    assert shapely.area(shared).max(initial=0) * SQUARE_METRES < 20


@pytest.mark.parametrize(
    "seam", ["23A", "29A, south", "first system at the Second Meridian", "Seventh Meridian"]
)
def test_children_tile_their_parent(model, seam):
    west, south, size = SEAMS[seam]
    bbox = (west - 0.2, south - 0.1, west + size + 0.2, south + size + 0.1)
    layers = [
        dls_gis.grid(level, bbox=bbox, model=model) for level in ("township", "section", "quarter", "lsd")
    ]
    for parents, children in zip(layers, layers[1:]):
        whole = parents.dissolve("legal").geometry
        whole = whole[whole.within(shapely.box(*bbox))]
        parent_of = [str(dls_gis.parse(legal).parcels[0].parent()) for legal in children.legal]
        children = children.assign(parent=parent_of)[pd.Series(parent_of).isin(whole.index)]
        own = whole[children.parent].to_numpy()
        assert len(set(children.parent)) == len(whole) > 0
        assert shapely.area(shapely.difference(children.geometry.to_numpy(), own)).max() * SQUARE_METRES < 0.5
        sums = pd.Series(shapely.area(children.geometry.to_numpy())).groupby(children.parent.to_numpy()).sum()
        left = (pd.Series(shapely.area(whole.to_numpy()), whole.index) - sums) * SQUARE_METRES
        if parents is layers[0]:  # a township keeps its inner roads: 7.5 chains each way at most
            assert left.between(-5, 2 * 7.5 * 489 * 405).all()
        else:
            assert left.abs().max() < 0.5


def test_one_value_and_an_array_agree(model):
    texts = [*random_parcels(120, seed=4), "3-19A-5-W2", "23-29-W4", "36-28-29A-W1", "23-17-W4"]
    points, polygons = (dls_gis.geocode(texts, geometry, model=model) for geometry in ("point", "polygon"))
    back = dls_gis.reverse_geocode(points, model=model)
    for row, text in enumerate(texts):
        result = points.iloc[row]
        if result.dls_status != "ok":
            with pytest.raises(dls_gis.DLSError) as refusal:
                dls_gis.locate(text, model=model)
            assert (refusal.value.status, str(refusal.value)) == (result.dls_status, result.dls_note)
            continue
        here = dls_gis.locate(text, model=model)
        assert (here.lat, here.lon, here.accuracy_m) == pytest.approx(
            (result.dls_lat, result.dls_lon, result.dls_acc_m), abs=1e-10, rel=0
        )
        assert "; ".join(here.notes) == result.dls_note
        assert here.geometry.hausdorff_distance(polygons.geometry[row]) < 1e-10
        if not in_survey(model, [here.lon], [here.lat])[0]:
            assert back.dls_status[row] == "outside"
            continue
        place = dls_gis.describe(lat=here.lat, lon=here.lon, model=model)
        assert (place.legal, "; ".join(place.notes)) == (back.dls_legal[row], back.dls_note[row])


def test_every_point_in_the_survey_has_a_parcel(model):
    random = np.random.default_rng(5)
    lon, lat = random.uniform(-123.5, -90, 100_000), random.uniform(49.01, 61.55, 100_000)
    lon, lat = np.array([lon, lat])[:, in_survey(model, lon, lat)]
    assert len(lon) > 70_000
    found = dls_gis.reverse_geocode(gpd.GeoSeries.from_xy(lon, lat, crs=4269), model=model)
    assert (found.dls_status == "ok").all()
    centres = dls_gis.geocode(found.dls_legal[:20_000], model=model)
    assert (centres.dls_status == "ok").all()
    assert np.abs(centres.dls_lat - lat[:20_000]).max() < 0.0025
    assert np.abs(centres.dls_lon - lon[:20_000]).max() < 0.005
