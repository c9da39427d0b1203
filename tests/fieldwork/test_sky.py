import sys
from datetime import datetime, timedelta, timezone

import erfa
import numpy as np
import pytest

from dls_gis.errors import DLSError
from dls_gis.fieldwork import astronomy, sky

CALGARY = sky.Station(lat=51.05, lon=-114.07)


def test_polaris_in_1903_from_the_supplements_own_observation():
    # The book's place for the star, and its sidereal time of the sight: 6h 33m 27s by a watch 3m 01.7s fast
    station = sky.Station(lat=50.75, lon=-114.2)
    evening = datetime(1903, 4, 15, 17, tzinfo=sky.local_mean_time(station.lon))
    sidereal = 6 + 30 / 60 + 25.3 / 3600
    when = evening + timedelta(hours=(sidereal - sky.sidereal_hours(station.lon, evening)) / 1.0027379)
    assert abs(when - evening) < timedelta(minutes=5)
    hour = 15 * (sidereal - (1 + 23 / 60 + 24.7 / 3600))
    by_the_book = astronomy.polaris_azimuth_by_series_deg(50.75, 88 + 47 / 60 + 25 / 3600, hour)
    assert sky.polaris_azimuth_deg(station, when) == pytest.approx(by_the_book, abs=2 / 3600)


def test_polaris_today_agrees_with_erfas_own_observed_place():
    nights = [datetime(2020, 3, 1, hour, tzinfo=timezone.utc) for hour in (2, 6, 11)]
    ra, dec = np.radians([sky.POLARIS.ra_hours * 15, sky.POLARIS.dec_deg])
    motion = np.radians([44.48 / np.cos(dec) / 3.6e6, -11.85 / 3.6e6])
    lon, lat = np.radians([CALGARY.lon, CALGARY.lat])
    days = np.array([2, 6, 11]) / 24
    observed = erfa.atco13(ra, dec, *motion, 0, 0, 2458909.5, days, 0, lon, lat, 0, 0, 0, 0, 0, 0, 0)[0]
    assert sky.polaris_azimuth_deg(CALGARY, nights) == pytest.approx(np.degrees(observed), abs=0.5 / 3600)


def test_the_sun_at_the_equinox_and_solstice_of_2020():
    equinox = sky.sun_place(datetime(2020, 3, 20, 3, 49, 37, tzinfo=timezone.utc))
    assert equinox.dec_deg == pytest.approx(0, abs=2 / 3600)
    solstice = sky.sun_place(datetime(2020, 6, 20, 21, 43, 40, tzinfo=timezone.utc))
    assert solstice.ra_hours == pytest.approx(6, abs=0.3 / 3600)


@pytest.mark.filterwarnings("error")
def test_the_sun_is_due_south_at_apparent_noon_in_1883():
    # Early in November the sun runs 16m 20s ahead of the clock.
    noon = datetime(1883, 11, 3, 11, 43, 40, tzinfo=sky.local_mean_time(CALGARY.lon))
    assert sky.sun_azimuth_deg(CALGARY, noon) == pytest.approx(180, abs=0.02)


def test_an_almanacs_sidereal_time_carries_to_any_place_and_hour():
    at_greenwich = sky.sidereal_hours(0, datetime(1903, 4, 15, 12, tzinfo=timezone.utc))
    here = sky.sidereal_hours(-114, datetime(1903, 4, 15, 21, tzinfo=sky.local_mean_time(-114)))
    assert astronomy.sidereal_hours_from_mean(at_greenwich, 9, -114) == pytest.approx(here, abs=0.02 / 3600)


def test_a_time_without_a_zone_is_refused():
    with pytest.raises(DLSError, match="time zone"):
        sky.polaris_azimuth_deg(CALGARY, datetime(1903, 4, 15, 21))


def test_without_pyerfa_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "erfa", None)
    with pytest.raises(DLSError, match="pip install pyerfa"):
        sky.sun_place(datetime(2020, 1, 1, tzinfo=timezone.utc))
