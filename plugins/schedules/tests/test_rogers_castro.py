import json
import runpy
from pathlib import Path

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Migration, ProdemogError
from prodemog_schedules._rogers_castro import NAMES, formula

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = np.arange(90)
BASIC = {
    "a1": 0.02,
    "alpha1": 0.1,
    "a2": 0.06,
    "alpha2": 0.1,
    "mu2": 20,
    "lambda2": 0.4,
    "c": 0.003,
}
FURTHER = {"a3": 0.01, "alpha3": 0.25, "mu3": 62, "lambda3": 0.5, "a4": 2e-5, "lambda4": 0.07}


def curve(x, **values):
    return formula(x, [values.get(name, np.nan) for name in NAMES])


def fit(values, ages=AGES, **options):
    return prodemog.fit("rogers-castro", Migration(ages=ages, values=values), **options)


def test_known_answers(real_data):
    file = real_data.parent / "population" / "known_answers" / "schedules.json"
    cases = {case["id"]: case for case in json.loads(file.read_text())["cases"]}
    values = cases["rogers_castro_values"]
    assert curve(AGES[:76], **values["input"]) == pytest.approx(
        values["expected"]["rate"], abs=1e-9
    )
    for terms in (11, 7):
        case = cases[f"rogers_castro_fit_{terms}"]
        rates = {"age": AGES[:76], "rate": case["input"]["rate"]}
        (row,) = prodemog.fit("rogers-castro", rates, terms=terms, shift=0.5).summary
        assert row["sse"] <= case["expected"]["sse"] + case["abs_tol"]["sse"]
    assert [row[name] for name in NAMES[:7]] == pytest.approx(case["expected"]["params"], abs=0.001)


@pytest.mark.parametrize("truth", [BASIC, BASIC | FURTHER])
def test_the_form_and_its_parameters_come_back(truth):
    (row,) = fit(curve(AGES + 0.5, **truth)).summary
    assert (row["terms"], row["converged"]) == (len(truth), True)
    assert {name: row[name] for name in truth} == pytest.approx(truth, rel=1e-4)
    assert row["work_peak"] == pytest.approx(20 + np.log(4) / 0.4)


def test_grouped_emigrants_with_an_open_group_give_their_single_years():
    single = -1e4 * curve(AGES + 0.5, **BASIC)
    groups = single.reshape(-1, 5).sum(axis=1) * np.r_[np.ones(17), 4]
    result = fit(groups, AGES[::5], terms=7)
    assert result["pattern"]["migrants"] == pytest.approx(single, rel=1e-4)
    assert "open group" in result.summary["remark"][0]


