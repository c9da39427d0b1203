"""The manual's examples run, and its links lead somewhere."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
from geopandas.testing import assert_geodataframe_equal

import dls_gis

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {"__name__": "example"}
    for language, code in blocks(page):
        if language == "python" and ">>>" in code:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "python":
            exec(code, names)
        elif language == "sh":
            for line in re.findall(r"^dls-gis .*", code.replace("\\\n", " "), re.MULTILINE):
                result = subprocess.run(line, shell=True, capture_output=True, text=True)
                assert result.returncode == 0, (line, result.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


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
