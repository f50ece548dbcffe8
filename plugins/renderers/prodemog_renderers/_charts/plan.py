"""Which series go in which panel, and the words that say what a chart shows and leaves out."""

import re
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any, Literal

import attrs
import numpy as np

from prodemog_core import Chart, Result, first_year

from .._digest import method_of
from .._naming import Labels, Names, is_place, is_time
from .layers import Figures, Layer, Series

# "whole" draws every layer of a series, or of each sex. The others draw one layer of many series:
# each in a colour, by year, as a grey field, or one to a panel before the rest in grey.
Mode = Literal["whole", "named", "years", "field", "in turn"]

MOST_NAMED = 8
_FEW_PLACES = 4
_MOST_PANELS, _MOST_PYRAMIDS, _MOST_LINES = 12, 16, 10_000
_NO_LINE = " series have no such line."
_OBSERVED = re.compile(r"(?i)[,:]? observed(?:,| and) [\w-]+(?: and [\w-]+)?$|^observed and (\w)")


@attrs.frozen(eq=False)
class Panel:
    """One pair of axes."""

    name: str
    series: list[Series]


@attrs.define(eq=False)
class Plan:
    """One chart as it will be drawn. `varying` are the labels that differ within a panel."""

    chart: Chart
    figures: Figures
    names: Names
    wanted: list[str]
    shared: Labels
    layers: list[Layer] = attrs.field(factory=list)
    mode: Mode = "whole"
    panels: list[Panel] = attrs.field(factory=list)
    varying: list[str] = attrs.field(factory=list)
    title: str = ""
    subtitle: str = ""
    captions: list[str] = attrs.field(factory=list)

    @property
    def shown(self) -> list[Series]:
        """The series of all panels."""
        return [each for panel in self.panels for each in panel.series]

    @property
    def lost(self) -> list[Layer]:
        """The layers that the chart declares, and that are not drawn."""
        return [layer for layer in self.figures.layers if layer not in self.layers]

    def name(self, *series: Series) -> str:
        """What tells these series from the others in their panel."""
        return self.names.of([each.only(self.varying) for each in series])

    def sex(self, series: Series) -> str | None:
        """The sex that a series is of."""
        labels = {**self.shared, **series.labels}
        return next((value for column, value in labels.items() if self.names.is_sex(column)), None)

    def asked_for(self, labels: Labels) -> list[str]:
        """The highlighted names that these labels answer to."""
        calls = (self.names.calls(*each) for each in labels.items()) if self.wanted else ()
        known = {call for own in calls for call in own}
        return [name for name in self.wanted if name.casefold() in known]


def plan_of(result: Result, chart: Chart, wanted: list[str], alone: bool) -> Plan:
    """The plan of a chart that has the page `alone`, or shares it."""
    names = Names(result, chart)
    figures = Figures(result, chart, names)
    plan = Plan(chart, figures, names, wanted, result.summary.shared_labels())
    plan.layers = [layer for layer in figures.layers if not layer.is_empty]
    leading = [layer for layer in plan.layers if layer.kind != "band"] or plan.layers
    series = [each for each in figures.series if any(layer.traces(each) for layer in leading)]
    if not series:
        plan.layers, plan.panels = [], [Panel("", [])]
    else:
        _arrange(plan, series, alone)
    plan.subtitle = _subtitle(plan, result)
    plan.title = _title(plan)
    failed = result.summary["problem"].astype(bool).sum() if "problem" in result.summary else 0
    if missing := len(figures.series) - len(series) if series else 0:
        plan.captions.append(f"{missing:,} of {len(figures.series):,} series have no values here.")
    elif failed and f"{failed:,}{_NO_LINE}" not in plan.captions:
        plan.captions.append(f"{failed:,} series could not be computed.")
    plan.captions = [chart.caption, *_omissions(plan), *plan.captions]
    return plan


