"""prodemog: formal demography as a plugin framework.

Data flow one way: `read` gives data, a method (`fit`, `link`, `project`, `assess`) gives a
`Result`, and `render` or `save` gives a format. The names listed here are the public interface.
"""

from ._base.arrays import Array
from ._base.chart import Chart
from ._base.errors import ProdemogError, ProdemogWarning
from ._base.labels import describe, first_year
from ._base.limits import MAX_FILE_BYTES, MAX_PERIODS, MAX_SERIES
from ._base.options import Option, Selection, option
from ._base.progress import progress, watching
from ._base.table import Table
from ._checks.replay import replay
from ._checks.verify import verify
from ._data.base import Data
from ._data.fertility import Fertility, Maternity, Parities
from ._data.life_table import LifeTable
from ._data.matching import match_series, regrouped
from ._data.population import Migration, Population, SexRatios, Stationary, SurvivalRatios, Trend
from ._run.command_line import command_line
from ._run.convert import convert
from ._run.read import read
from ._run.registry import installed, methods
from ._run.render import render, save
from ._run.run import assess, fit, link, project, run, shared_options
from ._solver.curve import Curve
from ._solver.least_squares import Solution, least_squares
from ._solver.parameter import Parameter
from ._solver.statistics import aicc, determination, fit_lines
from ._solver.survival_law import SurvivalLaw
from ._spec.base_series import pick_base
from ._spec.declarations import (
    Command,
    Example,
    Family,
    Input,
    Method,
    Reader,
    Renderer,
    RenderOptions,
    Sample,
)
from ._spec.hooks import VERBS, hookimpl
from ._spec.result import Result
from ._spec.source import ReadOptions, Source

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_PERIODS",
    "MAX_SERIES",
    "VERBS",
    "Array",
    "Chart",
    "Command",
    "Curve",
    "Data",
    "Example",
    "Family",
    "Fertility",
    "Input",
    "LifeTable",
    "Maternity",
    "Method",
    "Migration",
    "Option",
    "Parameter",
    "Parities",
    "Population",
    "ProdemogError",
    "ProdemogWarning",
    "ReadOptions",
    "Reader",
    "RenderOptions",
    "Renderer",
    "Result",
    "Sample",
    "Selection",
    "SexRatios",
    "Solution",
    "Source",
    "Stationary",
    "SurvivalLaw",
    "SurvivalRatios",
    "Table",
    "Trend",
    "aicc",
    "assess",
    "command_line",
    "convert",
    "describe",
    "determination",
    "first_year",
    "fit",
    "fit_lines",
    "hookimpl",
    "installed",
    "least_squares",
    "link",
    "match_series",
    "methods",
    "option",
    "pick_base",
    "progress",
    "project",
    "read",
    "regrouped",
    "render",
    "replay",
    "run",
    "save",
    "shared_options",
    "verify",
    "watching",
]
