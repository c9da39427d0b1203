import json
import subprocess
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main
from dls_gis.ground.model import load

SAMPLE = Path(__file__).parents[2] / "sample_data" / "corners.csv"
GEOD = pyproj.Geod(ellps="GRS80")
# What the made-up surveys add to the shipped positions: about 21 m east and 22 m south
SHIFT = np.array([0.0003, -0.0002])
QUARTERS = ("NE", "NW", "SE", "SW")


@pytest.fixture
def calibrate(tmp_path):
    """Runs the command on a file or frame. The result has the path of the `model`."""

    def run(source, *options, name="survey.gpkg"):
        if isinstance(source, pd.DataFrame):
            frame, source = source, tmp_path / name
            frame.to_csv(source, index=False) if name.endswith(".csv") else frame.to_file(source)
        model = tmp_path / "mine.dlsmodel"
        result = CliRunner().invoke(main, ["calibrate", str(source), "-o", str(model), *options])
        assert result.exception is None or isinstance(result.exception, SystemExit), result.exception
        result.model = model
        return result

    return run


def sections(township="23-17-W4"):
    return [f"{number}-{township}" for number in range(1, 37)]


def survey(texts, geometry="polygon"):
    shapes = dls_gis.geocode(texts, geometry=geometry).geometry.translate(*SHIFT)
    return geopandas.GeoDataFrame({"legal": texts}, geometry=shapes)


def misses_m(model, frame):
    found = dls_gis.geocode(list(frame["legal"]), model=model)
    real = shapely.get_coordinates(shapely.centroid(frame.geometry.to_numpy()))
    return GEOD.inv(found["dls_lon"].to_numpy(), found["dls_lat"].to_numpy(), *real.T)[2], found["dls_acc_m"]


def assert_follows(result, texts, within_m=0.5):
    assert result.exit_code == 0, result.stderr
    assert misses_m(result.model, survey(texts, "point"))[0].max() < within_m


@pytest.fixture(scope="module")
def real_sections(shared):
    frame = geopandas.read_file(shared / "ground" / "sheet-82i-south.zip", layer="82I_SEC")
    return frame.assign(legal=[f"{row.SEC}-{row.TWP}-{row.RGE}-W4" for row in frame.itertuples()])


def test_reproduces_albertas_sections_from_the_zip_as_published(calibrate, shared, real_sections):
    result = calibrate(shared / "ground" / "sheet-82i-south.zip")
    assert "Fitted to 3,072 shapes in 90 townships" in result.stdout
    assert "7,680 road allowances" in result.stdout
    misses, accuracy = misses_m(result.model, real_sections)
    assert np.percentile(misses, 99) < 1
    assert np.mean(misses <= accuracy) > 0.95
    assert accuracy.median() < 3


@pytest.mark.parametrize("shown", ["RGE % 3 == 0", "SEC == 36", "TWP == 15 and SEC < 7"])
def test_accuracy_is_honest_beside_and_between_real_sections(calibrate, real_sections, shown):
    given = real_sections.query(shown)
    misses, accuracy = misses_m(calibrate(given.drop(columns="legal")).model, real_sections.drop(given.index))
    assert np.mean(misses <= accuracy) > 0.93
    assert accuracy.median() < 12


def test_the_sample_fits_and_the_model_works_in_other_commands(calibrate):
    result = calibrate(SAMPLE, "--credit", "Posts by the county.")
    assert "corners, this model" in result.stdout
    located = CliRunner().invoke(main, ["locate", "16-23-17-W4", "--json", "--model", str(result.model)])
    corners = json.loads(located.stdout)["corners"]
    for row in pd.read_csv(SAMPLE).query("legal == '16-23-17-W4'").itertuples():
        assert GEOD.inv(row.lon, row.lat, corners[row.corner]["lon"], corners[row.corner]["lat"])[2] < 1
    assert load(result.model).credits == ("Posts by the county.", *load("ground").credits)


def test_the_shipped_model_stays_in_force_outside(calibrate):
    model = calibrate(survey(sections())).model
    outside = ["16-23-19-W4", "16-25-17-W4", "16-21-17-W4", "16-23-17-W5", "NE-1-10-10-W1", "1-110-10-W2"]
    pd.testing.assert_frame_equal(dls_gis.geocode(outside, model=model), dls_gis.geocode(outside))
    # If the file is right, its neighbours are probably out by as much.
    misses, accuracy = misses_m(model, survey(sections("23-18-W4") + sections("24-17-W4"), "point"))
    assert (misses <= accuracy).all()


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:26912", "EPSG:3400", "EPSG:4267", "EPSG:26712"])
def test_any_coordinate_system(calibrate, crs):
    frame = survey(sections())
    if "NAD27" in pyproj.CRS(crs).name:
        shapes = dls_gis.geocode(sections(), geometry="polygon", crs="EPSG:4267").geometry
        frame = frame.set_geometry(shapes.translate(*SHIFT))
    assert_follows(calibrate(frame.to_crs(crs)), sections())


