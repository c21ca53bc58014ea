"""Every report, rendered from `Results` alone. Nothing here simulates, judges or writes."""

from boundcheck.report import figures, junit, markdown, page, spreadsheets
from boundcheck.results import Results


def files(results: Results) -> dict[str, bytes]:
    """Each file of the report, by its path relative to the output folder."""
    gallery = figures.gallery(results)
    return {
        "index.html": page.page(results, gallery),
        "junit.xml": junit.junit(results),
        "verdicts.md": markdown.verdict_table(results).encode(),
        "verdicts.csv": spreadsheets.verdicts(results),
        "data.csv": spreadsheets.points(results),
        **gallery.files(),
    }
