"""Sights that ERFA makes up, in both hemispheres, give back the time and place at which they were made."""

import calendar
from datetime import datetime, timezone

import erfa
import numpy as np
import pytest

from dls_gis.errors import DLSError
from dls_gis.fieldwork import astronomy, polaris, refraction, sky
from dls_gis.fieldwork import time_and_latitude as sights

ARCSEC = 1 / 3600
pytestmark = pytest.mark.filterwarnings("error")


def seen(lat, dec, hour):
    """Azimuth and altitude."""
    return np.degrees(erfa.hd2ae(np.radians(hour), np.radians(dec), np.radians(lat)))


def apart(one, other, circle=360):
    return np.abs((one - other + circle / 2) % circle - circle / 2).max()


@pytest.mark.parametrize(("inches", "air_f"), [(30, 50), (26.5, -20), (28, 90)])
def test_refraction_is_near_todays(inches, air_f):
    zenith = np.array([0, 20, 45, 60, 75])
    a, b = erfa.refco(inches * 33.8639, (air_f - 32) / 1.8, 0.5, 0.57)
    today = 3600 * np.degrees(np.polyval([b, 0, a, 0], np.tan(np.radians(zenith))))
    assert refraction.refraction_arcsec(zenith, barometer_in=inches, air_f=air_f) == pytest.approx(
        today, rel=0.015
    )


def test_parallax_follows_the_suns_distance():
    for month in range(1, 13):
        au = erfa.pm(erfa.epv00(*erfa.cal2jd(1950, month, 4))[0]["p"])
        exact = 3600 * np.degrees(np.arcsin(6_378_137 / (au * erfa.DAU) / 2))
        assert refraction.sun_parallax_by_distance_arcsec(30, au) == pytest.approx(exact, abs=0.001)
        assert refraction.sun_parallax_arcsec(30, month) == pytest.approx(exact, abs=0.04)


def test_a_sextant_sight_of_the_lower_limb():
    # 30° from the sea's horizon: less 4′ of dip and 1′40.8″ of refraction, plus 16′ and 7.6″
    zenith = refraction.true_zenith_deg(60, dip_deg=4 / 60, semidiameter_arcsec=-960, parallax_arcsec=7.6)
    assert 90 - zenith == pytest.approx(30 + (-240 - 100.8 + 960 + 7.6) * ARCSEC, abs=0.2 * ARCSEC)


def test_time_from_an_altitude():
    lat, dec, hour = np.meshgrid([-45, 0, 53], [-20, 5, 23], [-70, -30, 40, 65])
    altitude = seen(lat, dec, hour)[1]
    sidereal = sights.sidereal_hours_by_altitude(lat, astronomy.Place(23, dec), altitude, west=hour > 0)
    assert apart(sidereal, 23 + hour / 15, 24) < 1e-9
    assert sights.mean_hours_by_sun_altitude(lat, dec, altitude, -900, west=hour > 0) == pytest.approx(
        hour / 15 - 0.25
    )


def test_mean_time_from_sidereal():
    hours = np.array([0, 1, 9, 23.5])
    sidereal = np.degrees(erfa.gmst06(2418300.0, hours / 24, 2418300.0, hours / 24)) / 15
    assert sights.mean_hours_from_sidereal(sidereal, sidereal[0]) == pytest.approx(hours, abs=0.01 / 3600)


