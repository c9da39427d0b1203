"""Each fault is made for real, and must give a clear message and leave what was there as it was."""

import ctypes
import json
import os
import resource
import signal
import socket
import sqlite3
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import geopandas
import pytest
import shapely
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main
from dls_gis.files.write.gis import frame_layer, write_layers

SAMPLE = Path(__file__).resolve().parents[2] / "sample_data" / "parcels.csv"
FORMATS = ["csv", "xlsx", "gpkg", "shp", "geojson", "fgb", "parquet", "kml", "gpx"]
COMMAND = [sys.executable, "-m", "dls_gis", "convert"]


def run(*arguments):
    return CliRunner().invoke(main, ["convert", *map(str, arguments)], catch_exceptions=False)


def refusal(*arguments):
    result = run(*arguments)
    assert result.exit_code == 1, result.stderr
    return " ".join(result.stderr.split())


def contents(folder):
    return {file.name: file.is_file() and file.read_bytes() for file in folder.iterdir()}


def quarters(count):
    return [f"NE-{n % 36 + 1}-{n // 36 % 60 + 1}-{n // 2160 % 20 + 1}-W4" for n in range(count)]


def table_of(count, folder):
    (folder / "in.csv").write_text("\n".join(["legal", *quarters(count)]))
    return folder / "in.csv"


@pytest.fixture(scope="module")
def long_table(tmp_path_factory):
    return table_of(400_000, tmp_path_factory.mktemp("long"))


def stop_in_mid_write(source, output, number):
    process = subprocess.Popen(
        [*COMMAND, source, "-o", output, "--overwrite"],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an order to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not any(file.stat().st_size > 200_000 for file in output.parent.glob(f".*/new*{output.suffix}")):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)
    process.send_signal(number)
    errors = process.communicate()[1]
    assert process.returncode != 0 and "Traceback" not in errors


@pytest.mark.parametrize(
    ("suffix", "number"), [("gpkg", signal.SIGINT), ("csv", signal.SIGINT), ("shp", signal.SIGTERM)]
)
def test_an_interrupted_write_leaves_nothing(tmp_path, long_table, suffix, number):
    run(SAMPLE, "-o", tmp_path / f"out.{suffix}")
    before = contents(tmp_path)
    stop_in_mid_write(long_table, tmp_path / f"out.{suffix}", number)
    assert contents(tmp_path) == before


def test_a_killed_write_spares_the_old_file_and_is_swept_up(tmp_path, long_table):
    run(SAMPLE, "-o", tmp_path / "out.gpkg")
    before = contents(tmp_path)
    stop_in_mid_write(long_table, tmp_path / "out.gpkg", signal.SIGKILL)
    assert contents(tmp_path).items() > before.items()
    run(SAMPLE, "-o", tmp_path / "next.csv")
    assert set(contents(tmp_path)) == {"out.gpkg", "next.csv"}


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("share_that_fits", [0.02, 0.5, 0.999])
def test_a_full_disk(tmp_path, suffix, share_that_fits):
    source, output = table_of(2000, tmp_path), tmp_path / f"out.{suffix}"
    run(source, "-o", output)
    before = contents(tmp_path)
    size = max(len(content) for name, content in before.items() if name != "in.csv")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(size * share_that_fits), limits[1]))
    try:
        message = refusal(source, "-o", output, "--overwrite")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert "disk is full" in message
    assert contents(tmp_path) == before


def give_up_roots_right_to_write_anywhere():
    if os.geteuid() == 0:
        drop_capability, override_permissions = 24, 1  # PR_CAPBSET_DROP and CAP_DAC_OVERRIDE
        assert ctypes.CDLL(None).prctl(drop_capability, override_permissions, 0, 0, 0) == 0


@pytest.mark.parametrize("read_only", [".", "out.csv"])
def test_a_read_only_folder_or_file(tmp_path, read_only):
    (tmp_path / "out.csv").write_text("old")
    (tmp_path / read_only).chmod(0o555)
    result = subprocess.run(
        [*COMMAND, SAMPLE, "-o", tmp_path / "out.csv", "--overwrite"],
        capture_output=True,
        text=True,
        preexec_fn=give_up_roots_right_to_write_anywhere,
    )
    (tmp_path / read_only).chmod(0o755)
    assert result.returncode == 1 and "read-only" in result.stderr and "Traceback" not in result.stderr
    assert contents(tmp_path) == {"out.csv": b"old"}


def test_an_existing_output_and_the_input_itself(tmp_path):
    source = table_of(3, tmp_path)
    (tmp_path / "out.csv").write_text("old")
    before = contents(tmp_path)
    assert "--overwrite" in refusal(source, "-o", tmp_path / "out.csv")
    assert "also the input" in refusal(
        source, "-o", tmp_path / ".." / tmp_path.name / "in.csv", "--overwrite"
    )
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "statements",
    [["PRAGMA journal_mode=WAL", "SELECT * FROM out"], ["BEGIN IMMEDIATE"], ["BEGIN", "SELECT * FROM out"]],
)
def test_a_geopackage_open_in_another_program(tmp_path, statements):
    output = tmp_path / "out.gpkg"
    run(SAMPLE, "-o", output)
    script = "import sqlite3, sys; db = sqlite3.connect(sys.argv[1], isolation_level=None)\n"
    script += "for sql in sys.argv[2:]: db.execute(sql).fetchall()\nprint(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, output, *statements], **pipes) as other:
        other.stdout.readline()
        before = output.read_bytes()
        assert "open in another program" in refusal(SAMPLE, "-o", output, "--overwrite")
        assert output.read_bytes() == before
    assert run(SAMPLE, "-o", output, "--overwrite").exit_code == 0
    assert sqlite3.connect(output).execute("PRAGMA integrity_check").fetchone() == ("ok",)


