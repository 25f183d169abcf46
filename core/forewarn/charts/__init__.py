"""Each chart described once, and its renderers: plotly on screen, and PNG, SVG and CSV files."""

from forewarn.charts._colours import COLOURS
from forewarn.charts._description import Axis, Chart
from forewarn.charts._files import MEDIA_TYPES, file_stem, to_file
from forewarn.charts._intervals import TODAY, before_after_chart, curves_chart, rough_chart, trade_off_chart
from forewarn.charts._plotly import to_plotly_json
from forewarn.charts._sensitivity import family_chart, map_chart, tornado_chart, uncertainty_chart
from forewarn.charts._stored import dump_chart, load_chart

__all__ = [
    "COLOURS",
    "MEDIA_TYPES",
    "TODAY",
    "Axis",
    "Chart",
    "before_after_chart",
    "curves_chart",
    "dump_chart",
    "family_chart",
    "file_stem",
    "load_chart",
    "map_chart",
    "rough_chart",
    "to_file",
    "to_plotly_json",
    "tornado_chart",
    "trade_off_chart",
    "uncertainty_chart",
]