@pytest.mark.parametrize(
    ("township", "names", "meridian"),
    [
        ("23-17-W4", ("QS", "SEC", "TWP", "RGE", "M"), 4),
        ("20-10-W3", ("QSECT", "PSECT", "PTWP", "PRGE", "PMER"), "3"),
        ("10-15-W1", ("QUARTER", "SECTION", "TOWNSHIP", "RANGE", "MERIDIAN"), "W1"),
        ("5-6-E1", ("QUARTER", "SECTION", "TOWNSHIP", "RANGE", "MERIDIAN"), "E1"),
    ],
)
def test_quarters_with_each_provinces_field_names(calibrate, township, names, meridian):
    texts = [f"{quarter}-{section}" for section in sections(township) for quarter in QUARTERS]
    columns = pd.DataFrame([[*text.split("-")[:4], meridian] for text in texts], columns=names)
    frame = geopandas.GeoDataFrame(columns, geometry=survey(texts).geometry)
    assert_follows(calibrate(frame, name="survey.shp"), texts)


def test_lsds_under_other_names_and_with_no_meridian(calibrate):
    texts = [f"{lsd}-{section}" for section in sections()[:8] for lsd in range(1, 17)]
    columns = pd.DataFrame([text.split("-")[:4] for text in texts], columns=list("abcd"))
    frame = geopandas.GeoDataFrame(columns, geometry=survey(texts).geometry)
    refused = calibrate(frame)
    assert refused.exit_code == 1
    assert "--part" in refused.stderr
    parts = [f"--part={part}" for part in ("lsd=a", "section=b", "township=c", "range=d")]
    assert "meridian" in calibrate(frame, *parts).stderr
    assert_follows(calibrate(frame, *parts, "--meridian", "W4"), texts)


def test_a_range_lettered_in_a_column_of_its_own(calibrate):
    texts = [f"{section}-28-29A-W1" for section in (1, 12, 13, 24, 25, 36)]
    frame = survey(texts).assign(SECTION=[1, 12, 13, 24, 25, 36], TOWNSHIP=28, RANGE=29, RANGEADD="A")
    result = calibrate(frame.assign(MERIDIAN="W1").drop(columns="legal"))
    assert "Fitted to 6 shapes" in result.stdout


def test_lettered_townships_are_read_from_the_description(calibrate):
    texts = [f"{section}-{township}-5-W2" for section in range(1, 7) for township in ("19A", "19")]
    frame = survey(texts).assign(sec=np.repeat(range(1, 7), 2), twp=19, rge=5, mer=2)
    assert "Fitted to 12 shapes" in calibrate(frame).stdout


def test_wrong_labels_roads_and_broken_shapes_are_left_out(calibrate):
    frame = survey(sections())
    roads = frame.set_geometry(frame.translate(-0.00028).difference(frame.geometry))
    west, south, east, north = frame.geometry[20].bounds
    frame.loc[20, "geometry"] = frame.geometry[20] - shapely.box(west, south, east - 0.01, north - 0.004)
    frame.loc[[3, 4, 9, 12], "legal"] = ["5-23-17-W4", "4-23-17-W4", "10-32-17-W4", "the lake"]
    frame.loc[30, "geometry"] = None
    result = calibrate(pd.concat([frame, roads]))
    for counted in ("30 shapes", "36 road", "3 too far", "1 not the shape", "1 whose label", "1 without"):
        assert counted in result.stdout
    assert_follows(result, sections(), within_m=2)


def test_a_point_in_the_wrong_lsd_is_outvoted(calibrate):
    texts = [f"{lsd}-{section}" for section in sections()[:4] for lsd in range(1, 17)]
    frame = survey(texts, "point")
    frame.loc[5, "legal"] = texts[6]
    result = calibrate(frame)
    assert "1 too far" in result.stdout
    assert "centres" in result.stderr
    assert_follows(result, texts)


def test_a_lone_quarter_with_its_neighbours_label_is_left_out(calibrate):
    frame = survey(["NE-16-23-17-W4", "NE-16-30-17-W4", "NE-16-40-17-W4"])
    frame.loc[2, "legal"] = "NW-16-40-17-W4"
    result = calibrate(frame)
    assert "1 too far" in result.stdout
    assert misses_m(result.model, frame)[0][2] > 700