def _arrange(plan: Plan, series: list[Series], alone: bool) -> None:
    chart, kinds = plan.chart, [layer.kind for layer in plan.layers]
    varying = _varying(series, plan.figures.by)
    sexless = [column for column in varying if not plan.names.is_sex(column)]
    is_split = any(len(parts) > 1 for layer in plan.layers for parts in layer.sheet.parts.values())
    is_layered = len(kinds) > 1 or is_split or bool(chart.names or chart.used)
    # Loose points of several series cannot be followed by colour.
    is_layered |= kinds == ["points"] and len(series) > 2
    is_plain = max(kinds.count("line"), kinds.count("points")) < 2 and not is_split

    if chart.kind != "xy" or "bars" in kinds or set(kinds) == {"band"}:
        series = _some(plan, series, _MOST_PYRAMIDS if chart.kind == "pyramid" else _MOST_PANELS)
        return _split(plan, series, varying, "whole")
    if len(series) == 1 or (not sexless and is_plain):
        return _split(plan, series, [], "whole")
    if is_layered and len(series) <= _MOST_PANELS:
        return _split(plan, series, varying, "whole")
    by_sex = is_plain and sexless != varying and len(_grouped(series, sexless)) <= _MOST_PANELS
    if by_sex and (is_layered or _undated(series, varying) is None):
        return _split(plan, series, sexless, "whole")

    plan.layers = [_telling(plan.layers, series)]
    if is_split:
        plan.captions.append("Only the first line of each series is shown.")
    if blank := [each for each in series if not plan.layers[0].traces(each)]:
        plan.captions.append(f"{len(blank):,}{_NO_LINE}")
    series = _some(plan, [each for each in series if plan.layers[0].traces(each)], _MOST_LINES)
    return _overlay(plan, series, alone)


def _telling(layers: list[Layer], series: list[Series]) -> Layer:
    """The one layer to draw of many series: the first line, unless it is a level or y = x."""
    lines, points = ([each for each in layers if each.kind == k] for k in ("line", "points"))
    if not (lines and points):
        return (lines or points)[0]
    traces = (trace for each in series for trace in lines[0].traces(each))
    pairs = ((t.x[np.isfinite(t.y)], t.y[np.isfinite(t.y)]) for t in traces)
    return points[0] if all(np.ptp(y) == 0 or (x == y).all() for x, y in pairs) else lines[0]


def _overlay(plan: Plan, series: list[Series], alone: bool) -> None:
    """Put many series over one another, in panels that keep unlike things apart."""
    varying, is_sex = _varying(series, plan.figures.by), plan.names.is_sex
    if (undated := _undated(series, varying)) is not None:
        return _split(plan, series, undated, "years")
    # Each population may have several parts, such as causes of death.
    whose = [c for c in varying if is_place(c) or is_time(c) or is_sex(c)]
    parts = [column for column in varying if column not in whose]
    populations, kinds = len(_grouped(series, whose)), len(_grouped(series, parts))
    if whose and parts and kinds <= MOST_NAMED and len(series) > max(populations, kinds):
        if populations <= _MOST_PANELS and not plan.wanted:
            return _split(plan, series, whose, "named")
        return _split(plan, series, parts, "field")
    if any(map(is_sex, varying)):
        return _split(plan, series, [c for c in varying if is_sex(c)], "field")
    many_places = any(map(is_place, varying)) and len(series) > _FEW_PLACES
    if many_places and alone and len(series) <= _MOST_PANELS and not plan.wanted:
        return _split(plan, series, varying, "in turn")
    is_few = len(series) <= MOST_NAMED and not plan.wanted
    return _split(plan, series, [], "named" if is_few else "field")


def _varying(series: Sequence[Series], columns: Iterable[str]) -> list[str]:
    return [column for column in columns if len({each.labels[column] for each in series}) > 1]


def _grouped(series: Sequence[Series], columns: Sequence[str]) -> list[list[Series]]:
    groups: dict[tuple[Any, ...], list[Series]] = {}
    for each in series:
        groups.setdefault(tuple(each.labels[column] for column in columns), []).append(each)
    return list(groups.values())


def _undated(series: Sequence[Series], varying: Sequence[str]) -> list[str] | None:
    """The labels beside the year, if the series are runs of years of a few populations."""
    for year in (column for column in reversed(varying) if is_time(column)):
        others = [column for column in varying if column != year]
        years = set(map(first_year, {each.labels[year] for each in series}))
        is_dated = len(years) > 1 and all(years)
        if is_dated and len(_grouped(series, others)) <= min(_MOST_PANELS, len(series) / 2):
            return others
    return None


