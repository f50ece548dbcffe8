"""`fit topals`."""

from statistics import NormalDist
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Meaning, Population, ProdemogError, Table, option

from ._counts import EXPOSURES, Counts, GroupedDeaths, by_series, counts_of
from ._scoring import batches
from ._standards import MODEL_AGES, Standards, model_standards, own_standards, sexes_of
from ._topals import Observed, broken_line, knots, topals

_FEW_DEATHS = 10
# A deviance this many standard deviations above its mean is no chance.
_MISFIT = 5
_NUDGE = 1e-4


@attrs.frozen
class Options:
    base: prodemog.Selection | None = prodemog.base_option(
        "The standard within --base-file: a year, or labels such as country=Italy,year=2020."
    )
    last_age: int | None = option(
        None,
        help="The last group is not open, but ends with this age.",
        low=1, high=130, metavar="AGE",
    )  # fmt: skip
    confidence: float = option(95, help="The limits' level, in percent.", low=50, high=99.99)


def _run(
    deaths: prodemog.Data,
    exposures: Population | None,
    base_file: LifeTable | None,
    options: Options,
) -> prodemog.Result:
    if options.base and base_file is None:
        raise ProdemogError("--base picks the standard from a file. Add --base-file FILE.")
    given, labels = _counts(deaths, exposures, options.last_age), deaths.labels
    own = None if base_file is None else own_standards(deaths, options.base, base_file)
    fit, names = _fitted(given, deaths, own)
    problems, mx, e0, converged = given.problems, fit["mx"], fit["e0"], fit["converged"] == 1
    size, z = mx.shape[1], NormalDist().inv_cdf(0.5 + options.confidence / 200)
    ages, margin = np.arange(size), np.exp(z * fit["log_error"])
    remarks, doubtful = _remarks(given, fit)
    passed_on = problems.ok & converged
    tables = LifeTable.from_mx(ages, mx, labels=labels, title=deaths.title)
    tables = tables.take(passed_on) if passed_on.any() else tables
    return prodemog.Result(
        title="Death rates by TOPALS",
        tables={
            "summary": problems.summary(
                e0=e0,
                e0_lower=e0 - z * fit["e0_error"],
                e0_upper=e0 + z * fit["e0_error"],
                deaths=np.where(given.own, given.events, 0).sum(axis=1),
                standard=names,
                deviance=fit["deviance"],
                effective_dimension=fit["dimension"],
                converged=converged,
                remark=remarks,
            ),
            "life_table": tables.table if passed_on.any() else tables.table().take(slice(0)),
            "rates": lambda: labels.expand(
                age=ages, mx=mx, mx_lower=mx / margin, mx_upper=mx * margin,
                standard_mx=fit["standard"],
            ).take(problems.ok.repeat(size)),
            "offsets": lambda: labels.expand(
                age=knots(size), alpha=fit["theta"],
                standard_error=np.sqrt(np.einsum("skk->sk", fit["covariance"])),
            ).take(problems.ok.repeat(len(knots(size)))),
            "deaths": lambda: _deaths(given, mx),
        },
        data={"life_table": tables} if passed_on.any() else {},
        main="life_table",
        details=("rates", "offsets", "deaths"),
        notes=[
            f"The limits are at {options.confidence:g}%, and take the standard as given.",
            *["The last group is taken as open; --last-age closes it."]
            * bool(np.isinf(given.ends).any()),
        ],
        warnings=[*given.warnings, *given.unmarked, *(own.warnings if own else ()), *doubtful],
        charts=_CHARTS,
    )  # fmt: skip


def _counts(data: prodemog.Data, people: Population | None, last_age: int | None) -> Counts:
    if isinstance(data, LifeTable) and data.deaths is None:
        raise ProdemogError(
            f"TOPALS needs deaths and exposures, but {data.source} has only rates or survivors. "
            "Give a table with the columns age, deaths and exposure."
        )
    given = counts_of(data, people)
    if given.exposures is None:
        raise ProdemogError(
            f"The deaths in {data.source} have no exposures beside them. Add a column exposure, "
            "or give the population as a second file."
        )
    counted = np.where(given.own & (given.exposures > 0), given.events, 0).sum(axis=1)
    given.problems.add(counted == 0, "there are no deaths at any age; pool several years or areas")
    if last_age is not None:
        if last_age < (start := given.starts[given.lengths.max() - 1]):
            raise ProdemogError(
                f"--last-age {last_age} is below the last group, which starts at {start:g}."
            )
        given = attrs.evolve(given, ends=np.full(len(data), last_age + 1.0), unmarked=())
    return given


def _fitted(
    given: Counts, data: prodemog.Data, own: Standards | None
) -> tuple[dict[str, Array], Any]:
    """The estimates, with a row for each series; and each one's standard by name."""
    size, sexes = MODEL_AGES if own is None else own.rates.shape[1], sexes_of(data)
    parts, names = [], np.full(len(data), None, dtype=object)
    for rows, groups, deaths, exposures in given.blocks():
        assert exposures is not None
        for some in batches(len(rows), "Fitting TOPALS"):
            at, observed = rows[some], Observed.within(size, groups, deaths[some], exposures[some])
            if own is None:
                standards = model_standards(observed, sexes[at])
            else:
                standards = Standards(own.rates[at], own.names[at])
            names[at] = standards.names
            parts.append((at, _estimates(observed, standards.rates, sexes[at])))
    return by_series(parts, len(data)), names


