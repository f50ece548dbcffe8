"""`assess deaths`."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Input, LifeTable, Meaning, Problems
from prodemog_model_tables import Standards, fail_at

from ._counts import Grouped, RegisteredDeaths
from ._distribution import Records, adult_mortality, mean_of
from ._estimate import Estimate, estimate, sexes_of
from ._options import BY_LINE, TITLES, Options, method_for

_LOWEST_OPEN_AGE, _ADULT_AGES = 40, (15, 60)
# Our own thresholds for a remark.
_USUAL, _UNEVEN, _UNLIKE_COVERAGE, _HANGS_ON_OPEN_E = (0.5, 1.1), 0.2, 1.15, 0.015
_FEW_DEATHS = 500


def _records(data: RegisteredDeaths, censuses: tuple[str, str], options: Options) -> Records:
    moving = "migrants" in data.columns and not options.no_migrants
    groups = Grouped.of(data, ["deaths", *censuses, *["migrants"] * moving], options.open_age)
    years, sums, problems = options.interval or 1, groups.columns, groups.problems
    span = years if options.totals else 1
    first, second = (sums[name] for name in censuses)
    migrants = sums.get("migrants", 0 * first)
    records = Records(groups, first, second, sums["deaths"] / span, migrants / span, years)
    problems.add(
        groups.ragged & (groups.open_ages < (options.open_age or np.inf)),
        lambda row: (
            f"a column has no figures above the group from age {groups.open_ages[row]}; if that "
            f"group is open, give --open-age {groups.open_ages[row]}"
        ),
    )
    too_young = groups.open_ages < _LOWEST_OPEN_AGE
    problems.add(too_young, f"the open group starts below age {_LOWEST_OPEN_AGE}")
    empty = (records.exposure == 0) & groups.own
    fail_at(problems, empty, groups.ages, "nobody is counted at age {}; give a lower --open-age")
    fail_at(
        problems,
        (records.deaths > records.exposure) & (groups.ages < 90),
        groups.ages,
        "there are more deaths in a year than people at age {}; check the units, and give --totals "
        "if the deaths are those of the whole interval",
    )
    problems.add(~records.deaths[:, 1:].any(axis=1), "there are no deaths above age 5")
    problems.need_one()
    return records


def _remarks(found: Estimate, records: Records) -> Problems:
    groups, problems = records.groups, records.groups.problems
    remarks, (low, high) = Problems(problems.labels), _USUAL
    registered = groups.columns["deaths"]
    # Fractions of deaths are thousands or yearly means, and do not tell how many were registered.
    counted = ~(registered % 1).any(axis=1)
    remarks.add(
        problems.ok & counted & (registered[:, 1:].sum(axis=1) < _FEW_DEATHS),
        f"there are under {_FEW_DEATHS} deaths above age 5, so chance can move completeness by "
        "0.1 or more; pool areas or years",
    )
    remarks.add(
        problems.ok & ((registered == 0) & groups.own & ~groups.closed).any(axis=1),
        "the open group has no deaths; check that, or give a lower --open-age",
    )
    coverage = np.abs(np.log(found.figures.get("census_ratio", 1.0)))
    remarks.add(
        problems.ok & (coverage > np.log(_UNLIKE_COVERAGE)),
        f"one census covers over {_UNLIKE_COVERAGE - 1:.0%} more than the other; check --interval, "
        "the order of the censuses, and migration",
    )
    remarks.add(
        problems.ok & (found.completeness > high),
        f"completeness is over {high:.0%}: the census may be short, migration may matter, or the "
        "deaths may be those of several years, which needs --totals",
    )
    remarks.add(
        problems.ok & (found.completeness < low),
        f"completeness is under {low:.0%}, too low for the registered deaths to stand for the rest",
    )
    deviation = mean_of((found.ratios / found.completeness[:, None] - 1) ** 2, found.used) ** 0.5
    remarks.add(
        problems.ok & (deviation > _UNEVEN),
        "completeness differs much between the ages used, against the method's assumption; see "
        "the chart",
    )
    if found.rival is not None:
        (own_e, theirs), open_e = found.rival, found.figures["open_e"]
        remarks.add(
            problems.ok & (np.abs(theirs - found.completeness) > _HANGS_ON_OPEN_E),
            lambda row: (
                f"the standard gives the open group {open_e[row]:.1f} years to live, and its own "
                f"death rate {own_e[row]:.1f}, which makes completeness {theirs[row]:.2f}; unless "
                f"old people's ages are overstated, give --open-e {own_e[row]:.1f}"
            ),
        )
    return remarks


def _run(data: RegisteredDeaths, base_file: LifeTable | None, options: Options) -> prodemog.Result:
    method, censuses = method_for(data, options)
    records = _records(data, censuses, options)
    groups, problems, labels = records.groups, records.groups.problems, data.labels
    source = Standards(options.family, base_file, options.base, _ADULT_AGES)
    sexes = sexes_of(data, options)
    needed = [] if method in BY_LINE or options.open_e else np.unique(sexes).tolist()
    standards = [(sexes == sex, source.of(sex)) for sex in needed]
    found = estimate(method, records, standards, options)
    problems.add(~(found.completeness > 0), "no completeness agrees with these counts")
    problems.need_one()

    ok, remarks = problems.ok, _remarks(found, records)
    summary = problems.summary(
        completeness=found.completeness,
        **found.figures,
        q15_60=adult_mortality(groups, found.mx),
        remark=remarks.reasons,
    )
    line = {name: getattr(found.line, name, np.nan) for name in ("z", "y", "theoretical")}
    points = labels.expand(
        age=groups.ages, **line, completeness=found.ratios, used=found.used,
        in_line=found.in_line & (found.line is not None), estimate=found.completeness[:, None],
    )  # fmt: skip
    rates = labels.expand(age=groups.ages, observed=records.deaths / records.exposure, mx=found.mx)
    shown = ok[:, None] & (groups.ages > 0)
    corrected = LifeTable.from_mx(
        groups.ages[1:],
        np.where(groups.own, found.mx, np.nan)[ok, 1:],
        open_ages=groups.open_ages[ok],
        labels=labels.take(ok),
    )
    doubts = list(source.warnings)
    if np.isfinite(data.ends[-1]):
        doubts.append(
            f"The last age group is taken as open, {data.starts[-1]:g}+. If it is, write it so; if "
            "older people are left out, the estimate is wrong."
        )
    doubts += remarks.as_warnings()
    notes = ["Completeness is against the census, for adults; it says nothing of children."]
    notes += source.notes
    if len(set(groups.open_ages[ok].tolist())) > 1:
        notes.append(
            "The series end at different ages, and each one's last group is taken as open."
        )
    return prodemog.Result(
        title=f"Completeness of death registration, by {TITLES[method]}",
        tables={
            "summary": summary,
            "points": points.take((shown & groups.closed).ravel()),
            "rates": rates.take((shown & groups.own).ravel()),
        },
        data={"rates": corrected},
        notes=notes,
        warnings=doubts,
        charts=[_RATIOS_CHART] if found.line is None else [_LINE_CHART, _RATIOS_CHART],
    )


_LINE_CHART = Chart(
    name="line",
    title="Growth balance",
    table="points",
    x="z",
    points=("y",),
    lines=("theoretical",),
    names="age",
    used="in_line",
    legend={"y": "above each age", "theoretical": "fitted line"},
    x_label="Registered death rate above each age",
    y_label="Entry rate, less any growth",
)
_RATIOS_CHART = Chart.of_lines(
    "points",
    "Completeness by age",
    "Share of deaths registered",
    "estimate",
    name="ratios",
    points=("completeness",),
    used="used",
    legend={"completeness": "above each age", "estimate": "estimate"},
)

DEATHS = prodemog.Method(
    name="deaths",
    title="Completeness of death registration",
    summary="Estimate the share of adult deaths that is registered, from one census or two.",
    description="The death distribution methods assume that completeness is the same at all adult "
    "ages. With one census the population must also be stable. The ages chosen can move the answer "
    "by a tenth, so look at the chart.",
    source="Brass (1975); Preston and Coale (1980); Bennett and Horiuchi (1981); Hill (1987); in "
    "the forms of Moultrie et al. (2013).",
    columns={
        "completeness": Meaning("Share of deaths registered, against the census", "proportion"),
        "points.completeness": Meaning("Completeness of the deaths above the age", "proportion"),
        "estimate": Meaning("Completeness over all the ages used", "proportion"),
        "slope": Meaning("Slope of the growth balance line", "", "diagnostic"),
        "intercept": Meaning("Intercept of the growth balance line", "per year", "diagnostic"),
        "growth_rate": Meaning("Growth rate of the stable population", "per year"),
        "census_ratio": Meaning("Coverage of the first census over the second's", "ratio"),
        "open_e": Meaning("Life expectancy at the open age", "years"),
        "q15_60": Meaning("Corrected probability of dying from 15 to 60, 45q15", "probability"),
        "points.age": Meaning("Exact age x", "years", "axis"),
        "z": Meaning("Registered death rate above the age, d(x+)", "per year"),
        "y": Meaning("Entry rate above the age, less growth between censuses", "per year"),
        "theoretical": Meaning("y on the fitted line", "per year"),
        "used": Meaning("Whether the age enters the estimate", "", "diagnostic"),
        "in_line": Meaning("Whether the age enters the line", "", "diagnostic"),
        "observed": Meaning("Registered death rate", "deaths per person-year"),
        "mx": Meaning("Corrected death rate, nMx", "deaths per person-year"),
    },
    inputs=[
        Input(
            "data",
            RegisteredDeaths,
            "By age: `deaths`; `count`, or `count1` and `count2`; and perhaps `migrants`.",
            takes_missing=True,
            advice={LifeTable: "Put the deaths and the census counts side by side in one file."},
        ),
        Input(
            "base_file", LifeTable, "A life table as the standard.", required=False, flag_only=True
        ),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-two-censuses", interval=10),
    menu="Mortality",
    subject="Indirect estimation",
)
