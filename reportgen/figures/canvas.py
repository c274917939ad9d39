"""A matplotlib figure measured in points, whose labels are typeset like the report's formulas."""

import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from reportgen.assets import FONT_FAMILY, FONTS
from reportgen.figures.drawing import Dash, Point, Symbol, Words
from reportgen.formula.symbols import parse_symbol, upright
from reportgen.formula.tree import Quantity
from reportgen.typeset.boxes import Box, Glyphs, Picture, beside, marks
from reportgen.typeset.layout import lay_out

MILLIMETRE = 72 / 25.4
TEXT_SIZE = 12.0
DASHES: dict[Dash | None, Any] = {
    "solid": "-",
    "dashed": (0, (5, 2.5)),
    "dotted": (0, (1, 2)),
    "dashdot": (0, (9, 2.5, 1.5, 2.5)),
    None: "none",
}
_FAMILY = "Liberation Serif"
_SETTINGS = {
    "font.family": _FAMILY,
    "font.size": TEXT_SIZE,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "axes.linewidth": 0.7,
    "lines.scale_dashes": False,
}
ValueText = Callable[[Quantity], str]


@cache
def _register_fonts() -> None:
    for style in ("Regular", "Italic"):
        fontManager.addfont(FONTS / f"LiberationSerif-{style}.ttf")


@contextmanager
def house_style(name: str) -> Iterator[None]:
    """Ignores the user's own matplotlibrc. `name` seeds the SVG's ids, which would otherwise be random."""
    _register_fonts()
    with matplotlib.style.context(["default", _SETTINGS | {"svg.hashsalt": name}]):
        yield


def set_words(words: Words, value_text: ValueText) -> Box:
    """A label's box, in ems."""
    boxes = []
    for part in words if isinstance(words, tuple) else (words,):
        if isinstance(part, Symbol):
            boxes.append(lay_out(parse_symbol(part.markup)))
        elif isinstance(part, Quantity):
            boxes += [lay_out(parse_symbol(part.symbol or "")), lay_out(upright(f" = {value_text(part)}"))]
        else:
            boxes.append(lay_out(upright(part)))
    return beside(boxes)


class Canvas:
    """The origin is at the bottom left."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.figure = Figure(figsize=(width / 72, height / 72), dpi=72, frameon=False)
        self.points = Affine2D().scale(1 / 72) + self.figure.dpi_scale_trans

    def add(self, artist: Artist) -> None:
        artist.set_transform(self.points)
        # One z-order for all, so that they are drawn in the order given, over the axes.
        artist.set_zorder(5)
        self.figure.add_artist(artist)

    def line(self, path: Sequence[Point], width: float, dash: Dash = "solid") -> None:
        xs, ys = zip(*path, strict=True)
        self.add(Line2D(xs, ys, color="black", linewidth=width, linestyle=DASHES[dash], solid_capstyle="round"))

    def write(self, box: Box, centre: Point, angle: float = 0.0, size: float = TEXT_SIZE) -> None:
        """Puts the middle of a label at `centre`, turned by `angle` degrees."""
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))

        def place(x: float, y: float) -> Point:
            along, up = (x - box.width / 2) * size, (-y - 0.3) * size
            return centre[0] + along * cos - up * sin, centre[1] + along * sin + up * cos

        for x, y, mark in marks(box):
            if isinstance(mark, Glyphs):
                style = "italic" if mark.italic else "normal"
                turn: dict[str, Any] = {"rotation": angle, "rotation_mode": "anchor", "fontstyle": style}
                self.add(Text(*place(x, y), mark.text, fontsize=mark.size * size, **turn))
            else:
                path = [place(x + dx, y + dy) for _, points in mark.commands for dx, dy in points]
                self.line(path, mark.thickness * size)

    def picture(self) -> Picture:
        """The size is in points."""
        stream = io.StringIO()
        self.figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        svg = stream.getvalue()
        svg = re.sub(r' width="[^"]*" height="[^"]*"', "", svg[svg.index("<svg") :], count=1)
        # Group ids such as figure_1 would repeat from one figure to the next in a page of HTML.
        svg = re.sub(r'<g id="[^"]*"', "<g", svg.replace(f"'{_FAMILY}'", f"'{FONT_FAMILY}'"))
        return Picture(svg, self.width, self.height, 0)
