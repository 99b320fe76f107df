"""A chart as SVG to put inside a page. Its text stays text, so the browser's fonts draw it."""

import io
import re
import unicodedata
from typing import Any

from matplotlib import style
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ticker import LogFormatter, LogFormatterMathtext

from designer.report.page import Chart, Translate
from designer.report.units import us_axes

_POINTS_PER_INCH, _IMAGE_DPI = 72, 200
# Text is laid out in matplotlib's own font, which is wider than those of the page, so nothing is clipped.
_LAYOUT_FONT = "DejaVu Sans"
_STYLE = {
    "svg.fonttype": "none",
    "text.parse_math": False,
    "font.family": _LAYOUT_FONT,
    "font.size": 8.5,
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "axes.edgecolor": "0.3",
    "axes.formatter.useoffset": False,
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "axes.axisbelow": True,
}


def _measurable(line: str) -> str:
    """The line with an em dash, which is as wide as a kanji, for each character that the layout font lacks."""
    font = get_font(findfont(FontProperties(family=_LAYOUT_FONT)))
    narrow = (char for char in line if not unicodedata.combining(char))
    return "".join(char if font.get_char_index(ord(char)) else "\N{EM DASH}" for char in narrow)


class _Renderer(RendererSVG):
    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        stand_in = _measurable(s)
        width, height, descent = super().get_text_width_height_descent(stand_in, prop, ismath)
        if stand_in == s:
            return width, height, descent
        em = prop.get_size_in_points()
        return width, max(height, 1.1 * em), max(descent, 0.2 * em)


class _Canvas(FigureCanvasBase):
    def get_renderer(self) -> _Renderer:
        """What the layout engine measures with."""
        return _Renderer(*self.figure.bbox.size, io.StringIO())


class _PlainLog(LogFormatter):
    """Labels the ticks that matplotlib would, without mathtext."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:g}" if super().__call__(x, pos) else ""


def _avoid_mathtext(figure: Figure) -> None:
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), LogFormatterMathtext):
            axis.set_major_formatter(_PlainLog())
        if isinstance(axis.get_minor_formatter(), LogFormatterMathtext):
            axis.set_minor_formatter(_PlainLog())


def chart_svg(chart: Chart, translate: Translate, number: int, units: str = "si") -> str:
    """`number` keeps the ids apart from those of the page's other charts."""
    written = io.StringIO()
    # "default" shuts out the user's matplotlibrc, which would change the report from one machine to the next.
    with style.context(["default", _STYLE | {"svg.hashsalt": f"chart {number}"}]):
        figure = Figure(figsize=chart.size, dpi=_POINTS_PER_INCH, layout="constrained")
        _Canvas(figure)
        chart.draw(figure, translate)
        _avoid_mathtext(figure)
        if units == "us":
            us_axes(figure)
        vector = _Renderer(*figure.bbox.size, written, image_dpi=_IMAGE_DPI)
        figure.draw(MixedModeRenderer(figure, *chart.size, _IMAGE_DPI, vector))  # type: ignore[arg-type]
        vector.finalize()
    svg = written.getvalue()
    svg = re.sub(r"<metadata>.*?</metadata>|<style .*?</style>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    # Group ids repeat in every chart and nothing refers to them. HTML needs no namespaces.
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    return re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg, count=2)
