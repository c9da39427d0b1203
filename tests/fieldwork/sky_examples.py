"""How to work the handbooks' examples of refraction, time, latitude and the Polaris table."""

from dls_gis.fieldwork import astronomy, polaris, refraction
from dls_gis.fieldwork import time_and_latitude as sights
from tests.fieldwork.geodesy_examples import solves


@solves("refraction-mean-table")
def _(i):
    found = refraction.refraction_arcsec(
        i.apparent_zenith_distances_deg, barometer_in=i.barometer_in, air_f=i.air_f
    )
    return {f"at_{zenith}_arcsec": value for zenith, value in zip(i.apparent_zenith_distances_deg, found)}


@solves("refraction-india", "refraction-galbraith")
def _(i):
    weather = {"barometer_in": i.barometer_in, "air_f": i.air_f, "mercury_f": getattr(i, "barometer_f", 50)}
    return {"refraction_arcsec": refraction.refraction_arcsec(i.apparent_zenith_distance, **weather)}


@solves("solar-parallax")
def _(i):
    return {
        f"{name}_at_{altitude}_arcsec": refraction.sun_parallax_arcsec(90 - altitude, month)
        for name, month in zip(("january", "july"), i.months)
        for altitude in i.altitudes_deg
    }


@solves("time-by-altitude-dehra-dun")
def _(i):
    altitude, west = 90 - i.true_zenith_distance, i.side == "west"
    sidereal = sights.sidereal_hours_by_altitude(i.lat, astronomy.Place(i.ra, i.dec), altitude, west=west)
    mean = sights.mean_hours_from_sidereal(sidereal, i.sidereal_time_at_local_mean_noon)
    return {
        "hour_angle_dms": astronomy.hour_angle_by_altitude_deg(i.lat, i.dec, altitude, west=west),
        "local_sidereal_time_hms": sidereal,
        "mean_time_since_noon_hms": mean,
        "watch_correction_s": sights.watch_correction_s(mean, i.clock),
    }


@solves("equal-altitudes-madeira")
def _(i):
    noon = sights.transit_by_equal_altitudes_hours(
        i.first_clock, i.second_clock, i.lat, i.dec, i.dec_change_arcsec_per_hour
    )
    return {"add_to_mean_of_times_s": 3600 * (noon - (i.first_clock + i.second_clock) / 2)}


@solves("equal-altitudes-meridian")
def _(i):
    south = sights.south_by_equal_altitudes_deg(
        i.first_reading, i.second_reading, i.lat, i.interval, i.dec_change_arcsec_per_hour
    )
    return {"meridian_reading_dms": south}


@solves("circum-meridian-mahadeo-pokra", "circum-meridian-edinburgh")
def _(i):
    found = sights.latitude_near_meridian(
        i.dec, i.true_zenith_distance, i.seconds_from_transit, passes=i.body.split()[0]
    )
    return dict(zip(("lat_dms", "meridian_zenith_distance_dms", "reduction_arcsec"), found))


@solves("reduction-to-elongation-jalpaiguri")
def _(i):
    hour = astronomy.hour_angle_deg(i.local_sidereal_time, i.ra)
    star = astronomy.reduction_to_elongation(i.lat, i.dec, hour)
    return {
        "tau_s": 240 * (hour - astronomy.elongation(i.lat, i.dec).hour_angle_deg),
        "reduction_arcsec": star.reduction_arcsec,
        "mark_azimuth_from_north_dms": (star.azimuth_deg + i.star_to_mark) % 360,
    }


@solves("sunrise-sunset")
def _(i):
    sun = astronomy.rising_and_setting(i.lat, i.dec)
    return {"rises_after_midnight_hms": sun.rises_hours, "sets_after_noon_hms": sun.sets_hours - 12}


@solves("star-rising-setting")
def _(i):
    star = astronomy.rising_and_setting(i.lat, i.dec, i.ra - i.sun_ra)
    return {"rises_after_noon_hms": star.rises_hours, "sets_after_noon_hms": star.sets_hours}


@solves("polaris-mean-place-1906")
def _(i):
    months = polaris.table_months(1906, 11)
    assert [f"{year}-{month:02d}" for year, month in months] == i.months
    keys = "mean_ra_hms", "mean_polar_distance_arcmin", "greatest_departure_arcsec"
    return dict(zip(keys, polaris.mean_place(months)))


@solves("polaris-field-table-1909")
def _(i):
    found = {}
    for hours in i.sidereal_times:
        time = "{}h{:02d}".format(*divmod(round(hours * 60), 60))
        for township in (0, 40, 80):
            entry = polaris.field_table(
                getattr(i, f"township_{township}_lat"), hours, i.ra, i.polar_distance_arcmin
            )
            found[f"bearing_{time}_township_{township}_arcmin"] = entry.bearing_arcmin
    above = polaris.field_table(i.township_40_lat, 0, i.ra, i.polar_distance_arcmin).above_pole_arcmin
    return {**found, "altitude_less_latitude_0h00_arcmin": above}
