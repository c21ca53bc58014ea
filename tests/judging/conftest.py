import json

import msgspec
import pytest

from boundcheck import Claim, results
from boundcheck.calibration import in_process
from boundcheck.measuring.jobs import Settings


@pytest.fixture
def check():
    """Judges a claim, by default on n = 4², …, 4⁹."""

    def checked(form, settings=None, **declared):
        usual = {"id": "c", "statement": "", "grid": [{"n": 4**i} for i in range(2, 10)]}
        result = in_process.check(Claim(**usual | declared, form=form), settings or Settings())
        stored = json.loads(results.encode(result), parse_constant=pytest.fail)
        assert msgspec.convert(stored, results.ClaimResult) == result  # so nothing is NaN
        return result

    return checked
