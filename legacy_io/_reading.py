"""From a PRODEMOG data file to data."""

import collections
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array

from . import _census, _phrases, _titles
from ._codes import aliases_of
from ._countries import Countries, countries
from ._detection import age_in, layout_of
from ._layouts import FE, TAFE, Layout
from ._numbers import figures
from ._records import Cell, cut, is_prose, lines_of
from ._sections import File, check_header, header_axis, split

Labels = list[dict[str, Any]]


def read(source: prodemog.Source, options: prodemog.ReadOptions) -> prodemog.Data:
    """The data in a file that has one of the layouts."""
    layout = layout_of(source)
    assert layout is not None
    known = countries([options.country_codes])
    if layout.record == "census":
        file = File([], None, lines_of(source.text))
        labels, arrays, title = _census.read(file.records, known, options.decimal, file.doubts)
    else:
        file = split(lines_of(source.text), layout)
        title = file.titles[0].text.strip() if file.titles else ""
        labels, arrays = _read_records(source, file, layout, known, options)
    if layout.kind is prodemog.Fertility and not options.per:
        _check_level(arrays["values"], layout, file)
    for doubt in file.doubts:
        warnings.warn(f"{source.name}: {doubt}", prodemog.ProdemogWarning, stacklevel=2)
    columns = _label_columns(labels, file.notes)
    make: Any = prodemog.LifeTable.from_lx if "lx" in arrays else layout.kind
    data: prodemog.Data = make(
        **arrays,
        labels=columns,
        title=title,
        layout=layout.name,
        notes=tuple(f"{source.name}: {note}" for note in file.notes),
        aliases=aliases_of(columns, layout.code, known),
    )
    return data


def _read_records(
    source: prodemog.Source,
    file: File,
    layout: Layout,
    known: Countries,
    options: prodemog.ReadOptions,
) -> tuple[Labels, dict[str, Any]]:
    axis: dict[str, Any] = {"ages": layout.ages}
    check_header(file, layout)
    if layout.header_gives:
        axis = {layout.header_gives: header_axis(file, layout)}
        layout = layout.over(axis[layout.header_gives])
    rows = _cells(file, layout, ended=source.text.rstrip(" \t").endswith("\n"))
    stated = _stated_labels(source.name, file, layout, known)
    if layout.record == "age":
        rows, axis["ages"] = _by_age(rows, layout, file)
        sexes = dict.fromkeys(field.sex for field in layout.fields)
        labels = [stated | {"sex": sex} for sex in sexes]
    else:
        labels = [stated | layout.code.read(row[0].text, known) for row in rows]
    cells = [row[1:] for row in rows]
    written = figures(cells, layout.fields, options.decimal)
    if layout.kind is prodemog.LifeTable and layout.record == "age":
        _check_survivors(written.T, list(zip(*cells, strict=True)))
    elif layout.kind is prodemog.LifeTable:
        _check_survivors(written, cells)
    values = written / _units(layout, options.per, file.notes)
    # Rounding takes off what binary division adds: 120.3 per 1000 is 0.1203.
    values = np.where(values < 1, values.clip(max=1).round(15), values)
    for name in dict.fromkeys(field.holds for field in layout.fields):
        held = values[:, [field.holds == name for field in layout.fields]]
        single = name in ("q0", "births")
        axis[name] = held.T if layout.record == "age" else held[:, 0] if single else held
    return labels, axis


def _cells(file: File, layout: Layout, ended: bool) -> list[list[Cell]]:
    widths = layout.widths
    records = []
    for line in file.records:
        if is_prose(line) and not layout.code.match(line.text.split()[0]):
            raise Cell(line.text.strip(), line, 0, len(line.text)).fault(
                f"stands among the records of {layout.name}, but is not one. Remove the line."
            )
        record = cut(line, widths)
        if not layout.code.match(record.cells[0].text):
            what = "an age" if layout.record == "age" else "a code"
            raise record.cells[0].fault(
                f"is not {what} such as {layout.code.example}, which opens each {layout.name} "
                "record. Correct it."
            )
        records.append(record)
    last = records[-1].cells[-1]
    before = len(last.line.text[: last.start].rstrip())
    if not ended and before == sum(widths[:-1]) and len(last.line.text) < sum(widths):
        raise last.fault("stops short at the end of the file, which seems cut off. Complete it.")
    if moved := [record.cells[0].line.number for record in records if not record.aligned]:
        file.notes.append(
            f"{_phrases.lines(moved)} not in the columns of {layout.name}, and read by the spaces."
        )
    return [record.cells for record in records]


