import os
import pickle
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pyproj
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main
from dls_gis.datums import nad27
from dls_gis.errors import ModelError
from dls_gis.ground import stored
from dls_gis.ground.model import GROUND_PATH, load, model_1908, shipped
from dls_gis.legal.read import parse
from dls_gis.lookup.locating import locate_parcels
from dls_gis.survey.parcels import Parcels

STORED = Path(__file__).parents[1] / "stored"
GEOD = pyproj.Geod(ellps="GRS80")


def located(model, text="NE-16-23-17-W4"):
    found = locate_parcels(load(model), Parcels.of(parse(text).parcels))
    return found.lon[0], found.lat[0], found.accuracy_m[0]


def moved_north(degrees):
    table = shipped().table
    return table._replace(corners=table.corners + 1j * degrees).pack()


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "mine.dlsmodel"
    path.write_bytes(moved_north(0.001))
    return path


def test_built_in_models_are_loaded_once_by_any_spelling():
    assert load(1908) is load("1908") is load(load("1908"))
    assert load("Ground") is load("ground")
    assert [(load(name).name, load(name).datum) for name in ("ground", 1908)] == [
        ("ground", "NAD83"),
        ("1908", "1908"),
    ]


def test_the_shipped_table_is_small_and_carries_its_credits():
    assert os.path.getsize(GROUND_PATH) < 1_000_000
    credits = " ".join(load("ground").credits)
    for owed in ("Open Government Licence - Alberta", "Who's On First", "Manitoba", "British Columbia"):
        assert owed in credits


@pytest.mark.parametrize("model", ["gruond", "", 1909, None, 3.5, b"ground", ".", "a\0b"])
def test_an_unknown_model_is_refused(model):
    with pytest.raises(ModelError, match="There is no model"):
        load(model)


def test_a_file_is_used_and_a_change_to_it_is_noticed(path):
    lat = located("ground")[1]
    assert located(path)[1] == pytest.approx(lat + 0.001, abs=1e-9)
    assert load(path) is load(str(path))
    before = path.stat()
    path.write_bytes(moved_north(0.002))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert located(path)[1] == pytest.approx(lat + 0.002, abs=1e-9)


def test_threads_share_one_model(path):
    with ThreadPoolExecutor(8) as pool:
        assert len({id(model) for model in pool.map(load, [path] * 16)}) == 1


def test_models_pickle_small_and_give_the_same_positions(path):
    for model in (load("ground"), load(1908), load(path), model_1908(height_ft=3000)):
        pickled = pickle.dumps(model)
        assert len(pickled) < 500
        assert located(pickle.loads(pickled)) == located(model)


def test_a_pickled_model_refuses_a_file_that_has_changed(path):
    pickled = pickle.dumps(load(path))
    path.write_bytes(moved_north(0.002))
    with pytest.raises(ModelError, match="has changed"):
        pickle.loads(pickled)


def resealed(body):
    return b"dls-gis model 1 %08x\n%s" % (zlib.crc32(body), body)


def with_array(content, name, change):
    facts, arrays = stored.unpack(content, "")
    return stored.pack(facts, {**arrays, name: change(arrays[name].astype(int))})


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda good: b"", "not a dls-gis model"),
        (lambda good: b"legal,lat,lon\n", "not a dls-gis model"),
        (lambda good: pickle.dumps({"corners": 1}), "not a dls-gis model"),
        (lambda good: good[:14], "damaged"),
        (lambda good: good[:-1], "damaged"),
        (lambda good: good.replace(b"\n", b"\r\n"), "damaged"),
        (lambda good: good[:9000] + bytes([good[9000] ^ 1]) + good[9001:], "damaged"),
        (lambda good: b"dls-gis model 99" + good[15:], "format 99, from a newer release"),
        (lambda good: resealed(b"[]\n"), "damaged"),
        (lambda good: resealed(good.partition(b"\n")[2].replace(b"<i2", b"|O")), "damaged"),
        (lambda good: with_array(good, "lat", lambda lat: lat[1:]), "damaged"),
        (lambda good: with_array(good, "lon", lambda lon: lon + 10**6), "damaged"),
        (lambda good: with_array(good, "detailed", lambda township: township + 10**6), "damaged"),
        (lambda good: with_array(good, "details", lambda details: details[:, 1:]), "damaged"),
        (lambda good: with_array(good, "sheets", lambda sheets: sheets + 900), "damaged"),
        (lambda good: Path(nad27.TABLE_PATH).read_bytes(), "no errors of survey"),
    ],
)
def test_a_spoilt_file_is_refused_by_name(path, spoil, message):
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(ModelError, match=message) as refusal:
        load(path)
    assert "mine.dlsmodel" in str(refusal.value)