def _split(plan: Plan, series: list[Series], by: list[str], mode: Mode) -> None:
    plan.mode = mode
    plan.varying = [column for column in _varying(series, plan.figures.by) if column not in by]
    plan.panels = [Panel(plan.names.of([own[0].only(by)]), own) for own in _grouped(series, by)]


def _some(plan: Plan, series: list[Series], most: int) -> list[Series]:
    """At `most` so many series: those highlighted, and others evenly spaced among the rest."""
    if len(series) <= most:
        return series
    asked = [k for k, each in enumerate(series) if plan.asked_for(each.labels)]
    rest = sorted(set(range(len(series))) - set(asked))
    kept = _spaced(asked, most) + _spaced(rest, most - len(asked))
    plan.captions.append(f"{most:,} of {len(series):,} series are shown.")
    return [series[k] for k in sorted(kept)]


def _spaced(items: list[int], most: int) -> list[int]:
    places = np.linspace(0, len(items) - 1, max(min(most, len(items)), 0))
    return [items[round(place)] for place in places]


def _labels_drawn(plan: Plan) -> dict[str, list[Any]]:
    """The distinct values of each label, among the rows that have something to draw."""
    table, x, shown = plan.figures.table, plan.chart.x, plan.shown
    rows = np.concatenate([each.rows for each in shown]) if shown else np.arange(0)
    if plan.layers and all(layer.sheet.table is table for layer in plan.layers):
        rows = rows[np.any([np.isfinite(layer.y[rows]) for layer in plan.layers], axis=0)]
    columns = dict.fromkeys([*table.labels, *plan.figures.by, *[x] * is_time(x)])
    values = {c: list(dict.fromkeys(table[c][rows].tolist())) for c in columns}
    if is_time(x) and table[x].dtype.kind == "f":
        values[x] = list(dict.fromkeys(int(year) for year in values[x] if np.isfinite(year)))
    is_dated = any(map(is_time, values))
    shared = {c: [v] for c, v in plan.shared.items() if not (is_dated and is_time(c))}
    return shared | values


def _subtitle(plan: Plan, result: Result) -> str:
    """The data that are drawn, such as "Sweden, females, 1900-1999"."""
    values = _labels_drawn(plan)
    words = plan.names.covering(values)
    if any(map(is_place, values)):
        return words
    method = method_of(result)
    lead = method.inputs[0].name if method and method.inputs else ""
    records = sorted(result.provenance.get("inputs", ()), key=lambda r: r.get("role") != lead)
    inputs = [record["name"] for record in records]
    own = (c for c, v in values.items() if len(v) == 1 and c in result.summary.labels)
    if not inputs:
        # A model that took no data must not pass for observations.
        return ", ".join(filter(None, [result.title * (result.title != plan.chart.title), words]))
    if inputs[0] in ("-", "<memory>") or not all(is_time(c) or plan.names.is_sex(c) for c in own):
        return words
    # Where no label says whose the figures are, the file's name must.
    return ", ".join(filter(None, [PurePath(inputs[0]).name.removeprefix("sample:"), words]))


def _title(plan: Plan) -> str:
    """The chart's title, which must not promise a layer that is left out."""
    title, kinds = plan.chart.title, {layer.kind for layer in plan.layers}
    lost_kinds = {layer.kind for layer in plan.lost if not layer.is_empty} - {"band"}
    if any(layer.kind == "points" for layer in plan.lost) and "points" not in kinds:
        title = _OBSERVED.sub(lambda found: (found[1] or "").upper(), title)
    if not lost_kinds or not plan.layers:
        return title
    kept = plan.layers[0]
    is_fitted = "points" in lost_kinds and kept.column.endswith(("theoretical", "fitted"))
    only = f"{'fitted' if is_fitted else kept.name} only"
    if kept.name.lower() in title.lower() and " and " not in title and not is_fitted:
        return title
    return f"{title} ({only})" if title else only.capitalize()


def _omissions(plan: Plan) -> list[str]:
    if not plan.layers:
        return ["There are no values to draw."]
    sentences = {
        "Not shown, with so many series": [layer for layer in plan.lost if not layer.is_empty],
        "There are no values for": [layer for layer in plan.lost if layer.is_empty],
    }
    return [
        f"{words}: {'; '.join(dict.fromkeys(layer.name for layer in layers))}."
        for words, layers in sentences.items()
        if layers
    ]
