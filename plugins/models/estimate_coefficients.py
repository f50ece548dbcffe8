"""Estimate the model life tables' coefficients, and write prodemog_models/data/coefficients.csv.

    python plugins/models/estimate_coefficients.py DATA_FOLDER [-o FILE]

The folder must hold wpp/wpp2019_mx_abridged.csv: UN World Population Prospects 2019, with the
columns country_code, period, age, mx_female and mx_male.

Each set is a least-squares fit of ln r at ages 10, XM and 75, predicted from Q0 and XM alone.
The coefficients f and h stay at the female ones: XM is too noisy in five-year tables to give f.
The manual's Table 18 constrains each fit, as `medium` and `level` describe.
"""

import argparse
import csv
from collections.abc import Callable
from pathlib import Path

import attrs
import numpy as np
from scipy.optimize import NonlinearConstraint, minimize

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import Array
from prodemog_models._model import COEFFICIENTS_FILE
from prodemog_models._relations import COEFFICIENT_NAMES, parameters, resistances, valid_range
from prodemog_models._table_18 import published_range, table_18
from prodemog_parafuso._resistance import trapezoid_e0, yearly_change

FEMALE_MEDIUM = np.array(
    [-0.185660, 8.607071, 1.139407, 0.981063, -2.297958, 0.032946, 0.884900, -0.015982]
)
CALIBRATED = "calibrated on the 21 E0 of the manual's section 16 and 19 ratios of its Table 7"
SEX_RATIO = 1.05
# How far each coefficient moves for a unit step of the search. f and h do not move.
STEPS = np.diag([0.1, 1.0, 1.0, 0.1, 1.0, 0.0, 0.1, 0.0])[[0, 1, 2, 3, 4, 6]]
# Constraints hold with this much to spare, so that rounding the coefficients cannot break them.
SPARE = 1e-4
# Years of E0 between two levels, at least.
LEAST_GAP = 0.1
# The Q0 of Table 18, and some that reach to the ends of the range that MODELS takes.
EVERY_Q0 = np.array([0.0001, 0.0005, 0.001, 0.002, *table_18()["q0"], 0.45, 0.5])


@attrs.frozen
class Observed:
    """Life tables' Q0, XM and E0, and their ln r at ages 10, XM and 75 (3 × tables)."""

    q0: Array
    xm: Array
    e0: Array
    log_r: Array

    @classmethod
    def of(cls, ages: Array, lx: Array, e0: Array) -> "Observed":
        """The tables whose resistance has a peak."""
        p = lx / lx[:, :1]
        xm, r_xm = parafuso.observed_peak(ages, p)
        p1, p10, p75 = p[:, np.searchsorted(ages, [1, 10, 75])].T
        log_r = np.log([parafuso.resistance(10, p10), r_xm, parafuso.resistance(75, p75)])
        return cls(1 - p1, xm, e0, log_r).take(np.isfinite(xm))

    def take(self, rows: np.ndarray) -> "Observed":
        return Observed(self.q0[rows], self.xm[rows], self.e0[rows], self.log_r[:, rows])

    def e0_errors(self, coefficients: Array) -> Array:
        """The model's E0 at each table's Q0 and XM, less the table's own."""
        return trapezoid_e0(parameters(coefficients, self.q0, self.xm)) - self.e0


def read_tables(folder: Path, years: str = "1950-2015") -> dict[str, Observed]:
    """The tables of each sex for the periods that start in these years: by default, estimates."""
    path = folder / "wpp" / "wpp2019_mx_abridged.csv"
    tables = prodemog.read(path, [prodemog.LifeTable]).select(year=years)
    assert isinstance(tables, prodemog.LifeTable)
    female, male = (tables.select(sex=sex) for sex in ("female", "male"))
    assert female.labels.without("sex").rows() == male.labels.without("sex").rows()
    boys = SEX_RATIO / (1 + SEX_RATIO)
    return {
        sex: Observed.of(
            tables.ages,
            (1 - share) * female.lx + share * male.lx,
            (1 - share) * female.e0 + share * male.e0,
        )
        for sex, share in (("female", 0.0), ("male", 1.0), ("both", boys))
    }


def least_fall(coefficients: Array, q0: Array, xm: Array) -> Array:
    """Each table's smallest yearly fall in the log-odds of surviving: above 0 if it is valid."""
    change = yearly_change(parameters(coefficients, q0, xm))
    return np.asarray(np.nan_to_num(-change.max(axis=1), nan=-1.0))


