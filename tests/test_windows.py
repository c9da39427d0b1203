"""Windows, by imitation of each way in which it differs."""

import json
import os
import stat
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import fiona
import pytest
from click.testing import CliRunner

from dls_gis.cli.main import COMMANDS, main
from dls_gis.files.formats import GRID_ONLY_FORMATS, TABLE_FORMATS
from dls_gis.saving.safe import replacing

ROOT = Path(__file__).parents[1]
LIST = "owner,legal\nCôté ᓀᐦᐃᔭᐤ,NE-16-23-17-W4\nŁukasz,NE¼ 99–23 → ✗\n"
GRID = ["grid", "--meridian", "W4", "--township", "23", "--range", "17", "--layers", "sections"]


def run(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), stdin)


@pytest.fixture
def windows_files(monkeypatch):
    """No links without a privilege, and no deleting or moving of what is open."""

    def refusing(act):
        def guarded(path, *more, **options):
            folder = options.get("dir_fd")
            whole = os.path.join(os.readlink(f"/proc/self/fd/{folder}") if folder else os.getcwd(), path)
            for handle in Path("/proc/self/fd").iterdir():
                with suppress(FileNotFoundError):
                    if f"{os.readlink(handle)}/".startswith(f"{whole}/"):
                        refused.append(whole)
                        raise PermissionError(13, "It is being used by another process")
            return act(path, *more, **options)

        return guarded

    def no_link(*arguments):
        raise OSError("A required privilege is not held by the client")

    refused = []
    for name in ("unlink", "replace", "rename"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    monkeypatch.setattr(Path, "symlink_to", no_link)
    yield
    assert not refused


def test_output_is_made_where_colleagues_may_enter(tmp_path):
    """Python gives a folder an access list of its own if, and only if, it is made with the mode 700."""
    (tmp_path / "plain").mkdir()
    with replacing(tmp_path / "out.csv") as temporary:
        temporary.touch()
        modes = {stat.S_IMODE(folder.stat().st_mode) for folder in (temporary.parent, tmp_path / "plain")}
    assert len(modes) == 1


def test_a_folder_whose_access_list_refuses_what_its_mode_allows(tmp_path, monkeypatch):
    tries = []

    def refuse(path, *mode):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "mkdir", refuse)
    assert "it is read-only" in run(*GRID, "-o", tmp_path / "out.gpkg").stderr
    assert len(tries) == 1


@pytest.mark.parametrize("form", [*TABLE_FORMATS, *GRID_ONLY_FORMATS], ids=lambda form: form.name)
def test_each_format_on_a_share_with_marks_in_its_name(tmp_path, windows_files, form):
    target = tmp_path / "!Projects" / "Smith; Jones #2" / f"Côté{form.suffixes[0]}"
    target.parent.mkdir(parents=True)
    job = GRID if form in GRID_ONLY_FORMATS else ["convert", "-"]
    for _ in range(2):
        result = run(*job, "-o", target, "--overwrite", stdin=LIST)
        assert result.exit_code == 0, result.output
    if form.name not in ("DXF", "PMTiles"):
        assert "16-23-17-W4" in run("convert", target, "--column", "legal", "-o", "-").stdout


@pytest.mark.parametrize("options", [["--column", "none"], ["--x", "owner", "--y", "legal"]])
def test_a_fault_in_standard_input_is_told_as_itself(windows_files, options):
    result = run("convert", "-", "-o", "-", *options, stdin=LIST)
    assert result.exit_code == 1 and "another process" not in result.stderr


@pytest.mark.parametrize(
    ("stem", "table"),
    [("2026 land-list", "layer_2026_land_list"), ("Côté", "Cote"), ("order", "layer_order")],
)
def test_a_geopackages_table_has_a_name_that_arcgis_can_use(tmp_path, stem, table):
    run("convert", "-", "-o", tmp_path / f"{stem}.gpkg", stdin=LIST)
    assert fiona.listlayers(tmp_path / f"{stem}.gpkg")[0] == table


_UNDER_A_CODE_PAGE = """
import json, sys
from dls_gis.cli.main import main
for arguments in json.loads(sys.argv[1]):
    try:
        main(arguments)
    except SystemExit as end:
        assert not end.code, arguments
"""


@pytest.mark.parametrize("code_page", ["cp1252", "cp437"])
def test_the_command_under_a_code_page(tmp_path, code_page):
    """Any file that is opened without naming its encoding would be in the code page too."""
    (tmp_path / "in.csv").write_text(LIST, "utf-8")
    jobs = [["--help"], *([name, "--help"] for name in COMMANDS), ["samples"]]
    jobs += [["convert", "in.csv", "-o", f"out{form.suffixes[0]}"] for form in TABLE_FORMATS]
    jobs += [[*GRID, "-o", f"grid{suffix}"] for suffix in (".kmz", ".dxf", ".gdb", ".gpkg")]
    jobs += [
        ["locate", "Pt. NE¼ 16–23–17 W4 ᓀᐦᐃᔭᐤ", "--history"],
        ["describe", "50°57′42″N 112°18′32″W"],
        ["plan", "NE-16-23-17-W4", "-o", "plan.svg"],
        ["traverse", "sample_data/calls.csv", "--from", "NE corner of 16-23-17-W4"],
        ["convert", "in.csv", "-o", "-"],
    ]
    python = [sys.executable, "-X", "warn_default_encoding", "-W", "always::EncodingWarning"]
    done = subprocess.run(
        [*python, "-c", _UNDER_A_CODE_PAGE, json.dumps(jobs)],
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": code_page, "PYTHONPATH": str(ROOT)},
        capture_output=True,
    )
    said = done.stderr.decode(code_page)
    assert done.returncode == 0, said
    assert not [
        line for line in said.splitlines() if "EncodingWarning" in line and "site-packages" not in line
    ]
    assert "Côté ᓀᐦᐃᔭᐤ".encode() in done.stdout
