"""`fit graduation`."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import (
    Array,
    Fertility,
    LifeTable,
    Meaning,
    Population,
    ProdemogError,
    Table,
    option,
)
from prodemog_model_tables import fail_at

from ._counts import (
    EXPOSURES,
    Counts,
    GroupedBirths,
    GroupedDeaths,
    GroupedEvents,
    by_series,
    counts_of,
)
from ._graduating import graduated, is_annual
from ._splitting import LAST_AGE, PANELS, MethodName

_FEW_DEATHS = 500
_RATES = {
    "deaths": ("mx", "Deaths per person-year"),
    "births": ("rate", "Births per woman-year"),
    "events": ("event_rate", "Events per person-year"),
}


@attrs.frozen
class Options:
    method: MethodName = option(
        "monotone",
        help="monotone, sprague and beers keep each group's total; beers-modified, grabill and "
        "pclm also smooth. Only monotone and pclm take any widths, and are never negative.",
    )
    last_age: int | None = option(
        None,
        help=f"For pclm: spread the open group up to this age. By default {LAST_AGE}.",
        low=1, high=130, metavar="AGE",
    )  # fmt: skip
    smoothing: float | None = option(
        None,
        help="For pclm: the weight λ of the roughness penalty. By default BIC chooses it.",
        low=1e-3, high=1e9, metavar="LAMBDA",
    )  # fmt: skip
    infants: Literal["apart", "in-curve"] | None = option(
        None,
        help="For monotone and pclm: whether a group for age 0 stays out of the curve. By default "
        "it does for deaths, which fall too steeply there.",
    )


def _run(
    people: Population | None,
    counts: prodemog.Data | None,
    exposures: Population | None,
    options: Options,
) -> prodemog.Result:
    """People are what is split; or, beside other counts, the population at risk."""
    if counts is None:
        if people is None:
            raise ProdemogError(
                "This needs people, deaths or births by age group. Give a file, or try "
                "sample:synthetic-population."
            )
        return _graduate(people, exposures, options)
    if people is not None and exposures is not None:
        raise ProdemogError(
            f"Both {people.source} and {exposures.source} could be the population at risk. "
            "Leave one out."
        )
    return _graduate(counts, exposures if people is None else people, options)


def _graduate(
    counts: prodemog.Data, exposures: Population | None, options: Options
) -> prodemog.Result:
    if options.method != "pclm" and (options.last_age or options.smoothing):
        flag = "--last-age" if options.last_age else "--smoothing"
        raise ProdemogError(f"{flag} belongs to --method pclm. Add that, or leave it out.")
    if options.method in PANELS and options.infants == "apart":
        raise ProdemogError("--infants apart needs --method monotone or --method pclm.")
    given, labels = counts_of(counts, exposures), counts.labels
    apart = options.infants == "apart" if options.infants else given.what == "deaths"
    split = partial(
        graduated, method=options.method, last_age=options.last_age, smoothing=options.smoothing,
        infants_apart=apart, of_deaths=given.what == "deaths",
    )  # fmt: skip
    blocks = list(given.blocks())
    parts = [(rows, split(groups, events, exposed)) for rows, groups, events, exposed in blocks]
    by_age = by_series([(rows, part.by_age) for rows, part in parts], len(labels))
    figures: dict[str, Any] = by_series([(rows, part.figures) for rows, part in parts], len(labels))
    if "converged" in figures:
        figures["converged"] = figures["converged"] == 1
    own = np.isfinite(by_age["count"])
    ages: Any = int(given.starts[0]) + np.arange(own.shape[1])
    remarks, unusable = given.unexposed(), _unusable(given, ages, by_age)
    remarks[~unusable.ok] = unusable.reasons[~unusable.ok]
    usable = given.problems.ok & unusable.ok & figures.get("converged", True)

    def long(**columns: Any) -> Table:
        return labels.expand(age=ages, **columns).take(own.ravel())

    rates, compared = {}, {name: by_age[name] for name in ("observed", "graduated")}
    if "rate" in by_age:
        drawn = np.where(np.isnan(by_age["graduated"]), np.nan, by_age["rate"])
        compared |= {"observed_rate": by_age["observed_rate"], "graduated_rate": drawn}
        rates = {"exposure": by_age["exposure"], _RATES[given.what][0]: by_age["rate"]}
    data = _data(given.what, counts, ages, by_age, usable)
    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": given.problems.summary(**figures, remark=remarks),
        **{name: each.table for name, each in data.items()},
        "ages": lambda: long(count=by_age["count"], **rates, open_ended=by_age["open_ended"] == 1),
        "comparison": lambda: long(**compared),
    }
    return prodemog.Result(
        title=f"{given.what.capitalize()} by single year of age ({options.method})",
        tables=tables,
        data=data,
        main="ages",
        details=("comparison", "life_table", "rates"),
        meanings={
            "count": Meaning(f"Graduated {given.what} at the age", given.what),
            "total": Meaning(f"Graduated {given.what} at all ages", given.what),
            "observed": Meaning("The age group's count for each of its years", given.what),
            "graduated": Meaning("The graduated count, but for an open group", given.what),
            "rates.age": Meaning("Age at the middle of the year of age", "years", "axis"),
        },
        notes=_notes(given, options, any(is_annual(block[1]) for block in blocks)),
        warnings=[
            *given.warnings,
            *given.unmarked,
            *_warnings(given, counts, options, unusable, apart),
        ],
        charts=_charts(given),
    )


def _unusable(given: Counts, ages: Array, by_age: dict[str, Array]) -> prodemog.Problems:
    """The series whose figures are shown, but which no other method could take."""
    found = prodemog.Problems(given.problems.labels)
    fail_at(found, by_age["count"] < 0, ages, "the count at age {} is negative")
    if (rate := by_age.get("rate")) is not None:
        unexposed = np.isnan(rate) & np.isfinite(by_age["count"])
        fail_at(found, unexposed, ages, "nobody is exposed at age {}")
        fail_at(found, (rate > 1) & (given.what == "births"), ages, "the rate at age {} is over 1")
        found.add(np.nansum(by_age["count"], axis=1) == 0, f"there are no {given.what}")
    return found


def _data(
    what: str, source: prodemog.Data, ages: Array, by_age: dict[str, Array], usable: Any
) -> dict[str, prodemog.Data]:
    """What other methods can take: a population, life tables or fertility rates."""
    if not usable.any():
        return {}
    common: dict[str, Any] = {"labels": source.labels.take(usable), "title": source.title}
    size = np.isfinite(by_age["count"][usable]).sum(axis=1)
    ages, kept = ages[: size.max()], {n: v[usable, : size.max()] for n, v in by_age.items()}
    if what == "people":
        is_open = (kept["open_ended"] == 1).any(axis=1)
        return {"ages": Population(ages=ages, values=kept["count"], open_ended=is_open, **common)}
    if what == "deaths" and "rate" in kept and (kept["open_ended"] == 1).any(axis=1).all():
        ragged = ages[size - 1] if np.ptp(size) else None
        return {"life_table": LifeTable.from_mx(ages, kept["rate"], open_ages=ragged, **common)}
    if what == "births" and "rate" in kept:
        return {"rates": Fertility(ages=ages, values=np.nan_to_num(kept["rate"]), **common)}
    return {}


def _notes(given: Counts, options: Options, annual: bool) -> list[str]:
    notes, is_open = [], np.isinf(given.ends).any()
    if options.method != "pclm" and annual:
        notes.append("The single years are gathered into five-year groups, then split again.")
    if is_open:
        notes.append(
            "The last group is taken as open. Its ages are an extrapolation of the curve below it."
            if options.method == "pclm"
            else "The last group is taken as open, and stays whole. --method pclm spreads it."
        )
    if given.what == "events":
        notes.append("For a life table or a TFR, name the column of counts deaths or births.")
    elif given.what != "people" and given.exposures is None:
        notes.append("For rates, add a column exposure, or give the population as a second file.")
    return notes


def _warnings(
    given: Counts, source: prodemog.Data, options: Options, unusable: prodemog.Problems, apart: bool
) -> list[str]:
    warnings = []
    if (rows := np.flatnonzero(~unusable.ok & given.problems.ok)).size:
        reason = unusable.reasons[rows[0]]
        remedy = {"negative": "monotone", "exposed": "pclm"}
        advice = "".join(
            f" --method {way} avoids that."
            for word, way in remedy.items()
            if word in reason and way != options.method
        )
        warnings.append(
            f"{len(rows)} of {len(source)} series cannot serve other methods: in "
            f"{source.name(rows[0])}, {reason}.{advice}"
        )
    if given.what == "deaths" and given.starts[0] == 0:
        if options.method in PANELS or given.starts[1] != 1:
            warnings.append(
                "Infant deaths are spread over the first years of age. To keep them at age 0, "
                "give it a group of its own, with --method monotone or --method pclm."
            )
        few = (np.nansum(given.events, axis=1) < _FEW_DEATHS) & given.problems.ok
        if given.exposures is not None and few.any():
            warnings.append(
                f"{few.sum()} of {len(source)} series have under {_FEW_DEATHS} deaths, too few to "
                "shape the rates of the young. `fit topals` borrows that shape from a standard."
            )
    elif not apart and not options.infants and given.starts[:2].tolist() == [0, 1]:
        children = given.events[:, 1] / np.append(np.diff(given.starts), 1)[1]
        if (given.events[:, 0] > 3 * children + 10).any():
            warnings.append(
                "Age 0 stands far above the next ages, and bends the curve there. If these are "
                "deaths, add --infants apart."
            )
    return warnings


def _charts(given: Counts) -> list[prodemog.Chart]:
    counts = prodemog.Chart.of_fit(
        "comparison", f"Graduated {given.what}", name="ages", lines=("graduated",),
        legend={"observed": "observed, as the group's mean"},
        y_label=f"{given.what.capitalize()} per year of age",
        caption="The open group is not among the observations." * bool(np.isinf(given.ends).any()),
    )  # fmt: skip
    if given.exposures is None:
        return [counts]
    log = given.what == "deaths"
    # On a logarithmic scale the ages without deaths would vanish, and the rest look too high.
    points = () if log and (given.events == 0).any() else ("observed_rate",)
    rates = attrs.evolve(
        counts, name="rates", title="Graduated rates", points=points, lines=("graduated_rate",),
        legend={"observed_rate": "observed in the group", "graduated_rate": "graduated"},
        y_label=_RATES[given.what][1], log_y=log, caption=counts.caption * len(points),
    )  # fmt: skip
    return [rates, counts]


GRADUATION = prodemog.Method(
    name="graduation",
    title="Split grouped counts into single years of age",
    summary="Split people, deaths or births in age groups into single years, or smooth them.",
    description=(
        "With exposures, beside the counts or as a second file, it gives rates too. The table ages "
        "serves as a population, a life table or a fertility schedule for other methods. For "
        "rates without their counts, use `fit ltan` or `fit progr`; for few deaths, `fit topals`."
    ),
    source="Hyman (1983); Siegel and Swanson (2004), appendix C; Rizzi, Gampe and Eilers (2015).",
    columns={
        "percent_moved": ("Share of the count that ends up in another age group", "percent"),
        "observed_rate": ("The age group's own rate", "per person-year"),
        "graduated_rate": ("The graduated rate, but for an open group", "per person-year"),
        "event_rate": ("Graduated rate", "events per person-year"),
        "smoothing": Meaning("Weight λ of the roughness penalty", "", "constant"),
        "effective_dimension": Meaning("Effective number of parameters", "", "diagnostic"),
        "deviance": Meaning("Poisson deviance of the groups in the curve", "", "diagnostic", 1),
    },
    inputs=[
        prodemog.Input(
            "people",
            Population,
            "People by age group. Beside deaths or births, they are the population at risk.",
            required=False,
            takes_missing=True,
        ),
        prodemog.Input(
            "counts",
            (GroupedDeaths, GroupedBirths, GroupedEvents, LifeTable, Fertility),
            "Deaths or births by age group, with any exposures.",
            required=False,
            takes_missing=True,
        ),
        EXPOSURES,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-population", sex="female"),
    menu="Population and projections",
    subject="Census quality and smoothing",
)
