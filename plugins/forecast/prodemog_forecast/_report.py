"""The tables of a forecast, gathered from its batches in the order of the populations."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, Table

from ._dates import Dates, Whole
from ._extrapolation import Forecast
from ._history import History, without_zeros
from ._model import rates_from
from ._populations import Populations

_SIDES = {"mx_lower": -1, "mx_upper": 1}


def gathered(labels: Table, parts: Iterable[tuple[Whole, dict[str, Any]]]) -> Table:
    """One long table, from each batch's rows and its columns by population and point."""
    whole = Table.stack([Table({"_row": rows}).expand(**columns) for rows, columns in parts])
    whole = whole.take(whole["_row"].argsort(kind="stable"))
    return labels.take(whole["_row"]).beside(**{name: whole[name] for name in whole.columns[1:]})


def life_tables(labels: Table, ages: Array, parts: Sequence[tuple[Whole, Array]]) -> LifeTable:
    """Tables from each batch's rates by population, date and age, which may end at any age."""
    rates = _padded(parts)
    ends = np.concatenate([np.full(r[..., 0].size, r.shape[2] - 1) for _, r in parts])
    open_ages = ages[ends[_order(parts)]] if len(set(ends.tolist())) > 1 else None
    return LifeTable.from_mx(
        ages[: rates.shape[1]], rates, labels=labels.as_labels(), open_ages=open_ages
    )


def _order(parts: Sequence[tuple[Whole, Array]]) -> Whole:
    places = [np.repeat(rows, values.shape[1]) for rows, values in parts]
    return np.concatenate(places).argsort(kind="stable")


def _padded(parts: Sequence[tuple[Whole, Array]]) -> Array:
    """A row for each population and date, with NaN above its open age."""
    places, done = _order(parts).argsort(), 0
    whole = np.full((len(places), max(values.shape[2] for _, values in parts)), np.nan)
    for _, values in parts:
        flat = values.reshape(-1, values.shape[2])
        whole[places[done : done + len(flat)], : flat.shape[1]] = flat
        done += len(flat)
    return whole


def _whole_ages(ages: Array) -> Any:
    """Ages for a table: whole numbers where they all are."""
    return ages.astype(int) if (ages % 1 == 0).all() else ages


@attrs.frozen(eq=False)
class Trial:
    """A forecast of years that were held back, beside their `observed` life expectancy."""

    forecast: Forecast
    observed: Array

    @property
    def error(self) -> Array:
        """The forecast less the observed."""
        return np.asarray(self.forecast.e0["e0"] - self.observed)

    @property
    def inside(self) -> Any:
        """Whether each year fell within its limits."""
        e0 = self.forecast.e0
        return (e0["e0_lower"] <= self.observed) & (self.observed <= e0["e0_upper"])


