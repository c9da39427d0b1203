"""A real QGIS, with the built plugin in a fresh profile, that runs test functions when asked.

It is the system's, or else conda-forge's in .venv/qgis, or the one in the conda environment that
`DLS_QGIS_PREFIX` names. tests/qgis/conftest.py says how to write tests.
"""

from __future__ import annotations

import json
import os
import shutil
import signal
import socket
import subprocess
import zipfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from .build_plugin import NAME, ROOT, build

_INSIDE_HARNESS = ROOT / "tests/qgis/harness"
_PATIENCE_S = 180
# pytest and what it imports: all pure Python, so that QGIS's own Python can borrow them
_LENT = (
    "pytest", "_pytest", "py", "pluggy", "iniconfig", "packaging", "pygments", "exceptiongroup", "tomli",
    "typing_extensions",
)  # fmt: skip
_PROFILE = """\
[PythonPlugins]
{plugin}
processing=true
db_manager=false
MetaSearch=false
grassprovider=false
otbprovider=false
sagaprovider=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
NewsFeed\\httpfeedqgisorg\\disabled=true
[app]
projections\\promptWhenMultipleTransformsExist=false
news-feed\\disabled=true
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[qgis]
askToSaveProjectChanges=false
askToSaveMemoryLayers=false
[locale]
overrideFlag=true
userLocale={locale}
[UI]
UITheme={theme}
"""
_SYSTEM_PATH = "/usr/bin:/bin"


class Result(NamedTuple):
    failure: str = ""
    skipped: str = ""
    output: str = ""


def why_unavailable() -> str:
    is_there = (_prefix() / "bin/qgis").exists()
    return "" if is_there else f"QGIS is not installed in {_prefix()}: run tools/install_qgis.sh"


def _prefix() -> Path:
    named, own = os.environ.get("DLS_QGIS_PREFIX"), ROOT / ".venv/qgis"
    if named:
        return Path(named).resolve()
    return own if own.is_dir() and not Path("/usr/bin/qgis").exists() else Path("/usr")


def _has_display() -> bool:
    return all(shutil.which(name, path=_SYSTEM_PATH) for name in ("xvfb-run", "Xvfb", "xauth"))


def _conda_environment(prefix: Path) -> dict[str, str]:
    python = prefix / "share/qgis/python"
    return {
        "PATH": f"{prefix / 'bin'}:{_SYSTEM_PATH}",
        "QGIS_PREFIX_PATH": str(prefix),
        "PROJ_DATA": str(prefix / "share/proj"),
        "GDAL_DATA": str(prefix / "share/gdal"),
        "QT_PLUGIN_PATH": str(prefix / "plugins"),
        "PYTHONPATH": f"{python}:{python / 'plugins'}",
    }


