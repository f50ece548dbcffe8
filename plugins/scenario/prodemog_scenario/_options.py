"""The options of `project scenario`. Each stands for a key, and replaces the file's own."""

from typing import Any, Literal

import attrs

from prodemog_core import MAX_PERIODS, ProdemogError, option

from ._schema import MOST_TRAJECTORIES
from ._settings import Settings

_KEYS = {
    "ahead": "ahead",
    "start_year": "start",
    "tfr": "fertility.tfr",
    "mean_age": "fertility.mean_age",
    "e0_female": "mortality.e0_female",
    "e0_male": "mortality.e0_male",
    "net_migration": "migration.net",
    "migration_pattern": "migration.pattern",
    "migration_timing": "timing",
    "sex_ratio": "sex_ratio",
    "variant": "only",
    "un_variants": "un_variants",
    "trajectories": "trajectories",
    "seed": "seed",
    "confidence": "confidence",
    "tfr_uncertainty": "uncertainty.tfr",
    "e0_uncertainty": "uncertainty.e0",
    "migration_uncertainty": "uncertainty.net",
}
_PATHS = ("tfr", "mean_age", "e0_female", "e0_male", "net_migration")


def _path(what: str, example: str) -> Any:
    words = f"{what}: targets such as {example}, or one number for every year."
    return option(None, help=words, metavar="YEAR=VALUE")


@attrs.frozen
class Options:
    ahead: int | None = option(
        None, help="How many years to project: 30, unless the file says.", metavar="YEARS",
        low=1, high=MAX_PERIODS,
    )  # fmt: skip
    start_year: int | None = option(
        None, help="The year of the starting population.", low=1000, high=9999, metavar="YEAR"
    )
    tfr: str | None = _path("The TFR", "2030=1.5,2040=1.7")
    mean_age: str | None = _path("The mean age at childbearing", "2050=32")
    e0_female: str | None = _path("The females' life expectancy", "2050=86")
    e0_male: str | None = _path("The males' life expectancy", "2050=82")
    net_migration: str | None = _path("Net migrants a year", "2025=2000,2030=500")
    migration_pattern: Literal["rogers-castro"] | None = option(
        None, help="The migrants' ages: rogers-castro (the default), or a file.",
        metavar="NAME|FILE",
    )  # fmt: skip
    migration_timing: Literal["end", "even"] | None = option(
        None, help="Migrants come at each year's end (the default), or evenly over it."
    )
    sex_ratio: float | None = option(
        None, help="Male births per female birth: 1.05, unless the file says.", low=0.8, high=1.5
    )
    variant: tuple[str, ...] = option(
        (), help="Project only these variants, of the file's or the UN's: medium,low,high.",
        metavar="NAME",
    )  # fmt: skip
    un_variants: bool = option(False, help="Add the UN's eight variants, low and high among them.")
    trajectories: int | None = option(
        None, help="How many random trajectories to draw, such as 1000.", low=0,
        high=MOST_TRAJECTORIES,
    )  # fmt: skip
    seed: int | None = option(
        None, help="Fixes the trajectories: 1, unless the file says.", low=0, high=2**32
    )
    confidence: float | None = option(
        None, help="Trajectories within the summary's limits: 80%, unless the file says.",
        low=50, high=99.99, metavar="PERCENT",
    )  # fmt: skip
    tfr_uncertainty: float | None = option(
        None, help="Half-width of the TFR's 80% interval in the last year.", low=0, high=3
    )
    e0_uncertainty: float | None = option(
        None, help="Half-width of life expectancy's 80% interval in the last year.", low=0, high=20
    )
    migration_uncertainty: float | None = option(
        None, help="Half-width of the 80% interval of each year's net migrants.", low=0
    )
    template: bool = option(
        False, help="Give a commented scenario to start from. Save it with -o FILE.toml."
    )

    def over(self, settings: Settings) -> Settings:
        """The settings, with the options that were given in place of their keys."""
        for name, key in _KEYS.items():
            value, flag = getattr(self, name), "--" + name.replace("_", "-")
            if value is None or value is False or value in ((), ""):
                continue
            value = _as_path(value, flag) if name in _PATHS else value
            value = [each.strip() for each in value] if isinstance(value, tuple) else value
            settings = settings.given(tuple(key.split(".")), value, flag)
        if self.e0_uncertainty is not None:
            by_sex = {("uncertainty", "e0_female"), ("uncertainty", "e0_male")}
            settings = Settings({k: v for k, v in settings.entries.items() if k not in by_sex})
        return settings


def _as_path(text: str, flag: str) -> Any:
    """What the key would have. From Python, a dict comes here as its own text."""
    text = text.strip()
    if text.startswith("{"):
        text = text.strip("{}").replace(":", "=").replace("'", "")
    if "=" not in text and ":" in text and not text.partition(":")[0].isdigit():
        return text
    try:
        if "=" not in text:
            return float(text)
        pairs = [part.split("=") for part in text.split(",")]
        targets = {year.strip(): float(value) for year, value in pairs}
    except ValueError:
        raise ProdemogError(
            f"{flag} takes a number, years with their values as in 2040=1.6,2050=1.7, or "
            f"FILE:COLUMN, not '{text}'."
        ) from None
    if len(targets) < len(pairs):
        raise ProdemogError(f"{flag} gives a year twice.")
    return targets