@pytest.mark.parametrize(
    ("lat", "dec", "change"), [(53, 10, 54), (53, -15, -46), (-35, 12, -50), (5, 20, 30)]
)
@pytest.mark.parametrize("transit", [12, 24])
def test_equal_altitudes_of_a_moving_sun(lat, dec, change, transit):
    def sun(hours):
        return seen(lat, dec + change * (hours - transit) * ARCSEC, 15 * (hours - 12))

    first = transit - (3 if transit == 12 else 8)
    near = 2 * transit - first + np.linspace(-0.1, 0.1, 2001)
    second = near[0] + np.roots(np.polyfit(near - near[0], sun(near)[1] - sun(first)[1], 3))
    second = second[np.argmin(np.abs(second - near[1000]))].real
    fast = 11.5  # so that the watch passes 24 hours
    readings = (first + fast) % 24, (second + fast) % 24
    found = sights.transit_by_equal_altitudes_hours(*readings, lat, dec, change, midnight=transit == 24)
    assert apart(found, transit + fast, 24) < 0.05 / 3600
    if transit == 12:
        circle = (sun(first)[0] + 200) % 360, (sun(second)[0] + 200) % 360
        south = sights.south_by_equal_altitudes_deg(*circle, lat, second - first, change)
        assert apart(south, 20) < 0.5 * ARCSEC


@pytest.mark.parametrize(
    ("lat", "dec", "passes"),
    [
        (51, -10, "south"),
        (51, 75, "north"),
        (51, 70, "below"),
        (-34, 10, "north"),
        (-34, -60, "south"),
        (-40, -75, "below"),
        (10, -5, "south"),
    ],
)
def test_latitude_near_the_meridian(lat, dec, passes):
    seconds = np.array([[-600, -200, 100, 500], [0, 0, 0, 0]])
    zenith = 90 - seen(lat, dec, seconds / 240 + 180 * (passes == "below"))[1].mean(axis=1)
    assert (
        apart(sights.latitude_near_meridian(dec, zenith, seconds, passes=passes).lat_deg, lat) < 0.1 * ARCSEC
    )
    by_watch = sights.latitude_near_meridian(
        dec, zenith, seconds / 1.0027379, passes=passes, star_by_mean_watch=True
    )
    assert apart(by_watch.lat_deg, lat) < 0.1 * ARCSEC
    assert sights.latitude_on_meridian_deg(dec, zenith[1], passes=passes) == pytest.approx(lat)


def test_latitude_from_both_transits():
    assert sights.latitude_by_both_transits_deg(*seen(54, 80, [0, 180])[1]) == pytest.approx(54)


def test_the_reduction_to_elongation_is_exact_at_any_hour():
    lat, dec, hour = np.meshgrid([0, 26, 60], [61, 80, 89.3], np.arange(-180, 360, 7.5))
    for pole in (1, -1):
        star = astronomy.reduction_to_elongation(pole * lat, pole * dec, hour)
        assert apart(star.azimuth_deg, seen(pole * lat, pole * dec, hour)[0]) < 1e-6 * ARCSEC


@pytest.mark.parametrize(("dec", "error_arcsec"), [(89, 0.35), (87, 3.5), (80, 46)])
def test_the_short_reduction_keeps_its_stated_error(dec, error_arcsec):
    hour = astronomy.elongation(60, dec).hour_angle_deg + np.linspace(-7.5, 7.5, 7)
    star = astronomy.reduction_to_elongation(60, dec, [hour, -hour], short=True)
    assert apart(star.azimuth_deg, seen(60, dec, [hour, -hour])[0]) < error_arcsec * ARCSEC


@pytest.mark.parametrize("horizon", [0, -50 / 60])
def test_a_body_rises_in_the_east_and_sets_in_the_west(horizon):
    lat, dec = np.meshgrid([-60, 0, 49, 60], [-23, 0, 23])
    day = astronomy.rising_and_setting(lat, dec, 23, altitude_deg=horizon)
    for hours, east in ((day.rises_hours, True), (day.sets_hours, False)):
        azimuth, altitude = seen(lat, dec, 15 * (hours - 23))
        assert apart(altitude, horizon) < 1e-9 and ((azimuth < 180) == east).all()
    assert apart(day.rises_hours + day.up_hours, day.sets_hours, 24) < 1e-9


