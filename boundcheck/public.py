"""Where each name in `boundcheck.__all__` is defined."""

# ruff: noqa: F401
from boundcheck.chains.hitting import hitting_time
from boundcheck.commands.check import check
from boundcheck.commands.load import load
from boundcheck.declaring.chain import Chain
from boundcheck.declaring.claim import Agreement, Claim, Search
from boundcheck.declaring.closed_form import ClosedForm
from boundcheck.declaring.forms import (
    AtLeast,
    AtMost,
    BigO,
    Equals,
    Exp,
    ExpSmall,
    LittleO,
    LittleOmega,
    Omega,
    Tends,
    Theta,
)
from boundcheck.declaring.paper import Cell, Curve, Frame, Overview, Paper, Row, Storyboard, Table
