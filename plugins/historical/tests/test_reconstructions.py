import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, ProdemogError
from prodemog_historical import _paths as paths

AGES = np.array([0, 1, *range(5, 90, 5)])
DECLINE = "sample:synthetic-mortality-decline"
SUBJECT = "Historical reconstructions"


def trend(data, method, **options):
    return prodemog.project("mortality-trend", data, method=method, **options)


def tables(rates, years, **labels):
    return LifeTable.from_mx(AGES, rates, labels={"year": years, **labels})


def test_each_says_that_it_is_a_reconstruction():
    methods = [(v, m) for v in prodemog.VERBS for m in prodemog.methods(v).values()]
    ours = [(v, m) for v, m in methods if m.run.__module__.startswith("prodemog_historical")]
    assert len(ours) == 5
    for verb, method in ours:
        result = prodemog.run(verb, method, *method.example.inputs, **method.example.arguments)
        assert method.subject == SUBJECT and "reconstruction" in method.description
        assert any("reconstruction" in note for note in result.notes)


def test_the_markov_step_is_that_of_a_known_matrix():
    weights = np.random.default_rng(0).uniform(0.5, 1, len(AGES)) * 0.5 ** np.arange(len(AGES))
    matrix = np.tril(np.outer(weights, np.ones(len(AGES))))
    matrix /= matrix.sum(axis=0)
    first = prodemog.read(DECLINE).dx[0]
    deaths = np.array([np.linalg.matrix_power(matrix, n) @ first for n in range(5)])
    alive = deaths[:, ::-1].cumsum(axis=1)[:, ::-1]
    given = LifeTable.from_lx(AGES, alive[:2], labels={"year": [1960, 1965]})
    assert trend(given, "markov", periods=3).data["life_table"].lx == pytest.approx(alive[1:])


def test_a_run_that_worsens_or_is_short_does_not_stop_the_others():
    rates = prodemog.read(DECLINE).mx[[0, 1, 1, 0, 0]]
    runs = tables(rates, [1950, 1955, 1950, 1955, 1950], country=list("AABBC"))
    problems = {row["country"]: row["problem"] for row in trend(runs, "markov").summary}
    assert problems["A"] is None and "fell" in problems["B"] and "2 years" in problems["C"]


def test_gompertz_trends_go_on_and_the_young_follow_the_limit_method():
    def rates(years):
        adult = np.exp(-8.5 - 0.02 * years + (0.08 + 0.0001 * years) * (AGES + 2.5))
        return np.where(AGES < 20, 0.03 * np.exp(-0.2 * AGES), adult)

    given = tables(rates(np.array([[0], [4], [10]])), [1960, 1964, 1970], sex=["male"] * 3)
    ahead = trend(given, "gompertz", periods=2, limit_year=2020).data["life_table"]
    assert ahead.mx[-1, 5:-1] == pytest.approx(rates(20)[5:-1])
    limit = prodemog.project("mortality", given, year=1970, periods=2, limit_year=2020)
    assert ahead.qx[:, :5] == pytest.approx(limit.data["life_table"].qx[:, :5])


def test_a_logistic_through_three_values_and_its_fallbacks():
    three = np.array(
        [[0.0151590544, 0.0118970120, 0.0083781865], [0.05, 0.014, 0.008], [3, 2, 2.5]]
    )
    with np.errstate(all="ignore"):
        path, held = paths.logistic(three.T[None], np.full((1, 3), 0.002), np.array([[1.0, -60]]))
    assert path[0, 0] == pytest.approx([0.00556069, 0.005, 2.5], abs=1e-7)
    assert path[0, 1, 0] == pytest.approx(0.02, abs=1e-7), "the upper asymptote lies in the past"
    assert held.tolist() == [[False, False, True]]


def test_death_rates_follow_their_logistics_to_a_limit_table():
    floor = prodemog.read(DECLINE).mx[-1] / 2
    rates = floor * (1 + 3 / (1 + np.exp(0.06 * (np.arange(0, 35, 5.0)[:, None] - 8))))
    given, limit = tables(rates[:5:2], [1950, 1960, 1970]), LifeTable.from_mx(AGES, floor)
    result = trend(given, "logistic", periods=2, base_file=limit)
    assert result.data["life_table"].mx == pytest.approx(rates[4:])
    with pytest.raises(ProdemogError, match="not equally spaced"):
        trend(tables(rates[:3], [1950, 1955, 1970]), "logistic")