def test_a_geopackage_with_the_users_other_layers(tmp_path):
    geopandas.GeoDataFrame(geometry=[shapely.Point(-112, 51)], crs=4269).to_file(
        tmp_path / "farm.gpkg", layer="wells"
    )
    before = contents(tmp_path)
    assert "other layers (wells)" in refusal(SAMPLE, "-o", tmp_path / "farm.gpkg", "--overwrite")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", [f"in.{suffix}" for suffix in [*FORMATS[1:], "dbf", "shx"]])
@pytest.mark.parametrize("share_kept", [0, 0.1, 0.6, 0.97])
def test_a_truncated_or_empty_input(tmp_path, name, share_kept):
    source = tmp_path / name.replace("dbf", "shp").replace("shx", "shp")
    run(table_of(300, tmp_path), "-o", source)
    whole = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(whole[: int(len(whole) * share_kept)])
    message = refusal(source, "-o", tmp_path / "out.csv")
    assert source.name in message and ("cut short" in message or "empty" in message)
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"\xef\xbb\xbf\r\n,,\r\n", "empty"), (bytes(range(256)), "not a text")],
)
def test_a_csv_that_holds_no_table(tmp_path, content, cause):
    (tmp_path / "in.csv").write_bytes(content)
    assert cause in refusal(tmp_path / "in.csv", "-o", "-")


@pytest.mark.parametrize("option", ["--crs", "--from-crs"])
def test_an_unknown_crs(tmp_path, option):
    result = run(SAMPLE.with_name("points.csv"), "-o", tmp_path / "out.gpkg", option, "EPSG:999999")
    assert result.exit_code in (1, 2) and "999999" in result.stderr
    assert contents(tmp_path) == {}


def test_a_layer_with_no_crs(tmp_path):
    run(SAMPLE.with_name("points.csv"), "-o", tmp_path / "in.shp")
    (tmp_path / "in.prj").unlink()
    assert "--from-crs" in refusal(tmp_path / "in.shp", "-o", "-", "--from-geometry")
    assert run(tmp_path / "in.shp", "-o", "-", "--from-geometry", "--from-crs", "EPSG:4269").exit_code == 0


def test_calls_from_several_threads(tmp_path):
    texts = quarters(400)

    def work(part):
        frame = dls_gis.geocode(texts[part::8])
        (path,) = write_layers(tmp_path / f"{part}.gpkg", [frame_layer("land", frame)])
        return list(dls_gis.reverse_geocode(geopandas.read_file(path), level="quarter")["dls_legal"])

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(8))) == [texts[part::8] for part in range(8)]
    assert set(contents(tmp_path)) == {f"{part}.gpkg" for part in range(8)}


@pytest.fixture
def address(monkeypatch):
    """A URL on this machine, to which nothing may connect."""
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/in.geojson"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("prefix", ["", "/vsicurl/", "/vsizip//vsicurl/", "WFS:", "zip+"])
def test_a_url_is_refused(address, prefix):
    assert "no network" in refusal(prefix + address, "-o", "-")
    assert "no folder" in refusal(SAMPLE, "-o", prefix + address)


def test_a_file_that_points_to_a_url_is_refused(tmp_path, address):
    layer = f'<OGRVRTLayer name="in"><SrcDataSource>{address}</SrcDataSource></OGRVRTLayer>'
    (tmp_path / "in.vrt").write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        archive.write(tmp_path / "in.vrt", "in.vrt")
    crs = {"type": "link", "properties": {"href": address, "type": "proj4"}}
    (tmp_path / "in.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": []})
    )
    for path in tmp_path.iterdir():
        assert "points to data elsewhere" in refusal(path, "-o", "-")


def test_a_schema_on_the_web_is_not_fetched(tmp_path, address):
    schema = f"{address}?SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:land"
    (tmp_path / "in.gml").write_text(
        '<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs" '
        'xmlns:gml="http://www.opengis.net/gml" '
        f'xmlns:a="a" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a {schema}">'
        "<gml:featureMember><a:land><a:legal>NE-16-23-17-W4</a:legal></a:land></gml:featureMember>"
        "</wfs:FeatureCollection>"
    )
    assert ",ok," in run(tmp_path / "in.gml", "-o", "-").stdout


def test_a_reader_that_stops_early_is_no_error(long_table):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, long_table, "-o", "-"], **pipes) as process:
        assert process.stdout.readline().startswith(b"legal,dls_legal")
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
