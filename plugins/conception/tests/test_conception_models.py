import numpy as np
import pytest
from scipy import optimize, special

import prodemog_core as prodemog
from prodemog_core import ProdemogError

MONTHS = np.arange(12) + 1


def still_waiting(a, b, months):
    return np.exp(special.betaln(a, b + months) - special.betaln(a, b))


def waiting_times(a, b):
    waiting = 1000 * still_waiting(a, b, np.arange(13))
    return {
        "month": MONTHS,
        "conceived": -np.diff(waiting),
        "censored": waiting[-1] * (MONTHS == 12),
    }


def test_the_laws_of_many_groups_are_recovered_from_their_expected_counts():
    laws = np.exp(np.random.default_rng(0).uniform([-1, 0], [3, 4], (30, 2)))
    parts = [waiting_times(*law) for law in laws]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    result = prodemog.fit(
        "fecundability", columns | {"district": np.repeat([f"d{n}" for n in range(30)], 12)}
    )
    assert np.column_stack([result.summary["a"], result.summary["b"]]) == pytest.approx(laws)
    assert result["months"]["theoretical"] == pytest.approx(result["months"]["observed"])


def test_the_estimate_is_scipys_optimum_when_women_leave_in_every_month():
    random = np.random.default_rng(1)
    waits, stays = random.geometric(random.beta(3, 9, 2000)), random.integers(1, 13, 2000)
    conceived = np.bincount(waits[waits <= stays], minlength=13)[1:]
    censored = np.bincount(stays[waits > stays], minlength=13)[1:]

    def loss(law):
        waiting = still_waiting(*np.exp(law), np.arange(13))
        return -conceived @ np.log(-np.diff(waiting)) - censored @ np.log(waiting[1:])

    best = optimize.minimize(loss, [0, 1], method="Nelder-Mead", tol=1e-9)
    counts = {"month": MONTHS, "conceived": conceived, "censored": censored}
    row = prodemog.fit("fecundability", counts).summary.rows()[0]
    assert [row["a"], row["b"]] == pytest.approx(np.exp(best.x), rel=1e-4)
    assert row["log_likelihood"] == pytest.approx(-best.fun)


def test_women_who_are_alike_get_the_geometric_estimate():
    counts = {"month": [1, 2, 3], "conceived": [200, 160, 128], "censored": [0, 0, 512]}
    row = prodemog.fit("fecundability", counts).summary.rows()[0]
    assert (row["mean"], row["a"], row["converged"]) == (pytest.approx(0.2), None, True)
    assert "alike" in row["remark"]


def test_an_open_last_month_holds_those_still_waiting():
    counts = waiting_times(3, 9)
    conceived = [*counts["conceived"], counts["censored"][-1]]
    result = prodemog.fit(
        "fecundability", {"month": [*map(str, MONTHS), "13+"], "conceived": conceived}
    )
    assert result.summary["b"] == pytest.approx(9) and not result.warnings
    truncated = prodemog.fit("fecundability", {n: counts[n] for n in ("month", "conceived")})
    assert "overstated" in truncated.warnings[0]


def test_counts_without_an_optimum_say_so():
    counts = {"month": [1, 2, 3], "conceived": [50, 0, 0], "censored": [0, 0, 50]}
    assert "did not converge" in prodemog.fit("fecundability", counts).warnings[0]
    with pytest.raises(ProdemogError, match="nobody conceives"):
        prodemog.fit("fecundability", counts | {"conceived": [0, 0, 0]})
    with pytest.raises(ProdemogError, match="none for month"):
        prodemog.fit("fecundability", counts | {"month": [1, 2, 4]})


def test_the_renewal_process_agrees_with_simulated_women():
    random, shape = np.random.default_rng(2), (10_000, 60)
    outcome = random.choice(3, shape, p=[0.15, 0.02, 0.83])
    lasts = np.array([4, 11, 21])[outcome]
    conceptions = (random.geometric(0.2, shape) - 1 + lasts).cumsum(axis=1) - lasts
    births = np.sort(np.where(outcome == 2, conceptions + 9, np.inf), axis=1)
    birth_gaps, conception_gaps = np.diff(births[:, :20]), np.diff(conceptions)
    result = prodemog.project("reproduction", fecundability=0.2, abortion=0.15, stillbirth=0.02)
    simulated = {
        "first_interval": (births[:, 0].mean(), 0.015),
        "birth_interval": (birth_gaps.mean(), 0.002),
        "birth_interval_variance": (birth_gaps.var(), 0.02),
        "pregnancy_interval": (conception_gaps.mean(), 0.002),
        "pregnancy_interval_variance": (conception_gaps.var(), 0.02),
        "births": ((births <= 360).sum(axis=1).mean(), 0.002),
        "pregnancies": ((conceptions <= 360).sum(axis=1).mean(), 0.002),
    }
    for name, (figure, sampling_error) in simulated.items():
        assert result.summary[name] == pytest.approx(figure, rel=sampling_error), name
    for name in ("births", "pregnancies"):
        assert result.summary[f"{name}_formula"] == pytest.approx(result.summary[name], abs=0.03)
    assert result["years"]["rate"].sum() == pytest.approx(result.summary["births"])


def test_certain_conception_gives_a_birth_every_21_months():
    result = prodemog.project("reproduction", fecundability=1, months=30)
    assert result["years"]["births"].tolist() == [1, 1, 2]
    with pytest.raises(ProdemogError, match="less than 1"):
        prodemog.project("reproduction", fecundability=0.2, abortion=0.7, stillbirth=0.3)


def test_the_women_at_risk_serve_in_place_of_the_censored():
    entering = 1000 * still_waiting(3, 9, np.arange(12))
    counts = {"Month": MONTHS, "Women at risk": entering}
    counts["Pregnancies"] = waiting_times(3, 9)["conceived"]
    result = prodemog.fit("fecundability", counts)
    assert result.summary["b"] == pytest.approx(9) and not result.warnings
    with pytest.raises(ProdemogError, match="than enter month 1"):
        prodemog.fit("fecundability", counts | {"Pregnancies": 2 * entering})
