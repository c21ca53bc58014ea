"""Fail if README.md in this folder is not the verdict table of the run in the given folder."""

import argparse
import difflib
import sys
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path, help="where a run of all claims wrote its report")
committed, fresh = Path(__file__).with_name("README.md"), parser.parse_args().folder / "verdicts.md"
if not fresh.is_file():
    parser.error(f"{fresh} does not exist; run `boundcheck verify --out {fresh.parent}` first")
old, new = (
    path.read_text("utf-8-sig", "replace").splitlines() if path.exists() else []
    for path in (committed, fresh)
)
if old != new:
    difference = difflib.unified_diff(old, new, str(committed), str(fresh), n=0, lineterm="")
    sys.stdout.buffer.write("\n".join([*difference, ""]).encode())
    sys.stdout.flush()
    sys.exit(f"The verdict table is stale. If the changes are right: cp {fresh} {committed}")