def test_numbers_and_letters_as_spreadsheets_write_them(calibrate):
    content = calibrate(SAMPLE, "--credit=Ours.").model.read_bytes()
    table = pd.read_csv(SAMPLE).replace({"NE": "ＮＥ", "SW": "south-west"})
    table[["lat", "lon"]] = table[["lat", "lon"]].map("{:.10E}".format)
    result = calibrate(table, "--credit=Ours.", "--overwrite", name="a.csv")
    assert (result.exit_code, result.model.read_bytes()) == (0, content)


def test_sections_drawn_with_their_roads(calibrate):
    frame = survey(sections())
    has_south_road = np.arange(36) // 6 % 2 == 0
    bounds = frame.bounds.to_numpy() - np.outer(has_south_road, [0, 0.000181, 0, 0]) - [0.000286, 0, 0, 0]
    result = calibrate(frame.set_geometry(shapely.box(*bounds.T), crs=frame.crs))
    assert "road allowance wider" in result.stderr
    assert_follows(result, sections(), within_m=2)


@pytest.mark.parametrize("label", ["NE corner of {}", "{}"])
def test_posts_in_a_projected_table(calibrate, label):
    posts = np.array([dls_gis.locate(text).corner("NE")[:2] for text in sections()])[:, ::-1] + SHIFT
    x, y = pyproj.Transformer.from_crs(4269, 26912, always_xy=True).transform(*posts.T)
    table = pd.DataFrame({"legal": map(label.format, sections()), "Easting": x, "Northing": y})
    assert "--from-crs" in calibrate(table, name="posts.csv").stderr
    result = calibrate(table, "--from-crs", "EPSG:26912", name="posts.csv")
    assert_follows(result, ["16-23-17-W4", "21-23-17-W4"])


def test_one_corner_is_enough(calibrate):
    result = calibrate(pd.read_csv(SAMPLE).head(1), name="one.csv")
    assert "Fitted to 1 shape in 1 township" in result.stdout


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda frame: frame.set_geometry(frame.translate(0.2)), "Check the coordinate system"),
        (
            lambda frame: frame.to_crs(26912).set_crs(26913, allow_override=True),
            "Check the coordinate system",
        ),
        (lambda frame: frame.to_crs(26912).set_crs(4269, allow_override=True), "Check the coordinate system"),
        (lambda frame: frame.set_geometry(frame.boundary), "36 without a polygon or point"),
        (lambda frame: frame.assign(legal="6-15-30-W4"), "land that the model does not have"),
        (lambda frame: frame.assign(legal="23-17-W4"), "whole townships"),
        (lambda frame: frame.drop(columns="legal"), "no columns that name the land"),
        (lambda frame: frame.head(0), "no rows"),
    ],
)
def test_data_that_cannot_be_used_is_refused(calibrate, spoil, message):
    result = calibrate(spoil(survey(sections())))
    assert result.exit_code == 1
    assert message in result.stderr
    assert not result.model.exists()


def test_a_file_far_from_a_good_model_gets_a_warning_about_its_datum(calibrate):
    assert "Check its datum" in calibrate(survey(sections())).stderr


def test_a_model_is_replaced_only_when_asked(calibrate):
    content = calibrate(SAMPLE).model.read_bytes()
    refused = calibrate(survey(sections()))
    assert (refused.exit_code, refused.model.read_bytes()) == (1, content)
    assert calibrate(SAMPLE, "--overwrite").model.read_bytes() == content


@pytest.mark.parametrize("options", [["--part", "sec"], ["--lat", "lat"], ["--column=a", "--part=lsd=b"]])
def test_wrong_usage(calibrate, options):
    assert calibrate(SAMPLE, *options).exit_code == 2


def test_the_core_calibrates_with_numpy_alone(tmp_path):
    script = f"""
import csv, sys
sys.modules.update(dict.fromkeys(["scipy", "shapely", "pandas", "pyarrow", "pyproj"]))
from dls_gis.calibration.model import calibrate
from dls_gis.calibration.reading import Choices, read_survey
from dls_gis.columns.table import Table, in_batches
names, *rows = csv.reader(open({str(SAMPLE)!r}))
table = Table(names, [None] * len(names), in_batches(enumerate(rows), len(names)), len(rows))
survey = read_survey("posts", [("posts", table)], Choices(), None, print)
print(*calibrate(survey, "Ours.", print).report())
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "Fitted to 15 shapes" in result.stdout, result.stderr
