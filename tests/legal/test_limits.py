import csv

from dls_gis.legal.limits import last_range


def test_last_range_keeps_every_alberta_township_and_little_more(shared):
    widest = {}
    with (shared / "ground" / "alberta-townships.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            key = (row["meridian"], int(row["township"]))
            widest[key] = max(widest.get(key, 0), int(row["range"]))
    assert all(last_range(*key) >= range_ for key, range_ in widest.items())
    # Only W4 lies wholly in Alberta, from Township 1 to 126.
    assert all(last_range(*key) <= range_ + 1 for key, range_ in widest.items() if key[0] == "W4")


def test_last_range_beyond_alberta():
    assert last_range("W1", 1) == 34
    assert last_range("W2", 16) >= 30  # the 1908 Supplement works out Range 30 on the fifth base line
    assert last_range("WC", 6) == 8
