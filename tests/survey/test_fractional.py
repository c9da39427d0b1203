"""Systems, lettered townships, and land that does not exist."""

import pytest

import dls_gis
from dls_gis.legal.parcel import MERIDIANS


@pytest.mark.parametrize(
    ("text", "system"),
    [
        ("26-28-W1", 1),
        ("27-28-W1", 3),
        ("30-29-W1", 1),
        ("31-29-W1", 3),
        ("26-7-E1", 1),
        ("20-8-E1", 3),
        ("19-10-E1", 1),
        ("11-11-E1", 3),
        ("10-17-E1", 1),
        ("47-24-W2", 1),
        ("44-3-W3", 1),
        ("2-8-W2", 2),
        ("2-9-W2", 3),
        ("19-12-W2", 2),
        ("27-16-W2", 2),
        ("26-16-W2", 3),
        ("80-20-W6", 3),
        ("27-17-W5", 3),
        ("27-22-W5", 4),
        ("20-17-W6", 4),
        ("3-4-W7", 4),
        ("6-2-WC", 4),
        ("89-11-E2", 3),
    ],
)
def test_each_system_applies_within_its_limits(text, system):
    assert dls_gis.locate(text, model="1908").system == system


def test_the_geometry_gives_the_published_lettered_townships():
    frame = dls_gis.grid("township", meridian=MERIDIANS, townships="1-50", model="1908")
    assert set(frame.township[frame.twp_letter == "A"]) >= {19, 23, 27, 42, 43, 45, 46, 47}
    assert set(frame["range"][frame.rge_letter == "A"]) >= {21, 24, 26, 29}
    assert set(frame.legal[frame.legal.str.contains("29A")]) == {f"{t}-29A-W1" for t in range(27, 31)}


@pytest.mark.parametrize("model", ["1908", "ground"])
def test_range_29a_lies_between_28_and_29_and_counts_from_the_east(model):
    west_to_east = ["36-28-29-W1", "36-28-29A-W1", "31-28-28-W1"]
    lons = [dls_gis.locate(text, model=model).lon for text in west_to_east]
    assert lons == sorted(lons)
    with pytest.raises(dls_gis.InvalidError):
        dls_gis.locate("31-28-29A-W1", model=model)


@pytest.mark.parametrize("model", ["1908", "ground"])
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("6-23-29-W4", "Range 29 ends at the Fifth Meridian in Township 23; section 6 lies beyond it"),
        ("NW-3-27-19-W1", "cut short by an older system of survey; section 3 lies beyond the cut"),
        ("SE-12-27-19-W1", "SE-12-27-19-W1 lies beyond the cut"),
        ("30-19A-5-W2", "Township 19A, Range 5, W2 is cut short"),
        ("1-20A-5-W4", "a letter marks land left where two systems meet"),
        ("1-27-13A-W2", "cannot be placed with confidence"),
        ("1-48A-25-W2", "cannot be placed with confidence"),
        ("1-6-7-W7", "ends at the Coast Meridian in Township 6; Range 7 lies beyond it"),
    ],
)
def test_land_that_does_not_exist_is_refused_with_the_reason(model, text, reason):
    with pytest.raises(dls_gis.InvalidError, match=reason):
        dls_gis.locate(text, model=model)


def test_a_lettered_section_is_never_placed():
    with pytest.raises(
        dls_gis.InvalidError, match=r"lettered section 5A .* cannot be placed with confidence"
    ):
        dls_gis.locate(dls_gis.Parcel("W1", 27, 29, 5, section_letter="A"))


def test_fractional_and_unsure_land_says_so():
    assert "fractional" in dls_gis.locate("12-27-19-W1").notes[0]
    assert any("Prince Albert" in note for note in dls_gis.locate("42A-1-W3").notes)
    assert dls_gis.locate("13-23-29-W4").notes == ()


def test_the_sections_of_a_real_sheet_are_the_ones_that_exist(shared):
    import geopandas as gpd

    real = gpd.read_file(f"/vsizip/{shared}/ground/sheet-82i-south.zip/82I_SEC.shp")
    names = {f"{s}-{t}-{r}-W4" for s, t, r in real[["SEC", "TWP", "RGE"]].astype(int).to_numpy()}
    ours = dls_gis.grid("section", meridian="W4", townships="13-18", ranges="16-30")
    assert set(ours.legal) == names
