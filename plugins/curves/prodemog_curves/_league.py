"""Ranking rival formulas by AICc, for each series. Laws of mortality are ranked with it too."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Problems, Table, describe

# A formula's name and some series' parameters give its values, as series × points.
Evaluate = Callable[[str, Array], Array]

_LEADERS, _MOST_COMPARED = 3, 12


@attrs.frozen(eq=False, kw_only=True)
class Entry:
    """One formula's fits. `misfit` is what its search made least, and NaN where it has no fit."""

    name: str
    parameters: int
    values: Array
    misfit: Array
    aicc: Array
    converged: NDArray[Any]
    remarks: NDArray[Any]


@attrs.frozen(eq=False, slots=False)
class Ranking:
    """The `entries` in order. `kind` and `misfit` name the columns of their names and misfits."""

    kind: str
    misfit: str
    entries: Sequence[Entry]
    problems: Problems

    def _each(self, field: str) -> NDArray[Any]:
        """A field of the entries, as series × entries."""
        own = [np.asarray(getattr(entry, field)) for entry in self.entries]
        return np.column_stack([np.broadcast_to(each, len(self.problems.labels)) for each in own])

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        misfit, aicc = self._each("misfit"), self._each("aicc")
        unjudged = np.where(np.isnan(aicc), self._each("parameters"), 0)
        # Rounded, so that two forms of one formula tie and keep their order.
        keys = (np.log(misfit).round(7), unjudged, np.isnan(misfit), aicc.round(6))
        return np.asarray(np.lexsort(keys))

    def _ranked(self, field: str) -> NDArray[Any]:
        return np.take_along_axis(self._each(field), self._order, axis=1)

    @cached_property
    def _names(self) -> NDArray[Any]:
        return np.array([entry.name for entry in self.entries], dtype=object)[self._order]

    @cached_property
    def winners(self) -> NDArray[Any]:
        """The name of each series' best formula."""
        return np.asarray(self.problems.blank(self._names[:, 0]))

    @cached_property
    def _best_converged(self) -> NDArray[Any]:
        converged = self._ranked("converged")
        names = self._names[np.arange(len(converged)), converged.argmax(axis=1)]
        return np.where(converged.any(axis=1), names, np.array(None))

    def best(self, evaluate: Evaluate) -> Array:
        """The values of each series' best formula."""
        leading = self._order[:, 0]
        parts = [
            evaluate(self.entries[k].name, self.entries[k].values[leading == k])
            for k in np.unique(leading)
        ]
        return np.asarray(np.concatenate(parts)[leading.argsort(kind="stable").argsort()])

    def tables(self, **constants: Any) -> dict[str, Table | Callable[[], Table]]:
        """`summary`, with any `constants`; `ranking`; and for several series, `overall`."""
        misfit, aicc, converged = map(self._ranked, ("misfit", "aicc", "converged"))
        fitted, count = self.problems.ok, len(self.entries)
        summary = self.problems.summary(
            **{self.kind: self.winners, self.misfit: misfit[:, 0]},
            aicc=aicc[:, 0],
            converged=converged[:, 0],
            best_converged=self._best_converged,
            **constants,
            remark=self._ranked("remarks")[:, 0],
        )
        tables: dict[str, Table | Callable[[], Table]] = {
            "summary": summary,
            "ranking": lambda: self.problems.labels.expand(
                **{self.kind: self._names, "rank": np.arange(1, count + 1), self.misfit: misfit},
                aicc=aicc,
                aicc_behind=aicc - aicc[:, :1],
                parameters=self._ranked("parameters"),
                converged=converged,
            ).take(np.repeat(fitted, count)),
        }
        if fitted.sum() > 1:
            ranks = self._order[fitted].argsort(axis=1) + 1
            overall = Table({self.kind: [entry.name for entry in self.entries]}).beside(
                first=(ranks == 1).sum(axis=0), mean_rank=ranks.mean(axis=0)
            )
            tables["overall"] = overall.take(overall["mean_rank"].argsort(kind="stable"))
        return tables

    def notes(self) -> list[str]:
        """The formulas most often first, and a word on those that have no AICc."""
        notes, fitted = [], self.problems.ok
        if fitted.sum() > 1:
            notes.append(f"Most often first: {_commonest(self.winners[fitted])}.")
            settled = self._best_converged[fitted]
            if (settled != self.winners[fitted]).any() and settled.any():
                notes.append(f"Among the fits that converged: {_commonest(settled)}.")
        if np.isnan(self._each("aicc")[np.isfinite(self._each("misfit"))]).any():
            notes.append(
                f"A {self.kind} with too many parameters for these few ages has no AICc. "
                "Those come last, the simplest first."
            )
        return notes

    def warnings(self) -> list[str]:
        """A warning that names the best converged fit, where the first has not converged."""
        rows = np.flatnonzero(self.problems.ok & (self._best_converged != self.winners))
        if not len(rows):
            return []
        place = describe(self.problems.labels.take(rows[:1]).rows()[0]) or "this series"
        other = self._best_converged[rows[0]]
        rival = f"the best that did is {other}" if other else "nor did any other"
        more = " best_converged names it for every series." * (len(self.winners) > 1)
        first = self.winners[rows[0]]
        return [f"For {place}, {first} ranks first but did not converge; {rival}.{more}"]

    def leaders(self) -> list[Entry]:
        """The few formulas to draw over the data; none where the series are too many for that.

        Each series' best and best converged are among them, and then those of lowest mean rank.
        """
        fitted = self.problems.ok
        if not fitted.any() or len(fitted) > _MOST_COMPARED:
            return []
        ranks = self._order[fitted].argsort(axis=1).mean(axis=0)
        ordered = [self.entries[k] for k in ranks.argsort(kind="stable")]
        named = {*self.winners[fitted], *self._best_converged[fitted]} - {None}
        others = [each.name for each in ordered if each.name not in named]
        named.update(others[: max(_LEADERS - len(named), 0)])
        return [each for each in ordered if each.name in named]

    def with_leaders(self, chart: Chart, title: str) -> Chart:
        """A chart with its lines from the table `leaders`, which has a column for each of them."""
        legend = {
            each.name: each.name + " (not converged)" * (not each.converged.any())
            for each in self.leaders()
        }
        return attrs.evolve(
            chart, title=title, lines=tuple(legend), legend=legend, line_table="leaders", by=None
        )


def _commonest(names: NDArray[Any]) -> str:
    leaders = Counter(filter(None, names.tolist())).most_common(_LEADERS)
    return ", ".join(f"{name} ({count:,})" for name, count in leaders)
