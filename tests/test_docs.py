"""The manual's examples run, and its links lead somewhere."""

import re
import subprocess
import sys

import geopandas as gpd
import pandas as pd
import pytest
from click.testing import CliRunner
from geopandas.testing import assert_geodataframe_equal

import dls_gis
from dls_gis.cli.main import main
from tests.examples import ROOT, blocks, pages, quoted_in_table, run_page

PAGES = pages()


@pytest.fixture(scope="module")
def readers_folder(tmp_path_factory):
    """One folder for the whole manual, so that no example may trip on an earlier one's files."""
    folder = tmp_path_factory.mktemp("reader")
    assert CliRunner().invoke(main, ["samples", str(folder / "sample_data")]).exit_code == 0
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, readers_folder, tmp_path, monkeypatch):
    monkeypatch.chdir(readers_folder)
    run_page(page, tmp_path)


@pytest.mark.parametrize(
    "block",
    [
        "sh\ndls-gis locate nowhere",
        "sh\ndls-gis plan 1-1-W4 -o a.svg\ndls-gis plan 2-1-W4 -o a.svg",
        "sh\nfalse | cat\ntrue",
        "sh\nmake nothing",
        "console\n$ dls-gis locate 1-1-W4\n2-1-W4\n...",
        "python\n>>> 1 + 1\n3\n",
        "bash\ntrue",
    ],
)
def test_a_wrong_example_fails(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises(AssertionError):
        run_page(page, tmp_path)


def test_the_listed_forms_are_read():
    texts = [text for _, text in quoted_in_table("descriptions.md", "Family", 1)]
    assert [text for text in texts if not dls_gis.parse(text).parcels] == []


def test_the_listed_refusals_have_their_statuses():
    listed = quoted_in_table("descriptions.md", "Status", 1)
    texts = [text for _, text in listed]
    assert [(dls_gis.geocode([text]).dls_status[0], text) for text in texts] == listed


def test_the_listed_epsg_codes_are_accepted():
    for _, code in quoted_in_table("recipes.md", "for | code", 1):
        assert dls_gis.locate("NE-16-23-17-W4", crs=code).legal == "NE-16-23-17-W4"


def test_the_traverses_two_starts_are_one_point():
    page = (ROOT / "docs" / "surveyors-desk.md").read_text(encoding="utf-8")
    calls = pd.read_csv(ROOT / "sample_data" / "calls.csv")
    corner, typed = (dls_gis.traverse(calls, start).geometry for start in re.findall(r'--from "(.*?)"', page))
    assert corner.hausdorff_distance(typed) < 5e-5  # degrees: about 4 m


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


def test_the_changelog_begins_with_this_version():
    versions = re.findall(r"^## (.+)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert versions[0] == dls_gis.__version__


def test_the_dask_recipe_gives_the_single_process_result(tmp_path):
    [recipe] = [code for _, code in blocks(ROOT / "docs" / "python.md") if "dask" in code]
    assert "n_workers=2" in recipe
    texts = [f"NE-{section}-{township}-29-W4" for township in range(20, 30) for section in range(1, 38)]
    table = pd.DataFrame({"id": range(len(texts) + 2), "legal": [*texts, None, "N1/2 9-23-17 W4"]})
    (tmp_path / "descriptions").mkdir()
    for part in range(4):
        table[part * 100 : part * 100 + 100].to_parquet(
            tmp_path / "descriptions" / f"{part}.parquet", index=False
        )
    (tmp_path / "recipe.py").write_text(recipe)
    subprocess.run([sys.executable, "recipe.py"], cwd=tmp_path, check=True, timeout=300)
    parts = [gpd.read_parquet(path) for path in sorted((tmp_path / "located").iterdir())]
    assert len(parts) == 4
    together, alone = pd.concat(parts, ignore_index=True), dls_gis.geocode(table.legal).join(table)
    assert_geodataframe_equal(together.drop(columns="legal"), alone.drop(columns="legal"), check_dtype=False)
