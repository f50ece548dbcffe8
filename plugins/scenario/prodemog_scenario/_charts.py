"""A scenario's charts, in the order of reading."""

from typing import Any

import attrs
import numpy as np

from prodemog_core import Chart

from ._outcome import Outcome, bands_of
from ._tables import Tables

BANDS = {"school_age": "school age", "working_age": "working age", "old_age": "old age"}
# With more variants than this, their assumptions are too long for a caption.
_FEW_VARIANTS = 4
_SEXES = {"e0_female": "females", "e0_male": "males"}


def band_ages(outcome: Outcome) -> dict[str, str]:
    """The ages of each band, as "15-64"."""
    bands = bands_of(outcome.settings).items()
    return {n: f"{low}+" if high == np.inf else f"{low}-{high - 1}" for n, (low, high) in bands}


def _chart(name: str, title: str, unit: str, *lines: str, **more: Any) -> Chart:
    fields: dict[str, Any] = {"table": "whole", "by": ("variant",), "x_label": "Year"} | more
    return Chart(name=name, title=title, x="year", lines=lines, y_label=unit, **fields)


def charts(made: Tables, assumptions: list[str]) -> list[Chart]:
    """The totals lead, with the `assumptions` in words below them."""
    ages, whose = band_ages(made.outcome), ", all regions" * made.several
    totals = {variant: made.size(variant)["total"][-1] for variant in made.variants}
    ends = ", ".join(f"{each[-1]:,.0f} ({variant})" for variant, each in totals.items())
    caption = [
        f"The population goes from {totals[made.variants[0]][0]:,.0f} in {made.years[0]} to "
        f"{' or '.join(ends.rsplit(', ', 1))} in {made.years[-1]}.",
        *assumptions * (len(totals) <= _FEW_VARIANTS),
    ]
    pyramids = Chart(
        name="pyramids", title=f"Age pyramid{whose}", kind="pyramid", table="pyramids", x="age",
        bars=made.sexes[::-1], x_label="People", y_label="Age",
    )  # fmt: skip
    components = _chart(
        "components", f"Components of change{whose}", "People a year", "births", "deaths",
        "migrants", level=0, legend={"migrants": "net migrants"},
    )  # fmt: skip
    total = _chart("total", f"Total population{whose}", "People", "total")
    ratios = {
        "dependency": ("Dependency ratio", "0-14 and 65+"),
        "old_dependency": ("Old-age dependency ratio", "65+"),
    }
    return [
        attrs.evolve(total, table="totals", caption=" ".join(caption)),
        *[attrs.evolve(total, name="main", title=f"Main variants{whose}")]
        * (made.main_variants != made.variants),
        *([_fan(made, whose)] if made.outcome.percentiles else []),
        *(
            _chart(name, title + whose, f"{who} per person of 15-64", f"{name}_ratio")
            for name, (title, who) in ratios.items()
        ),
        pyramids,
        components,
        *(
            _chart(name, f"Population of {words}, {ages[name]}{whose}", "People", name)
            for name, words in BANDS.items()
        ),
        *(_of_regions(made) if made.several else _of_assumptions(made)),
    ]


def _fan(made: Tables, whose: str) -> Chart:
    _, low, _, high, *_ = made.outcome.percentiles[-1]["total"][:, -1]
    return _chart(
        "fan", f"Total population under uncertainty{whose}", "People", "median", table="fan",
        bands=("within_95", "within_80"),
        legend={"within_95": "95% interval", "within_80": "80% interval"},
        caption=f"In {made.years[-1]}, 80% of the trajectories lie between {low:,.0f} and "
        f"{high:,.0f}. The intervals are the scenario's assumptions, not estimates.",
    )  # fmt: skip


def _assumed(made: Tables) -> list[tuple[str, str, str, tuple[str, ...]]]:
    return [
        ("tfr", "Assumed TFR", "Births per woman", ("tfr",)),
        ("e0", "Assumed life expectancy", "Years at birth", tuple(f"e0_{s}" for s in made.sexes)),
        ("migration", "Assumed net migration", "People a year", ("net_migration",)),
    ]


def _of_assumptions(made: Tables) -> list[Chart]:
    """What all variants share is drawn once: their lines would hide one another."""
    drawn, first = [], made.assumed(made.variants[0])
    for name, title, unit, lines in _assumed(made):
        alike = len(made.variants) > 1 and all(
            np.allclose(made.assumed(v)[n], first[n]) for v in made.variants for n in lines
        )
        once: dict[str, Any] = {"table": "by_region", "by": ()} if alike else {}
        title += ", in every variant" * alike
        drawn.append(_chart(name, title, unit, *lines, legend=_SEXES, **once))
    return drawn


def _of_regions(made: Tables) -> list[Chart]:
    growth = ("regions", "Growth of the regions", f"Percent of {made.years[0]}", ("index",))
    where: dict[str, Any] = {"table": "by_region", "by": None, "legend": _SEXES}
    return [
        _chart(name, f"{title}, {made.variants[0]} variant", unit, *lines, **where)
        for name, title, unit, lines in (growth, *_assumed(made))
    ]
