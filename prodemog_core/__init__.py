"""prodemog: formal demography as a plugin framework.

Data flow one way: `read` gives data, a method (`fit`, `link`, `project`, `assess`) gives a
`Result`, and `render` or `save` gives a format. The names listed here are the public interface.
"""

from ._arrays import Array
from ._converting import convert
from ._curve import Curve
from ._data.base import Data
from ._data.fertility import Fertility, Maternity, Parities
from ._data.life_table import LifeTable
from ._data.population import Migration, Population, SexRatios, Stationary, SurvivalRatios, Trend
from ._declarations import (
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
from ._errors import ProdemogError, ProdemogWarning
from ._golden import verify
from ._goodness import aicc, determination
from ._hooks import VERBS, hookimpl
from ._invocation import command_line
from ._labels import describe, first_year
from ._limits import MAX_FILE_BYTES, MAX_PERIODS, MAX_SERIES
from ._matching import match_series, regrouped
from ._options import Option, Selection, option
from ._output import render, save
from ._plugins import installed, methods
from ._progress import progress, watching
from ._reading import read
from ._relating import fit_lines, pick_base
from ._replaying import replay
from ._result import Chart, Result
from ._running import assess, fit, link, project, run, shared_options
from ._solver.fitting import Solution, least_squares
from ._solver.parameter import Parameter
from ._source import ReadOptions, Source
from ._survival_law import SurvivalLaw
from ._table import Table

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
