"""A scenario's result as a report: its tables, charts and notes, in the order of reading."""

from typing import Any

import numpy as np

import prodemog_projection as projection
from prodemog_core import Array, Meaning, Result

from ._charts import BANDS, band_ages, charts
from ._outcome import PERCENTILES, Outcome, setting
from ._scenario import SETTINGS_COLUMNS, settings_table
from ._tables import PERCENTILE_NAMES, SUM, Tables

_ASSUMED = {
    "tfr": ("the TFR", "{:.2f}"),
    "mean_age": ("the mean age at childbearing", "{:.1f}"),
    "e0_female": ("female e0", "{:.1f}"),
    "e0_male": ("male e0", "{:.1f}"),
    "net_migration": ("net migration", "{:,.0f} a year"),
}
# Years by which the gap between the sexes' e0 may widen without a warning.
_WIDENING = 12
_SHORTENED = (
    "The table population has the first and last years only. For every year, project fewer "
    "regions or variants at a time."
)
_FOR_CHARTS = ("totals", "whole", "by_region", "pyramids")
_DRAWN = ("percentiles", "fan", "trajectories")
_DATA = ("population", "base_fertility", "base_mortality")
_DETAILS = (*_FOR_CHARTS, *_DRAWN, *_DATA, "settings")
COLUMNS = {
    **projection.COLUMNS,
    **SETTINGS_COLUMNS,
    "variant": Meaning("Set of assumptions", "", "key"),
    "total": Meaning("Total population on 1 January", "people"),
    "net_migration": Meaning("Net migrants assumed", "people a year"),
    "natural_change": Meaning("Births less deaths", "people"),
    "change": Meaning("Change of the population during the year", "people"),
    **{name: Meaning(f"Population of {words}", "people") for name, words in BANDS.items()},
    **{f"{name}_share": Meaning(f"Share of {words}", "percent") for name, words in BANDS.items()},
    "aged_80_plus": Meaning("Population aged 80 and over", "people"),
    "index": Meaning("Total population, relative to the start", "percent"),
    "at_start": Meaning("Population at the start", "people"),
    "at_end": Meaning("Population at the end", "people"),
    "growth": Meaning("Change from the start to the end", "percent"),
    "outlook.births": Meaning("Births in all the years", "births"),
    "outlook.deaths": Meaning("Deaths in all the years", "deaths"),
    "outlook.migrants": Meaning("Net migrants in all the years", "people"),
    "outlook.median_age": Meaning("Median age at the end", "years"),
    "outlook.old_age_share": Meaning("Share of old age at the end", "percent"),
    "indicator": Meaning("Column whose percentiles these are", "", "key"),
    "trajectory": Meaning("Number of the trajectory", "", "key"),
    **{
        name: Meaning(f"Value below which {level:g}% of the trajectories lie", "the indicator's")
        for name, level in zip(PERCENTILE_NAMES, PERCENTILES, strict=True)
    },
    "median": Meaning("Median of the trajectories' total population", "people"),
    "within_80": Meaning("80% interval", "people"),
    "within_95": Meaning("95% interval", "people"),
    "base_fertility.age": Meaning("Age at the middle of the age group", "years", "axis"),
}


def report(outcome: Outcome) -> Result:
    """The result of a scenario that has been run."""
    made, settings = Tables(outcome), outcome.settings
    data: dict[str, Any] = {name: getattr(made, name) for name in _DATA}
    names = ["outlook", "assumptions", "components", "ages", *_FOR_CHARTS]
    names += _DRAWN if outcome.percentiles else ()
    tables: dict[str, Any] = {
        "summary": made.summary(),
        **{name: getattr(made, name) for name in names},
        **{name: lambda make=make: make().table() for name, make in data.items()},
        "population": lambda: made.population(ends_only=made.is_long).table(),
        "settings": settings_table(settings),
    }
    title, years = settings.value("title", default="Population scenario"), outcome.years
    assumptions = _assumptions_in_words(made)
    failed = not outcome.problems.ok.all()
    return Result(
        title=f"{title}, {years[0]} to {years[-1]}",
        tables=tables,
        data=data,
        details=tuple(name for name in tables if name in _DETAILS),
        charts=charts(made, assumptions),
        notes=[*assumptions, *_on_trajectories(made), *outcome.notes, *[_SHORTENED] * made.is_long],
        warnings=[
            *outcome.warnings,
            *_sexes_far_apart(made),
            *[f'"{SUM}" leaves out the regions that could not be projected.'] * failed,
        ],
        meanings=_meanings(outcome),
    )


