"""Standardising: choosing the ages and the weights, and reporting."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, LifeTable, Population, Problems, ProdemogError, Table

from . import _rates as arithmetic
from ._ages import by_age
from ._counts import Counts, need_limits
from ._pairing import bases, names_of
from ._standards import DEFAULT_STANDARD, PUBLISHED, Options, StandardPopulation, own_standard

_LOWEST_OPEN_AGE, _WIDEST_GROUP, _MOST_BARS = 70, 20, 8
_MANY_YEARS = 5


def _limits(ages: Array, others: Array, options: Options) -> Array:
    shared = np.intersect1d(ages, others)
    return shared[shared <= max(options.open_age or np.inf, shared[0])]


def _mean_weights(sides: list[tuple[Counts, Any]], limits: Array, lowest: float) -> Array:
    """The mean age distribution of the distinct series, given each side's counts and names."""
    shares: dict[str, Array] = {}
    for counts, names in sides:
        people = counts.on(limits, np.full(len(names), lowest))[1]
        usable = counts.counted & (people.sum(axis=1) > 0)
        own = (people / people.sum(axis=1, keepdims=True))[usable]
        shares |= dict(zip(names[usable], own, strict=True))
    if not shares:
        raise ProdemogError("--standard mean needs exposures. Name another, such as who-2000.")
    return np.asarray(np.mean(list(shares.values()), axis=0))


def _against(counts: Counts, base: Counts, options: Options, tail: float) -> dict[str, Array]:
    limits, opens = _limits(counts.ages, base.ages, options), np.minimum(counts.opens, base.opens)
    ours, theirs = counts.on(limits, opens), base.on(limits, opens)
    split = base.only_counted(arithmetic.kitagawa(*ours, *theirs))
    return counts.only_counted(arithmetic.indirect(*ours, theirs[0] / theirs[1], tail) | split)


def _charts(tables: LifeTable, count: int, crude: bool) -> list[Chart]:
    """The rates over time, side by side, or against the crude ones, and then by age."""
    year, dates = tables.label_name("year"), tables.label("year")
    years = set() if dates is None else set(map(prodemog.first_year, set(dates.tolist())))
    ages = LifeTable.chart("mx", name="ages", table="ages", title="Death rates by age")
    common: dict[str, Any] = {"name": "rates", "y_label": "Deaths per person-year"}
    if year and len(years) >= _MANY_YEARS and None not in years:
        rates = Chart(
            title="Standardised death rate", table="summary", x=year, x_label="Year",
            lines=("rate",), bands=("rate",) * crude, legend={"rate": "standardised"}, **common,
        )  # fmt: skip
    elif count <= _MOST_BARS:
        rates = Chart(
            title=f"{'Crude and standardised' if crude else 'Standardised'} death rates",
            table="comparison", x="series", x_label=" ",
            bars=("crude",) * crude + ("rate",), legend={"rate": "standardised"}, **common,
        )  # fmt: skip
    elif crude:
        rates = Chart(
            title="Standardised against crude death rates", table="comparison", x="crude",
            x_label="Crude rate", points=("rate",), names="series", **common,
        )  # fmt: skip
    else:
        return [ages]
    return [rates, ages]


def _short_names(tables: LifeTable) -> Any:
    """Each series by the labels that tell it from the others."""
    if len(tables) == 1:
        return names_of(tables.labels)
    telling = attrs.evolve(tables, labels=tables.labels.without(*tables.labels.shared_labels()))
    countries = telling.label("country")
    if countries is not None and any(str(code).isdigit() for code in set(countries)):
        # This is slow, but calls a country by its name where the file has a code.
        return [telling.name(row) for row in range(len(telling))]
    return names_of(telling.labels)


def _age_range(deaths: LifeTable, options: Options) -> tuple[float, float]:
    """The first age, and the age below which to stop."""
    low = deaths.ages[0] if options.from_age is None else options.from_age
    high = np.inf if options.to_age is None else options.to_age + 1
    if low > deaths.ages[-1]:
        raise ProdemogError(f"--from-age must be at most {deaths.ages[-1]:g}, the last age.")
    if high <= low:
        raise ProdemogError(f"--to-age must be at least {low:g}, the first age.")
    need_limits(_with_end(deaths.ages), low, high, deaths.source)
    return low, high


