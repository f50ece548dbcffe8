"""The options of `project population`."""

from typing import Literal

import attrs

from prodemog_core import MAX_PERIODS, ProdemogError, option

from ._components import Timing
from ._migrants import Unit


@attrs.frozen
class Options:
    step: Literal[5, 1] = option(5, help="Years in each period, and in each age group.")
    ahead: int | None = option(
        None, help="How many years to project.", low=1, high=MAX_PERIODS, metavar="YEARS"
    )
    periods: int | None = option(
        None,
        help="How many periods to project, in place of --ahead. With neither, 15.",
        low=1,
        high=MAX_PERIODS,
    )
    start_year: int | None = option(
        None,
        help="The year of a population whose file gives none.",
        low=1000,
        high=9999,
        metavar="YEAR",
    )
    sex_ratio: float = option(
        1.05,
        help="Male births per female birth: a number, or a file with one for each series.",
        metavar="NUMBER|FILE", low=0, high=2,
    )  # fmt: skip
    constant: tuple[Literal["mortality", "fertility"], ...] = option(
        (),
        help="Hold mortality, fertility or both as they are in the starting year.",
        metavar="mortality,fertility",
    )
    net_migration: float | None = option(
        None,
        help="Net migrants a year, in the population's unit: a number, or a file by year.",
        metavar="NUMBER|FILE",
    )
    migration_pattern: Literal["rogers-castro"] | None = option(
        None,
        help="The ages and sexes of --net-migration: rogers-castro (the default), or a file.",
        metavar="NAME|FILE",
    )
    migration_timing: Timing | None = option(
        None,
        help="Migrants come at each period's end (the default with --step 1), or evenly: half at "
        "its start and half at its end (the default with --step 5).",
    )
    migration_unit: Unit | None = option(
        None,
        help="What each series of migrants by age covers. By default its dates say; without any, "
        "one period.",
    )
    yearly_rates: Literal["mean", "first"] = option(
        "mean", help="Of yearly rates, a five-year period takes their mean, or its first year's."
    )
    a0: Literal["andreev-kingkade"] | None = option(
        None, help="With --step 1, the UN's rule for the infants' ax, in place of the table's own."
    )
    mid_year: bool = option(False, help="With --step 1, add the population on each 1 July.")

    def steps(self) -> int:
        """How many periods there are. Options that do not go together are refused."""
        if self.step != 1 and (self.a0 or self.mid_year):
            flag = "--a0" if self.a0 else "--mid-year"
            raise ProdemogError(f"{flag} is for single years. Add --step 1, or leave it out.")
        if self.ahead is None:
            return self.periods or 15
        if self.periods is not None:
            raise ProdemogError("--ahead and --periods say the same thing. Give one of them.")
        if self.ahead % self.step:
            raise ProdemogError(
                f"--ahead {self.ahead} is no whole number of five-year periods. Give a multiple "
                "of 5, or add --step 1."
            )
        return self.ahead // self.step
