"""Regions and conditions against plain enumeration."""

import itertools

from hypothesis import given, settings
from hypothesis import strategies as st

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.regions import Region

WHOLE = Region(frozenset("xy"))
small = st.integers(-3, 3)
comparisons = st.builds(
    "{}*x + {}*y {} {}/2".format, small, small, st.sampled_from(["<", "<=", "==", "!=", ">"]), small
)
conditions = st.recursive(
    comparisons,
    lambda inner: (
        st.builds("({}) {} ({})".format, inner, st.sampled_from(["and", "and", "or"]), inner)
        | st.builds("not ({})".format, inner)
    ),
    max_leaves=4,
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(conditions, st.booleans())
def test_no_point_is_lost_and_none_is_made_up(source, wanted):
    parts = Condition(source).within([WHOLE], wanted)
    for x, y in itertools.product(range(-3, 4), repeat=2):
        point = {"x": x, "y": y}
        inside = any(all(i.holds(point) for i in part.inequalities) for part in parts)
        assert inside == (eval(source, {}, point) == wanted)
    for part in parts:
        assert all(eval(source, {}, point) == wanted for point in part.points("xy", 2))


def test_whole_numbers_leave_no_room_between_neighbours():
    for source in ("0 < x < 1", "2*x == 2*y + 1", "y < x < y + 1"):
        assert not Condition(source).within([WHOLE])
        (real,) = Condition(source).within([Region(frozenset())])
        assert next(real.points("xy", 1))
