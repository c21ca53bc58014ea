"""Every report, rendered from `Results` alone. Nothing here simulates, judges or writes."""

import html

from boundcheck.report import junit, markdown, spreadsheets
from boundcheck.results import Results


def files(results: Results) -> dict[str, bytes]:
    """Each file of the report, by its path relative to the output folder."""
    table = markdown.verdict_table(results)
    return {
        "index.html": f'<!doctype html><meta charset="utf-8"><pre>{html.escape(table)}'.encode(),
        "junit.xml": junit.junit(results),
        "verdicts.md": table.encode(),
        "verdicts.csv": spreadsheets.verdicts(results),
        "data.csv": spreadsheets.points(results),
    }
