"""`assess healthy-life`: Sullivan's method."""

from statistics import NormalDist

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Field, LifeTable, Meaning, ProdemogError, Tabulation, option
from prodemog_ltan import single_years

from ._ages import (
    batches,
    by_age,
    from_age_option,
    from_the_top,
    on_ages,
    open_ages,
    padded,
    starting,
)
from ._pairing import Whole, partners

_LOWEST_OPEN_AGE = 75


class Prevalence(Tabulation):
    """The share of each age group that is in poor health, and how many were asked."""

    kind = "prevalences of poor health"
    prevalence = Field(
        "Share in poor health",
        "proportion or percent",
        names=("disability", "disabled", "unhealthy", "poor health", "limited", "pi"),
    )
    respondents = Field(
        "People surveyed", "people", names=("n", "sample", "sample size", "size"), required=False
    )


@attrs.frozen
class Options:
    from_age: int | None = from_age_option("Start at this age, such as 15 or 65.")
    unsurveyed: float | None = option(
        None,
        help="The prevalence to assume at ages that the survey misses, such as 0.02.",
        low=0, high=1, metavar="SHARE",
    )  # fmt: skip
    percent: bool = option(
        False, help="The prevalences are percentages. Detected where most are above 1."
    )
    confidence: float = option(
        95, help="The confidence of the limits, in percent.", low=50, high=99.99, metavar="PERCENT"
    )


def sullivan(lived: Array, groups: Whole, shares: Array, variances: Array) -> tuple[Array, Array]:
    """The healthy years lived above each age, and their variance.

    Ages in one of the survey's `groups` share one estimate, so their errors add before squaring.
    """
    above = from_the_top(lived)
    ends = np.searchsorted(groups, groups, side="right")
    rest = above - np.pad(above, ((0, 0), (0, 1)))[:, ends]
    own = rest**2 * variances
    whole = from_the_top(own * (np.diff(groups, prepend=-1) > 0))
    return from_the_top(lived * (1 - shares)), own + np.pad(whole, ((0, 0), (0, 1)))[:, ends]


def _years_lived(tables: LifeTable, ages: Array) -> Array:
    """Lx between these ages, which include the table's. A split group keeps its total."""
    kept = tables.ages >= ages[0]
    if np.array_equal(ages, tables.ages[kept]):
        return tables.Lx[:, kept]
    if tables.ages[0] or (ages % 1).any():
        cut = np.setdiff1d(ages, tables.ages)[0]
        raise ProdemogError(
            f"The survey has a group limit at age {cut:g}, and only a table from birth in whole "
            "years can be split there. Give the survey on the table's age groups, or wider ones."
        )
    split = np.add.reduceat(single_years(tables).Lx, ages.astype(int), axis=1)
    sums = np.add.reduceat(split, np.searchsorted(ages, tables.ages[kept]), axis=1)
    scale = np.nan_to_num(tables.Lx[:, kept] / sums)
    return np.asarray(split * scale[:, np.searchsorted(tables.ages[kept], ages, side="right") - 1])


def _groups(survey: Prevalence, values: Array) -> tuple[Array, Array]:
    """Group limits from age 0 without gaps, and the values in them; NaN where none was asked."""
    limits = np.unique([0, *survey.starts, *np.minimum(survey.ends[:-1], survey.starts[1:])])
    spread = padded(len(values), len(limits))
    spread[:, np.searchsorted(limits, survey.starts)] = values
    return limits, spread


def _holds_percentages(survey: Prevalence, told: bool) -> bool:
    """Under a heading with (%), the reader has already divided figures that are all at most 1."""
    given = survey.prevalence
    if not (given > 1).any() and any(note.endswith("read as per 100.") for note in survey.notes):
        return False
    return told or bool(2 * (given > 1).sum() > (given > 0).sum())


