"""From a census's questions on children to a projection, by commands alone.

The census is that of a stable population whose rates are known, and it misses a fifth of last
year's births. The projection must find the population's true growth.
"""

import json

import numpy as np
import pytest

from prodemog_model_tables import Standard, model_tables

STEP, TFR, REPORTED = 0.1, 6.0, 0.8
AGES = np.arange(STEP / 2, 100, STEP)
TRUTH = {
    "female": model_tables("west", "female", e0=55),
    "male": model_tables("west", "male", e0=51.8),
}
SHARE_OF_BIRTHS = {"female": 1 / 2.05, "male": 1.05 / 2.05}


def alive(sex, ages):
    dead = 1 - Standard.from_table(TRUTH[sex], "west", sex).survivors(0, ages)
    return 1 - dead * np.clip(ages, 0, 1) ** 0.3


def fertility(ages):
    """Brass's polynomial, from age 15 to 48."""
    past = np.clip(ages - 15, 0, 33)
    return TFR * 12 / 33**4 * past * (33 - past) ** 2


def intrinsic_rate():
    from scipy.optimize import brentq

    daughters = STEP * SHARE_OF_BIRTHS["female"] * fertility(AGES) * alive("female", AGES)
    return brentq(lambda r: daughters @ np.exp(-r * AGES) - 1, 0, 0.05)


def write_census(folder, growth):
    people = {
        sex: 50_000 * STEP * share * np.exp(-growth * AGES) * alive(sex, AGES)
        for sex, share in SHARE_OF_BIRTHS.items()
    }
    since = AGES[:, None] - AGES
    born = STEP * fertility(AGES) * np.where(since == 0, 0.5, since > 0)
    living = sum(share * alive(sex, since) for sex, share in SHARE_OF_BIRTHS.items())
    # Last year's births came when the women were, on average, half a year younger.
    each = [1, born.sum(axis=1), (born * living).sum(axis=1), REPORTED * fertility(AGES - 0.5)]
    rows = ["age,women,parity,surviving,births"]
    for age in range(15, 50, 5):
        group = age == AGES // 5 * 5
        totals = (f"{(people['female'] * values)[group].sum():.0f}" for values in each)
        rows.append(",".join([f"{age}-{age + 4}", *totals]))
    (folder / "women.csv").write_text("\n".join(rows))
    rows = ["year,age,female,male"]
    for age in range(0, 75, 5):
        group = age == np.minimum(AGES // 5 * 5, 70)
        name = f"{age}-{age + 4}" if age < 70 else "70+"
        rows.append(",".join(["2010", name, *(f"{v[group].sum():.0f}" for v in people.values())]))
    (folder / "census.csv").write_text("\n".join(rows))


def test_children_ever_born_and_surviving_lead_to_the_true_growth(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_census(tmp_path, growth := intrinsic_rate())

    def run(line):
        outcome = cli(line)
        # One file serves two methods, and each may say that it leaves the other's column alone.
        said = [line for line in outcome.err.splitlines() if "are not used" not in line]
        assert outcome.status == 0 and "Warning" not in "".join(said), outcome.err
        return outcome.out

    def summary(line):
        return json.loads(run(f"{line} --format json"))["tables"]["summary"]

    q5 = summary("fit child-mortality women.csv --family west")[0]["q5"]
    level = summary(f"project model-table --family west --sex both --q0-5 {q5}")[0]["level"]
    run(f"project model-table --family west --sex female,male --at-level {level} -o tables.csv")
    run("fit pf-ratio women.csv -o rates.csv")
    years = summary("project population census.csv rates.csv tables.csv --periods 4")

    dying = 1 - sum(share * alive(sex, 5) for sex, share in SHARE_OF_BIRTHS.items())
    assert q5 == pytest.approx(dying, rel=0.03)
    assert summary("fit life-table tables.csv --sex female")[0]["e0"] == pytest.approx(55, abs=0.5)
    assert summary("assess ferpa rates.csv")[0]["tfr"] == pytest.approx(TFR, rel=0.02)
    assert [row["year"] for row in years] == [2010, 2015, 2020, 2025, 2030]
    expected = years[0]["total"] * np.exp(growth * np.arange(0, 21, 5))
    assert [row["total"] for row in years] == pytest.approx(expected, rel=0.01)
