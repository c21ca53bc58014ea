"""The contents of `results.json`, format 4. Every report is rendered from this alone.

It is strict JSON, so a number that is infinite or unknown is null, and one beyond the range of a
float is a string (see `magnitudes`). Whatever differs between two runs with one seed sits under
`run`. Each format only adds to the one before, so all are read by the same records.
"""

from boundcheck.results.claim import ClaimResult, Premise
from boundcheck.results.document import FORMAT, Calibration, Results, Study, encode, read
from boundcheck.results.judgement import (
    AgreementCheck,
    Direction,
    Estimate,
    Evidence,
    FormText,
    Judgement,
    Point,
    Ray,
    Regression,
    Scope,
    Slope,
    Stored,
    Tightness,
    Trend,
    Verdict,
    Witness,
)
from boundcheck.results.nights import Change
from boundcheck.results.run import Run

__all__ = [
    "FORMAT",
    "AgreementCheck",
    "Calibration",
    "Change",
    "ClaimResult",
    "Direction",
    "Estimate",
    "Evidence",
    "FormText",
    "Judgement",
    "Point",
    "Premise",
    "Ray",
    "Regression",
    "Results",
    "Run",
    "Scope",
    "Slope",
    "Stored",
    "Study",
    "Tightness",
    "Trend",
    "Verdict",
    "Witness",
    "encode",
    "read",
]
