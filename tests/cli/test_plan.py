from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import main


def plan(*arguments):
    return CliRunner().invoke(main, ["plan", *map(str, arguments)])


def test_the_file_is_the_drawing_that_a_notebook_shows(tmp_path):
    assert plan("NE", "16-23-17", "W4", "-o", tmp_path / "plan.svg").exit_code == 0
    written = (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert written.strip() == dls_gis.locate("NE-16-23-17-W4")._repr_svg_()
    assert ElementTree.fromstring(written)[0].text == "Township 23, Range 17, West of the Fourth Meridian"


def test_options_reach_the_drawing():
    drawing = plan(
        "NE-16-23-17", "--meridian", "W4", "--units", "metres", "--model", "1908", "-o", "-"
    ).stdout
    assert ">804.7 m<" in drawing
    assert "1908 Supplement" in drawing


def test_a_file_is_replaced_only_when_asked(tmp_path):
    target = tmp_path / "plan.svg"
    target.write_text("mine")
    assert plan("23-17-W4", "-o", target).exit_code == 1
    assert target.read_text() == "mine"
    assert plan("23-17-W4", "-o", target, "--overwrite").exit_code == 0
    assert target.read_text().startswith("<svg")


@pytest.mark.parametrize(
    ("text", "name", "cause"), [("23-17-W4", "a.pdf", ".svg"), ("6-23-29-W4", "a.svg", "Meridian")]
)
def test_a_refusal_writes_nothing(tmp_path, text, name, cause):
    result = plan(text, "-o", tmp_path / name)
    assert result.exit_code == 1
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())
