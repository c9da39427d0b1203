import configparser
import re
import string
import subprocess
import sys
import zipfile

import pytest

import dls_gis
from tools import build_plugin, check_qt6, plugin_help, translations


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build_plugin.build(tmp_path_factory.mktemp("zip") / "plugin.zip")


def test_the_zip_keeps_the_plugin_repositorys_rules(built):
    with zipfile.ZipFile(built) as archive:
        names, metadata = archive.namelist(), configparser.ConfigParser()
        metadata.read_string(archive.read("dominion_land_survey/metadata.txt").decode())
    general = metadata["general"]
    assert built.stat().st_size < 2_000_000
    assert {name.split("/")[0] for name in names} == {"dominion_land_survey"}
    assert {f"dominion_land_survey/{name}" for name in ("__init__.py", "LICENSE", general["icon"])} <= set(
        names
    )
    assert not [name for name in names if "/." in name or "__pycache__" in name]
    for key in ("name", "qgisMinimumVersion", "description", "about", "author", "email", "repository"):
        assert general[key]
    assert general["version"] == dls_gis.__version__


def test_the_zip_holds_every_file_of_the_core_and_the_plugin():
    root, shipped = build_plugin.ROOT, build_plugin.contents()
    folders = [(root / "dls_gis" / room, root) for room in build_plugin.CORE_ROOMS]
    for folder, top in [*folders, (root / "qgis_plugin", root / "qgis_plugin")]:
        for path in folder.rglob("[!.]*.*"):
            assert "__pycache__" in path.parts or path.relative_to(top).as_posix() in shipped


def test_the_zips_core_stands_alone(built, tmp_path):
    with zipfile.ZipFile(built) as archive:
        archive.extractall(tmp_path)
    script = """
import sys
sys.modules.update(dict.fromkeys(["dls_gis", "pandas", "shapely", "pyproj"]))
from dominion_land_survey.dls_gis.lookup.location import Location, load
print(Location("NE of Sec 16 Twp 23 Rge 17 W4M", load("ground")).lat)
"""
    lat = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert float(lat) == dls_gis.locate("NE-16-23-17-W4").lat


def test_every_text_has_its_french_with_the_same_blanks():
    def blanks(text):
        return sorted(str(field[1:]) for field in string.Formatter().parse(text) if field[1] is not None)

    french = translations.read(translations.FOLDER / "fr.ts")
    missing = [text for text in translations.own_texts() if not french.get(text)]
    assert not missing, "Run `python -m tools.translations`, and translate what it adds"
    for text, translation in french.items():
        assert not translation or blanks(translation) == blanks(text), text


def test_the_qt6_check_finds_what_only_qt5_has():
    source = """from qgis.PyQt.QtCore import QRegExp, Qt
from qgis.PyQt.QtWidgets import QAction, QTreeWidget
Qt.LeftButton, Qt.MouseButton.LeftButton, QTreeWidget.EditTrigger.NoEditTriggers, QAction.MenuRole.NoRole
dialog.exec_()
"""
    assert sorted(check_qt6.faults(source)) == [(1, "QRegExp"), (3, "Qt.LeftButton"), (4, "dialog.exec_")]


def _release(folder, *arguments):
    command = [sys.executable, "-m", "tools.release", "--folder", folder, *arguments]
    return subprocess.run(command, cwd=build_plugin.ROOT, capture_output=True, text=True)


def test_a_release_carries_the_repositorys_address(tmp_path):
    assert _release(tmp_path, "--repository", "https://github.com/owner/dls-gis.git").returncode == 0
    with zipfile.ZipFile(tmp_path / f"dominion_land_survey.{dls_gis.__version__}.zip") as archive:
        metadata = archive.read("dominion_land_survey/metadata.txt").decode()
    assert "\ntracker=https://github.com/owner/dls-gis/issues\n" in metadata
    assert "example.org" not in metadata and "supportsQt6" not in metadata


@pytest.mark.parametrize(
    "address", ["", "dls-gis", "https://example.org/dls-gis", "https://git.Example.com/x"]
)
def test_a_release_refuses_a_placeholder(tmp_path, address):
    done = _release(tmp_path, "--repository", address)
    assert done.returncode == 1 and "address" in done.stderr and not list(tmp_path.iterdir())


def test_the_help_has_no_markdown_left_and_no_link_that_leads_nowhere():
    pages = plugin_help.files(build_plugin.ROOT / "docs")
    for name in (name for name in pages if name.endswith(".html")):
        text = re.sub("<(pre|code)>.*?</\\1>", "", pages[name].decode(), flags=re.S)
        assert not re.findall(r"\*\*|\]\(|`|\|---", text), name
        for page, anchor in re.findall(r'(?:href|src)="(?!https)([^"#]*)#?([^"]*)"', text):
            assert not anchor or f'id="{anchor}"'.encode() in pages[page or name], (name, anchor)
            assert not page or page in pages
