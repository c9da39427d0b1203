"""How to work the handbooks' examples of triangles, lines, heights and the sky."""

import math
from datetime import datetime, timedelta, timezone

import pytest

from dls_gis.fieldwork import astronomy, chaining, curves, earthwork, heights, sky, triangles
from dls_gis.geodesy import chords, graticules, rectangular, spheroid
from dls_gis.geodesy.spheroid import Spheroid
from tests.fieldwork.geodesy_examples import ARCSEC, log, solves


@solves("spherical-excess-india")
def _(i):
    included = math.degrees(math.asin(i.sin_included_angle))
    excess = triangles.spherical_excess_arcsec(i.earth, i.mean_lat, i.side_a_ft, i.side_b_ft, included)
    return {"excess_arcsec": excess}


@solves("legendre-east-lomond")
def _(i):
    plane = triangles.plane_angles_deg(i.observed_angles_ABC, i.excess_arcsec, i.observation_counts)
    _, b, c = triangles.sides_by_sine_rule(plane, i.side_a_ft)
    return {
        **{f"plane_{name}_dms": angle for name, angle in zip("ABC", plane)},
        "side_b_ft": b,
        "side_c_ft": c,
    }


@solves("legendre-benlomond")
def _(i):
    angles = i.spherical_angles_ABC[::-1]
    plane = triangles.plane_angles_deg(angles, (sum(angles) - 180) * 3600)
    _, b, a = triangles.sides_by_sine_rule(plane, i.side_c_ft)
    excess = triangles.spherical_excess_arcsec(i.earth, i.mean_lat, a, b, plane[0])
    return {"side_a_ft": a, "side_b_ft": b, "excess_arcsec": excess}


@solves("reduction-to-centre")
def _(i):
    correction = triangles.reduction_to_centre_arcsec(
        i.observed_angle, i.direction_angle, i.eccentric_distance_ft, i.left_distance_ft, i.right_distance_ft
    )
    return {"correction_arcsec": correction}


@solves("sea-level-dls")
def _(i):
    reduced = triangles.sea_level_length(i.length_chains, i.height_ft, i.earth.normal_radius(i.lat))
    return {"reduction_chains": i.length_chains - reduced}


@solves("base-raised-chord")
def _(i):
    return {
        "log10_chord_ft": log(triangles.chord_at_height(i.sea_level_arc_ft, i.height_ft, i.assumed_radius_ft))
    }


@solves("two-point-resection")
def _(i):
    ab, axy, bxy = 10**i.log10_AB, 180 - i.angle_AYX - i.angle_XAY, 180 - i.angle_BYX - i.angle_XBY
    ax, bx, _, _, xy = triangles.two_point_resection(ab, axy, bxy, i.angle_AYX, i.angle_BYX)
    axb = math.degrees(math.acos((ax**2 + bx**2 - ab**2) / (2 * ax * bx)))
    return {"log10_AX": log(ax), "log10_BX": log(bx), "log10_XY": log(xy), "angle_AXB_dms": axb}


@solves("base-line-chord-49")
def _(i):
    chord = chords.chord_of_parallel(i.earth, i.lat, i.chord_chains * 66)
    return {
        "chord_azimuth_dms": chord.azimuth_deg,
        "deflection_arcsec": chord.deflection_arcsec,
        "offset_inches_at_one_chain": chord.deflection_offset_in,
        "longitude_arcsec": chord.longitude_arcsec,
        "longitude_time_s": chord.longitude_arcsec / 15,
    }


@solves("chord-to-parallel-offsets")
def _(i):
    along = i.distances_from_corner_chains
    offsets = chords.chord_offset(spheroid.CLARKE_1866_CHAINS, i.lat, i.chord_chains, along)
    return {f"offset_at_{x}_chains_links": 100 * offset for x, offset in zip(along, offsets)}


@solves("convergence-per-mile")
def _(i):
    return {"convergence_arcsec": 3600 * rectangular.convergence_deg(i.earth, i.lat, i.distance_ft)}