def _estimates(observed: Observed, standard: Array, sexes: NDArray[np.str_]) -> dict[str, Array]:
    """The fit of one batch. The standard errors of ln m and of e0 come by the delta method."""
    found, basis = topals(observed, standard), broken_line(standard.shape[1])
    mx = standard * np.exp(found.theta @ basis.T)

    def e0_of(rates: Array) -> Array:
        return LifeTable.from_mx(np.arange(len(basis)), rates, labels={"sex": sexes}).e0

    e0 = e0_of(mx)
    slopes = np.column_stack([e0_of(mx * np.exp(_NUDGE * b)) - e0 for b in basis.T]) / _NUDGE
    return attrs.asdict(found) | {
        "standard": standard,
        "groups": (observed.exposures > 0).sum(axis=1),
        "mx": mx,
        "log_error": np.sqrt((basis @ found.covariance * basis).sum(axis=2)),
        "e0": e0,
        "e0_error": np.sqrt(np.einsum("sk,skj,sj->s", slopes, found.covariance, slopes)),
    }


def _remarks(given: Counts, fit: dict[str, Array]) -> tuple[Any, list[str]]:
    """Each series' remark, and warnings that count those that put the figures in doubt."""
    remarks, warnings, ok = given.unexposed(), [], given.problems.ok
    free = np.maximum(fit["groups"] - fit["dimension"], 1)
    doubts = {
        "the rates do not follow the standard's shape, so the limits are too narrow; with this "
        "many deaths, `fit graduation --method pclm` needs no standard": (
            fit["deviance"] > 1.2 * free + _MISFIT * np.sqrt(2 * free)
        ),
        f"there are under {_FEW_DEATHS} deaths, so even the level is little more than a guess": (
            np.nansum(given.events, axis=1) < _FEW_DEATHS
        ),
        f"the rates below age {given.starts[0]:g} rest on the standard alone": given.starts[0] > 0,
        "the rates of the old rest on the standard alone": given.ends < 70,
    }
    for remark, applies in doubts.items():
        if (rows := ok & applies).any():
            remarks[rows] = [f"{said}; {remark}" if said else remark for said in remarks[rows]]
            warnings.append(f"In {rows.sum()} of {len(rows)} series {remark}.")
    return remarks, warnings


def _deaths(given: Counts, mx: Array) -> Table:
    """The deaths in each closed group, beside those that the fitted rates lead one to expect."""
    assert given.exposures is not None
    last = np.arange(len(given.starts)) == given.lengths[:, None] - 1
    ends = np.where(last, given.ends[:, None], np.append(given.starts[1:], np.inf))
    shown = given.own & (ends <= mx.shape[1]) & given.problems.ok[:, None]
    sums = np.pad(mx.cumsum(axis=1), ((0, 0), (1, 0)))
    before, after = (
        np.take_along_axis(sums, np.where(shown, at, 0).astype(int), axis=1)
        for at in (given.starts, ends)
    )
    expected = given.exposures * (after - before) / (ends - given.starts)
    return given.problems.labels.expand(
        age=given.starts.astype(int), observed=given.events, expected=expected
    ).take(shown.ravel())


# Most young ages have no death, so observed rates on a logarithmic scale would mislead.
_CHARTS = [
    LifeTable.chart(
        "mx", title="Death rates by TOPALS", table="rates", lines=("mx", "standard_mx"),
        bands=("mx",), legend={"mx": "fitted", "standard_mx": "standard"},
    ),
    prodemog.Chart(
        name="deaths", title="Observed and expected deaths", table="deaths", x="age",
        points=("observed",), lines=("expected",), x_label="Age at the start of the group",
        y_label="Deaths", caption="An open group is fitted, but not shown.",
    ),
]  # fmt: skip

TOPALS = prodemog.Method(
    name="topals",
    title="Death rates of a small population (TOPALS)",
    summary="A smooth single-year life table from few deaths, with a standard's shape.",
    description=(
        "ln m(x) is a standard plus a broken line, fitted by penalised Poisson likelihood, so ages "
        "without deaths count as evidence. The standard is the life table in --base-file, best "
        "that of the country; without one, it is the likeliest log-quadratic model table."
    ),
    source="de Beer (2012); Gonzaga and Schmertmann (2016).",
    columns={
        "standard": Meaning("The standard schedule", "", "constant"),
        "standard_mx": ("Death rate of the standard", "deaths per person-year"),
        "observed": ("Deaths in the age group", "deaths"),
        "expected": ("Deaths that the fitted rates imply", "deaths"),
        "offsets.age": Meaning("Age at which the broken line bends", "years", "axis"),
        "alpha": Meaning("Logarithm of the fitted rate over the standard's", floor=1),
        "deviance": Meaning("Poisson deviance", "", "diagnostic", 1),
        "effective_dimension": Meaning("Effective number of parameters", "", "diagnostic"),
    },
    inputs=[
        prodemog.Input(
            "deaths",
            (GroupedDeaths, LifeTable),
            "Deaths and exposures by age.",
            takes_missing=True,
        ),
        attrs.evolve(EXPOSURES, flag_only=False),
        attrs.evolve(prodemog.base_input(LifeTable), help="Take the standard from this input."),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-town", sex="male"),
    menu="Mortality",
    subject="Life tables",
)
