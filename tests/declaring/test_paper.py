import json

import msgspec
import numpy as np
import pytest

from boundcheck.declaring.paper import Cell, Frame, Paper, Row, Storyboard, Table
from boundcheck.errors import InputError

LINE = [(0, 0), (1, 0)]


def test_a_storyboard_made_of_arrays_survives_json():
    frame = Frame("One edge.", filled=np.flatnonzero([0, 1]), edges=np.array([[0, 1]]))
    paper = Paper(title="T", storyboards=[Storyboard("Run", np.array(LINE), [frame])])
    (board,) = msgspec.convert(json.loads(msgspec.json.encode(paper)), Paper).storyboards
    assert board.positions == ((0, 0), (1, 0))
    assert list(board.frames) == [Frame("One edge.", filled=[1], edges=[(0, 1)])]


def test_numpy_strings_and_numbers_do_for_text():
    words = np.array(["thm1", "Theorem 1"])
    row = Row(np.int64(16), [Cell(words[1], words[:1])])
    table = Table(title=words[1], columns=words, rows=[row])
    paper = Paper(title=words[1], sections={words[0]: words[1]})
    stored = json.loads(msgspec.json.encode([table, paper]))
    assert stored[0]["rows"] == [
        {"label": "16", "cells": [{"text": "Theorem 1", "claims": ["thm1"]}]}
    ]
    assert stored[1]["sections"] == {"thm1": "Theorem 1"}


@pytest.mark.parametrize(
    ("declare", "cause"),
    [
        (lambda: Frame("a", edges=[(0, 1, 2)]), "pairs"),
        (lambda: Frame("a", filled=['"><script>']), "vertex numbers"),
        (lambda: Frame(None), "caption must be a string"),
        (lambda: Cell("O(n)", "thm1"), "claims must be a list"),
        (lambda: Paper(title="T", sections=["thm1"]), "must be a dict"),
        (lambda: Paper(title="T", topics={"thm1": "RLS"}), "not among its sections"),
        (lambda: Storyboard("s", [], [Frame("a")]), "positions"),
        (lambda: Storyboard("s", [(0, float("nan"))], [Frame("a")]), "finite"),
        (lambda: Storyboard("s", LINE, []), "one Frame or more"),
        (lambda: Storyboard("s", LINE, [Frame("a", marked=[(0, 2)])]), "vertex 2"),
        (lambda: Storyboard("s", LINE, [Frame("a", filled=[-1])]), "vertex -1"),
        (lambda: Paper(title="T", storyboards=Storyboard("s", LINE, [Frame("a")])), "a list"),
    ],
)
def test_a_mistake_is_named_where_it_is_declared(declare, cause):
    with pytest.raises(InputError, match=cause):
        declare()


@pytest.mark.parametrize(
    "fields",
    [{"colours": [0]}, {"colours": [0, 6]}, {"colours": "rg"}, {"colours": [0, 1], "filled": [0]}],
)
def test_a_frame_has_one_known_colour_for_each_vertex(fields):
    with pytest.raises(InputError, match="colours"):
        Storyboard("A step", [(0, 0), (1, 0)], [Frame("One.", **fields)])


@pytest.mark.parametrize("kinds", [{"a": "Theorem"}, {"b": "theorem"}, ["a"]])
def test_a_kind_is_a_known_one_of_a_known_section(kinds):
    with pytest.raises(InputError, match="kind"):
        Paper(title="T", sections={"a": "A"}, kinds=kinds)
