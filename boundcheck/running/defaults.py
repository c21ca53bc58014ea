"""What the command line and the pytest plugin do unless told otherwise, and what they accept."""

from pathlib import Path

from boundcheck.errors import InputError

SEED = 0
OUT = Path("reports/latest")
TIME_LIMIT = 600.0  # seconds for one job
# In objects. At Python's own, a fifth of the time of an import goes to the collector.
GC_THRESHOLD = 50_000


def cores() -> int:
    """Those that this process may use, also in a container."""
    import joblib

    return joblib.cpu_count()


def seed(text: str | int) -> int:
    if not str(text).isdecimal() or len(str(text)) > 19 or int(text) >= 2**63:
        raise InputError(f"a seed is a whole number from 0 to 2^63 - 1, not {text}")
    return int(text)


def max_runs(text: str | int) -> int:
    from boundcheck.declaring.claim import RUNS_LIMIT  # every pytest run loads this module

    if not str(text).isdecimal() or len(str(text)) > 8 or not 0 < int(text) <= RUNS_LIMIT:
        raise InputError(f"the most runs at a point is a whole number from 1 to 10^7, not {text}")
    return int(text)


def time_limit(text: str | float) -> float:
    if not 0 < _seconds(text) <= 1e6:
        raise InputError(f"a time limit is a number of seconds above 0 and up to 10^6, not {text}")
    return float(text)


def extend(text: str | float) -> float:
    if not 0 <= _seconds(text) <= 1e6:
        raise InputError(f"the time to extend is a number of seconds from 0 to 10^6, not {text}")
    return float(text)


def _seconds(text: str | float) -> float:
    try:
        return -1 if isinstance(text, bool) else float(text)
    except (ValueError, TypeError):
        return -1
