"""prodemog: formal demography as a plugin framework.

Data flow one way: `read` gives data, a method (`fit`, `link`, `project`, `assess`) gives a
`Result`, and `render` or `save` gives a format. The names listed here are the public interface.
"""

from ._base.errors import ProdemogError, ProdemogWarning, naming_flags

# isort: split
# That comes before numpy's long import, so that Ctrl-C during it prints no traceback.
from ._base.arrays import Array
from ._base.chart import Chart
from ._base.labels import describe, first_year, label_for, last_year
from ._base.limits import MAX_FILE_BYTES, MAX_PERIODS, MAX_SERIES
from ._base.meanings import Meaning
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
from ._data.tabulation import Field, Tabulation
from ._run.command_line import command_line
from ._run.convert import convert
from ._run.provenance import VERSION as __version__
from ._run.read import read
from ._run.registry import installed, methods
from ._run.render import render, save
from ._run.run import assess, fit, link, project, run, shared_options
from ._solver.curve import Curve
from ._solver.least_squares import Solution, least_squares
from ._solver.old_age import old_age_tail
from ._solver.parameter import Parameter
from ._solver.roots import find_root
from ._solver.statistics import aicc, determination, fit_lines
from ._solver.survival_law import SurvivalLaw
from ._spec.base_series import base_input, base_option, pick_base
from ._spec.declarations import (
    Check,
    Command,
    Example,
    Family,
    GoldenCase,
    Input,
    Method,
    Printout,
    Reader,
    Renderer,
    RenderOptions,
    Sample,
)
from ._spec.hooks import VERBS, hookimpl
from ._spec.problems import Problems
from ._spec.result import Result
from ._spec.source import ReadOptions, Source

# fmt: off
__all__ = [  # noqa: RUF022
    "read", "fit", "link", "project", "assess", "render", "run", "convert", "save", "verify",
    "replay", "Result", "Table", "Chart", "Meaning", "ProdemogError", "ProdemogWarning",
    "Data", "Fertility", "Maternity", "Parities", "LifeTable", "SurvivalRatios", "Stationary",
    "Population", "Migration", "Trend", "SexRatios", "Tabulation", "Field", "Array", "describe",
    "first_year", "hookimpl", "Curve", "SurvivalLaw", "Parameter", "Method", "Input", "option",
    "Selection", "Example", "Family", "Reader", "Source", "ReadOptions", "Sample", "Renderer",
    "RenderOptions", "Printout", "GoldenCase", "Command", "Problems", "base_option", "base_input",
    "pick_base", "least_squares", "Solution", "fit_lines", "determination", "aicc", "find_root",
    "old_age_tail", "match_series", "regrouped", "progress", "VERBS", "methods", "installed",
    "Option", "shared_options", "command_line", "watching", "naming_flags", "MAX_FILE_BYTES",
    "MAX_SERIES", "MAX_PERIODS", "Check", "label_for", "last_year", "__version__",
]
# fmt: on
