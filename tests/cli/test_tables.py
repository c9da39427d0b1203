import csv
import re

import pytest
from click.testing import CliRunner

from dls_gis.cli.main import main

# By printed table: the columns that name a row, and how near a correct computation comes to the others
PRINTED = {
    "arcs": (
        ["latitude_deg"],
        {"chains_per_arcsec_latitude": 0.00011, "chains_per_arcsec_longitude": 0.00011},
    ),
    "base-and-correction-lines": (
        ["township", "line"],
        {"latitude_deg": 0.05 / 3600, "range_longitude_arcsec": 0.001},
    ),
    "base-line-chords": (
        ["base_line", "township"],
        {"chord_azimuth_deg": 0.1 / 3600, "deflection_arcsec": 0.1, "deflection_offset_in": 0.001},
    ),
    "jogs": (
        ["correction_line", "township"],
        {"north_side_ch": 0.002, "south_side_ch": 0.002, "jog_ch": 0.002},
    ),
    "section-lines": (["township", "section"], {"latitude_deg": 0.06 / 3600, "quarter_width_ch": 0.002}),
}


def tables(*arguments):
    return CliRunner().invoke(main, ["tables", *map(str, arguments)])


def rows(*arguments):
    result = tables(*arguments, "--csv")
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(result.stdout.splitlines()))


@pytest.mark.parametrize(("system", "systems"), [(1, "1-2"), (2, "1-2"), (3, "3-4")])
@pytest.mark.parametrize("name", PRINTED)
def test_every_printed_figure(data, name, system, systems):
    keys, tolerances = PRINTED[name]

    def key(row):
        return row.get("systems"), *(float(row[k]) if k == "latitude_deg" else row[k] for k in keys)

    with open(data / "tables-1908" / f"{name}.csv", encoding="utf-8") as file:
        printed = [row for row in csv.DictReader(file) if row.get("systems", systems) == systems]
    computed = {key(row): row for row in rows(name, "--system", system)}
    assert printed
    for row in printed:
        found = computed[key(row)]
        assert list(found) == list(row)
        for column in filter(row.get, tolerances):
            assert float(found[column]) == pytest.approx(float(row[column]), abs=tolerances[column]), row


@pytest.mark.parametrize(
    ("arguments", "where", "column", "printed", "tolerance"),
    [
        (["road-widths", "--system", 1], {"township": "2", "jog_ch": "30"}, "correction_lk", 2.5, 0.05),
        (
            ["road-widths", "--system", 1],
            {"township": "42", "jog_ch": "60"},
            "at_north_corner_ch",
            1.448,
            0.003,
        ),
        (["chord-offsets"], {"township": "0", "post": "NE of 33"}, "offset_lk", 10.7, 0.1),
        (
            ["trial-line-deflections"],
            {"deviation_lk": "50"},
            "deflection_deg",
            21 / 60 + 13 / 3600,
            0.5 / 3600,
        ),
        (["slope-corrections"], {"slope_deg": "30.0"}, "in_eight_chains_lk", 107.2, 0.05),
        (["road-corners"], {"bend_deg": "120"}, "corner_to_corner_lk", 200, 0.005),
    ],
)
def test_the_further_tables(arguments, where, column, printed, tolerance):
    (row,) = [row for row in rows(*arguments) if where.items() <= row.items()]
    assert float(row[column]) == pytest.approx(printed, abs=tolerance)


def test_the_fourth_system_is_the_third_with_the_books_corrections():
    third, fourth = (rows("section-lines", "--system", system, "--township", 20) for system in (3, 4))
    south = [float(a["latitude_deg"]) - float(b["latitude_deg"]) for a, b in zip(third, fourth)]
    assert south == pytest.approx([0.0001, 0] * 3, abs=0.00001)
    assert float(fourth[5]["quarter_width_ch"]) == 40.5


def test_the_first_systems_west_quarter_is_told():
    assert "39.8" in rows("section-lines", "--system", 1, "--township", 1)[0]["note"]


def test_any_townships():
    assert [row["township"] for row in rows("jogs", "--system", 1, "--township", "21-26,102")] == [
        "22",
        "26",
        "102",
    ]
    assert [row["latitude_deg"] for row in rows("arcs", "--township", 1)] == ["49.0", "49.166667"]


def test_every_listed_table_reads_in_a_terminal():
    names = [line.split()[0] for line in tables().stdout.splitlines()[2:]]
    assert len(names) == 11
    for name in set(names) - {"polaris"}:
        assert len(tables(name).stdout.splitlines()) == len(rows(name)) + 2
    assert re.search("2 +correction +49°10'29.05\"", tables("base-and-correction-lines").stdout)


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["jog"], 2, "jogs"),
        (["jogs", "--system", 5], 2, "--system"),
        (["jogs", "--township", "north"], 2, "not a number"),
        (["road-corners", "--township", 2], 2, "same in every township"),
        (["jogs", "--year", 1909], 2, "polaris"),
        (["polaris", "--year", 9], 1, "1800 to 2050"),
        (["polaris", "--year", 1909, "--month", 13], 2, "--month"),
        (["polaris", "--year", 1909, "--township", 200], 1, "1 to 144"),
        (["jogs", "--township", 23], 1, "no correction line"),
        (["jogs", "--township", 146], 1, "1 to 144"),
        (["road-widths", "--system", 4], 1, "no road allowances"),
    ],
)
def test_refusals(arguments, status, cause):
    result = tables(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert cause in result.stderr


@pytest.mark.parametrize("when", [["--year", 1909], ["--year", 1910, "--month", 5]])
def test_polaris_gives_the_books_specimen(when):
    table = {row["sidereal_time"]: row for row in rows("polaris", *when)}
    assert len(table) == 144
    for time, printed in {"00:00": (40.3, 43.5, 47.5), "07:20": (-107.7, -116.1, -126.3)}.items():
        found = [float(table[time][f"bearing_twp_{township}_deg"]) for township in (0, 40, 80)]
        assert found == pytest.approx([minutes / 60 % 360 for minutes in printed], abs=0.201 / 60)
    assert table["00:00"]["above_pole_arcmin"] == "66"


def test_polaris_for_one_township_names_the_months_that_it_serves():
    text = tables("polaris", "--year", 1907, "--month", 10, "--township", 23).stdout
    assert text.startswith("Polaris in Nov-Dec 1906, Sep-Oct 1907, Jul-Aug 1908\n")
    assert text.splitlines()[1].split() == ["sidereal_time", "bearing_twp_23", "above_pole_arcmin"]
    assert re.search(r"07:20 +358°0\d\.\d' ", text) and text.encode("cp1252")
    assert "Jan-Mar 1909, Apr-Jun 1910 only" in tables("polaris", "--year", 1909, "--csv").stderr
