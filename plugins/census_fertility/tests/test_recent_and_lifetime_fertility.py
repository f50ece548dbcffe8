"""The P/F ratio, the relational Gompertz model, and Coale and Trussell's model."""

import functools

import numpy as np
import pytest
from scipy import optimize, stats

import prodemog_core as prodemog
from plugins.census_fertility.tests.census_fertility_models import AGES, census, csv, marital_births
from prodemog_core import ProdemogError

METHODS = ("pf-ratio", "relational-gompertz")
WOMEN = np.array([9000, 8000, 7000, 6000, 5000, 4000, 3000])


def beta_schedule(a=2.2, b=3.2, tfr=6.0):
    """A Beta curve owes nothing to either method's coefficients."""
    return lambda ages: tfr * stats.beta.cdf((ages - 13) / 37, a, b)


REPORTS = census(beta_schedule(), reported=0.8)


@pytest.mark.parametrize(("method", "worst"), [("pf-ratio", 0.02), ("relational-gompertz", 0.07)])
@pytest.mark.parametrize(("age_at", "lag"), [("interview", 0.5), ("birth", 0)])
def test_the_true_schedule_is_recovered(method, worst, age_at, lag):
    shapes = [(a, b) for a in (2.2, 2.6, 3.0) for b in (2.8, 3.4, 4.0)]
    reports = [census(beta_schedule(*shape), 0.8, lag) for shape in shapes]
    columns = {name: np.concatenate([each[name] for each in reports]) for name in REPORTS}
    columns["district"] = np.repeat([f"d{n}" for n in range(len(shapes))], 7)
    result = prodemog.fit(method, columns, age_at=age_at)
    errors = result.summary["tfr"] / 6 - 1
    truth = np.array([census(beta_schedule(*shape), lag=0)["rate"] for shape in shapes])
    misses = np.abs(result.data["rates"].values[:, -7:] - truth).max()
    print(method, age_at, "TFR", errors.min().round(4), errors.max().round(4), "rates", misses)
    assert np.abs(errors).max() < worst
    assert misses < {"pf-ratio": 0.022, "relational-gompertz": 0.063}[method]


def test_real_schedules_of_high_fertility_are_recovered(real_data):
    schedules = prodemog.read(real_data / "fertility" / "hfd_asfr1.csv", prodemog.Fertility)
    schedules = schedules.take(schedules.tfr > 3)
    ends = np.append(schedules.ages, schedules.ages[-1] + 1)
    curves = (functools.partial(np.interp, xp=ends, fp=[0, *f.cumsum()]) for f in schedules.values)
    reports = [census(curve, reported=0.8) for curve in curves]
    columns = {name: np.concatenate([each[name] for each in reports]) for name in REPORTS}
    columns["district"] = np.repeat([f"d{n}" for n in range(len(reports))], 7)

    def misses(method, **options):
        summary = prodemog.fit(method, columns, **options).summary
        errors = summary["tfr"] / schedules.tfr - 1
        print(method, options, len(errors), np.percentile(errors, [0, 50, 100]).round(4))
        return np.abs(errors), summary["remark"].astype(bool)

    assert misses("pf-ratio")[0].max() < 0.02
    assert misses("relational-gompertz", f_ages="20:39", p_ages="20:39")[0].max() < 0.03
    errors, remarked = misses("relational-gompertz")
    assert errors[~remarked].max() < 0.052, "every larger miss has a remark"


