import pytest

from dls_gis.errors import DLSError
from dls_gis.legal.parcel import FORMS, Parcel
from dls_gis.legal.rural import range_road, township_road

LSD = Parcel("W4", 23, 7, 6, 4)


def test_each_form_of_an_lsd():
    assert {form: LSD.format(form) for form in FORMS} == {
        "canonical": "04-6-23-7-W4",
        "padded": "04-06-023-07-W4",
        "long": "Legal Subdivision 4 of Section 6, Township 23, Range 7, West of the Fourth Meridian",
        "short_legal": "4;7;23;6;;4",
        "uwi": "04-06-023-07W4",
    }


def test_long_hand_nests_parts():
    assert Parcel("E1", 9, 6, 7, parts=("N2", "SW")).format("long") == (
        "The north half of the southwest quarter of Section 7, Township 9, Range 6, "
        "East of the Principal Meridian"
    )


@pytest.mark.parametrize(
    ("parcel", "form"),
    [
        (Parcel("W3", 23, 7, 6), "short_legal"),
        (Parcel("W4", 23, 7), "short_legal"),
        (Parcel("W4", 23, 7, 6, parts=("N2",)), "short_legal"),
        (Parcel("W4", 23, 7, 6, parts=("NE",)), "uwi"),
        (Parcel("W2", 19, 7, 6, 4, township_letter="A"), "uwi"),
        (LSD, "shorthand"),
    ],
)
def test_a_form_that_cannot_express_the_parcel_is_refused(parcel, form):
    with pytest.raises(DLSError):
        parcel.format(form)


def test_rural_roads():
    assert township_road(23, 4) == "Township Road 234"
    assert township_road(23, 6) == "Township Road 240"
    assert range_road(17, 2) == "Range Road 172"
    assert range_road(1, 0) == "Range Road 10"
    with pytest.raises(DLSError):
        range_road(17, 7)
