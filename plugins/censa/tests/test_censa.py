import json

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Population, ProdemogError

SMOOTHERS = {"cf": "carrier-farrag", "kkn": "karup-king-newton", "arriaga": "arriaga"}


def census(counts, width=1, first=0, **fields):
    counts = np.atleast_2d(counts)
    return Population(ages=first + width * np.arange(counts.shape[1]), values=counts, **fields)


def summary(counts, open_ended=False, **options):
    result = prodemog.assess("censa", census(counts, open_ended=open_ended), **options)
    return result.summary.rows()[0]


def known(real_data, file, method):
    cases = json.loads((real_data / "known_answers" / file).read_text())["cases"]
    chosen = [case for case in cases if case["method"] == method]
    assert chosen
    return chosen


def test_the_indices_follow_the_manuals_equations():
    counts = np.random.default_rng(1).uniform(100, 900, 75)
    blended = np.array(
        [
            (u + 1) * counts[10 + u :: 10].sum() + (9 - u) * counts[20 + u :: 10].sum()
            for u in range(10)
        ]
    )
    row = summary(counts)
    assert row["whipple"] == pytest.approx(500 * counts[25:61:5].sum() / counts[23:63].sum())
    assert row["myers"] == pytest.approx(np.abs(100 * blended / blended.sum() - 10).sum())
    assert [row[f"{name}_ages"] for name in ("whipple", "myers", "myers_balanced", "bachi")] == [
        "23-62", "10-74", "10-69", "23-67",
    ]  # fmt: skip


def test_the_ends_of_the_scales():
    names = ("whipple", "myers_balanced", "bachi")
    assert [summary(np.ones(100))[name] for name in names] == pytest.approx([100, 0, 0], abs=1e-9)
    tens = summary(np.arange(100) % 10 == 0)
    assert [tens[name] for name in (*names, "myers")] == pytest.approx([500, 180, 90, 180])


@pytest.mark.parametrize("correction", ["digits", *SMOOTHERS.values()])
@pytest.mark.parametrize("open_age", [60, 62, 75, 77, 79, 80])
def test_the_open_group_never_counts_as_an_age(open_age, correction):
    closed = np.random.default_rng(2).uniform(100, 900, open_age)
    without = prodemog.assess("censa", census(closed, open_ended=False), correction=correction)
    result = prodemog.assess("censa", census([*closed, 1e6]), correction=correction)
    for name in set(result.summary.columns) - {"total", "percent_moved", "percent_change"}:
        assert result.summary.rows()[0][name] == pytest.approx(without.summary.rows()[0][name])
    assert result["ages"]["corrected"] == pytest.approx([*without["ages"]["corrected"], 1e6])


def test_known_whipple(real_data):
    for case in known(real_data, "heaping.json", "whipple"):
        assert summary(case["input"]["pop"])["whipple"] / 100 == pytest.approx(
            case["expected"]["index"], abs=case["abs_tol"]["index"]
        )


def test_known_myers(real_data):
    for case in known(real_data, "heaping.json", "myers"):
        given, expected = case["input"], case["expected"]
        (first, end), (_, last) = given["first_sum"], given["second_sum"]
        name = "myers" if end == last else "myers_balanced"
        people = census(given["pop"], open_ended=False)
        result = prodemog.assess("censa", people, myers_ages=(first, last))
        index = result.summary[name][0] / (2 if given["halved"] else 1)
        assert index == pytest.approx(expected["index"], abs=case["abs_tol"]["index"]), case["id"]
        if blended := expected.get("blended"):
            assert result["digits"][name] == pytest.approx(100 * np.divide(blended, sum(blended)))


def test_known_bachi(real_data):
    for case in known(real_data, "heaping.json", "bachi"):
        name = {"orig": "bachi", "pas": "bachi_pooled"}[case["input"]["variant"]]
        assert summary(case["input"]["pop"])[name] == pytest.approx(
            case["expected"]["index"], abs=case["abs_tol"]["index"]
        )