def test_a_model_of_format_1_still_gives_the_corners_that_it_was_fitted_to():
    model = load(STORED / "format-1.dlsmodel")
    # The mean of the four corners of section 16 in the file that it was calibrated to
    lon, lat, accuracy_m = located(model, "16-23-17-W4")
    assert GEOD.inv(lon, lat, -112.3189535, 50.9578721)[2] < 0.3
    assert accuracy_m < 2
    assert model.credits[0] == "Calibrated to corners.csv."


@pytest.mark.parametrize("version", range(1, stored.FORMAT + 1))
def test_a_stored_model_gives_the_positions_that_it_gave_when_it_was_made(version):
    then = pd.read_csv(STORED / f"format-{version}-positions.csv")
    now = dls_gis.geocode(then["legal"], model=STORED / f"format-{version}.dlsmodel")
    for old, new in (("lat", "dls_lat"), ("lon", "dls_lon"), ("accuracy_m", "dls_acc_m")):
        assert now[new].tolist() == pytest.approx(then[old].tolist(), abs=1e-9, rel=0)


def test_an_observed_meridian_moves_its_ranges_and_shows_in_the_name():
    model = model_1908(meridian_lon={"w4": -110.004}, height_ft=0)
    assert located(model)[0] == pytest.approx(located(1908)[0] - 0.004, abs=1e-10)
    assert model.name == "1908 (W4 at -110.004)"
    assert model_1908(height_ft=2500, base_line_error_chains=-2).name == (
        "1908 (height 2500 ft, base line error -2 ch)"
    )


@pytest.mark.parametrize("given", ["W1", "E1"])
def test_the_principal_meridian_is_one_line(given):
    model = model_1908(meridian_lon={given: -(97 + 27 / 60 + 40 / 3600)})
    for text in ("1-5-1-W1", "6-5-1-E1"):
        assert located(model, text)[0] == pytest.approx(located(1908, text)[0] - 10 / 3600, abs=1e-10)


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ({"meridian_lon": {"W9": -130}}, "no meridian 'W9'"),
        ({"meridian_lon": {"W4": 110.004}}, "lacks its minus sign"),
        ({"meridian_lon": {"W4": -114}}, "between -110.05 and -109.95"),
        ({"meridian_lon": {"W4": float("nan")}}, "finite number"),
        ({"meridian_lon": {"W1": -97.458, "E1": -97.459}}, "one line"),
        ({"meridian_lon": -110.004}, "must name its meridians"),
        ({"height_ft": float("inf")}, "height_ft must be a finite number"),
        ({"height_ft": "3000"}, "height_ft must be a finite number"),
        ({"height_ft": 1e6}, "height_ft must be between"),
        ({"base_line_error_chains": 500}, "between -80 and 80"),
    ],
)
def test_absurd_corrections_are_refused(corrections, message):
    with pytest.raises(ModelError, match=message):
        model_1908(**corrections)


@pytest.mark.parametrize("text", ["NE-16-23-17-W4", "04-11-50-20-W5", "SW-36-26-3-W1"])
def test_the_theory_owns_to_its_distance_from_the_ground(text):
    for model in (load(1908), model_1908(meridian_lon={"W4": -110.00417})):
        *at, accuracy_m = located(model, text)
        apart = GEOD.inv(*at, *located("ground", text)[:2])[2]
        assert apart < accuracy_m < apart + 120


def test_a_file_named_like_the_theory_is_still_on_nad83(path):
    named = path.rename(path.with_name("1908-posts.dlsmodel"))
    for command in (["locate", "16-23-17-W4"], ["describe", "50.96,-112.31"]):
        assert "(NAD83)" in CliRunner().invoke(main, [*command, "--model", str(named)]).stdout
