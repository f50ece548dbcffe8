"""The regions of a scenario, in batches that share all their settings."""

import attrs
import numpy as np

from prodemog_core import Data, Population, ProdemogError, Table, describe, first_year
from prodemog_projection import labels_without

from ._files import Files
from ._settings import Setting, Settings, nearest


@attrs.frozen(eq=False)
class Batch:
    """The `population` of the `region` that the scenario names; with no name, all the others."""

    region: str
    population: Population


def places(data: Data) -> Table:
    """The labels that tell regions apart."""
    return labels_without(data, "year", "sex").without("file")


def batches_of(files: Files) -> list[Batch]:
    """The regions of the population file, and those that have a file of their own."""
    settings = files.settings
    named = _named_regions(settings)
    own = {n: each for n in named if (each := settings.entries.get(("regions", n, "population")))}
    batches, column = [], "region"
    if shared := settings.entries.get(("population",)):
        population = _at_the_start(files, shared)
        labels, rest = places(population), np.ones(len(population), dtype=bool)
        if own and len(labels.columns) != 1:
            raise shared.error("needs one column of regions, since others have their own files")
        column = labels.columns[0] if own else column
        for name, setting in named.items():
            mask = _rows_of(labels, name)
            if name not in own:
                if not mask.any():
                    known = [describe(each) for each, _ in labels.as_labels().groups()]
                    choice = nearest(name, known) if labels.columns else "It has no regions"
                    raise setting.error(f"is no region of {population.source}. {choice}")
                batches.append(Batch(name, population.take(mask)))
            rest &= ~mask
        if rest.any():
            batches.insert(0, Batch("", population.take(rest)))
    elif not named:
        raise ProdemogError(
            "A scenario needs a population. Give a scenario file that names one, or the "
            "population, fertility and mortality files themselves; or try sample:synthetic-region. "
            "To write a scenario to start from, give --template -o region.toml."
        )
    else:
        for name in (name for name in named if name not in own):
            raise named[name].error("has no population. Give it one, or give one at the top")
    for name, setting in own.items():
        population = _at_the_start(files, setting)
        labels = places(population)
        if len(labels.as_labels().groups()) > 1:
            if not (mask := _rows_of(labels, name)).any():
                raise setting.error(f"names a file of several regions, and {name} is not one")
            population = population.take(mask)
        kept = population.labels.without(*labels.columns).beside(**{column: name})
        batches.append(Batch(name, attrs.evolve(population, labels=kept)))
    return batches


def _named_regions(settings: Settings) -> dict[str, Setting]:
    tables = [("regions",), *(("variants", v, "regions") for v in settings.names("variants"))]
    named: dict[str, Setting] = {}
    for table in tables:
        for name in settings.names(*table):
            twin = next((other for other in named if other.casefold() == name.casefold()), name)
            if twin != name:
                raise settings.entries[*table, name].error(f"is written {twin} elsewhere")
            named.setdefault(name, settings.entries[*table, name])
    return named


def _rows_of(labels: Table, name: str) -> np.typing.NDArray[np.bool_]:
    rows = ({describe(row), *map(str, row.values())} for row in labels.rows())
    return np.array([name.casefold() in map(str.casefold, names) for names in rows])


def _at_the_start(files: Files, setting: Setting) -> Population:
    population, start = files.data("population", setting), files.settings.find("start")
    assert isinstance(population, Population)
    dates = population.label("year")
    if dates is None:
        return population
    years = [first_year(date) for date in dates.tolist()]
    listed = ", ".join(map(str, dict.fromkeys(dates.tolist())))
    has = listed if len(listed) < 60 else f"{dates[0]} to {dates[-1]}"
    if start is None and len(set(years)) > 1:
        raise setting.error(
            f"has the years {has}. Say which to start from, with the key start or --start-year"
        )
    if start is not None and start.value not in years:
        raise start.error(f"is {start.value}, but {population.source} is of {has}")
    return population if start is None else population.take(np.array(years) == start.value)