def test_the_bilogistics_parameters_go_on_along_their_lines():
    def cumulated(ages, years):
        logits = (
            (2 + 0.01 * years) * np.log((ages - 10) / (55 - ages)) - 1 + 0.02 * years + 0.06 * ages
        )
        return 1 / (1 + np.exp(-logits))

    middles, years = np.arange(10.5, 55), np.array([[0], [5], [10]])
    rates = 5 * (cumulated(middles + 1e-5, years) - cumulated(middles - 1e-5, years)) / 2e-5
    given = Fertility(ages=middles, values=rates, labels={"year": [1950, 1955, 1960]})
    result = prodemog.project("fertility-trend", given, method="bilogistic", periods=2, tfr=3)
    assert result.summary["tfr"] == pytest.approx([5, 4, 3], abs=1e-3)
    shares = np.diff(cumulated(np.arange(15, 50, 5), 20), prepend=0, append=1)
    assert result.data["rates"].values[-1] == pytest.approx(3 * shares / 5, abs=1e-4)


def test_falling_fertility_ends_at_its_asymptote():
    rates = np.outer([1.2, 1.1, 0.95], [0.08, 0.22, 0.25, 0.2, 0.14, 0.06, 0.01])
    given = Fertility(ages=range(15, 50, 5), values=rates, labels={"year": [1950, 1955, 1960]})
    result = prodemog.project("fertility-trend", given, method="logistic", asymptote=2, periods=30)
    tfr = result.summary["tfr"]
    assert tfr[[0, -1]] == pytest.approx([given.tfr[-1], 2], abs=1e-3) and (np.diff(tfr) <= 0).all()


def test_the_chain_gives_back_a_member_of_a_linear_family():
    ages, dying = np.arange(0, 60, 5), np.linspace(0.05, 0.1, 12) ** 2
    ratios = 1 - 0.001 * np.sqrt(ages) - np.arange(1, 7)[:, None] * dying
    columns = {
        "country": np.repeat(list("ABCDEF"), 12),
        "age": np.tile(ages, 6),
        "ratio": ratios.ravel(),
    }
    wanted = ratios[1:3].mean(axis=0)
    result = prodemog.link("chain", columns, ratio=wanted[7])
    assert result["ratios"]["ratio"] == pytest.approx(wanted)
    assert result.summary["correlation"] == pytest.approx(1)
    assert "extrapolation" in prodemog.link("chain", columns, ratio=0.9).warnings[0]
    with pytest.raises(ProdemogError, match="5 series or more"):
        prodemog.link("chain", columns, ratio=0.97, country="A,B")


def test_additive_effects_are_recovered_from_unbalanced_cells_of_each_city():
    by_age, by_school = np.tile([0, 2, 3.0], 4), np.tile([1.5] * 3 + [0] * 3, 2)
    count = np.random.default_rng(0).integers(20, 200, 12)
    columns = {
        "city": np.repeat(["A", "B"], 6),
        "schooling": np.tile(["low"] * 3 + ["high"] * 3, 2),
        "age": ["20-29", "30-39", "40-49"] * 4,
        "parity": 1 + by_age + by_school,
        "count": count,
    }
    result = prodemog.fit("additive", columns, factors="age,schooling")
    assert result.summary["rr"] == pytest.approx([1, 1])
    age, school = (np.average(each[:6], weights=count[:6]) for each in (by_age, by_school))
    effects = [*(by_age[:3] - age), 1.5 - school, -school]
    assert result["effects"]["effect"][:5] == pytest.approx(effects)
    with pytest.raises(ProdemogError, match="no factor 'school'"):
        prodemog.fit("additive", columns, factors="age,school")


def test_income_scales_a_schedule_and_takes_birth_rates():
    options = {"income": 500, "growth": "0.02,0.05", "tfr_line": "7,-0.003", "periods": 2}
    births = {"year": [1970, 1975], "birth_rate": [0.04, 0.03]}
    result = prodemog.project(
        "income", "sample:italy-1960", birth_rates=births, activity_line="0.6,-10", **options
    )
    income = 500 * np.array([1, 1.02**5, (1.02 * 1.05) ** 5])
    assert result.data["rates"].tfr == pytest.approx(7 - 0.003 * income)
    assert result["path"]["activity"] == pytest.approx([0.2, 0.3, np.nan], nan_ok=True)
    with pytest.raises(ProdemogError, match="outside 0 to 1 in 1970"):
        prodemog.project("income", birth_rates=births, activity_line="0.3,-10", **options)
    with pytest.raises(ProdemogError, match=r"TFR of -.* in 1980"):
        prodemog.project("income", **options | {"tfr_line": "7,-0.01"})