def _by_age(
    rows: list[list[Cell]], layout: Layout, file: File
) -> tuple[list[list[Cell]], tuple[int, ...]]:
    """The records in the order of their ages, which must be an unbroken run of the layout's."""
    found: dict[int, list[Cell]] = {}
    texts = dict(zip(layout.ages, layout.age_texts, strict=True))
    span = _phrases.span(layout.age_texts)
    for row in rows:
        age = age_in(row[0].text, layout)
        if age is None:
            raise row[0].fault(f"is not among the ages of {layout.name}: {span}.")
        if age in found:
            raise row[0].fault(
                f"is on line {found[age][0].line.number} too. Give each age once, and each table "
                "a file of its own."
            )
        found[age] = row
    youngest = min(found) if layout.ages[0] else 0
    ages = tuple(age for age in layout.ages if youngest <= age <= max(found))
    if gaps := [age for age in ages if age not in found]:
        after = found[min(age for age in found if age > gaps[0])]
        raise after[0].fault(f"follows a gap: the record for {texts[gaps[0]]} is missing. Add it.")
    if ages[0] != layout.ages[0] or ages[-1] not in layout.ends:
        file.doubts.append(
            f"The ages go from {texts[ages[0]]} to {texts[ages[-1]]}, where {layout.name} has "
            f"{span}. Check that no record is missing."
        )
    return [found[age] for age in ages], ages


def _stated_labels(name: str, file: File, layout: Layout, known: Countries) -> dict[str, Any]:
    labels = _titles.labels_in(" - ".join(line.text for line in file.titles), layout, known)
    if "year" in labels and file.header:
        labels["year"] = _titles.year_in(file.header.text) or labels["year"]
    if "sex" in labels and (by_name := _titles.sex_in_name(name)):
        labels["sex"] = labels["sex"] or by_name
        if labels["sex"] != by_name:
            file.doubts.append(
                f"The title says {labels['sex']} and the file's name {by_name}; the title is taken."
            )
    return labels


def _check_survivors(lx: Array, cells: Sequence[Sequence[Cell]]) -> None:
    if (odd := np.flatnonzero(~np.isin(lx[:, 0], 10.0 ** np.arange(10)))).size:
        raise cells[odd[0]][0].fault("is not a radix such as 100000. Correct it.")
    if (rises := np.argwhere(np.diff(lx) > 0)).size:
        row, column = rises[0]
        before = cells[row][column]
        raise cells[row][column + 1].fault(
            f"is above the '{before.text}' of the age before (line {before.line.number}, columns "
            f"{before.start + 1}-{before.end}), but survivors cannot rise. Correct one of them."
        )


def _check_level(rates: Array, layout: Layout, file: File) -> None:
    """Yearly rates per woman, typed into these columns, would be divided once too often."""
    tfr = float(rates.sum(axis=1).max()) * (layout.ages[1] - layout.ages[0])
    prime = rates[:, [20 <= age < 40 for age in layout.ages]]
    if prime.all() and tfr < (0.7 if layout is FE else 0.02):
        remedy = "save them as CSV" if layout is FE else "give --per 1"
        file.doubts.append(
            f"In the unit of {layout.name}, no TFR is above {tfr:.2g}. If these are yearly rates "
            f"per woman, {remedy}."
        )


def _units(layout: Layout, per: int | None, notes: list[str]) -> list[float]:
    if per and layout.code is TAFE.code:
        return [per] * len(layout.fields)
    if per and issubclass(layout.kind, prodemog.Fertility):
        notes.append(f"--per does not apply to {layout.name}, whose rates are per woman.")
    if layout is FE:
        notes.append(
            "FE holds births per woman in five years; divided by 5, they are yearly rates."
        )
    return [field.per for field in layout.fields]


def _label_columns(labels: Labels, notes: list[str]) -> dict[str, Any]:
    """The labels that any series has, and a `record` number if some series have the same."""
    columns = {
        name: [each.get(name) for each in labels]
        for name in ("country", "year", "sex")
        if any(each.get(name) is not None for each in labels)
    }
    seen: collections.Counter[str] = collections.Counter()
    turns = []
    for each in labels:
        name = prodemog.describe({label: each.get(label) for label in columns})
        seen[name] += 1
        turns.append(seen[name])
    if twice := [name or "the same code" for name, count in seen.items() if count > 1]:
        columns["record"] = list(turns)
        whose = _phrases.some(twice)
        notes.append(f"There are several records for {whose}; 'record' numbers them.")
    return columns
