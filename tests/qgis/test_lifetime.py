from pathlib import Path

import pytest

from tools.qgis_harness import Installation, why_unavailable

STEPS = Path(__file__).with_name("harness") / "lifetime.py"


@pytest.mark.skipif(bool(why_unavailable()), reason=why_unavailable())
def test_install_unload_reload_and_restart_in_french(tmp_path):
    installation = Installation(tmp_path, installed=False)
    for steps in (
        ("install_from_the_zip", "unload_and_reload", "choose_settings"),
        ("the_settings_apply_from_the_first_use", "it_speaks_french"),
    ):
        with installation.start() as application:
            for step in steps:
                application.check(STEPS, f"test_{step}")
            assert application.quit() == 0
