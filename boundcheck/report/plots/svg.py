"""SVG elements, and the two documents that they go into: the page, and a file of their own.

A shape is drawn in `currentColor`. Its group sets a fixed colour for the file, and has a class by
which the page's style sheet overrides that colour.
"""

import html
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from boundcheck.report.text import marked_up, one_line

# The series are Okabe and Ito's colours, which stay apart under colour blindness, darkened.
SERIES = ("#0067a5", "#c85200", "#00835f", "#b0508a", "#967000", "#5c4bb8")
COLOURS = {"ink": "#1c2128", "soft": "#57606a", "rule": "#e1e4e8", "alarm": "#b3261e"}
COLOURS |= {"paper": "#fff"} | {f"c{index}": colour for index, colour in enumerate(SERIES)}
_FONT = 'font-family="Helvetica, Arial, sans-serif" font-size="12"'
# The zero-width space carries the shift back to the baseline.
_RAISED = '<tspan dy="-4" font-size="9">{}</tspan><tspan dy="4">\u200b</tspan>'
KEY_WIDTH, KEY_HEIGHT = 30, 16


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    sample: str  # SVG, of KEY_WIDTH by KEY_HEIGHT
    label: str

    @property
    def inline(self) -> Markup:
        box = f'viewBox="0 0 {KEY_WIDTH} {KEY_HEIGHT}"'
        return Markup(f'<svg {box} aria-hidden="true">{self.sample}</svg>')


@dataclass(frozen=True)
class Picture:
    name: str  # the end of its file name
    description: str
    width: int
    height: int
    body: str
    keys: Sequence[Key] = ()

    @property
    def inline(self) -> Markup:
        box, label = f"0 0 {self.width} {self.height}", escape(self.description)
        return Markup(f'<svg viewBox="{box}" role="img" aria-label="{label}">{self.body}</svg>')

    def standalone(self, title: str) -> bytes:
        """On white, with the legend below."""
        legend, y = "", self.height + 2
        for key in self.keys:
            legend += f'<g transform="translate(16 {y})">{key.sample}</g>'
            for line in textwrap.wrap(key.label, (self.width - 60) // 6, max_lines=3) or [""]:
                legend += group("ink", label(KEY_WIDTH + 22, y + 12, line), 'fill="currentColor"')
                y += KEY_HEIGHT
        size = f'width="{self.width}" height="{y + 6}"'
        return (
            '<?xml version="1.0" encoding="utf-8"?>\n'
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {self.width} {y + 6}" '
            f"{_FONT}><title>{escape(title)}: {escape(self.description)}</title>"
            f'<rect {size} fill="#fff"/>{self.body}{legend}</svg>\n'
        ).encode()


def escape(words: str) -> str:
    return html.escape(one_line(words))


def at(x: float, y: float) -> str:
    return f"{x:.1f} {y:.1f}".replace(".0", "")


def group(colour: str, content: str, attributes: str) -> str:
    return f'<g class="{colour}" color="{COLOURS[colour]}" {attributes}>{content}</g>'


def strokes(colour: str, content: str) -> str:
    return group(colour, content, 'fill="none" stroke="currentColor"') if content else ""


def words(colour: str, content: str, anchor: str = "middle") -> str:
    return group(colour, content, f'fill="currentColor" text-anchor="{anchor}"') if content else ""


def path(commands: str, attributes: str = "") -> str:
    return f'<path d="{commands}"{attributes and " "}{attributes}/>' if commands else ""


def circle(centre: complex, radius: float) -> str:
    return f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius}"/>'


def segment(start: complex, end: complex, gap: float) -> str:
    """Path commands for a line that stops short of both its ends."""
    step = gap * (end - start) / (abs(end - start) or 1)
    start, end = start + step, end - step
    return f"M{at(start.real, start.imag)}L{at(end.real, end.imag)}"


def label(x: float, y: float, text: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}">{marked_up(one_line(text), _RAISED)}</text>'
