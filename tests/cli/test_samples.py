from pathlib import Path

from click.testing import CliRunner

from dls_gis.cli.main import main

SAMPLES = Path(__file__).parents[2] / "sample_data"


def samples(*arguments):
    return CliRunner().invoke(main, ["samples", *map(str, arguments)])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_samples_are_written_and_may_be_asked_for_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert samples().exit_code == samples().exit_code == 0
    assert contents(tmp_path / "sample_data") == contents(SAMPLES)


def test_a_users_edit_is_replaced_only_when_asked(tmp_path):
    (tmp_path / "calls.csv").write_text("mine")
    refused = samples(tmp_path)
    assert refused.exit_code == 1 and "--overwrite" in refused.stderr
    assert contents(tmp_path) == {"calls.csv": b"mine"}
    assert samples(tmp_path, "--overwrite").exit_code == 0
    assert contents(tmp_path) == contents(SAMPLES)
