"""Blocks of rows below one another, whose captions say what tells them apart."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import Column, Mask, Sheet
from .._long.rows import year_of
from .._long.series import Partition
from .._words.ages import group_in_cell, is_total
from .._words.countries import country_in
from .._words.names import heading, heading_of, years_in
from .._words.numbers import is_missing, is_number
from .panels import differing
from .roles import holds_ages

_MOST_CAPTIONS = 20_000


def with_blocks(sheet: Sheet) -> Sheet:
    """Where lines such as "Males" or "Japan" head runs of ages or years, make them labels."""
    key, is_point = _key(sheet)
    if heading(key.name).role == "year" and _has_ages(key) and any(map(year_of, key.sample[:1])):
        raise prodemog.ProdemogError(
            f"Column '{key.name}' has years and then age groups, so there are several tables. "
            "Take one with --cells, as in --cells A8:B28."
        )
    keyless = key.where(lambda text: not is_point(text))
    if not keyless.any() and not any(text for _, text in sheet.skipped):
        return sheet
    figures = [c for c in sheet.columns[1:] if c.is_numeric and c is not key and not _is_label(c)]
    rows = np.flatnonzero(keyless)
    if not figures or len(rows) > _MOST_CAPTIONS:
        return sheet
    doubtful = sheet.take(rows)
    cells = [[column.cell(n) for column in doubtful.columns] for n in range(len(rows))]
    at = [n for n, column in enumerate(sheet.columns) if column in figures]
    names = key.parts or (key.name,)
    repeated = doubtful.columns[sheet.columns.index(key)].where(lambda text: text and text in names)
    bare = np.array([not any(_is_figure(own[n]) for n in at) for own in cells], dtype=bool)
    headed = {cells[n][m] for n in np.flatnonzero(repeated) for m in at}
    data = np.ones(len(sheet), dtype=bool)
    data[rows[bare | repeated]] = False
    for n in np.flatnonzero(repeated):
        _check_names(sheet, cells[n], at, int(rows[n]), data)
    captions = [(line, [text]) for line, text in sheet.skipped if text]
    captions += [
        (int(sheet.lines[rows[n]]), filled)
        for n in np.flatnonzero(bare & ~repeated)
        if (filled := [cell for cell in cells[n] if cell]) and not headed.issuperset(filled)
    ]
    others = [column for column in sheet.columns if column not in figures]
    if not captions or not data.any():
        return sheet
    if not _has_twins(others, data):
        above = [" ".join(cells) for line, cells in captions if line < sheet.lines[data.argmax()]]
        alone = not any(heading(cells[0]).sex for _, cells in captions[len(above) :])
        return attrs.evolve(sheet, titles=[*sheet.titles, *(above if alone else ())])
    return _labelled(sheet.take(data), sorted(captions), sheet.columns.index(key))


def _key(sheet: Sheet) -> tuple[Column, Callable[[str], Any]]:
    """The column that runs through each block, and the test of its cells."""
    for n, column in enumerate(sheet.columns):
        if heading(column.name).role == "age" or (n < 3 and _has_ages(column)):
            return column, lambda text: not is_total(text) and group_in_cell(text)
    first = sheet.columns[0]
    if 2 * sum(bool(year_of(text)) for text in first.sample) > len(first.sample):
        return first, lambda text: re.match(r"\d{4}", text)
    return first, lambda text: text and not heading(text).sex and not heading(text).year


def _has_ages(column: Column) -> bool:
    ranges = [text for text in column.sample if (g := group_in_cell(text)) and g.form == "range"]
    return len(ranges) > 3 or (not column.is_numeric and holds_ages(column))


def _is_label(column: Column) -> bool:
    return heading(column.name).role in ("year", "cohort", "sex", "place")


def _is_figure(text: str) -> bool:
    return is_number(text) or (bool(text) and is_missing(text))


def _check_names(sheet: Sheet, cells: list[str], at: list[int], row: int, data: Mask) -> None:
    """A second table under other column names must not be read under those of the first."""
    differ = any(cells[n] and cells[n] not in sheet.columns[n].name for n in at)
    if differ and data[row:].any() and data[:row].any():
        line = int(sheet.lines[row])
        raise prodemog.ProdemogError(
            f"Another table, with other column names, starts on {sheet.place(row)}. Take the first "
            f"with --cells 1:{line - 1}, or what follows with --cells {line}:."
        )


def _has_twins(columns: Sequence[Column], data: Mask) -> bool:
    """Whether some rows differ in nothing but their figures."""
    rows = Partition.whole(int(data.sum()))
    for column in columns:
        rows = rows.split(column.codes[data])
    return bool(len(rows) < data.sum())


def _labelled(sheet: Sheet, captions: list[tuple[int, list[str]]], key: int) -> Sheet:
    places = np.searchsorted(sheet.lines, [line for line, _ in captions])
    codes, starts = sheet.columns[key].codes, [0]
    for place in np.unique(places):
        # A remark in the middle of a block does not end it.
        if np.isin(codes[place : place + 3], codes[starts[-1] : place]).any():
            starts.append(int(place))
    if len(starts) < 2:
        return sheet
    said: dict[int, list[list[str]]] = {start: [] for start in starts}
    said[0] += [*([title] for title in sheet.titles), *map(list, sheet.pairs)]
    for place, (_, cells) in zip(places, captions, strict=True):
        said.get(int(place), []).append(cells)
    sexes = (heading_of(cells[:1], loosely=True).sex for own in said.values() for cells in own)
    by_sex = len(set(sexes) - {None}) > 1
    labels: dict[str, str] = {}
    blocks = []
    for lines in said.values():
        for cells in lines:
            labels = labels | _labels_in(cells, dict(sheet.pairs), by_sex)
        blocks.append(labels)
    which = np.searchsorted(starts, np.arange(len(sheet)), side="right") - 1
    added = [Column.of(name, texts, which) for name, texts in _telling(blocks, sheet).items()]
    pairs = [pair for pair in sheet.pairs if pair[0] not in {column.name for column in added}]
    last = int(sheet.lines[-1])
    skipped = [each for each in sheet.skipped if not each[1] or each[0] > last]
    titles = [*sheet.titles, *(cell for cells in said[0] for cell in cells[1:])]
    columns = [*added, *sheet.columns]
    return attrs.evolve(sheet, columns=columns, pairs=pairs, skipped=skipped, titles=titles)


def _labels_in(cells: list[str], pairs: dict[str, str], by_sex: bool) -> dict[str, str]:
    name, _, value = ": ".join(cells[:2]).partition(": ")
    if value and name.strip(": ") in pairs:
        return {name.strip(": "): value}
    text = re.sub(r"(,?\\\d)*:?$", "", " ".join(cells[0].split()))
    says, years = heading_of([text], loosely=True), years_in(text)
    labels = {"sex": says.sex or "", "year": years[0] if len(years) == 1 else "", "caption": text}
    labels = {name: value for name, value in labels.items() if value and (by_sex or name != "sex")}
    return labels if len(labels) > 1 and not country_in(text) else {"series": text, "caption": text}


def _telling(blocks: list[dict[str, str]], sheet: Sheet) -> dict[str, list[str]]:
    """The labels in which the blocks differ."""
    labels = differing(blocks)
    names, captions = labels.pop("series", []), labels.pop("caption", [])
    if 2 * sum(bool(country_in(name)) for name in names) > len(names):
        places = [country_in(name) or re.sub(r"[\d,]+$", "", name) for name in names]
        labels, names = {"country": places} | labels, []
    for texts in (names, captions):
        apart = len(set(zip(*labels.values(), strict=True)))
        if texts and len(set(zip(texts, *labels.values(), strict=True))) > max(apart, 1):
            labels = {"series": texts} | labels
            break
    has = {heading(column.name).role for column in sheet.columns}
    return {f"block_{name}" if name in has else name: texts for name, texts in labels.items()}
