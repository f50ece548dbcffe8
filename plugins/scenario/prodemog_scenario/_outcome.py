"""Running a scenario: every variant for every region, and the trajectories."""

from collections import Counter

import attrs
import numpy as np

import prodemog_projection as projection
from prodemog_core import Array, Problems, ProdemogError, Table, Tabulation, progress
from prodemog_projection import Course, Start

from ._assumptions import Planner, Yearly
from ._files import Files
from ._regions import batches_of, places
from ._settings import Settings
from ._trajectories import Bands, Region, draws, half_widths
from ._variants import MEDIUM, UN_VARIANTS, variants_of

PERCENTILES = (2.5, 10, 50, 90, 97.5)
DEFAULTS = {"ahead": 30, "seed": 1, "confidence": 80, "trajectories": 0}
# In years of one region: far above real use, and within 2 GB and some minutes.
_MOST_YEARS, _MOST_DRAWN_YEARS, _MOST_DRAWN_IN_ALL = 250_000, 2_000_000, 50_000_000
_EVENTS = ("births", "deaths", "migrants")
_STANDARD: Bands = {"_young": (0, 15), "_working": (15, 65), "_old": (65, np.inf)}


@attrs.frozen(eq=False)
class Run:
    """One variant of one batch of regions, with the `figures` of its assumptions."""

    start: Start
    course: Course
    figures: dict[str, Array]


@attrs.define(eq=False)
class Outcome:
    """The `runs` of each variant, a batch each; `leading` has the first variant's schedules.

    `percentiles` has, for each region and then any sum, those of each indicator by year, with the
    `confidence` limits last. `drawn` has the trajectories of the whole.
    """

    settings: Settings
    runs: dict[str, list[Run]]
    leading: list[Yearly]
    problems: Problems
    years: np.typing.NDArray[np.int_]
    notes: list[str]
    warnings: list[str]
    percentiles: list[dict[str, Array]] = attrs.field(factory=list)
    drawn: dict[str, Array] = attrs.field(factory=dict)


def setting(settings: Settings, key: str) -> int:
    """A number of the top level, or its default."""
    return settings.value(key, default=DEFAULTS[key])  # type: ignore[no-any-return]


def bands_of(settings: Settings) -> Bands:
    """The school, working and old ages, each from its first age to below its end."""
    school = settings.value("school_ages", default=(6, 17))
    working = settings.value("working_ages", default=(15, 64))
    return {
        "school_age": (school[0], school[1] + 1),
        "working_age": (working[0], working[1] + 1),
        "old_age": (working[1] + 1, np.inf),
    }


