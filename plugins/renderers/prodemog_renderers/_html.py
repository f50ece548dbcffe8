"""A result as one HTML page that needs no other file, script or connection."""

import base64
import functools
import re
from importlib import resources

import attrs
import jinja2
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Meaning, Result, Table

from ._digest import explained, for_reading, key, method_of, origin, rank, spread, unasked
from ._naming import Names
from ._options import PictureOptions, picture_options

# A longer table is shown by its two ends. The summary and the main table may be longer.
_WHOLE_ROWS = 500
_WHOLE_MAIN_ROWS = 5000
_HEAD, _TAIL = 15, 5
_MANY_SERIES = 30
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


@attrs.frozen
class _Shown:
    """A table as text. After `gap` rows, `hidden` of them are left out."""

    name: str
    headings: list[str]
    meanings: list[Meaning]
    is_text: list[bool]
    rows: list[tuple[str, ...]]
    characters: int
    hidden: int
    gap: int = _HEAD


def as_html(result: Result, options: prodemog.RenderOptions) -> str:
    """The whole result; or else the table named, in full, and the chart named."""
    everything = options.table is None and options.chart is None
    shared = result.summary.shared_labels()
    names = unasked(result) if everything else [options.table]
    tables = []
    for name in filter(None, names):
        most = _WHOLE_MAIN_ROWS if name in ("summary", result.main) else _WHOLE_ROWS
        table = for_reading(result, name)
        own = table.shared_labels()
        said = [label for label in own if own[label] == shared.get(label)]
        most = most if everything else len(table)
        tables.append(_shown(name, table.without(*said), key(result, name), most))
    figures = tables.pop(0) if everything and len(result.summary) == 1 else None
    is_many = everything and len(result.summary) > _MANY_SERIES
    ranges = spread(result, for_reading(result, "summary")) if is_many else None
    # A title that is given heads the page, and each chart keeps its own.
    drawing = picture_options(options)
    title, drawing = drawing.title, attrs.evolve(drawing, title=None)
    charts = [chart for chart in result.charts if everything or chart.name == options.chart]
    page = _template().render(
        result=result,
        title=title or result.title or "Result",
        series=Names(result).of(_labels(result.summary)),
        method=method_of(result),
        figures=figures,
        ranges=None if ranges is None else _shown("", ranges, key(result, "summary"), len(ranges)),
        charts=[
            (chart, _picture(result, attrs.evolve(drawing, chart=chart.name)))
            for chart in prodemog.progress(charts, "Drawing")
        ],
        details=[name for name in result.tables if everything and name not in names],
        tables=[table for table in tables if table.rows],
        origin=origin(result),
    )
    return _CONTROL.sub(" ", page)


def _labels(table: Table) -> list[dict[str, object]]:
    return table.without(*set(table.columns) - set(table.labels)).rows()


@functools.cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"grouped": "{:,}".format, "explained": explained, "rank": rank}
    source = resources.files(__package__).joinpath("report.html.jinja")
    return environment.from_string(source.read_text(encoding="utf-8"))


def _shown(name: str, table: Table, meanings: dict[str, Meaning], most: int) -> _Shown:
    hidden = len(table) - _HEAD - _TAIL if len(table) > most else 0
    texts = (table.take(np.r_[:_HEAD, -_TAIL:0]) if hidden else table).texts()
    columns = {heading: cells for heading, cells in texts.items() if any(cells)}
    widths = (min(max(len(name), *map(len, cells)), 30) + 2 for name, cells in columns.items())
    return _Shown(
        name=name,
        headings=list(columns),
        meanings=[meanings.get(heading, Meaning("")) for heading in columns],
        is_text=[table[heading].dtype == object for heading in columns],
        rows=list(zip(*columns.values(), strict=True)),
        characters=sum(widths),
        hidden=hidden,
    )


def _picture(result: Result, options: PictureOptions) -> str:
    from ._charts import picture

    return base64.b64encode(picture(result, "svg", options)).decode()