def fitted(observed: Observed, start: Array, positive: Callable[[Array], list[Array]]) -> Array:
    """The best coefficients among those that make everything `positive` gives above 0."""

    def error(move: Array) -> float:
        predicted = np.array(resistances(start + move @ STEPS, observed.q0, observed.xm)[1:])
        return float(np.mean((np.log(np.fmax(predicted, 1e-4)) - observed.log_r) ** 2))

    def margins(move: Array) -> Array:
        return np.concatenate(positive(start + move @ STEPS))

    with np.errstate(invalid="ignore"):
        found = minimize(
            error,
            np.zeros(len(STEPS)),
            method="SLSQP",
            constraints=NonlinearConstraint(margins, SPARE, np.inf),
            options={"maxiter": 500, "ftol": 1e-12},
        )
    if not found.success:
        raise SystemExit(f"The search failed: {found.message}.")
    return np.asarray(np.round(start + found.x @ STEPS, 6))


def margins_in_table_18(coefficients: Array, sex: str) -> Array:
    """Above 0 if tables are valid over each range of Table 18, and at its middle for any Q0."""
    q0 = table_18()["q0"]
    low, high = published_range(sex, q0)
    # Near the upper limit an invalid stretch can lie between two valid XM.
    upper = high - np.arange(0, 5, 0.5)[:, None]
    near_top = least_fall(coefficients, np.tile(q0, len(upper)), upper.ravel()).reshape(upper.shape)
    middle = np.mean(published_range(sex, EVERY_Q0), axis=0)
    others = least_fall(coefficients, np.append(q0, EVERY_Q0), np.append(low, middle))
    return np.append(near_top.min(axis=0), others)


def medium(observed: Observed, sex: str) -> Array:
    """Valid within Table 18, and not valid 2 years below its lower limits."""
    q0 = table_18()["q0"]
    too_low = published_range(sex, q0)[0] - 2
    return fitted(
        observed,
        FEMALE_MEDIUM,
        lambda c: [margins_in_table_18(c, sex), -least_fall(c, q0, too_low)],
    )


def level(observed: Observed, sex: str, middle: Array, direction: int) -> Array:
    """Fitted to the third of the tables whose E0 is furthest above (+1) or below (-1) the medium.

    It is valid within Table 18, and its E0 is on that side of the medium model's wherever the
    medium model is valid.
    """
    lead = -direction * observed.e0_errors(middle)
    third = observed.take(lead >= np.nanquantile(lead, 2 / 3))
    q0, xm = np.tile(EVERY_Q0, 5), np.linspace(*valid_range(middle, EVERY_Q0), 5).ravel()

    def e0(coefficients: Array) -> Array:
        return np.asarray(np.nan_to_num(trapezoid_e0(parameters(coefficients, q0, xm))))

    usual = e0(middle)
    return fitted(
        third,
        middle,
        lambda c: [margins_in_table_18(c, sex), direction * (e0(c) - usual) - LEAST_GAP],
    )


def estimate(tables: dict[str, Observed]) -> list[dict[str, object]]:
    """The rows of the coefficients file."""
    rows = []
    for sex, observed in tables.items():
        pool = f"{len(observed.q0)} tables of UN World Population Prospects 2019 for 1950-2020"
        recovered = sex == "female"
        middle = FEMALE_MEDIUM if recovered else medium(observed, sex)
        third = f"estimated from the third of {pool} with the {{}} E0 for their Q0 and XM"
        for name, coefficients, how in (
            ("high", level(observed, sex, middle, -1), third.format("lowest")),
            ("medium", middle, CALIBRATED if recovered else f"estimated from {pool} and Table 18"),
            ("low", level(observed, sex, middle, +1), third.format("highest")),
        ):
            basis = "calibrated" if how == CALIBRATED else "reconstruction"
            values = dict(zip(COEFFICIENT_NAMES, (f"{c:.6f}" for c in coefficients), strict=True))
            rows.append({"sex": sex, "level": name, **values, "basis": basis, "how": how})
            errors = observed.e0_errors(coefficients)
            valid = parafuso.is_valid(parameters(coefficients, observed.q0, observed.xm))
            print(
                f"{sex:<7}{name:<7} E0 error: median {np.nanmedian(errors):+.2f}, "
                f"median size {np.nanmedian(np.abs(errors)):.2f}; {valid.mean():.0%} valid"
            )
    return [dict(row) for row in rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the data folder")
    parser.add_argument("-o", "--output", type=Path, default=COEFFICIENTS_FILE)
    arguments = parser.parse_args()
    try:
        tables = read_tables(arguments.folder)
    except prodemog.ProdemogError as error:
        parser.error(str(error))
    rows = estimate(tables)
    check = zip(COEFFICIENT_NAMES, medium(tables["female"], "female"), strict=True)
    print("As a check, females estimated likewise:", ", ".join(f"{k} = {v:.3f}" for k, v in check))
    with arguments.output.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