@solves("trial-line-deflection")
def _(i):
    angles = chaining.trial_line_deflection_deg(i.deviations_links, i.line_chains * 100)
    return {f"deflection_{links}_links_dms": angle for links, angle in zip(i.deviations_links, angles)}


@solves("latitude-departure")
def _(i):
    return dict(zip(("latitude_ft", "departure_ft"), chaining.latitude_and_departure(i.bearing, i.length_ft)))


@solves("latitude-departure-galbraith")
def _(i):
    north, east = chaining.latitude_and_departure(360 - i.bearing_from_north_towards_west, i.length_ft)
    return {"northing_ft": north, "westing_ft": -east}


@solves("slope-correction")
def _(i):
    corrections = chaining.slope_correction(i.lengths_links, i.slope_deg)
    return {f"correction_{links}_links": value for links, value in zip(i.lengths_links, corrections)}


@solves("road-corner")
def _(i):
    return {"corner_distance_links": chaining.road_corner_distance(i.road_width_links, i.change_of_azimuth)}


@solves("curve-tangent-offsets")
def _(i):
    pegs = curves.peg(i.radius_links, i.arcs_links)
    return {
        **{f"tangent_{arc}_links": value for arc, value in zip(i.arcs_links, pegs.along_tangent)},
        **{f"offset_{arc}_links": value for arc, value in zip(i.arcs_links, pegs.off_tangent)},
    }


@solves("curve-deflection-chord")
def _(i):
    peg = curves.peg(i.radius_links, i.arc_links)
    return {
        "deflection_per_chain_arcmin": 60 * curves.peg(i.radius_links, 100).deflection_deg,
        "deflection_arcmin": 60 * peg.deflection_deg,
        "long_chord_links": peg.chord,
        "tangent_length_links": curves.circular_curve(i.radius_links, 180 - i.angle_between_tangents).tangent,
    }


@solves("curve-chord-offset-galbraith")
def _(i):
    # The book steps off the tangent that subtends one degree, which is that of a curve of two.
    tangent = curves.circular_curve(i.radius_links, 2 * i.central_angle_deg).tangent
    first, later = curves.chord_offsets(i.radius_links, tangent)
    return {"tangent_links": tangent, "first_offset_links": first, "later_offset_links": later}


@solves("levelling-reciprocal-puy-de-dome")
def _(i):
    sight = i.chord_ft, i.zenith_at_lower, i.zenith_at_upper, i.chord_ft / (i.contained_arc_arcsec * ARCSEC)
    return {
        "height_difference_ft": heights.rise_by_reciprocal_angles(*sight),
        "refraction_coefficient": heights.refraction_coefficient(*sight),
    }


def one_way(i, elevation, azimuth):
    return heights.rise_by_one_angle(
        i.sea_level_distance_ft,
        elevation,
        i.earth.radius_in_azimuth(i.lat, azimuth),
        refraction=i.refraction_coefficient,
        station_height=i.station_height_ft,
    )


@solves("levelling-one-way-bencleugh")
def _(i):
    return {"height_difference_ft": one_way(i, 90 - i.zenith_distance, i.azimuth_from_north)}


@solves("levelling-one-way-jaonli")
def _(i):
    return {"height_difference_ft": one_way(i, i.elevation_angle, 45) + i.instrument_minus_signal_ft}


@solves("height-from-dip")
def _(i):
    radius = i.earth.radius_in_azimuth(i.lat, i.azimuth_from_south + 180)
    return {"height_ft": heights.height_from_dip(i.dip, radius, refraction=i.refraction_coefficient)}


@solves("time-by-vertical-of-polaris")
def _(i):
    polaris, star = astronomy.Place(i.polaris_ra, i.polaris_dec), astronomy.Place(i.star_ra, i.star_dec)
    time = astronomy.sidereal_hours_by_vertical_of_polaris(
        i.lat, polaris, star, i.star_watch - i.polaris_watch
    )
    return {"sidereal_time_of_star_transit_hms": time, "watch_correction_s": (time - i.star_watch) * 3600}


