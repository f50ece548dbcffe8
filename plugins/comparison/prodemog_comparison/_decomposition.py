"""`link decomposition`."""

from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Meaning, Problems, ProdemogError, Table, option

from . import _contributions as contributions
from ._ages import batches, by_age, from_age_option, on_ages, open_ages, padded, starting
from ._causes import UNASSIGNED, Causes, Shares
from ._lifespans import INDICES, expectancy, open_group_warnings
from ._pairing import Mask, bases, names_of

_BROAD_AGES = (0, 1, 5, *range(15, 96, 10))
_LARGE_REMAINDER = 0.01
_METHODS = {
    "symmetric": "Arriaga's parts, averaged over both directions",
    "arriaga": "Arriaga's parts, which depend on which table is the base",
    "continuous": "Horiuchi's continuous change, which leaves a remainder",
}


@attrs.frozen
class Options:
    base: prodemog.Selection | None = prodemog.base_option(
        "The base: a year, or labels such as sex=male. Where several match, each series takes "
        "the one that shares its other labels."
    )
    method: Literal["symmetric", "arriaga", "continuous"] | None = option(
        None,
        help="Arriaga's in both directions or in one, or Horiuchi's. By default symmetric for "
        "life expectancy, and continuous for the other indices.",
    )
    index: Literal["e0", "sd", "e_dagger", "entropy", "gini", "theil"] = option(
        "e0", help="What to decompose: life expectancy, or an index of `assess inequality`."
    )
    steps: int = option(10, help="The steps of the continuous method.", low=1, high=1000)
    from_age: int | None = from_age_option("Decompose the index at this age, such as 65.")

    @property
    def chosen(self) -> str:
        """The method named, or the one that suits the index."""
        return self.method or ("symmetric" if self.index == "e0" else "continuous")


def _shared_ages(tables: LifeTable, base: LifeTable, options: Options) -> Array:
    ages = np.intersect1d(tables.ages, base.ages)
    if len(ages) < 2:
        raise ProdemogError("The tables and their base have fewer than two ages in common.")
    if options.from_age is None and tables.ages[0] != base.ages[0]:
        raise ProdemogError(
            f"The tables start at age {tables.ages[0]:g}, and the base at {base.ages[0]:g}. "
            f"Give --from-age {ages[0]:g}."
        )
    return starting(ages, options.from_age, "the tables and their base")


def _broad(labels: Table, ages: Array, parts: Array, shown: Mask) -> Table:
    """The parts in broad age groups, up to the lowest open age."""
    lowest = ages[(~np.isnan(parts[shown])).sum(axis=1).min() - 1]
    starts = np.flatnonzero((np.isin(ages, _BROAD_AGES) | (ages == ages[0])) & (ages <= lowest))
    if len(starts) < 4:
        starts = np.flatnonzero(ages <= lowest)
    names = [
        f"{low:g}+" if np.isinf(high) else f"{low:g}" + f"-{high - 1:g}" * bool(high - low > 1)
        for low, high in zip(ages[starts], [*ages[starts[1:]], np.inf], strict=True)
    ]
    sums = np.add.reduceat(np.nan_to_num(parts[shown]), starts, axis=1)
    return labels.take(shown).expand(ages=np.array(names, dtype=object), contribution=sums)


def _cause_tables(
    labels: Table, ages: Array, names: list[str], parts: Array, shown: Mask
) -> dict[str, Callable[[], Table]]:
    """From parts by series, age and cause."""
    if not (np.abs(parts[..., -1]) > 1e-12).any():
        names, parts = names[:-1], parts[..., :-1]
    causes, totals = np.array(names, dtype=object), np.nansum(parts, axis=1)
    flat = parts.reshape(len(parts), -1)
    return {
        "causes": lambda: labels.take(shown).expand(cause=causes, contribution=totals[shown]),
        "ages_and_causes": lambda: by_age(
            labels,
            np.repeat(ages, len(names)),
            ~np.isnan(flat),
            cause=np.tile(causes, len(ages)),
            contribution=flat,
        ),
    }


def _bars(table: str, x: str, label: str, what: str, unit: str, bases: set[str]) -> Chart:
    against = next(iter(bases)) if len(bases) == 1 else "its base"
    return Chart(
        name=table, title=f"Difference in {what} by {label.lower()}", table=table, x=x, level=0,
        bars=("contribution",), x_label=label, y_label=f"Contribution{f', {unit}' * bool(unit)}",
        caption=f"Each series less {against}.",
    )  # fmt: skip


