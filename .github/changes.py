"""Print the changes of the run in the given folder as Markdown, for a job's summary."""

import sys
from pathlib import Path

from boundcheck import results
from boundcheck.wording import changes

found = results.read(Path(sys.argv[1]) / "results.json", results.Results)
lines = [*changes.lines(found), "", *changes.context(found)]
block = "\n".join(f"    {' '.join(line.split())}" for line in lines)  # in which text stays text
sys.stdout.buffer.write(f"## {changes.title(found)}\n\n{block}\n".encode())
