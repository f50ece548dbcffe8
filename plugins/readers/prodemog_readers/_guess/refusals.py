"""What to say of a sheet whose columns cannot be guessed."""

import re
from typing import Any

from .._cells.sheet import Sheet
from .._long.layout import Layout
from .._long.recipes import Kinds, recipes_for
from .._words.ages import group_of
from .._words.names import heading
from .._words.texts import NoTableError
from .roles import columns_of


def wanted_words(kinds: Kinds) -> str:
    """The kinds wanted, in words."""
    return " or ".join(dict.fromkeys(kind.kind for kind in kinds)) or "data that a method takes"


def no_figures(sheet: Sheet, layout: Layout, kinds: Kinds, tries: Any = ()) -> NoTableError:
    """The refusal of a sheet whose columns cannot be guessed."""
    if sheet.columns[-1].name == "problem" and "age" not in layout.roles:
        return NoTableError(
            f"This is a result's summary, not {wanted_words(kinds)}. Save another of its tables, "
            "with --format csv --table NAME."
        )
    ageless = {recipe.along for recipe in recipes_for(kinds)} - {"age"}
    if layout.by_age or (ageless and (layout.by_year or (kinds and None in ageless))):
        return NoTableError(
            f"It is not clear which columns hold {wanted_words(kinds)}. {columns_of(sheet)}", tries
        )
    axis = "year" if kinds and ageless and len(ageless) == len(recipes_for(kinds)) else "age"
    tries = [
        (f"{axis}s", {axis: column.name or str(column.number)})
        for column, role in zip(sheet.columns, layout.roles, strict=True)
        if role is None and len(column.sample) > 1
        if all(group_of(t) if axis == "age" else heading(t).year for t in column.sample[:3])
        if not any(re.search(r"[.,]\d\d", text) for text in column.sample[:3])
        if column.sample[:3] != ["1", "2", "3"] or len(column.sample) > 30  # Else codes of groups.
    ]
    return NoTableError(f"No column of {axis}s was found. {columns_of(sheet)}", tries[:2])