def _run(
    tables: LifeTable, base_file: LifeTable | None, causes: Causes | None, options: Options
) -> prodemog.Result:
    if options.index != "e0" and (options.chosen != "continuous" or causes is not None):
        raise ProdemogError(
            f"--index {options.index} is decomposed by age, and by the continuous method: leave "
            f"out {'--method' if causes is None else '--causes'}."
        )
    base, found = bases(tables, options.base, base_file)
    ages, labels = _shared_ages(tables, base, options), tables.labels
    base_names = names_of(base.labels, base.source)
    opens, faults = np.minimum(open_ages(tables), open_ages(base)), base.problems()
    problems, warnings = Problems(labels, found.problems), [*found.warnings]
    problems.add(faults.astype(bool), lambda row: f"in the base, {base_names[row]}, {faults[row]}")
    problems.add(opens < ages[1], f"it or its base is open below age {ages[1]:g}")
    for each in (tables, base):
        problems.add(each.lx_at(ages[:1])[:, 0] == 0, f"nobody reaches age {ages[0]:g}")
    itself = (base_names == names_of(labels, tables.source)) & (base_file is None)
    shares = None if causes is None else Shares.of(causes)
    if shares:
        shares.need_whole_groups(ages)
        (own, said), (theirs, more) = (shares.rows_for(e.labels, problems) for e in (tables, base))
        warnings += [*said, *more]
        reason = f"{shares.causes.source} has one set of rows for it and its base; add their labels"
        problems.add((own == theirs) & ~itself, reason)
        caused = np.full((len(tables), len(ages), len(shares.names)), np.nan)
    problems.need_one()

    index = INDICES.get(options.index, expectancy)
    parts, values = padded(len(tables), len(ages)), padded(len(tables), 2)
    open_shares = np.zeros(len(tables))
    for rows, reached in batches(ages, opens, problems.ok, "Decomposing"):
        before, after = (on_ages(each.take(rows), reached) for each in (base, tables))
        values[rows] = np.column_stack([index(before), index(after)])
        open_shares[rows] = np.maximum(before.lx[:, -1], after.lx[:, -1]) / tables.radix
        if options.chosen == "continuous":
            part = contributions.continuous(before, after, index, options.steps)
        else:
            part = contributions.arriaga(before, after, options.chosen == "symmetric")
        parts[rows, : len(reached)] = part
        if shares:
            changes = shares.at(own[rows], reached, after.mx)
            changes -= shares.at(theirs[rows], reached, before.mx)
            weights = contributions.sensitivity(before, after)
            caused[rows, : len(reached)] = contributions.by_cause(part, changes, weights)

    difference, total = values[:, 1] - values[:, 0], np.nansum(parts, axis=1)
    remainder = np.where(np.abs(difference - total) < 1e-11, 0, difference - total)
    name = "ex" if options.index == "e0" and ages[0] else options.index
    figures = {f"{name}_base": values[:, 0], name: values[:, 1], "difference": difference}
    summary = problems.summary(base=base_names, **figures, total=total, remainder=remainder)
    shown = problems.ok & ~itself if (problems.ok & ~itself).any() else problems.ok
    what = f"e{ages[0]:g}" if options.index == "e0" else options.index
    unit = "years" if options.index in ("e0", "sd", "e_dagger") else ""
    made: dict[str, Table | Callable[[], Table]] = {
        "summary": summary,
        "groups": lambda: _broad(labels, ages, parts, shown),
        "ages": lambda: by_age(labels, ages, ~np.isnan(parts), contribution=parts),
    }
    charts = [_bars("groups", "ages", "Age", what, unit, set(base_names[shown]))]
    notes = [f"Each series less its base, from age {ages[0]:g}: {_METHODS[options.chosen]}."]
    if not np.array_equal(tables.ages, base.ages) or (open_ages(tables) != open_ages(base)).any():
        notes.append("Each pair is gathered on the ages that both tables have.")
    if shares:
        made |= _cause_tables(labels, ages, shares.names, caused, shown)
        charts.append(_bars("causes", "cause", "Cause", what, unit, set(base_names[shown])))
        whole = f"'{shares.total}'" if shares.total else "their sum, so they must cover all deaths"
        notes.append(
            f"The causes are taken as shares of {whole}. Deaths that no cause accounts for are "
            f"'{UNASSIGNED}'. A wider age group's shares hold at each age within it."
        )
    if (np.abs(remainder) > _LARGE_REMAINDER * np.nansum(np.abs(parts), axis=1)).any():
        warnings.append(f"The remainder reaches {np.nanmax(np.abs(remainder)):.3g}: raise --steps.")
    if options.index != "e0" and (np.diff(ages).max() > 1 or opens.min() < 100):
        warnings.append(
            f"All deaths in an age group fall at one age, which biases {options.index} in tables "
            "that are abridged or open below 100. Make single years with `prodemog fit ltpa`."
        )
    elif options.index != "e0":
        warnings += open_group_warnings(open_shares, ages[0])
    meanings = {
        "difference": Meaning(f"Difference in {what}: the series less its base", unit),
        "total": Meaning("Sum of the contributions", unit, "diagnostic"),
        "remainder": Meaning("Difference less the sum of the contributions", unit, "diagnostic"),
        "contribution": Meaning(f"Contribution to the difference in {what}", unit),
        name: Meaning(f"{what} of the series", unit),
        f"{name}_base": Meaning(f"{what} of the base", unit),
    }
    return prodemog.Result(
        title=f"Decomposition of the difference in {what}",
        tables=made,
        main="ages",
        details=(*["groups"] * (len(ages) < 12), *["ages_and_causes"] * bool(shares)),
        meanings=meanings,
        notes=notes,
        warnings=[*warnings, *(tables.warnings or base.warnings)],
        charts=charts,
    )


DECOMPOSITION = prodemog.Method(
    name="decomposition",
    title="Decompose a difference in life expectancy",
    summary="Split the difference in life expectancy between two tables by age and by cause.",
    description="Each series is compared with its base, and the contributions of the ages add up "
    "to the difference. --causes takes a file with a column for each cause, and rows for both "
    "the series and the base.",
    source="Arriaga (1984); Andreev, Shkolnikov and Begun (2002); Horiuchi, Wilmoth and Pletcher "
    "(2008).",
    columns={
        "base": Meaning("The series that this one is compared with"),
        "ages": Meaning("Age group", "years", "key"),
    },
    inputs=[
        prodemog.Input("tables", LifeTable, "Life tables or death rates."),
        prodemog.base_input(LifeTable),
        prodemog.Input(
            "causes", Causes, "Deaths, rates or shares by cause.", required=False, flag_only=True
        ),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:us-females-1935-1995", year=1995, base="1935"),
    menu="Mortality",
    subject="Comparing mortality",
)
