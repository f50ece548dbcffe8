"""Deaths by cause, as each cause's share of an age group's deaths."""

import re

import attrs
import numpy as np

from prodemog_core import Array, Problems, ProdemogError, Table, Tabulation

from ._pairing import Whole, partners

UNASSIGNED = "unassigned"
_TOTALS = ("total", "all", "all causes", "all cause", "all deaths", "deaths", "mx")
_NO_CAUSES = ("exposure", "exposures", "population", "pop", "person years")
_SEXES = {"female", "females", "male", "males", "women", "men"}
_WORD = re.compile(r"[^\W_]+")
# Rounded causes may pass their total by this share.
_ROUNDING = 0.02


class Causes(Tabulation):
    """Deaths, rates or shares by age, with a column for each cause."""

    kind = "deaths by cause"
    others = "Deaths from this cause, or their rate or share"


@attrs.frozen(eq=False)
class Shares:
    """`values` are series × age group × cause. The last cause takes what the others leave."""

    causes: Causes
    names: list[str]
    values: Array
    total: str | None

    @classmethod
    def of(cls, causes: Causes) -> "Shares":
        """The shares in the column of all causes, or without one in the sum of the columns."""
        plain = {name: " ".join(_WORD.findall(name.casefold())) for name in causes.columns}
        names = [name for name in plain if plain[name] not in _TOTALS + _NO_CAUSES]
        total = next((n for word in _TOTALS for n in plain if plain[n] == word), None)
        if len(names) < 2 - bool(total):
            raise ProdemogError(
                f"{causes.source} needs a column for each of two causes or more, or a column "
                "'total' beside one."
            )
        if sum(plain[name].rpartition(" ")[2] in _SEXES for name in names) > 1:
            raise ProdemogError(
                f"The columns of {causes.source} name a sex beside the cause. Give each sex its "
                "own rows, with a column 'sex'."
            )
        deaths = np.stack([causes.columns[name] for name in names], axis=2)
        named = deaths.sum(axis=2)
        whole = named if total is None else causes.columns[total]
        whole = np.where(named > whole * (1 + _ROUNDING), np.nan, np.maximum(whole, named))
        shares = deaths / np.where(whole == 0, 1, whole)[..., None]
        rest = 1 - shares.sum(axis=2, keepdims=True)
        values = np.concatenate([shares, np.where(np.abs(rest) < 1e-12, 0, rest)], axis=2)
        return cls(causes, [*names, UNASSIGNED], values, total)

    def rows_for(self, labels: Table, problems: Problems) -> tuple[Whole, tuple[str, ...]]:
        """Each series' row, and warnings. One without sound shares fails."""
        found, causes = partners(labels, self.causes), self.causes
        problems.add(found.problems.astype(bool), found.problems)
        faults = causes.problems()[found.rows]
        unsound = np.isnan(self.values[found.rows, :, -1])

        def reason(row: int) -> str:
            age = causes.starts[unsound[row].argmax()]
            fault = faults[row] or f"the causes at age {age:g} add up to more than '{self.total}'"
            return f"{causes.source}: in {causes.name(found.rows[row])}, {fault}"

        problems.add(unsound.any(axis=1) | faults.astype(bool), reason)
        return found.rows, found.warnings

    def at(self, rows: Whole, ages: Array, rates: Array) -> Array:
        """Rates by series, age and cause. A wider group's shares hold at each age within it."""
        starts, ends = self.causes.starts, np.append(self.causes.ends[:-1], np.inf)
        group = np.searchsorted(starts, ages, side="right") - 1
        shares = self.values[rows][:, group]
        shares[:, (group < 0) | (ages >= ends[group])] = np.eye(len(self.names))[-1]
        return np.asarray(shares * rates[..., None])

    def need_whole_groups(self, ages: Array) -> None:
        """Refuse causes by groups that cut those of the tables."""
        starts = self.causes.starts
        if (cutting := starts[(starts > ages[0]) & ~np.isin(starts, ages)]).size:
            raise ProdemogError(
                f"{self.causes.source} has a group from age {cutting[0]:g}, and the life tables "
                "have none. Sum the causes into the tables' age groups, or wider ones."
            )
