"""PROJECT: the projection of a population by age and sex.

The names in `__all__` serve scenarios and the Leslie matrix, which take the same steps.
"""

import prodemog_core as prodemog

from ._columns import COLUMNS
from ._components import Assumptions, Course, carry_forward
from ._dating import evident_year, years_in
from ._figures import aged, check_course, events, structure
from ._kinds import PATTERN
from ._labels import labels_without, rows_alike
from ._method import PROJECTION
from ._migrants import migrants_by_age, pattern_of, spread_migrants
from ._rates import birth_rates, death_rates, of_mothers
from ._schedule import Schedule
from ._sparse import smoothed
from ._start import Start, by_single_year, start_of
from ._survival import Survival, years_lived
from ._yearly_ratios import READER

# fmt: off
__all__ = [  # noqa: RUF022
    "PATTERN", "start_of", "by_single_year", "evident_year", "years_in", "Start", "Schedule",
    "birth_rates", "of_mothers", "death_rates", "years_lived", "Survival", "migrants_by_age",
    "pattern_of", "spread_migrants", "Assumptions", "carry_forward", "Course", "check_course",
    "structure", "aged", "events", "smoothed", "labels_without", "rows_alike", "COLUMNS",
]
# fmt: on

_SAMPLES = {
    "synthetic-population": "A made-up young population by sex and five-year group, in 2000.",
    "synthetic-fertility": "Made-up fertility rates for 2000 to 2070, falling from a TFR of 5.",
    "synthetic-mortality": "Made-up death rates by sex for 2000 to 2070, falling steadily.",
    "synthetic-region-population": "A made-up region of 300,000 by sex and single year, in 2025.",
    "synthetic-region-births": "The made-up region's births in 2025, by the mother's age.",
    "synthetic-region-deaths": "The made-up region's deaths in 2025, by sex and age.",
}


@prodemog.hookimpl
def project() -> list[object]:
    return [PROJECTION]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES), READER]
