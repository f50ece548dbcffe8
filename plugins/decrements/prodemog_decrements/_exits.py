"""The columns of a file that count exits: deaths by cause, or closures by reason."""

import re

import numpy as np

from prodemog_core import Array, ProdemogError, Tabulation

_SUMS = {"total", "all"} | {
    f"{whole} {exits}"
    for whole in ("all", "total")
    for exits in ("causes", "reasons", "closures", "terminations", "discontinuations")
}
_OF_A_LIFE_TABLE = {"lx", "dx", "px", "tx", "ex", "n", "width"}
_SEX = re.compile(r"(?<![a-z])(female|male|both|total)s?(?![a-z])", re.IGNORECASE)


def _further_columns(data: Tabulation) -> dict[str, Array]:
    """The columns that are no field. Of cancer_male and cancer_female, each sex takes its own."""
    columns = {name: each for name, each in data.columns.items() if name not in data.fields}
    if (sexes := data.label("sex")) is None:
        return columns
    pairs: dict[str, dict[str, str]] = {}
    for name in columns:
        if found := _SEX.search(name):
            pairs.setdefault(_SEX.sub("", name).strip(" _-,()"), {})[found[1].lower()] = name
    for stem, pair in pairs.items():
        if stem and pair.keys() >= {"female", "male"}:
            by_sex = {sex: columns.pop(name) for sex, name in pair.items()}
            female, male = by_sex["female"], by_sex["male"]
            whose = [sexes[:, None] == "female", sexes[:, None] == "male"]
            columns[stem] = np.select(whose, [female, male], female + male)
    return columns


def exits_of(
    data: Tabulation, wanted: tuple[str, ...] | None, flag: str
) -> tuple[list[str], Array]:
    """The names chosen by the option `flag`, or else all; and their series × exits × points."""
    columns = _further_columns(data)
    offered = {name.casefold(): name for name in columns}
    no_exits = _SUMS | _OF_A_LIFE_TABLE
    usual = [name for key, name in offered.items() if key.replace("_", " ") not in no_exits]
    for name in wanted or ():
        if name.strip().casefold() not in offered:
            has = f"Its columns for {flag} are: {', '.join(usual)}." if usual else "Add one."
            raise ProdemogError(f"{data.source} has no column '{name}'. {has}")
    names = list(dict.fromkeys(offered[name.strip().casefold()] for name in wanted or ())) or usual
    if not names:
        raise ProdemogError(
            f"{data.source} needs a column of figures for each of its {flag.lstrip('-')}, to the "
            f"right of the {data.by}."
        )
    return names, np.stack([columns[name] for name in names], axis=1)