@attrs.frozen(eq=False)
class Report:
    """`stem` is "e0", or "ex" where the tables start above age 0. `replaced` counts zero rates."""

    populations: Populations
    forecasts: list[Forecast]
    trials: list[Trial]
    stem: str
    replaced: int

    def _named(self, columns: dict[str, Any]) -> dict[str, Any]:
        return {name.replace("e0", self.stem): values for name, values in columns.items()}

    def _table(self, parts: Iterable[tuple[History, dict[str, Any]]]) -> Table:
        named = ((history.rows, self._named(columns)) for history, columns in parts)
        return gathered(self.populations.labels, named)

    def summary(self) -> Table:
        """A row for each population."""
        count, columns = len(self.populations.labels), dict[str, Any]()

        def put(history: History, figures: dict[str, Any], blank: float | None = np.nan) -> None:
            for name, values in self._named(figures).items():
                if name not in columns:
                    columns[name] = np.full(count, blank)
                columns[name][history.rows] = values

        for each in self.forecasts:
            past, last = each.history.dates, {name: v[:, -1] for name, v in each.e0.items()}
            first, jump_off = past.starts[[0, -1]].tolist()
            put(each.history, {"first_year": first, "last_year": jump_off}, None)
            put(each.history, {"e0_observed": each.observed[:, -1]})
            put(each.history, {"end_year": int(each.dates.starts[-1])}, None)
            put(each.history, last | each.figures)
        for trial in self.trials:
            errors = {"mae": np.abs(trial.error).mean(axis=1), "bias": trial.error.mean(axis=1)}
            put(trial.forecast.history, errors | {"coverage": trial.inside.mean(axis=1)})
        remarks = np.array(self.populations.remarks.column(), dtype=object)
        return self.populations.problems.summary(**columns, remark=remarks)

    def forecast(self) -> Table:
        """Life expectancy in each year to come."""
        return self._table((f.history, _dated(f.dates) | f.e0) for f in self.forecasts)

    def ages(self) -> Table:
        """The model's parameters by age."""
        return self._table(
            (f.history, {"age": _whole_ages(f.history.ages)} | f.by_age) for f in self.forecasts
        )

    def index(self) -> Table:
        """k, past and to come."""
        return self._table(
            (f.history, _dated(f.history.dates.then(f.dates)) | f.by_year) for f in self.forecasts
        )

    def trend(self) -> Table:
        """Life expectancy as observed, and then as forecast."""

        def columns(each: Forecast) -> dict[str, Any]:
            past, to_come = np.full(each.observed.shape, np.nan), each.e0["e0"] * np.nan
            ahead = {name: np.hstack([past, values]) for name, values in each.e0.items()}
            seen = {"e0_observed": np.hstack([each.observed, to_come])}
            return _dated(each.history.dates.then(each.dates)) | seen | ahead

        return self._table((each.history, columns(each)) for each in self.forecasts)

    def schedules(self) -> Table:
        """The rates of the last year observed, and of the last year forecast."""

        def columns(each: Forecast) -> dict[str, Any]:
            ages, seen = _whole_ages(each.history.ages), each.history.rates[:, -1]
            rates, margin = each.rates[:, -1], each.margin[:, -1]
            limits = {name: _limit(rates, sign * margin) for name, sign in _SIDES.items()}
            return {"age": ages, "mx_observed": seen, "mx": rates} | limits

        return self._table((each.history, columns(each)) for each in self.forecasts)

    def backtest(self) -> Table:
        """Each year that was held back."""

        def columns(trial: Trial) -> dict[str, Any]:
            seen = _dated(trial.forecast.dates) | {"e0_observed": trial.observed}
            return seen | trial.forecast.e0 | {"error": trial.error, "inside": trial.inside}

        return self._table((trial.forecast.history, columns(trial)) for trial in self.trials)

    def life_tables(self, past: slice = slice(-1, None)) -> LifeTable:
        """The tables of some `past` years, by default the last, and of all to come."""
        name = self.populations.date_name
        dates = (
            (f.history.rows, {name: _names(f.history.dates.take(past).then(f.dates))})
            for f in self.forecasts
        )
        ages = max((f.history.ages for f in self.forecasts), key=len)
        if any((f.history.ages != ages[: len(f.history.ages)]).any() for f in self.forecasts):
            raise ProdemogError("The series end on different age groups. Give a lower --open-age.")
        parts = self._parts(lambda f: np.hstack([_known(f.history)[:, past], f.rates]))
        return life_tables(gathered(self.populations.labels, dates), ages, parts)

    def _parts(self, values: Callable[[Forecast], Array]) -> list[tuple[Whole, Array]]:
        return [(each.history.rows, values(each)) for each in self.forecasts]

    def rate_limits(self, tables: LifeTable) -> Table:
        """The rates of `life_tables()` with their limits, which the observed year lacks."""

        def limit(sign: int) -> Array:
            def values(each: Forecast) -> Array:
                observed_year = each.rates[:, :1] * np.nan
                return np.hstack([observed_year, _limit(each.rates, sign * each.margin)])

            return _padded(self._parts(values))

        return rate_table(tables, **{name: limit(sign) for name, sign in _SIDES.items()})


def rate_table(tables: LifeTable, **more: Array) -> Table:
    """The tables' rates up to each one's open age, as a long table."""
    whole = tables.labels.expand(age=tables.age_column, mx=tables.values, **more)
    own = np.arange(len(tables.ages)) <= tables.open_group[:, None]
    return whole if own.all() else whole.take(own.ravel())


def _dated(dates: Dates) -> dict[str, Any]:
    return {"year": dates.starts} | ({"period": _names(dates)} if dates.are_periods else {})


def _names(dates: Dates) -> Any:
    return np.array(dates.names, dtype=object if dates.are_periods else int)


def _known(history: History) -> Array:
    """The observed rates, filled where they are missing or leave the open group immortal."""
    kept = (history.rates == 0) & (history.ages < history.ages[-1])
    return np.where(kept, 0, without_zeros(history.rates))


def _limit(rates: Array, margin: Array) -> Array:
    return rates_from(np.log(rates) + margin)
