"""Each public function states its parameters and its result, and has an example that runs."""

import doctest
import inspect
import re
import shutil
import sys
from pathlib import Path

import pytest

import dls_gis
from tools.manual import handbook_modules


def public(modules):
    """Functions, classes and the classes' methods, by name."""
    for module in modules:
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isfunction(value) or inspect.isclass(value):
                yield f"{module.__name__}.{name}", value
            if inspect.isclass(value):
                for method, code in inspect.getmembers(value, inspect.isroutine):
                    if not method.startswith("_") and hasattr(code, "__code__"):
                        yield f"{module.__name__}.{name}.{method}", code


PUBLIC = dict(public([dls_gis, *handbook_modules()]))
FUNCTIONS = {name: value for name, value in PUBLIC.items() if not inspect.isclass(value)}
WITH_EXAMPLES = {name: value for name, value in PUBLIC.items() if ">>>" in (value.__doc__ or "")}


def sections(function):
    summary, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(function) or "", flags=re.MULTILINE)
    return {"Summary": summary, **dict(zip(rest[::2], rest[1::2]))}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_has_its_parameters_result_and_example(name):
    function = FUNCTIONS[name]
    found = sections(function)
    headings = re.findall(r"^[\w*][^:\n]*", found.get("Parameters", ""), re.MULTILINE)
    described = set(re.findall(r"\w+", " ".join(headings)))
    assert described == set(inspect.signature(function).parameters) - {"self"}
    assert len(headings) == len(re.findall(r"^\S.*\n +\S", found.get("Parameters", ""), re.MULTILINE))
    assert found["Summary"].strip() and found["Returns"].strip()
    assert f"{function.__name__}(" in found["Examples"]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_runs(name, tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    value = WITH_EXAMPLES[name]
    names = {**vars(sys.modules[value.__module__]), "dls_gis": dls_gis}
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(value), names, name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test).failed == 0


def test_the_table_of_methods_names_every_function_and_no_other():
    page = (Path(__file__).parents[1] / "docs" / "geodesy.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]*\|[^|]*\| `(\w+)` \| (`.*)\|$", page, re.MULTILINE)
    listed = {f"{module}.{name}" for module, names in rows for name in re.findall(r"`(\w+)`", names)}
    assert listed == {name.split(".", 2)[2] for name in FUNCTIONS if name.count(".") == 3}
