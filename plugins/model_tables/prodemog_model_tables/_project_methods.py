"""`project model-table` and `project log-quadratic`: life tables from one or two figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Input, LifeTable, ProdemogError, Table, option

from . import _log_quadratic as log_quadratic
from . import _un_patterns as un
from ._columns import COLUMNS
from ._constants import SECOND_HAND
from ._families import FAMILIES, Family, family_of
from ._tables import FIGURES, SEX_RATIO, Sex, figure_of, figures_of, span

OWN_TABLES = Input(
    "tables",
    LifeTable,
    "Your own model tables, labelled by family, sex and level, in place of the nine families.",
    required=False,
    flag_only=True,
)
_UN_PRINTED = (35, 75)
_USUAL_K, _LOWEST_USUAL_Q0_5 = 4, 0.001


def _probabilities(help: str) -> Any:
    return option(None, help=help, low=0, high=1, metavar="NUMBER,...")


@attrs.frozen
class Wanted:
    sex: tuple[Sex, ...] = option(
        help="female, male or both (together). female,male gives a table for each.", metavar="SEX"
    )
    e0: tuple[float, ...] | None = option(
        None,
        help="Life expectancy at birth. Each figure may be a list: one value for each sex, or "
        "several for one sex.",
        low=1, high=120, metavar="NUMBER,...",
    )  # fmt: skip
    q0: tuple[float, ...] | None = _probabilities("The probability of dying before age 1.")
    q0_5: tuple[float, ...] | None = _probabilities("The probability of dying before age 5.")
    q15_45: tuple[float, ...] | None = _probabilities("That of dying between ages 15 and 60.")
    start_year: int | None = option(
        None,
        help="Date the tables. Several of one sex are then five-year periods from this year.",
        low=1000, high=9999, metavar="YEAR",
    )  # fmt: skip


@attrs.frozen
class Options(Wanted):
    family: str | None = option(
        None,
        help=f"{', '.join(FAMILIES)}; or a family of --tables. The default is west.",
        metavar="NAME",
    )
    at_level: tuple[float, ...] | None = option(
        None, help="The level itself, such as 13 of Coale and Demeny's 25.", metavar="NUMBER,..."
    )


def _given(options: Wanted, names: Sequence[str]) -> dict[str, tuple[float, ...]]:
    return {name: getattr(options, name) for name in names if getattr(options, name)}


def _laid_out(
    options: Wanted, given: Mapping[str, tuple[float, ...]]
) -> tuple[Table, list[tuple[str, dict[str, Array]]]]:
    """The labels of the tables asked for, and each sex with its values of the figures."""
    sexes = options.sex
    if not sexes or len(set(sexes)) < len(sexes):
        raise ProdemogError("--sex names each sex once, as in --sex female,male.")
    count = len(sexes) if len(sexes) > 1 else max(map(len, given.values()))
    if any(len(values) not in (1, count) for values in given.values()):
        each = "sex; for a run of tables, take one sex at a time" if sexes[1:] else "table"
        raise ProdemogError(f"Give each figure one value, or one for each {each}.")
    figures = {name: np.broadcast_to(values, count) for name, values in given.items()}
    steps = np.arange(count // len(sexes))
    labels = Table({"sex": sexes}, ["sex"])
    if options.start_year is not None:
        labels = labels.expand(year=options.start_year + 5 * steps)
    elif len(steps) > 1:
        labels = labels.expand(series=steps + 1)
    return labels.as_labels(), [
        (sex, {name: values.reshape(len(sexes), -1)[row] for name, values in figures.items()})
        for row, sex in enumerate(sexes)
    ]


def _result(
    parts: Sequence[LifeTable], labels: Table, own: Mapping[str, Array], **remarks: Any
) -> prodemog.Result:
    rates = np.vstack([part.mx for part in parts])
    tables = LifeTable.from_mx(parts[0].ages, rates, labels=labels)
    return prodemog.Result(
        tables={"summary": labels.beside(**own, **figures_of(tables)), "life_table": tables.table},
        data={"life_table": tables},
        main="life_table",
        charts=[LifeTable.chart("mx"), LifeTable.chart("lx")],
        **remarks,
    )


def _levels(family: Family, name: str, wanted: Array, is_own: bool) -> Array:
    if name != "at_level":
        if np.isnan(ends := family.extremes(name)).any():
            raise ProdemogError(f"The tables given lack the ages that {name} needs.")
        too_low = wanted.max() > ends.max() if name == "e0" else wanted.min() < ends.min()
        advice = "For lower mortality, use `project log-quadratic`."
        return family.needed_levels(name, wanted, advice if too_low and not is_own else "")
    if ((wanted < family.ends[0]) | (wanted > family.ends[1])).any():
        raise ProdemogError(
            f"In the family {family.name} ({family.sex}), --at-level runs from "
            f"{span('level', family.ends)}."
        )
    return wanted


def _model_table(tables: LifeTable | None, options: Options) -> prodemog.Result:
    given = _given(options, (*FIGURES, "at_level"))
    if len(given) != 1:
        raise ProdemogError(
            "Give one of --e0, --q0, --q0-5, --q15-45 and --at-level."
            + " A family has one parameter; `project log-quadratic` takes two." * bool(given)
        )
    (name,), (labels, requests) = given, _laid_out(options, given)
    parts, levels = [], []
    for sex, figures in requests:
        family = family_of(options.family, sex, tables)
        levels.append(_levels(family, name, figures[name], tables is not None))
        parts.append(family.tables(levels[-1]))
    notes, warnings = ["Each death rate is linear between two of your levels."], []
    if tables is None:
        notes = [SECOND_HAND]
        if "both" in options.sex:
            notes.append(f"Both sexes are at one level, with {SEX_RATIO} boys born to a girl.")
        e0 = np.concatenate([part.e0 for part in parts]).round(6)
        if family.name in un.FAMILIES and (e0 != e0.clip(*_UN_PRINTED)).any():
            warnings.append(
                "The UN's tables run from an e0 of {} to {}; beyond that, this carries on their "
                "first component.".format(*_UN_PRINTED)
            )
    labels = Table({"family": [family.name]}).expand(**{n: labels[n] for n in labels.columns})
    own = {"level": np.concatenate(levels)}
    return _result(parts, labels.as_labels(), own, notes=notes, warnings=warnings)


def _refuse_misses(sex: str, wanted: Mapping[str, Array], found: LifeTable) -> None:
    misses = [np.abs(figure_of(found, name) - wanted[name]) > 1e-7 for name in wanted]
    for row in np.flatnonzero(np.any(misses, axis=0))[:1]:
        asked = " with ".join(f"{name} {values[row]:g}" for name, values in wanted.items())
        usual = log_quadratic.life_tables(sex, np.array(log_quadratic.Q0_5_RANGE), np.zeros(2))
        ranges = " and ".join(f"{n} from {span(n, figure_of(usual, n))}" for n in wanted)
        if len(wanted) > 1:
            hint = "two figures must also agree with each other"
        else:
            hint = "a second figure, such as --q0-5 beside --e0, frees k"
        raise ProdemogError(
            f"No log-quadratic table ({sex}) has {asked}. At k = 0 the model gives {ranges}; "
            f"{hint}."
        )


def _log_quadratic(options: Wanted) -> prodemog.Result:
    given = _given(options, ("q0_5", "q0", "e0", "q15_45"))
    if len(given) not in (1, 2):
        raise ProdemogError("Give one or two of --q0, --q0-5, --q15-45 and --e0.")
    if given.keys() == {"q0", "q0_5"}:
        raise ProdemogError("In this model --q0 and --q0-5 fix each other. Give one of them.")
    labels, requests = _laid_out(options, given)
    parts, shapes = [], []
    for sex, figures in requests:
        q0_5, k = log_quadratic.solve(sex, figures)
        parts.append(log_quadratic.life_tables(sex, q0_5, k))
        _refuse_misses(sex, figures, parts[-1])
        shapes.append(k)
    k = np.concatenate(shapes)
    warning = (
        f"k is {k[np.abs(k).argmax()]:.1f}. Beyond ±{_USUAL_K} the age pattern is distorted: "
        "check that the two figures belong together."
    )
    warnings = [warning] if (np.abs(k) > _USUAL_K).any() else []
    if min(figure_of(part, "q0_5").min() for part in parts) < _LOWEST_USUAL_Q0_5 - 1e-9:
        warnings.append(
            f"5q0 is under {_LOWEST_USUAL_Q0_5}, where young adults' rates start to rise again. "
            "Give a realistic --q0-5 beside the adult figure."
        )
    return _result(parts, labels, {"k": k}, notes=[SECOND_HAND], warnings=warnings)


MODEL_TABLE = prodemog.Method(
    name="model-table",
    title="Coale-Demeny or United Nations model life table",
    columns=COLUMNS,
    summary="The Coale-Demeny or UN model life table with a given e0, q0, 5q0 or 45q15.",
    description="The level is solved for, so the table has exactly the figure given. The four "
    "Coale-Demeny families and the five UN families are computed from their published "
    "coefficients; --tables takes your own set. Save the table with -o FILE.csv, and any method "
    "that takes life tables reads it.",
    source="Coale, Demeny and Vaughan (1983); United Nations (1982).",
    inputs=[OWN_TABLES],
    options=Options,
    run=_model_table,
    example=prodemog.Example(family="west", sex="female", e0=61.3),
    menu="Mortality",
    subject="Model life tables",
)

LOG_QUADRATIC = prodemog.Method(
    name="log-quadratic",
    title="Log-quadratic model life table",
    columns=COLUMNS,
    summary="The log-quadratic model life table with one or two of e0, q0, 5q0 and 45q15.",
    description="ln nMx = a + b h + c h² + v k, with h = ln 5q0. One figure gives the usual "
    "pattern, k = 0. A second one sets k, which raises or lowers adult mortality.",
    source="Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012).",
    options=Wanted,
    run=_log_quadratic,
    example=prodemog.Example(sex="male", q0_5=0.05, q15_45=0.2),
    menu="Mortality",
    subject="Model life tables",
)
