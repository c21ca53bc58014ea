"""Fail if README.md in this folder is not the verdict table of the run in the given folder."""

import difflib
import sys
from pathlib import Path

committed, fresh = Path(__file__).with_name("README.md"), Path(sys.argv[1]) / "verdicts.md"
old, new = (path.read_text("utf-8").splitlines() for path in (committed, fresh))
if old != new:
    print(*difflib.unified_diff(old, new, str(committed), str(fresh), n=0, lineterm=""), sep="\n")
    sys.exit(f"The verdict table is stale. If the changes are right: cp {fresh} {committed}")