def _with_end(ages: Array) -> Array:
    """The ages, and where the last group ends if it is closed and as wide as the one before."""
    return np.append(ages, 2 * ages[-1] - ages[-2:][0])


def _screened(tables: LifeTable, counts: Counts, low: float, high: float) -> Problems:
    problems, opens = Problems(tables.labels), counts.opens
    gaps, reasons = np.isnan(counts.deaths + counts.exposures).any(axis=1), tables.problems()
    problems.add(gaps & reasons.astype(bool), reasons)
    problems.add(
        gaps,
        lambda row: (
            f"the counts stop at age {opens[row] - 1:g}; give --to-age {opens[row] - 1:g}, or "
            "write the last group as open if it is"
        ),
    )
    split = (opens < low) | ((opens < min(high, tables.ages[-1])) & (high < np.inf))
    problems.add(split, lambda row: f"the ages chosen split its open group, {opens[row]:g}+")
    problems.add(counts.exposures.sum(axis=1) == 0, "nobody is exposed")
    return problems


@attrs.frozen(eq=False)
class _Standard:
    """Weights by series, between the `limits` that a standard shares with the data."""

    name: str
    words: str
    limits: Array
    opens: Array
    weights: Array


def _standard(
    sides: list[tuple[Counts, Any]],
    given: StandardPopulation | Population | None,
    span: tuple[float, float],
    options: Options,
) -> _Standard:
    counts, name = sides[0][0], options.standard or DEFAULT_STANDARD
    opens = counts.opens
    if given is not None:
        name = words = given.source
        ages, weights = own_standard(given)
        need_limits(_with_end(ages), *span, "the standard")
    elif name == "mean":
        words, lowest = "the mean age distribution", min(side.opens.min() for side, _ in sides)
        ages, opens = _limits(counts.ages, sides[-1][0].ages, options), np.minimum(opens, lowest)
        weights = _mean_weights(sides, ages, lowest)
    else:
        words, ages, weights = PUBLISHED[name][0], *map(np.array, PUBLISHED[name][1:])
        need_limits(ages, *span, "the standard")
    kept = (ages >= span[0]) & (ages < span[1])
    if not weights[kept].sum() > 0:
        raise ProdemogError("The standard has nobody at these ages.")
    limits = _limits(counts.ages, ages[kept], options)
    weights = arithmetic.gathered(weights[None, kept], ages[kept], limits, opens)
    return _Standard(name, words, limits, opens, weights / weights.sum(axis=1, keepdims=True))


def _remarks(
    counts: Counts, standard: _Standard, high: float, stops: bool, options: Options
) -> tuple[list[str], list[str]]:
    """The notes and the warnings on the data and the standard."""
    limits, warnings = standard.limits, []
    last = f"{limits[-1]:g}+" if np.isinf(high) else f"{limits[-1]:g}-{high - 1:g}"
    notes = [
        f"The standard is {standard.words}, in {len(limits)} groups from age {limits[0]:g} to "
        f"{last}. Rates are per person-year (the multiplier is 1)."
    ]
    if counts.counted.any():
        notes.append(f"The {options.confidence:g}% limits take deaths as Poisson counts.")
    if not counts.counted.all():
        notes.append(
            "Without deaths and exposures there is no crude rate and there are no limits. Where "
            "such rates are gathered, the life table's years lived weigh them."
        )
    if (early := np.count_nonzero(standard.opens < limits[-1])) and np.isinf(high):
        notes.append(f"{early} series are open from a lower age, and so is their standard.")
    if np.isinf(high) and counts.ages[-1] <= _LOWEST_OPEN_AGE:
        # An open group that was added to a table which stops has no rate of its own.
        end = counts.ages[-1] if stops else _with_end(counts.ages)[-1]
        warnings.append(
            f"The last group, from age {counts.ages[-1]:g}, stands for all higher ages of the "
            f"standard. If the data stop there, give --to-age {end - 1:g}."
        )
    if np.diff(limits).max(initial=0) > _WIDEST_GROUP or len(limits) < min(3, len(counts.ages)):
        few = "1 age group is" if len(limits) == 1 else f"{len(limits)} age groups are"
        warnings.append(
            f"Only {few} left where the data and the standard agree, so much of the effect of age "
            f"remains. Give {'a higher --open-age, or ' * bool(options.open_age)}--standard FILE "
            "with one on the data's groups."
        )
    return notes, warnings