def test_the_standard_itself_has_alpha_0_and_beta_1():
    gompits = np.array([-0.6913, 0.02564, 0.7, 1.47872, 2.62602, 4.8097, np.inf])
    parities = np.array([0.05217, 0.25495, 0.4957, 0.70668, 0.86813, 0.9679, 0.99774])
    rates = np.diff(np.exp(-np.exp(-gompits)), prepend=0)
    reports = {"age": AGES, "parity": 7 * parities, "rate": rates * 6 / 5}
    row = prodemog.fit("relational-gompertz", reports, age_at="birth").summary.rows()[0]
    assert [row[n] for n in ("alpha", "beta", "tfr", "rr")] == pytest.approx([0, 1, 7, 1], abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_totals_means_and_rates_per_1000_agree(method):
    parity, rate = REPORTS["parity"], REPORTS["rate"]
    forms = [
        {"age": AGES, "women": WOMEN, "children_ever_born": parity * WOMEN, "births": rate * WOMEN},
        {"age": AGES, "count": WOMEN, "parity": parity, "births": rate * WOMEN},
        {"age": AGES, "parity": parity, "asfr": 1000 * rate},
        {"age": ["12-14", *AGES, "50+"], "parity": [0, *parity, 6], "rate": [0, *rate, None]},
        {"age": range(15, 50), "parity": parity.repeat(5), "rate": rate.repeat(5)},
    ]
    expected = prodemog.fit(method, REPORTS)["rates"]["rate"]
    for form in forms:
        assert prodemog.fit(method, form)["rates"]["rate"] == pytest.approx(expected)


@pytest.mark.parametrize("method", METHODS)
def test_a_bad_district_does_not_stop_the_others(method):
    columns = {name: np.tile(each, 4) for name, each in REPORTS.items()}
    columns["district"] = np.repeat(list("ABCD"), 7)
    columns["rate"][8], columns["parity"][16], columns["rate"][24] = np.nan, 35, 1.7
    result = prodemog.fit(method, columns)
    assert result.summary["problem"].tolist() == [
        None,
        "'rate' is missing at ages 20-24",
        "women aged 25-29 have over 15 children each",
        "there are more births in a year than women aged 30-34",
    ]
    assert result.data["rates"].tfr == pytest.approx(result.summary["tfr"][:1])


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        ({name: each[:6] for name, each in REPORTS.items()}, {}, "no age group 45-49"),
        ({name: np.delete(each, 2) for name, each in REPORTS.items()}, {}, "gap in the ages"),
        ({"parity": REPORTS["parity"] * WOMEN}, {}, "holds totals. Add a column 'count'"),
        ({"rate": np.zeros(7)}, {}, "no recent births"),
        ({}, {"ages": "20:35"}, "whole five-year groups"),
    ],
)
def test_what_cannot_be_used_is_refused(change, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("pf-ratio", REPORTS | change, **options)


def test_doubtful_reports_get_a_warning():
    falling = REPORTS | {"parity": REPORTS["parity"] * np.linspace(1, 1.5, 7)}
    assert "fertility is falling" in prodemog.fit("pf-ratio", falling).warnings[0]
    for method in METHODS:
        result = prodemog.fit(method, REPORTS | {"rate": 2 * REPORTS["rate"]})
        assert "births are those of one year" in result.warnings[0]


def test_points_are_left_out_on_request_or_where_parities_fall():
    parity = REPORTS["parity"].copy()
    parity[5] = parity[4] - 0.1
    result = prodemog.fit("relational-gompertz", REPORTS | {"parity": parity}, f_ages="20:34")
    assert result["points"]["used"].tolist() == [0, 1, 1, 1, 0, 1, 1, 1, 1, 0]
    assert "a point is dropped" in result.summary["remark"][0]
    alone = prodemog.fit("relational-gompertz", {"age": AGES, "rate": REPORTS["rate"]})
    assert (
        alone.summary["tfr"]
        == prodemog.fit("relational-gompertz", REPORTS, shape_only=True).summary["tfr"]
    )


@pytest.mark.parametrize("method", METHODS)
def test_the_saved_table_is_read_as_the_adjusted_schedule(method, tmp_path):
    result = prodemog.fit(method, csv(REPORTS))
    prodemog.save(result, tmp_path / "rates.csv")
    again = prodemog.read(tmp_path / "rates.csv", prodemog.Fertility)
    assert again.tfr == pytest.approx(result.summary["tfr"])


def test_the_poisson_fit_is_scipys_optimum_with_its_curvature():
    counts = marital_births(0.9, 0.6, seed=5)
    natural = counts["exposure"] * np.array([0.460, 0.431, 0.395, 0.322, 0.167, 0.024])
    design = np.column_stack([np.ones(6), [0, -0.279, -0.667, -1.042, -1.414, -1.671]])
    best = optimize.minimize(
        lambda p: -stats.poisson.logpmf(counts["births"], natural * np.exp(design @ p)).sum(),
        [0, 0],
    ).x
    errors = np.diag(np.linalg.inv(design.T * (natural * np.exp(design @ best)) @ design)) ** 0.5
    row = prodemog.fit("marital-fertility", csv(counts)).summary.rows()[0]
    assert [np.log(row["M"]), row["m"]] == pytest.approx(best, abs=1e-5)
    assert [row["M_error"] / row["M"], row["m_error"]] == pytest.approx(errors, rel=1e-4)


def test_least_squares_recovers_the_model_and_skips_an_empty_group():
    rates = {"age": AGES[1:], "rate": 0.8 * np.array([0.460, 0.431, 0.395, 0.322, 0.167, 0])}
    result = prodemog.fit("marital-fertility", rates)
    assert [result.summary["M"][0], result.summary["m"][0]] == pytest.approx([0.8, 0], abs=1e-9)
    assert result["rates"]["used"].tolist() == [True] * 5 + [False]
    with pytest.raises(ProdemogError, match="needs the columns 'births' and 'exposure'"):
        prodemog.fit("marital-fertility", rates, method="poisson")


@pytest.mark.parametrize("method", ["pf-ratio", "relational-gompertz"])
def test_the_chart_has_reports_at_the_age_at_birth_under_a_line_by_single_year(method):
    result = prodemog.fit(method, "sample:malawi-2008-fertility")
    chart = next(each for each in result.charts if each.name == "rates")
    assert result[chart.table]["age"].tolist() == list(range(17, 50, 5))
    line = result[chart.line_table]["rate"]
    assert line.reshape(-1, 5).mean(axis=1) == pytest.approx(result["rates"]["rate"], abs=1e-6)


def test_the_line_of_marital_fertility_meets_the_fitted_rates_at_mid_age():
    result = prodemog.fit("marital-fertility", "sample:synthetic-marital-births")
    assert result["curve"]["age"][::5].tolist() == result["reported"]["age"].tolist()
    assert result["curve"]["theoretical"][::5] == pytest.approx(result["rates"]["theoretical"])


def test_a_group_without_married_women_is_left_out_of_the_fit(tmp_path):
    rows = zip(range(20, 50, 5), [460, 431, 395, 322, 167, 0], [1000] * 5 + [0], strict=True)
    file = tmp_path / "wives.csv"
    file.write_text("age,births,exposure\n" + "".join(f"{x},{b},{e}\n" for x, b, e in rows))
    result = prodemog.fit("marital-fertility", file)
    assert (result.summary["M"][0], result.summary["m"][0]) == pytest.approx((1, 0), abs=1e-8)
    assert result["rates"]["used"].tolist() == [True] * 5 + [False]


def test_least_squares_says_that_a_group_without_births_biases_it():
    rates = {"age": AGES[1:], "rate": [0.41, 0.32, 0.25, 0.16, 0.07, 0]}
    assert "m too low" in prodemog.fit("marital-fertility", rates).warnings[0]


BORN, BIRTHS = np.rint(REPORTS["parity"] * WOMEN), np.rint(REPORTS["rate"] * WOMEN)
SONS = {"women": WOMEN, "ceb_male": BORN // 1.95, "ceb_female": BORN - BORN // 1.95}


@pytest.mark.parametrize(
    "columns",
    [
        {"Number of women": WOMEN, "Total CEB": BORN, "Births in last 12 months": BIRTHS},
        {"women": WOMEN / 1000, "ceb": BORN / 1000, "births": BIRTHS / 1000},
        {"women": WOMEN, "ceb": BORN / WOMEN, "births": BIRTHS / WOMEN},
        {"ceb": BORN / WOMEN, "births": BIRTHS / WOMEN},
        {"ceb": BORN / WOMEN, "rate": 100 * BIRTHS / WOMEN},
        SONS | {"births": BIRTHS},
        SONS | {"births_male": BIRTHS // 1.95, "births_female": BIRTHS - BIRTHS // 1.95},
    ],
)
def test_a_census_table_gives_one_tfr_however_it_is_written(columns):
    (row,) = prodemog.fit("pf-ratio", csv({"Age group": AGES} | columns)).summary
    assert row["tfr"] == pytest.approx(prodemog.fit("pf-ratio", REPORTS).summary["tfr"][0], 1e-3)


def test_the_reports_of_men_are_not_added_to_those_of_women():
    columns = {name: np.tile(each, 2) for name, each in REPORTS.items()}
    columns |= {"sex": np.repeat(["F", "M"], 7), "count": np.append(WOMEN, WOMEN - 90)}
    with pytest.raises(ProdemogError, match="count differs by sex"):
        prodemog.fit("pf-ratio", columns)
    assert prodemog.fit("pf-ratio", columns, sex="female").summary["tfr"] == pytest.approx(6, 0.02)


@pytest.mark.parametrize("method", METHODS)
def test_an_absurd_adjustment_is_refused(method):
    with pytest.raises(ProdemogError, match=r"would be 0\.1\d* times the reported"):
        prodemog.fit(method, REPORTS | {"parity": REPORTS["parity"] / 10})
