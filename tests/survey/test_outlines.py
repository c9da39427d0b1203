import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st

from dls_gis.survey.outlines import outlines

NO_KNOTS = np.empty(0)


@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1))
def test_the_outline_of_squares_is_their_union(squares):
    for chosen in (squares, {(x, y) for x in range(7) for y in range(7)} - squares):
        rectangles = np.array([(x, x + 1, y, y + 1) for x, y in chosen], dtype=float)
        traced = shapely.MultiPolygon(
            [(rings[0], rings[1:]) for rings in outlines(rectangles, NO_KNOTS, NO_KNOTS)]
        )
        assert traced.is_valid
        assert traced.equals(shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in chosen]))


def test_an_island_in_a_hole_keeps_its_own_hole():
    def ring(low, high):
        span = range(low, high + 1)
        return [(x, x + 1, y, y + 1) for x in span for y in span if {x, y} & {low, high}]

    traced = outlines(np.array(ring(0, 6) + ring(2, 4), dtype=float), NO_KNOTS, NO_KNOTS)
    assert sorted(shapely.Polygon(rings[0], rings[1:]).area for rings in traced) == [8, 24]