def standardise(
    deaths: LifeTable,
    base_file: LifeTable | None,
    standard: StandardPopulation | Population | None,
    options: Options,
) -> prodemog.Result:
    """The rates by the standard, and the ratios to the base if there is one."""
    span, labels, names = _age_range(deaths, options), deaths.labels, names_of(deaths.labels)
    counts, tail = Counts.of(deaths, *span), (1 - options.confidence / 100) / 2
    problems = _screened(deaths, counts, *span)
    sides, compared, warnings = [(counts, names)], dict[str, Any](), list[str]()
    if options.base or base_file is not None:
        base, found = bases(deaths, options.base, base_file)
        need_limits(_with_end(base.ages), *span, "the base")
        theirs, base_names = Counts.of(base, *span), names_of(base.labels, base.source)
        faults = _screened(base, theirs, *span)
        problems.add(found.problems.astype(bool), found.problems)
        problems.add(~faults.ok, lambda r: f"in the base, {base_names[r]}, {faults.reasons[r]}")
        sides.append((theirs, base_names + " (base)" * (base_file is not None)))
        compared = {"base": base_names} | _against(counts, theirs, options, tail)
        warnings += found.warnings
        if lost := np.count_nonzero(problems.ok & np.isnan(compared["smr"])):
            warnings.append(
                f"{lost} of {len(labels)} series have no SMR. It needs their deaths and "
                "exposures, and the base's rate at each of their ages: a lower --open-age may do."
            )
    problems.need_one()
    chosen = _standard(sides, standard, span, options)
    limits, weights = chosen.limits, chosen.weights
    died, exposed = counts.on(limits, chosen.opens)
    direct = arithmetic.direct(died, exposed, weights, tail)

    def empty(row: int) -> str:
        at = int(((exposed[row] == 0) & (weights[row] > 0)).argmax())
        remedy = f"give --open-age {limits[at - 1]:g}" if limits[at] >= 65 else "use the SMR"
        return f"nobody is exposed in the group from age {limits[at]:g}; {remedy}"

    # The SMR stands where a group is empty, and is the reason to ask for a base.
    if (unrated := problems.ok & np.isnan(direct["rate"])).any() and compared:
        row = int(unrated.argmax())
        warnings.append(f"{unrated.sum()} series have no direct rate. {names[row]}: {empty(row)}.")
    problems.add(unrated & (not compared), empty)
    totals = {"deaths": died.sum(axis=1), "exposure": exposed.sum(axis=1)}
    crude = {"crude": totals["deaths"] / totals["exposure"]}
    figures = counts.only_counted(crude | direct | totals) | {"rate": direct["rate"]}
    summary = problems.summary(**figures, **compared, standard=chosen.name)
    stops = bool(np.isnan(deaths.values[:, -1]).all())
    notes, doubts = _remarks(counts, chosen, span[1], stops, options)
    shown = problems.ok[:, None] & (weights > 0)

    def comparison() -> Table:
        rates = {name: summary[name] for name in ("crude", "rate")}
        return Table({"series": _short_names(deaths)} | rates).take(problems.ok)

    return prodemog.Result(
        tables={
            "summary": summary,
            "ages": lambda: by_age(labels, limits, shown, mx=died / exposed, weight=weights),
            "comparison": comparison,
        },
        details=("ages", "comparison"),
        notes=notes,
        warnings=warnings + doubts,
        charts=_charts(deaths, int(problems.ok.sum()), bool(counts.counted.any())),
    )