def test_the_almanac_keeps_its_stated_error():
    days = np.linspace(-202, 53, 400) * 365.25
    ra, dec = np.radians([15 * sky.POLARIS.ra_hours, sky.POLARIS.dec_deg])
    motion = np.radians([44.48 / np.cos(dec), -11.85]) / 3.6e6
    ra, dec, origins = erfa.atci13(ra, dec, *motion, 0, 0, erfa.DJ00, days)
    miss = erfa.sepp(polaris._apparent_direction(days).T, erfa.s2c(ra - origins, dec))
    assert np.degrees(miss).max() < 0.5 * ARCSEC
    sidereal = np.degrees(erfa.gst06a(erfa.DJ00, days, erfa.DJ00, days)) / 15
    assert apart(polaris._greenwich_sidereal_hours(days), sidereal, 24) < 0.1 / 3600


@pytest.mark.parametrize(
    ("year", "month"), [(1800, 7), (1883, 6), (1909, 11), (2026, 3), (2026, 12), (2050, 11)]
)
def test_the_field_table_serves_each_of_its_months(year, month):
    months = polaris.table_months(year, month)
    assert (year, month) in months and all(
        polaris.table_months(*m) == months for m in months if 1800 <= m[0] <= 2050
    )
    ra, polar, departure = polaris.mean_place(months)
    assert departure < 21
    station = sky.Station(56, -113)
    nights = [
        datetime(y, m, day, hour, tzinfo=timezone.utc)
        for y, m in months
        for day in (1, calendar.monthrange(y, m)[1])
        for hour in (3, 9)
    ]
    entry = polaris.field_table(station.lat, sky.sidereal_hours(station.lon, nights), ra, polar)
    allowed = (departure / np.cos(np.radians(station.lat)) + 5) * ARCSEC
    assert apart(entry.bearing_arcmin / 60, sky.polaris_azimuth_deg(station, nights)) < allowed
    noon = sky.sidereal_hours(station.lon, datetime(year, month, 15, 19, tzinfo=timezone.utc))
    assert apart(polaris.noon_sidereal_hours(year, month, station.lon), noon, 24) < 0.1 / 3600


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: refraction.refraction_arcsec([45, 89]), "88°40′"),
        (lambda: refraction.refraction_arcsec(45, barometer_in=1013), "inches"),
        (lambda: refraction.refraction_arcsec(45, air_f=283), "Fahrenheit"),
        (lambda: refraction.sun_parallax_arcsec(45, 0), "1 to 12"),
        (lambda: astronomy.rising_and_setting(51, -60), "never rises"),
        (lambda: astronomy.rising_and_setting(-51, 60), "never rises"),
        (lambda: astronomy.rising_and_setting(51, [0, 60]), "never sets"),
        (lambda: astronomy.rising_and_setting(-51, -60), "never sets"),
        (lambda: astronomy.rising_and_setting(90, 0), "never sets"),
        (lambda: astronomy.reduction_to_elongation(51, 40, 80), "elongates"),
        (lambda: astronomy.reduction_to_elongation(51, 89, 20, short=True), "30 minutes"),
        (lambda: sights.sidereal_hours_by_altitude(51, astronomy.Place(0, 0), 60, west=True), "never stands"),
        (lambda: sights.transit_by_equal_altitudes_hours(9, 9, 51, 0), "follows"),
        (lambda: sights.latitude_on_meridian_deg(60, 50, passes="south"), "No latitude"),
        (lambda: sights.latitude_on_meridian_deg(20, 50, passes="below"), "No latitude"),
        (lambda: sights.latitude_on_meridian_deg(0, 50, passes="east"), "south, north or below"),
        (lambda: sights.latitude_near_meridian(0, 50, [0, 1500], passes="south"), "20 minutes"),
        (lambda: sights.latitude_near_meridian(0, 5, [60], passes="south"), "10°"),
        (lambda: sights.latitude_near_meridian(0, 50, [], passes="south"), "at least one"),
        (lambda: polaris.field_table(-30, 0, 1.5, 70), "north"),
        (lambda: polaris.table_months(1909, 0), "1 to 12"),
        (lambda: polaris.mean_place([]), "at least one"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(DLSError, match=cause):
        call()