@solves("polaris-apparent-place-1903")
def _(i):
    catalogue = (i.j2000_ra, i.j2000_dec, i.pm_ra_cos_dec_mas_per_yr, i.pm_dec_mas_per_yr)
    assert catalogue == pytest.approx(tuple(sky.POLARIS), abs=1e-10)
    when = datetime(1858, 11, 17, tzinfo=timezone.utc) + timedelta(days=i.julian_date_tt - 2400000.5)
    return dict(zip(("apparent_ra_hms", "apparent_dec_dms"), sky.apparent_place(sky.POLARIS, when)))


@solves("azimuth-polaris-hour-angle")
def _(i):
    hour = astronomy.hour_angle_deg(i.local_sidereal_time, i.ra)
    return {"azimuth_from_north_dms": astronomy.azimuth_by_hour_angle_deg(i.lat, 90 - i.polar_distance, hour)}


@solves("polaris-latitude-azimuth-inchkeith")
def _(i):
    dec, hour = 90 - i.polar_distance, astronomy.hour_angle_deg(i.local_sidereal_time, i.ra)
    lat = astronomy.latitude_by_polaris_deg(90 - i.true_zenith_distance, dec, hour)
    return {"lat_dms": lat, "azimuth_from_north_dms": astronomy.azimuth_by_hour_angle_deg(lat, dec, hour)}


@solves("azimuth-at-elongation")
def _(i):
    return dict(zip(("hour_angle_dms", "azimuth_off_north_dms"), astronomy.elongation(i.lat, i.dec)))


@solves("azimuth-sun-altitude")
def _(i):
    azimuth = astronomy.azimuth_by_altitude_deg(i.lat, 90 - i.polar_distance, i.true_altitude, west=True)
    return {"azimuth_from_north_towards_west_dms": 360 - azimuth}


def inches(cell):
    sides = ("meridian", "lower_parallel", "upper_parallel", "diagonal")
    return {f"{side}_in": 12 * getattr(cell, side) for side in sides}


@solves("graticule-one-inch", "graticule-million")
def _(i):
    return inches(
        graticules.polyconic_cell(i.earth, i.lat_south, i.lat_north, i.lon_width, i.scale_denominator)
    )


@solves("graticule-secant-conic")
def _(i):
    return inches(
        graticules.secant_conic_cell_ft(i.lat_south, i.lat_north, i.lon_width, i.miles_per_inch * 63360)
    )


@solves("meridional-parts")
def _(i):
    return {
        "sphere_arcmin": graticules.meridional_parts_arcmin(Spheroid(1, 1), i.lat),
        "spheroid_arcmin": graticules.meridional_parts_arcmin(i.earth, i.lat),
    }


@solves("barometric-dehra-mussooree")
def _(i):
    return {
        f"{method}_ft": heights.barometric_rise_ft(
            i.lower_barometer_in,
            i.upper_barometer_in,
            i.lower_air_F,
            i.upper_air_F,
            i.lat_deg,
            lower_mercury_warmer_f=i.lower_attached_F - i.upper_attached_F,
            lower_height_ft=i.lower_height_ft,
            method=method,
        )
        for method in ("baily", "loomis")
    }


@solves("earthwork-galbraith", "earthwork-haskoll")
def _(i):
    length = i.length_ft if hasattr(i, "length_ft") else i.length_chains * 66
    return {
        "centre_cu_yd": earthwork.volume_cu_yd(i.base_ft, i.depth_ft, 0, length),
        "slopes_cu_yd": earthwork.volume_cu_yd(0, i.depth_ft, i.slope_h_per_v, length),
        "volume_cu_yd": earthwork.volume_cu_yd(i.base_ft, i.depth_ft, i.slope_h_per_v, length),
    }
