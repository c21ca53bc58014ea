"""The opening figure shows what its captions say."""

import itertools

import pytest

from claims.paper import paper

ABSORBED, TRAPPED = (board for board in paper.storyboards if not board.beyond)


def conflicts(edges, filled):
    return tuple((u, v) for u, v in edges if (u in filled) == (v in filled))


@pytest.mark.parametrize("board", [ABSORBED, TRAPPED], ids=["absorbed", "trapped"])
def test_a_conflict_arrives_and_then_single_flips_move_it(board):
    for frame in board.frames:
        assert frame.marked == conflicts(frame.edges, frame.filled)
    assert [len(frame.marked) for frame in board.frames[:5]] == [0, 0, 1, 1, 1]
    assert board.frames[1].filled == board.frames[2].filled
    for before, after in itertools.pairwise(board.frames[2:]):
        (flipped,) = set(before.filled) ^ set(after.filled)
        assert flipped in before.marked[0]


def test_the_first_conflict_ends_at_a_leaf():
    *_, before, last = ABSORBED.frames
    (flipped,) = set(before.filled) ^ set(last.filled)
    assert last.marked == ()
    assert sum(flipped in edge for edge in last.edges) == 1


def test_no_accepted_flips_ever_free_the_second():
    last = TRAPPED.frames[-1]
    reached = [frozenset(last.filled)]
    for filled in reached:
        assert len(conflicts(last.edges, filled)) == 1
        for flipped in (filled ^ {vertex} for vertex in range(len(TRAPPED.positions))):
            if len(conflicts(last.edges, flipped)) <= 1 and flipped not in reached:
                reached.append(flipped)
    assert len(reached) == 2
