"""Looking over a result's life tables and schedules, and those that it was made from."""

import contextlib
from collections.abc import Iterator, Mapping

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Data, Fertility, LifeTable, Result, Table

from ._doubt import Doubt
from ._fertility import doubts_of_schedules, doubts_of_tfr
from ._mortality import doubts_of_e0, doubts_of_limits, doubts_of_tables


def _to_look_at(result: Result, inputs: Mapping[str, Data]) -> list[Data]:
    made = []
    for name in result.data:
        with contextlib.suppress(prodemog.ProdemogError):
            made.append(result.data[name])
    # A method that takes data with gaps mends them, so its own table is the one to judge.
    known = prodemog.methods(result.verb) if result.verb in prodemog.VERBS else {}
    declared = known[result.method].inputs if result.method in known else ()
    raw = {each.name for each in declared if each.takes_missing}
    kinds = {type(each) for each in made}
    # A file of standards is judged by what is made of the few that are used.
    unseen = {each.name for each in declared if each.flag_only and made}
    unseen |= {name for name, each in inputs.items() if name in raw and type(each) in kinds}
    return [*(each for name, each in inputs.items() if name not in unseen), *dict.fromkeys(made)]


def _doubts(result: Result, inputs: Mapping[str, Data]) -> Iterator[tuple[Table, Doubt]]:
    seen = _to_look_at(result, inputs)
    counted = any(getattr(each, "deaths", None) is not None for each in inputs.values())
    for data in seen:
        # Rates near 0 are no fault of a forecast or a model.
        modelled = result.verb == "project" and not data.origins
        if isinstance(data, LifeTable):
            yield from ((data.labels, doubt) for doubt in doubts_of_tables(data, counted, modelled))
        elif isinstance(data, Fertility) and "marital" not in result.method:
            yield from ((data.labels, doubt) for doubt in doubts_of_schedules(data))
    summary = result.summary
    figures = {name: summary[name] for name in ("e0", "tfr") if name in summary}
    figures = {name: each for name, each in figures.items() if each.dtype.kind == "f"}
    if "e0" in figures:
        yield from ((summary, doubt) for doubt in doubts_of_e0(figures["e0"]))
        if "e0_lower" in summary and "e0_upper" in summary:
            limits = (summary[name].astype(float) for name in ("e0_lower", "e0_upper"))
            yield from ((summary, doubt) for doubt in doubts_of_limits(*limits))
    if "tfr" in figures:
        whole = not any(isinstance(data, Fertility) for data in seen)
        yield from ((summary, doubt) for doubt in doubts_of_tfr(figures["tfr"], summary, whole))


def warnings(result: Result, inputs: Mapping[str, Data]) -> list[str]:
    """One warning on each topic. It speaks of the first series, and counts the others."""
    words: dict[str, str] = {}
    names: dict[str, dict[str, None]] = {}
    for labels, doubt in _doubts(result, inputs):
        rows = np.flatnonzero(doubt.rows)
        if not len(rows):
            continue
        for row in labels.take(rows):
            name = prodemog.describe({label: row[label] for label in labels.labels})
            names.setdefault(doubt.topic, {})[name] = None
        if doubt.topic not in words:
            words[doubt.topic] = doubt.words(int(rows[0]))
    return [_sentence(words[topic], list(names[topic])) for topic in words]


def _sentence(words: str, names: list[str]) -> str:
    first, *others = names
    some = "; ".join(others[:3]) + ("; ..." if len(others) > 3 else ".")
    look = "looks" if len(others) == 1 else "look"
    more = f" {len(others):,} more series {look} implausible too: {some}" if others else ""
    return f"Implausible: {f'in {first}, ' if first else ''}{words}{more}"