def _check_size(settings: Settings, regions: int, variants: int) -> None:
    ahead, count = setting(settings, "ahead"), setting(settings, "trajectories")
    if regions * variants * ahead > _MOST_YEARS:
        raise ProdemogError(
            f"{regions:,} regions in {variants} variants over {ahead} years are too many at once. "
            "Select some regions, or some variants with --variant."
        )
    most = min(_MOST_DRAWN_YEARS, _MOST_DRAWN_IN_ALL // regions) // ahead
    if count > most:
        complaint = f"can be at most {most:,} for so many regions and years"
        raise settings.entries["trajectories",].error(complaint)


def _check_counts(planners: list[Planner], variants: list[str]) -> None:
    """Counts with no region must not be divided by the people of several."""
    for variant in variants:
        for component in ("fertility", "mortality"):
            bases = [planner.base_data(component, variant) for planner in planners]
            uses = Counter(map(id, bases))
            for data in bases:
                counts = isinstance(data, Tabulation)
                if counts and uses[id(data)] > 1 and not places(data).columns:
                    raise ProdemogError(
                        f"The same {data.kind} in {data.source} would serve several regions. "
                        f"Label them by region, give each region its own {component}.base, or "
                        "give rates."
                    )


def run_scenario(files: Files) -> Outcome:
    """Project all that the settings ask for. A region that fails in one variant fails in all."""
    settings, ahead = files.settings, setting(files.settings, "ahead")
    variants, own = variants_of(settings), (MEDIUM, *settings.names("variants"))
    planners = [Planner(files, batch, ahead) for batch in batches_of(files)]
    regions = sum(len(places(p.batch.population).as_labels().groups()) for p in planners)
    _check_size(settings, regions, len(variants))
    _check_counts(planners, variants)
    runs: dict[str, list[Run]] = {variant: [] for variant in variants}
    leading, widths, schedules, warnings = [], [], [], []
    for planner in progress(planners, "Projecting"):
        medium = planner.yearly(MEDIUM)
        schedules.append([medium.schedule])
        for variant in progress(variants, "Projecting"):
            if variant not in own:
                yearly = UN_VARIANTS[variant](medium)
            else:
                yearly = medium if variant == MEDIUM else planner.yearly(variant)
            start, schedule = yearly.start, yearly.schedule
            course = projection.carry_forward(start.people, start.is_open, yearly.assumed())
            advice = "; check the unit and the pattern of the migrants"
            doubts = projection.check_course(schedule, course, advice)
            warnings += [f"In the variant {variant}, {doubt}" for doubt in doubts]
            runs[variant].append(Run(start, course, yearly.figures()))
            schedules[-1].append(schedule)
            if variant == variants[0]:
                leading.append(yearly)
                drawing = setting(settings, "trajectories")
                widths.append(half_widths(planner, yearly, medium) if drawing else {})
    firsts = [batch[0] for batch in schedules]
    if len({(each.years[0, 0], each.start.sexes) for each in firsts}) > 1:
        raise ProdemogError("The regions' populations must be of the same year and the same sexes.")
    problems = Problems(Table.stack([each.start.labels for each in firsts]).as_labels())
    for alike in zip(*schedules, strict=True):
        reasons = np.concatenate([each.problems.reasons for each in alike])
        problems.add(reasons.astype(bool), reasons)
    problems.need_one()
    every = [each for batch in schedules for each in batch]
    notes = [*files.notes, *(note for each in every for note in each.notes)]
    dated = (note for each in every for note in each.on_dates if "The same" not in note)
    notes += [f"Before any target applies, {note[0].lower()}{note[1:]}" for note in dated]
    warnings += [*(warning for each in every for warning in each.warnings), *files.warnings()]
    outcome = Outcome(settings, runs, leading, problems, firsts[0].years[0, :-1], notes, warnings)
    if setting(settings, "trajectories"):
        _draw(outcome, widths)
    return outcome


def _draw(outcome: Outcome, widths: list[dict[str, Array]]) -> None:
    settings = outcome.settings
    count, tail = setting(settings, "trajectories"), (100 - setting(settings, "confidence")) / 2
    z = draws(setting(settings, "seed"), count, len(outcome.years) - 1)
    regions = [
        Region(yearly, row, own)
        for yearly, own in zip(outcome.leading, widths, strict=True)
        for row in range(len(yearly.rates))
    ]
    regions = [region for region, ok in zip(regions, outcome.problems.ok, strict=True) if ok]
    bands = {**bands_of(settings), **_STANDARD}

    def percentiles(drawn: dict[str, Array]) -> dict[str, Array]:
        figures = {name: each for name, each in drawn.items() if name not in _STANDARD}
        del figures["unable_to_leave"]
        figures["dependency_ratio"] = (drawn["_young"] + drawn["_old"]) / drawn["_working"]
        levels = (*PERCENTILES, tail, 100 - tail)
        return {name: np.percentile(each, levels, axis=0) for name, each in figures.items()}

    whole: dict[str, Array] = {}
    for region in progress(regions, "Projecting trajectories"):
        drawn = region.trajectories(z, bands)
        outcome.percentiles.append(percentiles(drawn))
        counts = ("total", *bands, *_EVENTS, "unable_to_leave")
        whole = {name: whole[name] + drawn[name] for name in counts} if whole else drawn
    if len(outcome.problems.ok) > 1:
        outcome.percentiles.append(percentiles(whole))
    outcome.drawn = {name: each for name, each in whole.items() if name not in _STANDARD}
    stranded = outcome.drawn.pop("unable_to_leave").sum(axis=1)
    if (short := stranded > 0.001 * outcome.drawn["total"][:, 0]).any():
        outcome.warnings.append(
            f"In {short.sum():,} of {count:,} trajectories, up to {stranded.max():,.0f} emigrants "
            "could not leave, as no count may fall below 0."
        )
    if not any(each.any() for own in widths for each in own.values()):
        outcome.warnings.append(
            "No uncertainty is stated, so all trajectories are alike. Add the table [uncertainty], "
            "or give --tfr-uncertainty, --e0-uncertainty and --migration-uncertainty."
        )
    elif count < 100:
        outcome.warnings.append(f"Percentiles of only {count} trajectories are rough.")
