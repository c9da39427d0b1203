"""Runs the manual's fenced blocks as a reader would, in the current folder.

| fence | what is done with it |
|---|---|
| `python` | run; with `>>>`, as a doctest. A page's blocks share their names. |
| `sh` | run, and must succeed. `make` only shows that it has the target, and `pip` does nothing. |
| `console` | each `$ command` is run, and must print what follows it. `...` stands for anything. |
| `text`, `csv`, `json`, `sql` | nothing |
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import pytest
from click.testing import CliRunner

from dls_gis.cli.main import main
from tools.qgis_harness import Installation, why_unavailable

ROOT = Path(__file__).resolve().parents[1]
_NOT_CODE = ("text", "csv", "json", "sql")
_LENIENT = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
# CI runs the make targets and the installs on their own.
_PRELUDE = f"""set -eo pipefail
make() {{ command make --dry-run -C {shlex.quote(str(ROOT))} "$@" >/dev/null; }}
pip() {{ :; }}
"""


def pages():
    """The README, then the pages in the order of its table."""
    readme = ROOT / "README.md"
    table = readme.read_text(encoding="utf-8").partition("## The manual")[2]
    listed = [ROOT / name for name in re.findall(r"\]\(([\w/-]+\.md)", table)]
    return list(dict.fromkeys([readme, *listed, *sorted((ROOT / "docs").rglob("*.md"))]))


def blocks(page):
    fences = re.findall(
        r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )
    return [(language, textwrap.dedent(code)) for _, language, code in fences]


def quoted_in_table(page, heading, column):
    """Each example in a column of the table that begins with `heading`, after its row's first cell."""
    lines = (ROOT / "docs" / page).read_text(encoding="utf-8").partition(f"\n| {heading} |")[2]
    found, first = [], ""
    for line in lines.partition("\n\n")[0].splitlines()[2:]:
        cells = line.split("|")[1:]
        first = cells[0].strip(" `") or first
        found += [(first, text) for text in re.findall(r"`([^`…]+)`(?:[,. ]|$)", cells[column])]
    assert found, f"{page} has no table headed {heading}"
    return found


def run_page(page, qgis_folder):
    """Profiles are made in `qgis_folder`, if the page needs QGIS."""
    names = {"__name__": "example"}
    for language, code in blocks(page):
        if language == "python" and ">>>" in code:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=_LENIENT).run(test, clear_globs=False).failed == 0, code
            names = test.globs
        elif language == "python":
            exec(code, names)
        elif language == "sh":
            _shell(code, qgis_folder)
        elif language == "console":
            before, *steps = re.split(r"^\$ (.*)\n", code.replace("\\\n", " "), flags=re.MULTILINE)
            assert steps and not before, f"A console block begins with '$ ':\n{code}"
            for command, shown in zip(steps[::2], steps[1::2]):
                printed = _shell(command, qgis_folder)
                assert not shown or doctest.OutputChecker().check_output(shown, printed, _LENIENT), (
                    f"{command} printed:\n{printed}"
                )
        else:
            assert language in _NOT_CODE, f"Fence this as python, sh, console or one of {_NOT_CODE}:\n{code}"


def _shell(script, qgis_folder):
    lines = [line for line in script.replace("\\\n", " ").splitlines() if line.strip()]
    if all(map(_is_plain_command, lines)):
        return "".join(map(_in_this_process, lines))
    command = ["bash", "-c", _PRELUDE + script]
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    if "qgis_process" in script:
        if why_unavailable():
            pytest.skip(why_unavailable())
        qgis = Installation(Path(tempfile.mkdtemp(dir=qgis_folder)), installed="plugins enable" not in script)
        shutil.unpack_archive(qgis.zip, qgis.profile / "python/plugins")
        command = qgis.command(*command)
        environment = qgis.environment(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(qgis.folder))
    done = subprocess.run(
        command,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, f"{script}\n{done.stdout}"
    return done.stdout


def _is_plain_command(line):
    """Whether a shell would do no more than split it into words."""
    unquoted = re.sub(r"""'[^']*'|"[^"$`\\]*\"| #.*""", "", line)
    return line.startswith("dls-gis ") and bool(re.fullmatch(r"[\w ./:,=+@%-]*", unquoted))


def _in_this_process(line):
    """A new process would spend a second on its imports."""
    result = CliRunner().invoke(
        main, shlex.split(line, comments=True)[1:], prog_name="dls-gis", catch_exceptions=False
    )
    assert result.exit_code == 0, f"{line}\n{result.output}"
    return result.output
