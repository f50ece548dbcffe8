"""`project kin`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Fertility, Input, LifeTable, Meaning, ProdemogError, Table

from . import _kin as kin
from ._kin_births import BIRTHS_FILE, Parents, growth_option, mean_age_option

_AGES = np.arange(81)
_TAIL = np.arange(1.0, 61)
_SEXES = ("female", "male")
_GRANDPARENTS = [name for name, line in kin.LINES.items() if len(line) == 2]


@attrs.frozen
class Options:
    mean_age: tuple[float, ...] | None = mean_age_option()
    growth: float = growth_option()


def _interpolated(ages: Array, lx: Array, wanted: Array) -> Array:
    """Survivors under a constant hazard in each group, and in the last one for ever."""
    at = (np.searchsorted(ages, wanted, side="right") - 1).clip(0, len(ages) - 2)
    part = (wanted - ages[at]) / (ages[at + 1] - ages[at])
    return np.where(lx[:, at] > 0, lx[:, at] * (lx[:, at + 1] / lx[:, at]) ** part, 0)


def _with_tails(tables: LifeTable) -> tuple[Array, Array]:
    """Ages, and the survivors there: each table's own, and above its open age its tail."""
    ends = np.unique(tables.open_group)
    ages = np.union1d(tables.ages, tables.ages[ends, None] + _TAIL)
    lx = np.empty((len(tables), len(ages)))
    for end in ends:
        own = tables.take(rows := tables.open_group == end).select()
        known = np.hstack([own.lx, own.lx[:, -1:] * prodemog.old_age_tail(own, _TAIL)[0]])
        lx[rows] = _interpolated(np.append(own.ages, own.ages[-1] + _TAIL), known, ages)
    return ages, lx


def _pairs(tables: LifeTable) -> Table:
    """The labels of each population, whose two sexes are two of the tables."""
    sex = tables.label_name("sex")
    if sex is None or not set(_SEXES) <= set(tables.labels[sex].tolist()):
        raise ProdemogError(
            f"This needs a female and a male life table, which {tables.source} does not hold. "
            "Give both, with a column 'sex'."
        )
    others = tables.labels.without(sex, "file")
    numbered = others.beside(_row=np.arange(len(tables)))
    return others.take([rows["_row"][0] for _, rows in numbered.groups()])


def _run(tables: LifeTable, births_file: Fertility | None, options: Options) -> prodemog.Result:
    if tables.ages[0] > kin.BIRTH_AGES[0]:
        raise ProdemogError(f"The life tables in {tables.source} must start at age 10 or before.")
    labels = _pairs(tables)
    problems = prodemog.Problems(labels)
    ages, lx = _with_tails(tables)
    by_sex = {}
    for sex in _SEXES:
        found = prodemog.match_series(labels.beside(sex=sex), tables, "start")
        problems.add(found.problems.astype(bool), found.problems)
        by_sex[sex] = lx[found.rows]

    def survivors(sex: str, wanted: Array) -> Array:
        return _interpolated(ages, by_sex[sex], wanted)

    parents = Parents.of(_SEXES, options.mean_age, births_file, options.growth, problems)
    births = parents.births(survivors)
    alive = {name: kin.share_alive(name, _AGES, survivors, births) for name in kin.LINES}
    at_birth = {name: shares[:, 0] for name, shares in alive.items()}
    grandparents = sum(at_birth[name] for name in _GRANDPARENTS)
    problems.add(at_birth["mother"] * at_birth["father"] == 0, "nobody lives to be a parent")
    return prodemog.Result(
        tables={
            "summary": problems.summary(**at_birth, grandparents=grandparents),
            "kin": lambda: labels.expand(age=_AGES, **alive).take(problems.ok.repeat(len(_AGES))),
        },
        main="kin",
        notes=["The summary is at birth. The rates are taken to have always been the same."],
        warnings=[*parents.warnings, *tables.warnings],
        charts=[_CHART],
    )


_CHART = Chart.of_lines(
    "kin",
    "Living parents and grandparents",
    "Share whose relative is alive",
    *kin.LINES,
    legend={name: name.replace("_", " ") for name in kin.LINES},
)

PROJECT_KIN = prodemog.Method(
    name="kin",
    title="Living parents and grandparents",
    summary="The chances of having a living mother, father or grandparent at each age.",
    description="Each parent's survival is averaged over the parents' ages at the births, and a "
    "grandparent's once more. It assumes that the rates have always been the same, and that "
    "relatives die independently. For first-born children, give the ages or rates of first births.",
    source="Goodman, Keyfitz and Pullum (1974); fertility standards read at second hand.",
    columns={
        "age": Meaning("Exact age of the person whose relatives are counted", "years", "axis"),
        "grandparents": Meaning("Mean number of living grandparents", "of four"),
        **{
            name: Meaning(f"Share whose {name.replace('_', ' ')} is alive", "proportion")
            for name in kin.LINES
        },
    },
    inputs=[
        Input("tables", LifeTable, "A female and a male life table.", takes_missing=True),
        BIRTHS_FILE,
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-two-sexes", mean_age="27,33"),
    menu="Population and projections",
    subject="Marriage, conception and kin",
)