def _run(tables: LifeTable, prevalence: Prevalence, options: Options) -> prodemog.Result:
    ages, opens = starting(tables.ages, options.from_age, tables.source), open_ages(tables)
    found, given = partners(tables.labels, prevalence), prevalence.prevalence
    if percent := _holds_percentages(prevalence, options.percent):
        given = given / 100
    limits, shares = _groups(prevalence, given[found.rows])
    sizes = _groups(prevalence, prevalence.respondents[found.rows])[1]
    used = np.append(limits[1:], np.inf) > ages[0]
    missed, source = np.isnan(shares) & used, prevalence.source

    def gap(row: int) -> str:
        first, last = limits[missed[row]][[0, -1]]
        later = ages[:-1][ages[:-1] >= np.append(limits, np.inf)[np.searchsorted(limits, last) + 1]]
        skip = f", or give --from-age {later[0]:g}" if later.size else ""
        return (
            f"{source} has no prevalence at age {max(first, ages[0]):g}; state one, as in "
            f"--unsurveyed 0.02{skip}"
        )

    problems = prodemog.Problems(tables.labels, found.problems)
    if prevalence.faults is not None:
        faults = prevalence.faults[found.rows]
        problems.add(faults.astype(bool), faults)
    problems.add(missed.any(axis=1) & (options.unsurveyed is None), gap)
    unit = "is above 100%" if percent else "is above 1; if they are percentages, give --percent"
    problems.add((shares > 1).any(axis=1), f"a prevalence in {source} {unit}")
    problems.add(
        opens < max(limits[-1], ages[1]),
        lambda row: (
            f"the table is open from age {opens[row]:g}, too low for the survey's groups; "
            "carry it on with `prodemog fit life-table --close-at 110`"
        ),
    )
    problems.add(tables.lx_at(ages[:1])[:, 0] == 0, f"nobody reaches age {ages[0]:g}")
    problems.need_one()
    variances = shares * (1 - shares) / np.where(sizes > 0, sizes, np.nan)
    variances = np.where(np.isnan(shares) | (shares == 0), 0, variances)
    shares = np.where(np.isnan(shares), options.unsurveyed or 0, shares)

    ex, healthy, error = (padded(len(tables), len(ages)) for _ in range(3))
    for rows, reached in batches(tables.ages, opens, problems.ok, "Weighing years lived"):
        own, kept = on_ages(tables.take(rows), reached), reached >= ages[0]
        fine = np.union1d(reached[kept], limits[limits > ages[0]])
        groups = np.searchsorted(limits, fine, side="right") - 1
        years, variance = sullivan(
            _years_lived(own, fine), groups, shares[rows][:, groups], variances[rows][:, groups]
        )
        at, alive = np.searchsorted(fine, reached[kept]), own.lx[:, kept]
        ex[rows, : len(at)] = own.Tx[:, kept] / alive
        healthy[rows, : len(at)] = years[:, at] / alive
        error[rows, : len(at)] = np.sqrt(variance[:, at]) / alive
    figures = {"ex": ex, "healthy_ex": healthy, "unhealthy_ex": ex - healthy}
    figures["healthy_share"] = healthy / ex
    notes = ["The prevalences are taken as percentages."] * percent
    warnings = [*found.warnings, *tables.warnings]
    if percent and not (prevalence.prevalence > 1).any():
        warnings.append(
            "With --percent, no prevalence is above 1%. If they are proportions, or the cells have "
            "% signs, leave it out."
        )
    if limited := "respondents" in prevalence.columns:
        margin = NormalDist().inv_cdf(0.5 + options.confidence / 200) * error
        figures["healthy_ex_lower"] = (healthy - margin).clip(min=0)
        figures["healthy_ex_upper"] = np.minimum(healthy + margin, ex)
        figures["healthy_ex_error"] = error
        notes.append(
            f"The {options.confidence:g}% limits are of the survey's sampling error alone, as for "
            "a simple random sample."
        )
        if np.isnan(error[problems.ok, 0]).any():
            warnings.append(
                "Where a group lacks its respondents, the ages up to it have no limits."
            )
    if missed[problems.ok].any():
        notes.append(
            f"At ages that the survey misses, prevalence is taken as {options.unsurveyed:g}."
        )
    if (given[:, 0] > np.maximum(given[:, -1], 0.5)).any():
        warnings.append(
            f"In {source} most of the youngest are counted, and fewer of the oldest. The "
            "prevalence must be the share in poor health, not in good health."
        )
    if np.isfinite(prevalence.ends[-1]):
        (notes if limits[-1] >= _LOWEST_OPEN_AGE else warnings).append(
            f"The prevalence of the survey's last group, from age {limits[-1]:g}, is used at all "
            "higher ages. If the survey stops there, that overstates the healthy years."
        )
    if not np.isin(limits[limits > ages[0]], ages).all():
        notes.append("The table's groups are split at the survey's limits, as by `fit ltan`.")
    first = {name: values[:, 0] for name, values in figures.items()}
    chart = LifeTable.chart(
        "ex", title="Healthy life expectancy", table="ages", level=0, lines=("healthy_ex", "ex"),
        bands=("healthy_ex",) * limited, legend={"healthy_ex": "in good health", "ex": "in all"},
    )  # fmt: skip
    return prodemog.Result(
        tables={
            "summary": problems.summary(**first, from_age=np.full(len(tables), ages[0])),
            "ages": lambda: by_age(tables.labels, ages, np.isfinite(ex), **figures),
        },
        notes=notes,
        warnings=warnings,
        charts=[chart],
    )


HEALTHY_LIFE = prodemog.Method(
    name="healthy-life",
    title="Healthy life expectancy",
    summary="Split life expectancy into healthy and unhealthy years, by Sullivan's method.",
    description="The survey has the columns age and prevalence, the share in poor health; with "
    "respondents (or n) too, there are confidence limits. It is matched with the life tables by "
    "country, year and sex, and its age groups may be wider.",
    source="Sullivan (1971); Jagger and others (2007).",
    columns={
        "summary.ex": Meaning("Life expectancy at the first age", "years"),
        "healthy_ex": Meaning("Healthy life expectancy", "years"),
        "unhealthy_ex": Meaning("Life expectancy in poor health", "years"),
        "healthy_share": Meaning("Share of life expectancy spent in good health", "proportion"),
    },
    inputs=[
        prodemog.Input("tables", LifeTable, "Life tables or death rates."),
        prodemog.Input(
            "prevalence",
            Prevalence,
            "Shares in poor health, by age.",
            ignores=("country", "year", "sex"),
        ),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:synthetic-deaths-by-year", year=2020, prevalence="sample:synthetic-prevalence"
    ),
    menu="Mortality",
    subject="Comparing mortality",
)
