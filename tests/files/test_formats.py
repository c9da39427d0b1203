"""The manual says what the table of traits does. On a failure, paste in the table that is printed."""

from pathlib import Path

from dls_gis.files.formats import DXF, KMZ, TABLE_FORMATS

PAGE = Path(__file__).parents[2] / "docs/files.md"
SYSTEMS = {"any": "any", "epsg": "with an EPSG code", "wgs84": "WGS 84", None: ""}
SHAPES = {"z": "Z", "m": "M", "curves": "curves"}
LIMITS = {
    "name_bytes": "names of {:,} bytes",
    "text_bytes": "text of {:,} bytes",
    "text_characters": "text of {:,} characters",
    "rows": "{:,} rows",
}


def traits():
    lines = ["| format | types besides text | key | shapes may have | systems | limits |", "|---" * 6 + "|"]
    for form in TABLE_FORMATS:
        cells = [
            f"{form.name} (`{form.suffixes[0]}`)",
            ", ".join(form.types),
            "kept" if form.key else "",
            ", ".join(SHAPES[trait] for trait in form.shapes if trait in SHAPES),
            SYSTEMS[form.systems],
            ", ".join(
                words.format(getattr(form, name)) for name, words in LIMITS.items() if getattr(form, name)
            ),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def test_the_manual_has_todays_traits():
    page = PAGE.read_text(encoding="utf-8")
    assert traits() in page, traits()
    assert all(f"at most {form.grid_features:,} features" in page for form in (KMZ, DXF))