def test_known_smoothers(real_data):
    for case in known(real_data, "graduation.json", "smooth"):
        groups, name = case["input"]["groups"], SMOOTHERS[case["input"]["variant"]]
        expected = [
            new or old for new, old in zip(case["expected"]["smoothed"], groups, strict=True)
        ]
        result = prodemog.assess("censa", census(groups, 5), correction=name)
        assert result["five_year"]["corrected"] == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("correction", ["karup-king-newton", "arriaga"])
def test_a_smoother_removes_a_sawtooth_from_a_straight_line(correction):
    line = 1000.0 - 50 * np.arange(16)
    groups = census(line + 40 * (-1) ** np.arange(16), 5, open_ended=False)
    result = prodemog.assess("censa", groups, correction=correction)
    assert result["ages"]["corrected"][2:-2] == pytest.approx(line[2:-2])


def test_single_years_are_smoothed_as_their_groups_are():
    annual = prodemog.assess("censa", "sample:synthetic-census", sex="male", correction="arriaga")
    grouped = prodemog.assess("censa", census(annual["five_year"]["observed"], 5))
    assert annual["five_year"]["corrected"] == pytest.approx(grouped["ages"]["corrected"])
    assert annual["cumulated"]["corrected"] == pytest.approx(grouped["ages"]["corrected"].cumsum())


def test_a_decade_that_would_go_negative_stays_as_observed():
    groups = census([900, 800, 700, 600, 5, 4, 1, 1], 5, open_ended=False)
    result = prodemog.assess("censa", groups, correction="karup-king-newton")
    assert result["ages"]["corrected"][4:6].tolist() == [5, 4]
    assert "negative" in result.summary["remark"][0]


def test_censuses_of_different_lengths_keep_their_order_and_their_own_results():
    values = np.random.default_rng(3).uniform(100, 900, (5, 90))
    values[1, 76:], values[3], values[4, 20:] = np.nan, 0, np.nan
    people = census(values, labels={"country": list("ABCDE")})
    result = prodemog.assess("censa", people)
    assert result.summary["country"].tolist() == list("ABCDE")
    assert result.summary["problem"].astype(bool).tolist() == [False] * 3 + [True] * 2
    assert set(result["five_year"]["country"]) == set("ABC")
    alone = prodemog.assess("censa", people, country="B")["ages"]["corrected"]
    assert result["ages"].take(result["ages"]["country"] == "B")["corrected"] == pytest.approx(
        alone
    )
    assert result.data["ages"].values[1, :76] == pytest.approx(alone)


@pytest.mark.parametrize(
    ("people", "options", "words"),
    [
        (census(np.ones(18), 5), {"correction": "digits"}, "needs single years"),
        (census(np.ones(76)), {"myers_ages": "10:75"}, "closed ages, 0 to 74"),
        (census(np.ones(76)), {"myers_ages": "60:20"}, "two decades"),
        (Population(ages=np.r_[:40, 41:80], values=np.ones(79)), {}, "39 is followed by 41"),
    ],
)
def test_refusals(people, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.assess("censa", people, **options)


def test_the_printout(cli, file_regression):
    file_regression.check(
        cli("assess censa sample:synthetic-census --sex male --format legacy").out
    )


def test_myers_on_the_last_age_says_how_to_declare_it_closed(cli, tmp_path):
    file, line = tmp_path / "census.csv", "assess censa --myers-ages 0:99 --format csv"
    file.write_text("age,count\n" + "".join(f"{age},100\n" for age in range(100)))
    assert "add a column open_ended of 0" in cli(line, file).err
    file.write_text("age,count,open_ended\n" + "".join(f"{age},100,0\n" for age in range(100)))
    assert ",0-99," in cli(line, file).out


def test_a_census_too_short_to_correct_has_no_corrected_indices():
    short = prodemog.Population(ages=np.arange(10, 36), values=np.ones(26))
    whole = prodemog.Population(ages=np.arange(10, 80), values=np.ones(70))
    row = prodemog.assess("censa", short, whole).summary.rows()[0]
    assert "three decades" in row["problem"]
    assert row["myers_corrected"] is row["percent_moved"] is None
