"""Observed life tables, made ready to stand beside a model's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from prodemog_core import LifeTable, Problems, option


def sex_option() -> Any:
    """The field `sex` of a method's options."""
    return option(None, help="The sex to take from the file, or that of a file that names none.")


def by_sex(
    tables: LifeTable, sex: str | None, known: Sequence[str]
) -> tuple[LifeTable, NDArray[Any], Problems]:
    """The abridged tables of `sex`, the sex of each, and a problem where it is not `known`."""
    if sex and tables.label("sex") is not None:
        tables = tables.select(sex=sex)
    named = None if sex else tables.label("sex")
    sexes = np.full(len(tables), sex, dtype=object) if named is None else named
    problems = Problems(tables.labels)
    reason = f"the models are for the sexes {', '.join(known)}"
    problems.add(
        [each not in known for each in sexes.tolist()],
        reason + ("; say which this is with --sex" if named is None else ""),
    )
    return tables.abridged(), sexes, problems
