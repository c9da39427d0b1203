import pytest

import dls_gis
from dls_gis.languages.translation import BLANK, FOLDER, translate, without_options
from tools import translations


def french(text):
    return translate(text, "fr-CA").replace("\xa0", " ")


def test_a_refusal_keeps_its_numbers_and_has_its_nouns_translated():
    with pytest.raises(dls_gis.DLSError) as refused:
        dls_gis.locate("NE-41-23-17-W4")
    assert french(str(refused.value)) == "Il n'y a pas de section 41 : les numéros vont de 1 à 36"


def test_joined_notes_are_translated_each_and_an_unknown_one_stays_whole():
    notes = "The township is read before the range; A thing of no known kind; The description is empty"
    assert (
        french(notes) == "Le canton est lu avant le rang; A thing of no known kind; La description est vide"
    )


def test_a_sentence_may_hold_a_semicolon():
    text = "Range 30 ends at the Fifth Meridian in Township 9; section 6 lies beyond it"
    assert (
        french(text)
        == "Le rang 30 finit au cinquième méridien dans le canton 9; ceci est au-delà : section 6"
    )


def test_the_users_own_words_are_left_alone():
    assert french('The reading leaves out "north of the road; west" and 2 more') == (
        'La lecture laisse de côté "north of the road; west" et 2 de plus'
    )
    assert french("list of wells.csv is empty") == "list of wells.csv est vide"


def test_thousands_are_not_marked_with_a_comma():
    assert french("The text has 12,000 characters, and the limit is 10,000").startswith("Le texte a 12 000 ")


@pytest.mark.parametrize("language", ["en", "de", "", "../"])
def test_a_language_with_no_catalogue_gives_the_english(language):
    assert translate("The description is empty", language) == "The description is empty"


def test_every_translation_uses_each_blank_once():
    catalogue = translations.read_core(FOLDER / "fr.json")
    for english, other in {**catalogue["found"], **catalogue["added"]}.items():
        if other:
            blanks = [int(number or place) for place, (number, _) in enumerate(BLANK.findall(other))]
            assert sorted(blanks) == list(range(english.count("{}"))), english


@pytest.mark.parametrize(
    ("message", "left"),
    [
        (
            "Read the text as Windows-1252. If accents look wrong, give --encoding.",
            "Read the text as Windows-1252.",
        ),
        (
            'Left out "Pt. --x", a part. To use it, give --part. Or not.',
            'Left out "Pt. --x", a part. Or not.',
        ),
        ("There is no section 41. Mend it", "There is no section 41. Mend it"),
        ("", ""),
    ],
)
def test_a_door_without_options_leaves_out_the_sentences_that_name_them(message, left):
    assert without_options(message) == left


def test_a_portions_note_and_a_refused_system_are_in_french():
    assert french(dls_gis.locate("Pt. NE-16-23-17-W4").notes[0]).startswith(
        "Le texte ne nomme qu'une partie : la"
    )
    for crs in ("EPSG:27700", "EPSG:4807", "EPSG:4978"):
        with pytest.raises(dls_gis.DLSError) as refused:
            dls_gis.locate("NE-16-23-17-W4", crs=crs)
        assert french(str(refused.value)) != str(refused.value)