class Installation:
    """A profile in `folder`. Without `installed`, the zip is only built, at `zip`."""

    def __init__(
        self, folder: Path, installed: bool = True, locale: str = "en_US", theme: str = "default"
    ) -> None:
        self.folder = folder
        self.zip = build(folder / f"{NAME}.zip")
        self.profile = folder / "profiles/default"
        (self.profile / "QGIS").mkdir(parents=True)
        settings = _PROFILE.format(plugin=f"{NAME}=true" if installed else "", locale=locale, theme=theme)
        (self.profile / "QGIS/QGIS3.ini").write_text(settings, "utf-8")
        if installed:
            with zipfile.ZipFile(self.zip) as archive:
                archive.extractall(self.profile / "python/plugins")
        _lend_pytest(folder / "lent")

    def start(self, **environment: str) -> Application:
        return Application(self, environment)

    def process(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Run `qgis_process`, which has no `iface` and no display."""
        # Debian's wrapper passes an option that 3.22 refuses.
        program = _prefix() / "bin/qgis_process.bin"
        return subprocess.run(
            self.command(str(program if program.exists() else program.with_suffix("")), *arguments),
            env=self.environment(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(self.folder)),
            capture_output=True,
            text=True,
            timeout=_PATIENCE_S,
        )

    def command(self, *words: str) -> list[str]:
        """Cut off from the network where the system allows it, since the plugin must need none."""
        return ["unshare", "--net", *words] if _can_leave_network() else list(words)

    def environment(self, **more: str) -> dict[str, str]:
        # QGIS takes its library from the first Python on the PATH.
        home = str(self.folder)
        return {
            "PATH": _SYSTEM_PATH,
            "LANG": "C.UTF-8",
            "PYTHONUNBUFFERED": "1",
            "HOME": home,
            "XDG_RUNTIME_DIR": home,
            **(_conda_environment(_prefix()) if (_prefix() / "conda-meta").is_dir() else {}),
            **more,
        }


class Application:
    def __init__(self, installation: Installation, environment: dict[str, str]) -> None:
        self._log = installation.folder / "qgis.log"
        self._socket, theirs = socket.socketpair()
        self._socket.settimeout(_PATIENCE_S)
        self._replies = self._socket.makefile("r", encoding="utf-8")
        display = ["xvfb-run", "-a", "-s", "-screen 0 1600x1100x24 -dpi 96"]
        if not _has_display():
            # QGIS asks only that DISPLAY be set.
            display, environment = [], {"QT_QPA_PLATFORM": "offscreen", "DISPLAY": "", **environment}
        qgis = ["qgis", "--nologo", "--noversioncheck", "--profiles-path", str(installation.folder)]
        with theirs, self._log.open("w") as log:
            self._process = subprocess.Popen(
                installation.command(*display, *qgis, "--code", str(_INSIDE_HARNESS / "serve.py")),
                env=installation.environment(
                    DLS_TEST_SOCKET=str(theirs.fileno()),
                    DLS_TEST_PATH=os.pathsep.join([str(installation.folder / "lent"), str(_INSIDE_HARNESS)]),
                    DLS_TEST_ZIP=str(installation.zip),
                    **environment,
                ),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )

    def __enter__(self) -> Application:
        return self

    def __exit__(self, *_: object) -> None:
        self.quit()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def run(self, path: Path, function: str) -> Result:
        with suppress(OSError):
            self._socket.sendall(json.dumps([str(path), function]).encode() + b"\n")
            reply = self._replies.readline()
            if reply:
                return Result(**json.loads(reply))
        self._kill()
        log = self._log.read_text(errors="replace")[-20_000:]
        return Result(failure=f"QGIS died, hung, or could not load the plugin. Its log ends:\n{log}")

    def check(self, path: Path, function: str) -> None:
        """Run a function, and raise unless it passes."""
        result = self.run(path, function)
        if result.failure or result.skipped:
            raise AssertionError(f"{result.failure or result.skipped}\n{result.output}")

    def quit(self) -> int:
        """As File > Exit does, which saves the settings and unloads the plugins. Gives the exit status."""
        self._replies.close()
        self._socket.close()
        try:
            return self._process.wait(30)
        except subprocess.TimeoutExpired:
            return self._kill()

    def _kill(self) -> int:
        if self.is_running:
            # Xvfb clears its lock on SIGTERM.
            os.killpg(self._process.pid, signal.SIGTERM)
        return self._process.wait()


@cache
def _can_leave_network() -> bool:
    if not shutil.which("unshare"):
        return False
    return subprocess.run(["unshare", "--net", "true"], capture_output=True).returncode == 0


def _lend_pytest(folder: Path) -> None:
    folder.mkdir()
    for spec in map(find_spec, _LENT):
        if spec and spec.origin:
            origin = Path(spec.origin)
            if spec.submodule_search_locations:
                shutil.copytree(origin.parent, folder / spec.name)
            else:
                shutil.copy(origin, folder)
    # pluggy looks its own version up.
    (folder / "pluggy.dist-info").mkdir()
    (folder / "pluggy.dist-info/METADATA").write_text(f"Name: pluggy\nVersion: {version('pluggy')}\n")
