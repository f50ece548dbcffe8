import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Population, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")


def report(counts, width=1, open_ended=False, labels=None, **options):
    ages = width * np.arange(np.shape(counts)[-1])
    people = Population(ages=ages, values=counts, open_ended=open_ended, labels=labels or {})
    return prodemog.assess("ages", people, **options).summary.rows()


def both(males, females, **options):
    return report([males, females], 5, True, {"sex": ["male", "female"]}, **options)


def cases(folder, file, method):
    found = json.loads((folder / "known_answers" / file).read_text())["cases"]
    chosen = [case for case in found if case["method"] == method]
    assert chosen
    return chosen


def test_known_indices(real_data):
    for case in cases(real_data.parent / "population", "age_indices.json", "age_indices"):
        (row,) = report(case["input"]["pop"], open_ended=True, jdanov_ages=(85, 90, 95))
        row["noumbissi"] = [row[f"noumbissi_{digit}"] for digit in range(10)]
        row["kannisto"] = [row[f"kannisto_{age}"] for age in (80, 85, 90, 95)]
        for name, expected in case["expected"].items():
            assert row[name] == pytest.approx(expected, rel=0, abs=case["abs_tol"][name]), name


def test_known_scores(real_data):
    (case,) = cases(real_data.parent / "population", "age_indices.json", "un_accuracy")
    counts = np.array([case["input"]["males"], case["input"]["females"]])
    forms = ("un", "zelnik", "ramachandran")
    found = {form: both(*counts, age_ratio=form)[0]["age_ratio_score"] for form in forms}
    male, female = both(*counts)
    found |= {"sex": male["sex_ratio_score"], "index": female["un_accuracy"]}
    found["small"] = both(*counts / 1000)[0]["un_accuracy"]
    assert found == pytest.approx(case["expected"], abs=1e-6)
    (case,) = cases(real_data, "heaping.json", "un_accuracy")
    male, female = both(case["input"]["males"], case["input"]["females"])
    found = {"male": male["age_ratio_score"], "female": female["age_ratio_score"]}
    found |= {"sex": male["sex_ratio_score"], "index": male["un_accuracy"]}
    assert found == pytest.approx(case["expected"], abs=0.001)


@settings(max_examples=8)
@given(st.floats(0, 8))
def test_a_straight_line_has_no_error(slope):
    (row,) = report(1000 - slope * np.arange(110))
    ones = [*(f"noumbissi_{digit}" for digit in range(10)), "coale_li_0", "coale_li_5"]
    assert [row[name] for name in ones] == pytest.approx([1] * 12)
    scores = [row[name] for name in ("spoorenberg", "age_ratio_score", "jdanov")]
    assert scores == pytest.approx([0, 0, 100], abs=1e-9)
    assert (row["whipple_verdict"], row["remark"]) == ("highly accurate", None)


@pytest.mark.parametrize(
    ("heap", "verdict"),
    [(1.08, "fairly accurate"), (1.2, "approximate"), (1.5, "rough"), (3, "very rough")],
)
def test_heaps_on_fives_give_the_closed_forms(heap, verdict):
    (row,) = report(np.where(np.arange(110) % 5 == 0, heap, 1.0))
    index = 5 * heap / (4 + heap)
    assert [row["noumbissi_0"], row["coale_li_5"], row["jdanov"] / 100] == pytest.approx(
        [index] * 3
    )
    assert row["spoorenberg"] == pytest.approx(4 * (index - 1))
    assert row["kannisto_90"] == pytest.approx(heap**0.8)
    assert row["whipple_verdict"] == verdict


@pytest.mark.parametrize(
    ("swing", "verdict"), [(0.01, "accurate"), (0.04, "inaccurate"), (0.1, "highly inaccurate")]
)
def test_a_sawtooth_in_one_sex_gives_the_closed_form(swing, verdict):
    high, low = 1 + swing, 1 - swing
    male, female = both(1e6 * np.resize([high, low], 21), np.full(21, 1e6))
    ages = (6 * 100 * (high / low - 1) + 7 * 100 * (1 - low / high)) / 13
    assert male["un_accuracy"] == female["un_accuracy"] == pytest.approx(3 * 200 * swing + ages)
    assert (male["un_accuracy_verdict"], male["score_ages"]) == (verdict, "0-74")


def test_only_counts_of_heads_get_the_allowance_for_a_small_population():
    males, females = np.resize([1100.0, 900], 20), np.full(20, 1000.0)
    heads, thousands = both(males, females)[0], both(males / 1000, females / 1000)[0]
    assert heads["un_accuracy_unadjusted"] - heads["un_accuracy"] == pytest.approx(3500 / 200 - 3.5)
    assert thousands["un_accuracy"] == pytest.approx(heads["un_accuracy_unadjusted"])


def test_the_shared_indices_are_censas():
    ours, censas = (prodemog.assess(name, "sample:synthetic-census") for name in ("ages", "censa"))
    for name in ("whipple", "myers", "myers_balanced", "bachi", "bachi_pooled"):
        assert ours.summary[name] == pytest.approx(censas.summary[name])
    assert len(ours["sex_ratios"]) == 17


def test_the_open_group_is_never_used_and_lacking_ages_are_remarked():
    counts = np.random.default_rng(1).uniform(100, 900, 66)
    (closed,), (opened,) = report(counts), report([*counts, 1e5], open_ended=True)
    assert closed | {"total": 0} == opened | {"total": 0}
    assert closed["spoorenberg"] is closed["noumbissi_0"] is closed["noumbissi_ages"] is None
    assert "Noumbissi, Coale-Li" in closed["remark"]
    assert report(counts, ages=(20, 59))[0]["noumbissi_ages"] == "20-59"


def test_each_census_pairs_its_own_sexes():
    values = np.random.default_rng(2).uniform(1e5, 2e5, (6, 17))
    values[5] = 0
    labels = {
        "country": list("ABABCD"),
        "sex": ["male", "female", "female", "male", "male", "male"],
    }
    rows = report(values, 5, True, labels)
    assert rows[1]["un_accuracy"] == pytest.approx(both(values[3], values[1])[0]["un_accuracy"])
    assert rows[0]["un_accuracy"] == rows[2]["un_accuracy"] != rows[1]["un_accuracy"]
    assert rows[4]["un_accuracy"] is rows[4]["whipple"] is None
    assert rows[5]["problem"] == "nobody is counted"


def test_refusals():
    with pytest.raises(ProdemogError, match="--ages must cover 10 ages"):
        report(np.ones(80), ages=(64, 20))
    with pytest.raises(ProdemogError, match="too few"):
        report(np.ones(8))
