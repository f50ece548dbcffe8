"""What a life table says about how it was built."""

import numpy as np

from prodemog_core import LifeTable

from ._closure import Closure

_RULES = {
    "greville": "Coale and Demeny's values under age 5, and Greville's formula above",
    "coale-demeny": "Coale and Demeny's values for infants (and a group 1-4), mid-interval above",
    "mid-interval": "the middle of each age group",
    "constant-hazard": "a constant hazard within each age group",
}
# An ax that the table took over differs from the one given by rounding at most.
_SAME_AX = 0.01


def on_ax(tables: LifeTable, own_a0: bool) -> list[str]:
    """Where the years lived by those who die came from."""
    if tables.basis == "Lx":
        return []
    rule = f"the {tables.rule_in_use} rule: {_RULES[tables.rule_in_use]}."
    given = None if tables.given_ax is None else tables.given_ax[tables.closed]
    if given is None or np.isnan(given).all():
        notes = [f"ax follows {rule}"]
    elif np.isnan(given).any() or (np.abs(given - tables.ax[tables.closed]) > _SAME_AX).any():
        return [f"ax is as given. Where it is absent, or too high for its rate, it follows {rule}"]
    else:
        return ["ax is as given."]
    if tables.ages[0] == 0 and tables.rule_in_use in ("greville", "coale-demeny") and not own_a0:
        if tables.ages[1] > 1:
            notes.append(f"There is no age 1, so ax under age {tables.ages[1]:g} is approximate.")
        elif tables.label("sex") is None:
            notes.append("With no sex given, Coale and Demeny's values are the mean of both sexes.")
    halves = tables.ax == np.diff(tables.ages, append=np.nan) / 2
    for group in np.argwhere(halves & (tables.qx == 1) & (tables.lx > 0))[:1, 1]:
        notes.append(
            f"All who reach age {tables.ages[group]:g} die before {tables.ages[group + 1]:g}, "
            "and are taken to live half of that interval."
        )
    return notes


def on_ages(tables: LifeTable) -> list[str]:
    """Where the tables start and end."""
    first, last = tables.ages[0], np.unique(tables.ages[tables.open_group])
    start = f"The table starts with 100000 alive at age {first:g}, so it has no e0. " * bool(first)
    if len(last) > 1:
        return [f"{start}Each table's last group is open: from {last[0]:g}+ to {last[-1]:g}+."]
    return [f"{start}The last group, {last[0]:g}+, is open."]


def on_closure(closure: Closure, coherent: bool) -> list[str]:
    """How the oldest ages were replaced."""
    low, high = closure.fitted
    how = "Poisson likelihood" if closure.by_counts else "least squares on the logits"
    note = (
        f"From age {high:g} the rates are those of Kannisto's law, fitted at ages {low:g} to "
        f"{high - 1:g} by {how}{', with one slope for both sexes' * coherent}."
    )
    if closure.shorter:
        note += " A table that is open from a lower age is fitted below that, and replaced from it."
    return [note]
