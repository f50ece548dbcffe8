"""Finding each series' partner: its base, its survey, or its causes of death."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Data, LifeTable, ProdemogError, Selection, Table, match_series

Whole = NDArray[np.int_]
Mask = NDArray[np.bool_]


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class _Places(Data):
    """The labels of some data, with their positions as values. Gaps are the method's to judge."""

    kind = "series"


def _places(data: Data) -> _Places:
    rows = np.arange(len(data))[:, None]
    return _Places(values=rows, labels=data.labels, aliases=data.aliases, origins=data.origins)


@attrs.frozen(eq=False)
class Partners:
    """For each series its partner's row, which means nothing where it has one of `problems`."""

    rows: Whole
    problems: NDArray[Any]
    warnings: tuple[str, ...] = ()


def partners(labels: Table, data: Data) -> Partners:
    """The series of `data` that agrees with each row in the labels that they share."""
    try:
        found = match_series(labels, _places(data))
    except ProdemogError as error:
        # The usual selections do not reach these inputs.
        advice = "Keep one of them in the file, or give the life tables that label too."
        raise ProdemogError(f"{str(error).partition('. They differ')[0]}. {advice}") from None
    return Partners(found.rows, found.problems, found.warnings)


def bases(
    tables: LifeTable, base: Selection | None, base_file: LifeTable | None
) -> tuple[LifeTable, Partners]:
    """A base for each series: the one named, or of several the one with its other labels."""
    pool = tables.whole if base_file is None else base_file
    places = _places(pool)
    found = _one_each(tables, base or {}, places) if base or base_file is not None else None
    if found is None:
        own = attrs.evolve(_places(tables), whole=places)
        row = prodemog.pick_base(own, base, None if base_file is None else places).values[0, 0]
        found = Partners(np.full(len(tables), int(row)), np.full(len(tables), None))
    return pool.take(found.rows), found


def _one_each(tables: LifeTable, base: Selection, places: _Places) -> Partners | None:
    """Of several bases, each series' own; None if one is named, or the labels do not decide."""
    if len(named := places.select(**base)) == 1:
        return None
    others = tables.labels.without(*(tables.label_name(role) or "" for role in base))
    try:
        found = match_series(others, named)
    except ProdemogError:
        return None
    reasons = np.array([text and f"it has no base: {text}" for text in found.problems], object)
    return Partners(named.values[found.rows, 0].astype(int), reasons, found.warnings)


def names_of(labels: Table, unlabelled: str = "the series") -> NDArray[Any]:
    """Each row's labels as one text."""
    return np.array([prodemog.describe(row) or unlabelled for row in labels.rows()], dtype=object)
