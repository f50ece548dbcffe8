"""The units that the names of a plugin's columns state, and whether they go together."""

import re

import attrs

import prodemog_core as prodemog

from .._cells.sheet import Sheet
from .._data.tabulations import Declared, holds_counts
from .._long.layout import Figures
from .._words.ages import is_total
from .._words.names import heading, scale_of, unit_of
from .._words.texts import Caution, folded, quoted
from .._words.vocabulary import RATES

# The ICD's 000-136 says nothing of thousands, nor its X100 of percentages.
_CAUSE_CODES = re.compile(r"\d+ ?- ?\d+|\b[a-z]\d{2,3}\b")


def with_units(
    sheet: Sheet, kind: Declared, figures: list[Figures], notes: list[str]
) -> list[Figures]:
    """The figures with their units. Percentages or rates must never pass for counts."""
    figures = [_with_unit(sheet, kind, each) for each in figures]
    counts = [each for each in figures if holds_counts(kind, each.role)]
    plain = [each for each in counts if not each.says.per]
    ratios = [each for each in counts if each.says.per]
    if not plain or not ratios:
        return figures
    has_parts = any(each.role not in kind.fields and not is_total(each.role) for each in plain)
    for each in ratios:
        name = quoted([each.name_in(sheet)])
        place = figures.index(each)
        if (share := f"share_{each.role}") in kind.fields:
            figures[place] = attrs.evolve(each, role=share)
            notes.append(f"{name} is read as {share}.")
        elif has_parts and each.role not in kind.fields:
            note = f"The figures in {name} are not used"
            warning = f"{note}, since they are no counts as the others are."
            notes.append(Caution(f"{note}.", warning))
            del figures[place]
        else:
            raise prodemog.ProdemogError(
                f"{name} holds shares or rates, but {quoted([plain[0].name_in(sheet)])} numbers. "
                "Give numbers in both."
            )
    return figures


def _with_unit(sheet: Sheet, kind: Declared, each: Figures) -> Figures:
    """Where cells end in %, they are read as fractions, and so are per 1."""
    if each.role not in kind.fields and kind.signed_others:
        return each  # Such columns are each a thing of its own, whose unit stays in its name.
    column = sheet.columns[each.position]
    name = folded(f"{each.rows or ''} {column.name}").replace("_", " ")
    name = name if each.role in kind.fields else _CAUSE_CODES.sub("", name)
    per, scale = unit_of(re.sub(r"\b(percentages?|pct)\b", "%", name)) or 1, scale_of(name)
    is_rate = heading(each.name_in(sheet)).role in RATES
    if per > 100 and re.search(r"(\bx|[×*]) ?1", name) and not is_rate:
        per, scale = 1, per  # "Population (x 1000)"
    stated = 1 if column.has_own_unit else per if per > 1 else None
    says = attrs.evolve(each.says, per=stated, scale=1 if stated else scale)
    return attrs.evolve(each, says=says)