@pytest.mark.slow
def test_twenty_years_ahead_of_the_un_tables(real_data):
    everywhere = prodemog.read(real_data / "wpp" / "wpp2019_mx_abridged.csv", LifeTable)
    females, country = everywhere.select(sex="female"), everywhere.label_name("country")
    past, later = females.select(year="1950-1970"), females.select(year=1990)
    truth = dict(zip(later.labels[country], later.e0, strict=True))
    runs = {name: trend(past, name, periods=4) for name in ("markov", "gompertz", "logistic")}
    runs["brass"] = prodemog.project("mortality", past, method="brass", periods=4)
    for name, result in runs.items():
        misses = [row["e0"] - truth[row[country]] for row in result.summary if row["year"] == 1990]
        print(name, len(misses), "of", len(truth), np.percentile(np.abs(misses), [50, 90]).round(1))
        assert np.median(np.abs(misses)) < 3


def test_a_trend_is_called_projected_and_warns_of_rates_that_miss_their_asymptote():
    options = {"method": "logistic", "asymptote": 1.2}
    fertility = prodemog.project("fertility-trend", "sample:italy-1930-1965", **options)
    assert "are not falling" in fertility.warnings[0]
    decline = "sample:synthetic-mortality-decline"
    mortality = prodemog.project("mortality-trend", decline, method="markov")
    assert all(c.title.startswith("Projected") for c in (*fertility.charts, *mortality.charts))


def test_totals_of_children_are_divided_and_the_margins_of_a_table_left_out():
    women, means = np.array([100, 200, 300, 100]), np.array([2, 4, 1, 2.5])
    cells = {"age": ["20-29", "30-39"] * 2, "school": ["low", "low", "high", "high"]}
    expected = prodemog.fit(
        "additive", cells | {"women": women, "parity": means}, factors="age,school"
    )
    table = {"age": ["20-29", "30-39"] * 3, "school": [*cells["school"], "Total", "Total"]}
    table |= {"Number of women": [*women, 400, 300], "CEB": [*women * means, 500, 1050]}
    found = prodemog.fit("additive", table, factors="age,school")
    assert found["effects"]["effect"] == pytest.approx(expected["effects"]["effect"])


def test_the_chain_says_when_it_pools_the_sexes():
    rates = prodemog.read(DECLINE).mx
    years, sexes = [*range(1950, 1975, 5)] * 2, ["female"] * 5 + ["male"] * 5
    both = tables(np.vstack([rates, 1.2 * rates]), years, sex=sexes)
    assert "pool the sexes" in prodemog.link("chain", both, ratio=0.97).warnings[0]


def test_death_rates_that_stay_as_they_are_get_a_warning():
    rising = tables(prodemog.read(DECLINE).mx[2::-1], [1950, 1955, 1960])
    assert "stay as they are" in trend(rising, "logistic").warnings[0]


def _with_one_cut(row, open_age):
    """The sample with one table open early, and the sample with all of them so."""
    whole = prodemog.read(DECLINE)
    short = whole.at_ages(AGES[open_age >= AGES])
    parts = [(short if each == row else whole).take([each]) for each in range(len(whole))]
    return LifeTable.join(parts), short


@pytest.mark.parametrize("method", ["markov", "logistic"])
def test_tables_are_compared_only_below_the_lowest_of_their_open_ages(method):
    mixed, short = _with_one_cut(len(prodemog.read(DECLINE)) - 2, 70)
    found, expected = (trend(each, method)["life_table"]["ex"] for each in (mixed, short))
    assert found == pytest.approx(expected)


def test_the_chain_stops_below_the_lowest_open_age():
    mixed, short = (prodemog.link("chain", each, ratio=0.97) for each in _with_one_cut(1, 70))
    assert mixed["ratios"]["ratio"] == pytest.approx(short["ratios"]["ratio"])


def test_rates_that_differ_by_rounding_alone_are_not_falling():
    three = np.array([[[0.02], [0.01], [0.01 - 1e-17]]])
    assert paths.logistic(three, np.array([[0.001]]), np.ones((1, 1)))[1].all()
