"""How to work the handbooks' examples of distances, resection, heights, means, arcs and railways."""

from dls_gis.fieldwork import earthwork, heights, observations, railways, triangles
from dls_gis.geodesy import arcs, distances
from tests.fieldwork.geodesy_examples import ARCSEC, log, solves


@solves("distance-by-latitudes-india-1", "distance-by-latitudes-india-2")
def _(i):
    line = distances.distance_by_latitudes(i.earth, i.lat1, i.lat2, i.azimuth_from_south + 180)
    return {
        "log10_distance_ft": log(line.distance),
        "back_azimuth_from_south_dms": (line.back_azimuth_deg + 180) % 360,
    }


@solves("distance-by-latitudes-dk")
def _(i):
    line = distances.distance_by_latitudes(
        i.earth, i.lat1, i.lat2, i.azimuth_from_south + 180, method="deville-king"
    )
    return {"distance_m": line.distance}


@solves("distance-by-longitude-dk")
def _(i):
    line = distances.distance_by_longitude(
        i.earth, i.lat1, i.lon1_east, i.lon2_east, i.azimuth_from_south + 180, beyond_range=True
    )
    return {"distance_m": line.distance, "lat2_dms": line.lat_deg}


@solves("three-point-resection-kaulia")
def _(i):
    fix = triangles.three_point_resection(
        10**i.log10_ab_ft, 10**i.log10_bc_ft, i.angle_abc, i.angle_apb, i.angle_bpc
    )
    return {"log10_pb_ft": log(fix.pb)}


@solves("boiling-point-dehra", "boiling-point-table-186")
def _(i):
    found = heights.boiling_point_height(i.boiling_f, getattr(i, "air_f", 32))
    return {**found._asdict(), "multiplier": found.height_ft / found.approximate_height_ft}


@solves("distance-by-depression-goatfell")
def _(i):
    return {
        "distance_ft": heights.distance_by_depression(i.depression, i.height_ft, i.radius_ft, refraction=i.k),
        "dip_of_horizon_dms": heights.horizon_dip_deg(i.height_ft, i.radius_ft, refraction=i.k),
    }


@solves("mean-and-weight-benlomond")
def _(i):
    found = observations.mean(i.readings_arcsec)
    return {**found._asdict(), "mean_arcsec": found.value}


@solves("probable-error-factors")
def _(i):
    found = {}
    for count in i.counts:
        mean = observations.mean(range(count))
        found[f"one_of_{count}"] = mean.probable_error_of_one / mean.sum_of_squares**0.5
        found[f"mean_of_{count}"] = mean.probable_error / mean.sum_of_squares**0.5
    return found


@solves("interpolation-moon")
def _(i):
    return {"value_hms": observations.interpolate(i.values, i.fraction)}


@solves("meridian-arc-dunnose-clifton")
def _(i):
    # Clifton is the poleward end. Dunnose, three degrees south, is on the meridian.
    arc = arcs.arc_between_parallels(i.earth, i.arc_between_feet_ft, i.lat - 3, i.lat, to_offset=i.offset_ft)
    return {
        "reduction_ft": arcs.reduction_to_parallel(i.earth, i.lat, i.offset_ft),
        "arc_ft": arc + i.instrument_correction_ft,
    }


@solves("spheroid-from-two-arcs")
def _(i):
    axes = arcs.axes_from_two_arcs(
        i.lat1, 10**i.log10_R_sin1_chains_1 / ARCSEC, i.lat2, 10**i.log10_R_sin1_chains_2 / ARCSEC
    )
    return {"a_chains": axes.a, "inverse_flattening": axes.inverse_flattening}


@solves("traction-on-gradient")
def _(i):
    return {f"at_{n}_lb_per_ton": railways.pull_lb_per_ton(n, i.level_lb_per_ton) for n in i.one_in}


@solves("equivalent-level-table")
def _(i):
    assert railways.LIGHT_TRAIN[1] == i.c
    return {
        f"{name}_{n}": railways.equivalent_level_factor(way * n, i.c)
        for name, way in (("up", 1), ("down", -1))
        for n in i.one_in
    }


@solves("equivalent-level-line-b")
def _(i):
    found = railways.equivalent_level_length(i.length_miles, i.one_in, i.c)
    return {f"{name}_miles": value for name, value in found._asdict().items()}


@solves("gradient-rise")
def _(i):
    return dict(
        zip(("per_mile_ft", "per_chain_ft", "per_20_chains_ft"), railways.rise([5280, 66, 1320], i.one_in))
    )


@solves("slope-stakes-5", "slope-stakes-13")
def _(i):
    found = earthwork.sidelong_coefficients(i.side_slopes, i.ground_slope)
    return {
        "formation_coefficient": found.formation[0],
        **{
            f"{side}_{run}_to_1": getattr(found, side)[n]
            for side in ("major", "minor")
            for n, run in enumerate(i.side_slopes)
        },
    }


@solves("superelevation-1500", "superelevation-1980")
def _(i):
    return {"superelevation_in": railways.superelevation_in(i.radius_ft, i.speed_mph, i.gauge_in)}


@solves("rail-bend-20-chains")
def _(i):
    return {
        f"bend_in_{chord}_ft_in": 12 * railways.rail_bend(radius, chord)
        for chord, radius in zip(i.chords_ft, i.radii_ft)
    }


@solves("crossing-1-in-6", "crossing-1-in-9")
def _(i):
    found = railways.crossing(
        i.one_in, gauge_ft=i.gauge_ft, between_roads_ft=i.between_roads_ft, rail_head_ft=i.rail_head_ft
    )
    return {**found._asdict(), "angle_dms": found.angle_deg}