@pytest.mark.parametrize("step", [1, 5])
def test_the_saved_pattern_places_a_projections_migrants(cli, tmp_path, step):
    saved = tmp_path / "pattern.csv"
    assert not cli("fit rogers-castro sample:synthetic-migrants --terms 7 -o", saved).status
    samples = " ".join(
        f"sample:synthetic-{name}" for name in ("population", "fertility", "mortality")
    )
    line = f"project population {samples} --step {step} --periods 1 --migration-timing end"

    def people(*more):
        outcome = cli(line, "--format", "json", *more)
        assert not outcome.status, outcome.err
        rows = json.loads(outcome.out)["tables"]["population"]
        return {(row["sex"], row["age"]): row["count"] for row in rows}

    closed, opened = people(), people("--net-migration", 1000, "--migration-pattern", saved)
    pattern, expected = prodemog.read(saved, Migration), dict.fromkeys(closed, 0)
    for row in pattern.table():
        share = row["migrants"] / pattern.values.sum()
        expected[row["sex"], row["age"] // step * step] += 1000 * step * share
    assert {key: opened[key] - closed[key] for key in closed} == pytest.approx(expected, abs=1e-6)


def test_flows_that_cannot_be_fitted_say_why():
    flows = curve(AGES + 0.5, **BASIC)
    result = fit([flows - 0.01, 0 * flows, flows * (1 + 0.9 * (-1) ** AGES)], terms=7)
    said = [row["problem"] or row["remark"] for row in result.summary]
    for words, text in zip(("both signs", "no migrants", "fits poorly"), said, strict=True):
        assert words in text
    assert len(result.data["pattern"]) == 1


@pytest.mark.parametrize(
    ("ages", "terms", "words"),
    [
        (AGES, 8, "7, 9, 11 or 13"),
        (AGES[:55], 11, "Use --terms 7"),
        (AGES[30:], None, "ages 15 to 44"),
    ],
)
def test_refusals(ages, terms, words):
    with pytest.raises(ProdemogError, match=words):
        fit(np.ones(len(ages)), ages, terms=terms)


def test_the_samples_are_what_their_script_writes():
    script = runpy.run_path(str(Path(__file__).with_name("make_schedule_samples.py")))
    for name, lines in script["SAMPLES"].items():
        sample = prodemog.installed(prodemog.Sample)[f"synthetic-{name}"]
        assert sample.path.read_text().splitlines() == lines()


@pytest.mark.slow
def test_the_un_families_come_back_as_the_curves_that_they_are(real_data):
    file = real_data.parent / "population" / "data" / "migration_families.csv"
    summary = prodemog.fit("rogers-castro", file, column={"migrants": "share"}).summary
    assert set(summary["terms"]) == {7}
    assert (summary["rr"] > 0.999999).all()


def test_a_third_hump_in_the_forties_is_not_passed_off_as_retirement():
    x = np.arange(90) + 0.5
    humps = [(600, 20, 0.1, 0.4), (200, 42, 0.3, 0.3)]
    flows = 200 * np.exp(-0.1 * x) + 10
    flows += sum(
        a * np.exp(-fall * (x - mu) - np.exp(-rise * (x - mu))) for a, mu, fall, rise in humps
    )
    migrants = prodemog.Migration(ages=np.arange(90), values=flows)
    assert (
        "no retirement peak"
        in prodemog.fit("rogers-castro", migrants, terms=11).summary["remark"][0]
    )


def counted(series, seed=3):
    return np.random.default_rng(seed).poisson(6e4 * curve(AGES + 0.5, **BASIC), (series, 90))


def test_the_fit_and_its_sandwich_errors_are_scipys():
    from scipy.optimize import least_squares

    (counts,) = counted(1)
    table = fit(counts, terms=7)["parameters"]
    peer = least_squares(
        lambda values: curve(AGES + 0.5, **dict(zip(BASIC, values, strict=True))) - counts,
        [1000, 0.1, 4000, 0.1, 20, 0.4, 200], "3-point", x_scale="jac", ftol=1e-14, xtol=1e-14,
    )  # fmt: skip
    pulls = np.linalg.pinv(peer.jac)
    leverages = np.diag(peer.jac @ pulls)
    assert table["estimate"] == pytest.approx(peer.x, rel=1e-5)
    assert table["standard_error"] == pytest.approx(
        np.sqrt(pulls**2 @ (peer.fun / (1 - leverages)) ** 2), rel=1e-4
    )


@pytest.mark.slow
@pytest.mark.parametrize(("width", "least", "most"), [(1, 0.9, 0.98), (5, 0.9, 1)])
def test_the_errors_cover_the_truth(width, least, most):
    counts = counted(300, seed=5).reshape(300, -1, width).sum(axis=2)
    table = fit(counts, AGES[::width], terms=7)["parameters"]
    truth = np.array([*BASIC.values()]) * [6e4, 1, 6e4, 1, 1, 1, 6e4]
    estimates, errors = (table[name].reshape(300, 7) for name in ("estimate", "standard_error"))
    covered = (np.abs(estimates - truth) < 1.96 * errors).mean(axis=0)
    print(width, covered.round(2), (np.median(errors, axis=0) / estimates.std(axis=0)).round(1))
    assert least <= covered.min() <= covered.max() <= most


def test_a_parameter_on_its_bound_is_held_and_the_fit_has_converged():
    result = fit(np.maximum(counted(1) - 200, 0), terms=7)
    *others, constant = result["parameters"]
    assert result.summary["converged"][0]
    assert [constant[name] for name in ("estimate", "standard_error", "held")] == [0, None, True]
    assert all(row["standard_error"] > 0 and not row["held"] for row in others)


def test_a_series_is_fitted_in_a_batch_as_it_is_alone():
    flows = counted(3).reshape(3, -1, 5).sum(axis=2) * [[0], [1], [-1]]
    flows[2, -1] *= 4
    failed, _, last = fit(flows, AGES[::5], terms=7).summary
    (alone,) = fit(flows[2], AGES[::5], terms=7).summary
    assert (failed["terms"], failed["a1"]) == (None, None)
    assert [last[name] for name in BASIC] == pytest.approx([alone[n] for n in BASIC], rel=1e-5)
    assert "open group" in last["remark"]
    assert "negative" in last["remark"]


def test_too_few_groups_for_13_parameters_leave_the_other_forms():
    groups = counted(1).reshape(-1, 5).sum(axis=1)[:16]
    assert fit(groups, AGES[:80:5])["forms"]["terms"].tolist() == [7, 9, 11]
