"""How to work the handbooks' examples of spheroids, arcs and positions."""

import math

import pytest

from dls_gis.fieldwork import triangles
from dls_gis.geodesy import positions, rectangular, spheroid, units

ARCSEC = math.radians(1 / 3600)
log = math.log10
SOLVERS = {}


def solves(*ids):
    def register(solver):
        SOLVERS.update(dict.fromkeys(ids, solver))
        return solver

    return register


def figure(earth, a, b=None):
    assert earth.a == a and b in (None, earth.b)
    return {
        "inverse_flattening": 1 / earth.flattening,
        "inverse_n": 1 / earth.third_flattening,
        "flattening": earth.flattening,
        "e2": earth.e2,
        "eccentricity": earth.e2**0.5,
        "linear_eccentricity_ft": earth.a * earth.e2**0.5,
        "a_minus_b_ft": earth.a - earth.b,
        "a_chains": spheroid.CLARKE_1866_CHAINS.a,
        "b_m": earth.b,
    }


def foot(metres, inches_per_metre):
    assert 12 / metres == pytest.approx(inches_per_metre, abs=1e-9)
    return {
        "foot_cm": metres * 100,
        "foot_m": metres,
        "metre_ft": 1 / metres,
        "mile_km": metres * 5.28,
        "three_metres_ft": 3 / metres,
    }


SOLVERS.update(
    {
        "spheroid-clarke1866-feet": lambda i: figure(spheroid.CLARKE_1866_FT, i.a_ft, i.b_ft),
        "spheroid-everest1830": lambda i: figure(spheroid.EVEREST_1830_FT, i.a_ft, i.b_ft),
        "spheroid-international": lambda i: figure(spheroid.INTERNATIONAL_1924_M, i.a_m),
        "spheroid-bessel1841": lambda i: figure(spheroid.BESSEL_1841_M, i.a_m, i.b_m),
        "spheroid-galbraith": lambda i: figure(spheroid.GALBRAITH_1842_FT, i.a_ft, i.b_ft),
        "units-clarke-foot": lambda i: foot(units.CLARKE_FOOT_M, i.inches_per_metre),
        "units-us-survey-foot": lambda i: foot(units.US_SURVEY_FOOT_M, i.inches_per_metre),
    }
)


@solves("radii-dls-42", "radii-dls-49", "radii-dls-70")
def _(i):
    earth = spheroid.CLARKE_1866_CHAINS
    north, east = earth.meridian_radius(i.lat) * ARCSEC, earth.parallel_arc(i.lat, 1 / 3600)
    return {
        "log10_N_sin1_chains": log(earth.normal_radius(i.lat) * ARCSEC),
        "log10_P_sin1_chains": log(east),
        "log10_R_sin1_chains": log(north),
        "chains_per_arcsec_lat": north,
        "chains_per_arcsec_lon": east,
        "miles_per_degree_lat": north * 45,
        "miles_per_degree_lon": east * 45,
    }


@solves("radii-clarke1880-correction")
def _(i):
    later = spheroid.CLARKE_1880_FT
    return {
        "d_log10_R": log(later.meridian_radius(i.lat) / i.earth.meridian_radius(i.lat)),
        "d_log10_N": log(later.normal_radius(i.lat) / i.earth.normal_radius(i.lat)),
    }


@solves("radii-everest-20", "degree-lengths-everest-25")
def _(i):
    return {
        "meridian_radius_ft": i.earth.meridian_radius(i.lat),
        "normal_ft": i.earth.normal_radius(i.lat),
        "radius_at_azimuth_45_ft": i.earth.radius_in_azimuth(i.lat, 45),
        "meridian_degree_miles": i.earth.meridian_arc(i.lat - 0.5, i.lat + 0.5) / 5280,
        "parallel_degree_miles": i.earth.parallel_arc(i.lat, 1) / 5280,
    }


@solves("radii-galbraith-oblique")
def _(i):
    return {
        "log10_arcsec_per_ft": -log(i.earth.radius_in_azimuth(i.lat, i.azimuth_from_south + 180) * ARCSEC)
    }


@solves("quadrangle-area-27")
def _(i):
    return {"area_sq_miles": i.earth.quadrangle_area(i.lat_south, i.lat_north, i.lon_width) / 5280**2}


def arrival(i, **options):
    azimuth = i.azimuth_from_north if hasattr(i, "azimuth_from_north") else i.azimuth_from_south + 180
    distance = i.distance_m if hasattr(i, "distance_m") else i.distance_ft
    end = positions.direct(i.earth, i.lat1, i.lon1_east, azimuth, distance, **options)
    return {
        "lat2_dms": end.lat_deg,
        "lon2_east_dms": end.lon_deg,
        "back_azimuth_from_north_dms": end.back_azimuth_deg,
        "back_azimuth_from_south_dms": (end.back_azimuth_deg + 180) % 360,
    }


def line(i, method):
    found = positions.inverse(i.earth, i.lat1, i.lon1_east, i.lat2, i.lon2_east, method=method)
    return {
        "distance_m": found.distance,
        "distance_ft": found.distance,
        "azimuth_from_south_dms": (found.azimuth_deg + 180) % 360,
        "back_azimuth_from_south_dms": (found.back_azimuth_deg + 180) % 360,
    }


SOLVERS.update(
    {
        "direct-nebo-wheeler": lambda i: arrival(i, beyond_range=True),
        "direct-outer-parson": arrival,
        "direct-peterson-spencer": arrival,
        "direct-bhaorasa-handiaparo": lambda i: arrival(i, method="india"),
        "direct-across-equator": lambda i: arrival(i, method="india"),
        "direct-calton-kellie-law": lambda i: arrival(i, method="galbraith"),
        "inverse-spencer-peterson": lambda i: line(i, "coast-survey"),
        "inverse-pardho-handiaparo": lambda i: line(i, "india"),
    }
)


@solves("puissant-factors-49")
def _(i):
    factor = positions.puissant_factors(i.earth, i.lat)
    return {
        "log10_A_plus_10": log(factor.a / ARCSEC) + 10,
        "log10_B_plus_10": log(factor.b / ARCSEC) + 10,
        "log10_C_plus_10": log(factor.c / ARCSEC) + 10,
        "log10_D_plus_10": log(factor.d * ARCSEC) + 10,
        "log10_E_plus_20": log(factor.e) + 20,
        "log10_F_plus_20": log(factor.f * ARCSEC**2) + 20,
        "log10_m_plus_10": log(triangles.spherical_excess_arcsec(i.earth, i.lat, 1, 1, 90)) + 10,
    }


@solves("rectangular-from-geographic")
def _(i):
    east, north = rectangular.to_rectangular(i.earth, i.origin_lat, i.origin_lon_east, i.lat, i.lon_east)
    return {"east_chains": east / 66, "north_chains": north / 66}


@solves("rectangular-to-geographic")
def _(i):
    lat, lon = rectangular.from_rectangular(
        i.earth, i.origin_lat, i.origin_lon_east, i.east_chains * 66, i.north_chains * 66
    )
    return {"lat_dms": lat, "lon_east_dms": lon}
