"""Tables that are folded to fit a page: panels side by side, and a workbook's sheets."""

import itertools
from collections.abc import Sequence

import attrs
import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import Column, Sheet, stacked
from .._words.names import heading
from .._words.texts import quoted


def _label_name(texts: Sequence[str]) -> str:
    """What these captions are: sexes, years, or the names of series."""
    says = [heading(text) for text in texts]
    return "sex" if all(e.sex for e in says) else "year" if all(e.year for e in says) else "series"


def with_panels(sheet: Sheet) -> Sheet:
    """Where the same columns stand side by side, each with its ages, put them below one another."""
    columns = [column for column in sheet.columns if column.sample]
    starts = [n for n, c in enumerate(columns) if heading(_own(c)).role == "age" and not c.stated]
    panels = [columns[a:b] for a, b in itertools.pairwise([*starts, len(columns)])]
    if len(panels) < 2 or not all(any(c.is_numeric for c in panel[1:]) for panel in panels):
        return sheet
    cells = [np.array(panel[0].texts)[panel[0].codes] for panel in panels]
    same_ages = all((each == cells[0]).all() for each in cells)
    if len({tuple(map(_own, panel)) for panel in panels}) > 1:
        if same_ages or len({_own(panel[0]) for panel in panels}) > 1:
            return sheet
        raise prodemog.ProdemogError(
            "Tables with different ages and columns stand side by side. Take one with --cells."
        )
    rows = np.tile(np.arange(len(sheet)), len(panels))
    joined = [column.take(rows) for column in columns[: starts[0]]]
    uppers = [{p for column in panel[1:] for p in column.parts[:-1]} for panel in panels]
    own = [" ".join(sorted(upper - set.intersection(*uppers))) for upper in uppers]
    own = own if any(own) or not same_ages else [str(n + 1) for n in range(len(panels))]
    if any(own):
        which = np.repeat(np.arange(len(panels)), len(sheet))
        joined.append(Column.of(_label_name(own), own, which))
    for alike in zip(*panels, strict=True):
        parts = tuple(part for part in alike[0].parts if all(part in c.parts for c in alike))
        column = stacked(" ".join(parts) or alike[0].name, alike)
        joined.append(attrs.evolve(column, parts=parts, number=alike[0].number))
    filled = np.any([column.where(bool) for column in joined[-len(panels[0]) :]], axis=0)
    return attrs.evolve(sheet, columns=joined, lines=sheet.lines[rows]).take(filled)


def _own(column: Column) -> str:
    return column.parts[-1] if column.parts else column.name


def differing(captions: Sequence[dict[str, str]]) -> dict[str, list[str]]:
    """The labels in which some sheets or blocks differ, with each one's text."""
    names = dict.fromkeys(name for own in captions for name in own)
    labels = {name: [own.get(name, "") for own in captions] for name in names}
    return {name: texts for name, texts in labels.items() if len(set(texts)) > 1}


def joined_sheets(sheets: Sequence[Sheet], captions: Sequence[dict[str, str]]) -> Sheet:
    """Sheets with the same columns as one, with the labels in which their `captions` differ."""
    used = [[c for c in sheet.columns if c.name or c.is_numeric] for sheet in sheets]
    if len({tuple(column.name for column in columns) for columns in used}) > 1:
        names = quoted(sheet.name for sheet in sheets)
        raise prodemog.ProdemogError(f"The sheets {names} differ in their columns. Take one.")
    columns = [
        attrs.evolve(alike[0], levels=(whole := stacked("", alike)).levels, codes=whole.codes)
        for alike in zip(*used, strict=True)
    ]
    which = np.repeat(np.arange(len(sheets)), [len(sheet) for sheet in sheets])
    labels = differing(captions)
    if len(set(zip(*labels.values(), strict=True))) < len(sheets):
        labels["sheet"] = [sheet.name for sheet in sheets]
    added = [Column.of(name, texts, which) for name, texts in labels.items()]
    lines = np.concatenate([sheet.lines for sheet in sheets])
    pairs = [pair for pair in sheets[0].pairs if pair[0] not in labels]
    return attrs.evolve(sheets[0], columns=[*added, *columns], lines=lines, pairs=pairs, name="")