def _sexes_far_apart(made: Tables) -> list[str]:
    """A slip in one sex's target, such as 28 for 82, is within the range that a key may have."""
    for variant in made.variants if "male" in made.sexes else ():
        female, male = (made.assumed(variant)[f"e0_{sex}"] for sex in ("female", "male"))
        gaps = np.nan_to_num(np.abs(female - male))
        if (gaps - gaps[:, :1]).max() > _WIDENING:
            at = np.unravel_index((gaps - gaps[:, :1]).argmax(), gaps.shape)
            return [
                f"In the variant {variant}, e0 is {female[at]:.1f} for females and {male[at]:.1f} "
                f"for males in {made.years[at[1]]}. Check both targets."
            ]
    return []


def _meanings(outcome: Outcome) -> dict[str, Meaning]:
    meanings, level = {}, setting(outcome.settings, "confidence")
    bands = band_ages(outcome)
    for name, ages in bands.items():
        meanings[name] = Meaning(f"Population of {BANDS[name]}, {ages}", "people")
        meanings[f"{name}_share"] = Meaning(f"Share aged {ages}", "percent")
    at_the_end = f"Share aged {bands['old_age']} at the end"
    meanings["outlook.old_age_share"] = Meaning(at_the_end, "percent")
    for end in ("lower", "upper"):
        words = f"Total population, {end} limit of {level:g}% of the trajectories"
        meanings[f"total_{end}"] = Meaning(words, "people")
    return meanings


def _course_in_words(values: Array, years: Any, form: str) -> str:
    texts = [form.format(value + 0) for value in values]
    if len(set(texts)) == 1:
        return f"stays at {texts[0]}"
    settled = years[np.flatnonzero(~np.isclose(values, values[-1], rtol=1e-7))[-1] + 1]
    first = texts[0].removesuffix(" a year")
    low, high = texts[values.argmin()].removesuffix(" a year"), texts[values.argmax()]
    strays = bool(np.ptp(values) > 1.2 * abs(values[-1] - values[0]))
    by_way = f", ranging from {low} to {high}" * strays
    return f"goes from {first} to {texts[-1]} in {settled}{by_way}"


def _assumptions_in_words(made: Tables) -> list[str]:
    """A sentence for each variant, on what sets it apart from the first."""
    notes, lead = [], made.variants[0]
    if made.several:
        notes.append(
            f'"{SUM}" adds up the regions. What is given for no region in '
            "particular, net migration too, holds for each one."
        )
    for variant in made.variants:
        figures = made.assumed(variant)
        parts = [
            f"{words} {_course_in_words(figures[name][-1], made.years, form)}"
            for name, (words, form) in _ASSUMED.items()
            if name in figures and np.isfinite(figures[name][-1]).all()
            if variant == lead or not np.allclose(figures[name], made.assumed(lead)[name], 1e-7)
        ]
        if made.several:
            notes += [f"Variant {variant}, in all regions together: {part}." for part in parts]
        elif variant == lead:
            notes.append(f"Variant {variant}: {'; '.join(parts)}.")
        elif parts:
            notes.append(f"Variant {variant} is like {lead}, but {'; '.join(parts)}.")
    return notes


def _on_trajectories(made: Tables) -> list[str]:
    settings = made.outcome.settings
    if not made.outcome.percentiles:
        return []
    shared = " All regions share each trajectory's draws, so their errors do not cancel."
    return [
        f"{setting(settings, 'trajectories'):,} trajectories around the variant "
        f"{made.variants[0]} were drawn with the seed {setting(settings, 'seed')}. Their intervals "
        f"follow from the uncertainty that the scenario assumes: they are not estimates."
        f"{shared * made.several}"
    ]
