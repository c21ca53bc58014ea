"""What the command line and the pytest plugin do unless told otherwise."""

from pathlib import Path

SEED = 0
OUT = Path("reports/latest")
TIME_LIMIT = 600.0  # seconds for one job
