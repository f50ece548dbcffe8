"""The life-table type: closed forms, properties that hold for any input, and refusals."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

RULES = ("greville", "coale-demeny", "mid-interval", "constant-hazard")
COLUMNS = ("lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex")
ABRIDGED = np.array([0, 1, *range(5, 101, 5)], dtype=float)
SINGLE = np.arange(101.0)


def siler(ages):
    middles = ages + np.diff(ages, append=ages[-1] + 5) / 2
    return 0.08 * np.exp(-middles) + 0.001 + 3e-5 * np.exp(0.095 * middles)


def assert_valid(table):
    widths = np.diff(table.ages)
    for name in COLUMNS:
        assert np.isfinite(getattr(table, name)).all(), name
        assert (getattr(table, name) >= 0).all(), name
    assert (table.lx[:, 0] == 100_000).all()
    assert (np.diff(table.lx) <= 0).all()
    assert (table.qx <= 1).all()
    assert (table.qx[:, -1] == 1).all()
    assert (table.ax[:, :-1] <= widths * (1 + 1e-12)).all()
    assert_allclose(table.dx.sum(axis=1), 100_000)
    assert_allclose(table.dx, table.mx * table.Lx, atol=1e-6)
    assert_allclose(table.Tx, table.Lx[:, ::-1].cumsum(axis=1)[:, ::-1], atol=1e-6)
    assert_allclose(table.Tx, table.lx * table.ex, atol=1e-6)


def assert_same(one, other, **tolerance):
    for name in COLUMNS:
        assert_allclose(getattr(one, name), getattr(other, name), err_msg=name, **tolerance)


@st.composite
def tables(draw, highest=2.0):
    steps = st.lists(st.sampled_from([1, 2, 4, 5, 10]), min_size=1, max_size=12)
    uneven = steps.map(lambda widths: np.cumsum([0.0, *widths]))
    ages = draw(st.one_of(st.just(ABRIDGED), uneven))
    rate = st.one_of(st.just(0.0), st.floats(-6, np.log10(highest)).map(lambda power: 10**power))
    rates = draw(st.lists(rate, min_size=len(ages), max_size=len(ages)))
    sex = draw(st.sampled_from(["female", "male", "both"]))
    return LifeTable.from_mx(ages, rates, rule=draw(st.sampled_from(RULES)), labels={"sex": [sex]})


@settings(max_examples=100)
@given(tables(highest=30))
def test_any_rates_give_a_valid_table(table):
    assert_valid(table)


@settings(max_examples=100)
@given(tables(highest=1.0), st.sampled_from(["lx", "qx", "mx"]))
def test_a_table_rebuilt_from_its_own_column_is_the_same(table, column):
    build = getattr(LifeTable, f"from_{column}")
    shared = {"labels": table.labels, "rule": table.rule, "open_mx": table.mx[:, -1]}
    assert_same(build(table.ages, getattr(table, column), **shared), table, rtol=1e-6)


@given(st.lists(st.floats(0, 1).map(lambda q: round(q, 6)), min_size=22, max_size=22))
def test_any_probabilities_give_a_valid_table(qx):
    for rule in RULES:
        table = LifeTable.from_qx(ABRIDGED, qx, rule=rule)
        assert_valid(table)
        assert_array_equal(table.qx[0, :-1], qx[:-1])
        assert_valid(LifeTable.from_lx(ABRIDGED, table.lx, rule=rule))


def with_rate(age, rate):
    return np.where(age == ABRIDGED, rate, siler(ABRIDGED))


AWKWARD = {
    "a five-year rate of 0.6045": ("mx", ABRIDGED, with_rate(95, 0.6045)),
    "a zero rate": ("mx", ABRIDGED, with_rate(10, 0)),
    "a zero rate in the open group": ("mx", ABRIDGED, with_rate(100, 0)),
    "no deaths at all": ("mx", ABRIDGED, 0 * ABRIDGED),
    "1e-8 beside 0.002": ("mx", ABRIDGED, np.resize([1e-8, 1e-8, 0.002, 0.002], 22)),
    "survivors that reach 0": ("lx", [0, 1, 5, 10, 15, 20], [1000, 900, 400, 0, 0, 0]),
    "ages 0, 2, 5, 10": ("mx", [0, 2, 5, 10], [0.03, 0.004, 0.001, 0.02]),
    "survivors at 0, 2, 5, 10": ("lx", [0, 2, 5, 10], [1, 0.9, 0.88, 0.87]),
    "two ages": ("lx", [0, 1], [1, 0.9]),
}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_input_gives_a_valid_table(case, rule):
    column, ages, values = AWKWARD[case]
    table = getattr(LifeTable, f"from_{column}")(ages, values, rule=rule)
    assert_valid(table)
    assert_same(LifeTable.from_mx(ages, table.mx, given_ax=table.ax), table, atol=1e-6)


@pytest.mark.parametrize("rule", RULES)
def test_a_higher_rate_always_leaves_fewer_survivors_but_some(rule):
    rates = [with_rate(90, rate) for rate in np.linspace(0.01, 3, 600)]
    left = LifeTable.from_mx(ABRIDGED, rates, rule=rule).lx[:, ABRIDGED == 95].ravel()
    assert (np.diff(left) < 0).all()
    assert left[-1] > 0


def test_a_constant_hazard_gives_the_exponential_table():
    table = LifeTable.from_mx(ABRIDGED, np.full(22, 0.04), rule="constant-hazard")
    assert_allclose(table.lx[0], 1e5 * np.exp(-0.04 * ABRIDGED))
    assert_allclose(table.ex, 25)


def test_mid_interval_gives_de_moivres_table():
    table = LifeTable.from_lx(ABRIDGED, 100 - ABRIDGED, rule="mid-interval")
    assert_allclose(table.ex[0, :-1], (100 - ABRIDGED[:-1]) / 2)


def test_the_default_rule_is_coale_demeny_by_sex_then_greville():
    m = siler(ABRIDGED)
    table = LifeTable.from_mx(ABRIDGED, [m] * 3, labels={"sex": ["F", "male", "both"]})
    a0 = [0.053 + 2.8 * m[0], 0.045 + 2.684 * m[0]]
    a1 = [1.522 - 1.518 * m[0], 1.651 - 2.816 * m[0]]
    assert_allclose(table.ax[:, :2].T, [[*a0, np.mean(a0)], [*a1, np.mean(a1)]])
    assert_allclose(table.ax[0, 4:18], 2.5 - 25 / 12 * (m[4:18] - np.log(m[5:19] / m[3:17]) / 10))
    assert_allclose(LifeTable.from_mx(SINGLE, siler(SINGLE)).ax[0, 1:-1], 0.5)


def test_a_given_ax_is_used_until_a_rule_is_named():
    ax = np.where(ABRIDGED == 20, 1.0, np.nan)
    table = LifeTable.from_mx(ABRIDGED, siler(ABRIDGED), given_ax=ax)
    assert table.ax[0, 5] == pytest.approx(1)
    assert table.with_rule("mid-interval").ax[0, 5] == 2.5


def test_a_given_ax_that_would_kill_more_than_all_gives_way_to_the_rule():
    rates, ax = with_rate(95, 0.6045), np.where(ABRIDGED == 95, 2.5, np.nan)
    assert_same(LifeTable.from_mx(ABRIDGED, rates, given_ax=ax), LifeTable.from_mx(ABRIDGED, rates))


def test_the_open_group_of_a_logistic_table_is_recovered_with_a_note():
    ages = np.linspace(0, 140, 1401)
    lx = ((1 + np.exp(-11)) / (1 + np.exp(0.11 * ages - 11))) ** (1 / 0.11)
    true_e85 = (lx[850:].sum() - lx[850] / 2) / 10 / lx[850]
    table = LifeTable.from_lx(ages[:851:50], lx[:851:50])
    assert table.ex[0, -1] == pytest.approx(true_e85, abs=0.03)
    assert "85+" in table.notes[0]
    assert not LifeTable.from_lx(table.ages, table.lx, open_mx=[0.2]).notes


def test_regrouping_keeps_survivors_and_years_lived():
    table = LifeTable.from_mx(SINGLE, siler(SINGLE))
    grouped = table.at_ages([0, 1, 5, 40, 85])
    assert_valid(grouped)
    assert_allclose(grouped.lx, table.lx[:, [0, 1, 5, 40, 85]], rtol=1e-12)
    assert_allclose(grouped.Tx, table.Tx[:, [0, 1, 5, 40, 85]], rtol=1e-12)


@given(tables(), st.sampled_from([1, 1e5]))
def test_years_lived_come_back_as_given(table, radix):
    if table.Lx[0, 0] / table.ages[1] > 30_000:
        rebuilt = LifeTable.from_years_lived(table.ages, table.Lx * (radix / 1e5))
        assert_allclose(rebuilt.Lx, table.Lx, rtol=0 if radix > 1 else 1e-15)
        assert_valid(rebuilt)


def test_survival_ratios_come_from_five_year_groups():
    table = LifeTable.from_mx(SINGLE[:13], np.full(13, 0.04), rule="constant-hazard")
    ratios = table.survival_ratios()
    assert ratios.ages.tolist() == [0, 5, 10]
    assert_allclose(ratios.values, np.exp(-0.2))
    assert_allclose([ratios.births[0], ratios.q0[0]], [-np.expm1(-0.2) / 0.2, -np.expm1(-0.04)])
    ratios = LifeTable.from_years_lived([0, 5, 10, 15], [4.5, 4, 3, 9]).survival_ratios()
    assert_allclose(ratios.values[0], [4 / 4.5, 3 / 4, 9 / 12, 9 / 12])
    assert ratios.births[0] == pytest.approx(0.9)
    assert "q0 is estimated" in ratios.notes[-1]


def test_a_table_without_age_1_has_nearly_the_same_e0():
    table = LifeTable.from_mx(ABRIDGED, siler(ABRIDGED))
    fives = table.at_ages(np.arange(0, 101, 5)).with_rule("greville")
    assert fives.e0 == pytest.approx(table.e0, abs=0.03)


def test_a_table_from_a_later_age_has_ex_but_no_e0():
    whole = LifeTable.from_mx(SINGLE, siler(SINGLE))
    later = LifeTable.from_mx(SINGLE[60:], siler(SINGLE)[60:])
    assert_allclose(later.ex, whole.ex[:, 60:])
    for wanted in (lambda: later.e0, later.survival_ratios):
        with pytest.raises(ProdemogError, match="needs ages from 0"):
            wanted()


@pytest.mark.parametrize("column", ["lx", "qx", "mx", "Lx"])
def test_a_missing_value_harms_its_own_series_alone(column):
    values = np.repeat(getattr(LifeTable.from_mx(ABRIDGED, siler(ABRIDGED)), column), 2, axis=0)
    values[0, 7] = np.nan
    both = LifeTable(ages=ABRIDGED, values=values, basis=column)
    assert both.problems().tolist() == [f"the {column} at age 30 is missing", None]
    assert np.isnan(both.e0[0])
    assert both.e0[1] == pytest.approx(both.take([1]).e0[0], rel=1e-12)
    assert both.survival_ratios().problems().astype(bool).tolist() == [True, False]


def test_tables_given_by_different_columns_are_joined_and_selected():
    rates = LifeTable.from_mx(ABRIDGED, siler(ABRIDGED), labels={"year": [1950]})
    plain = LifeTable.from_lx(ABRIDGED, 101 - ABRIDGED, labels={"year": [1960]})
    closed = LifeTable.from_lx(ABRIDGED, 102 - ABRIDGED, labels={"year": [1970]}, open_mx=0.5)
    for parts in ([rates, plain, closed], [plain, closed]):
        joined = LifeTable.join(parts)
        for part in parts:
            assert_same(joined.select(year=part.labels["year"][0]), part, rtol=1e-9)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: LifeTable.from_lx([0, 1, 5, 10], [100, 90, 91, 80]), "91 at age 5 .* cannot rise"),
        (lambda: LifeTable.from_lx([0, 1, 5, 10], [100, 90, np.nan, 95]), "at age 10 .* rise"),
        (lambda: LifeTable.from_lx([0, 1], [0, 0]), "nobody"),
        (lambda: LifeTable.from_lx([0], [1]), "two ages"),
        (lambda: LifeTable.from_qx([0, 1, 5], [25, 3, 1000]), "at age 0 .* per 1000"),
        (lambda: LifeTable.from_mx([0, 1, 5], [0.1, -0.1, 0.1]), "mx -0.1 at age 1 .* negative"),
        (lambda: LifeTable.from_mx([0, 1], [0.1, 0.1], given_ax=[2.5, 1]), "ax 2.5 at age 0"),
        (lambda: LifeTable.from_mx([0, 1], [0.1, 0.1], rule="grevile"), "greville"),
        (lambda: LifeTable.from_mx([0, 1, 5], [0.1] * 3).at_ages([0, 3]), "starts at 3"),
        (lambda: LifeTable.from_deaths([0, 1], [1, 1], [5, -5]), "exposure"),
        (lambda: LifeTable.from_years_lived([0, 5, 10], [4, 4.5, 9]), "at age 5 .* cannot rise"),
        (lambda: LifeTable.from_years_lived([0, 5, 10], [600, 590, 900]), "no radix"),
    ],
)
def test_impossible_input_is_refused(build, message):
    with pytest.raises(ProdemogError, match=message):
        build()


def test_abridging_keeps_the_survivors_and_the_years_lived():
    yearly = LifeTable.from_mx(range(13), [0.02] * 13, rule="constant-hazard")
    abridged = yearly.abridged()
    assert abridged.ages.tolist() == [0, 1, 5, 10]
    assert abridged.lx[0] == pytest.approx(1e5 * np.exp(-0.02 * abridged.ages))
    assert abridged.ex[0] == pytest.approx([50] * 4)


def test_survivors_at_an_age_that_starts_no_group_are_missing():
    table = LifeTable.from_lx([1, 5, 10], [1, 0.9, 0.8])
    expected = [np.nan, 9e4, np.nan, 8e4, np.nan]
    assert table.lx_at([0, 5, 7, 10, 11])[0] == pytest.approx(expected, nan_ok=True)


def test_only_an_open_group_that_is_guessed_and_matters_gets_a_warning():
    lx = [[1, 0.9, 0.8], [1, 0.9, 0.8], [1, 0.9, 0]]
    tables = LifeTable.from_lx([0, 30, 60], lx, open_mx=[np.nan, 0.05, np.nan])
    assert tables.warnings[0].startswith("1 of 3 tables stop at age 60 with no rate")
    assert not tables.take([1, 2]).warnings
    assert not LifeTable.from_lx([0, 75, 85], [1, 0.6, 0.25]).warnings
    # With no deaths before it, nothing says how long the open group lives.
    assert LifeTable.from_lx([0, 75, 85], [1, 0.6, 0.6]).warnings


@pytest.mark.parametrize(
    ("verb", "method", "options"),
    [
        ("fit", "life-table", {}),
        ("fit", "ltan", {}),
        ("fit", "ltpa", {}),
        ("fit", "petr", {}),
        ("fit", "petr", {"method": "least-squares"}),
        ("fit", "survival-weibull", {}),
        ("fit", "makeham", {}),
        ("link", "logit", {"base": "sex=male"}),
        ("link", "unitab", {}),
    ],
)
def test_every_method_warns_of_tables_that_stop_early(verb, method, options):
    lx, ages = prodemog.read("sample:italy-females").lx, [0, 1, *range(5, 86, 5)]
    whole = LifeTable.from_lx(ages, lx, labels={"sex": ["female", "male"]})
    short = LifeTable.from_lx(ages[:-2], lx[:, :-2], labels=whole.labels)
    assert not prodemog.run(verb, method, whole, **options).warnings
    assert " age 75" in prodemog.run(verb, method, short, **options).warnings[0]


def test_survivors_interpolated_from_years_lived_are_noted_wherever_they_go():
    table = LifeTable.from_years_lived([0, 5, 10, 15], [4.8, 4.7, 4.6, 50])
    assert "survivors at exact ages are interpolated" in prodemog.fit("ltan", table).notes[0]


def gompertz_counts(ages):
    exposures = 1e4 * np.exp(-((ages / 80) ** 6))
    return exposures * (1e-3 + 3e-5 * np.exp(0.1 * ages)), exposures


def test_regrouping_sums_the_counts_and_other_rates_forget_them():
    ages = np.arange(101.0)
    deaths, exposures = gompertz_counts(ages)
    tables = LifeTable.from_deaths(ages, deaths, exposures)
    grouped = tables.at_ages([0, 1, 5, 50, 85])
    assert grouped.deaths[0, -1] == pytest.approx(deaths[85:].sum())
    assert grouped.mx[0, 3] == pytest.approx(deaths[50:85].sum() / exposures[50:85].sum())
    assert attrs.evolve(tables, values=tables.values * 2).deaths is None
    joined = LifeTable.join([tables, LifeTable.from_mx(ages, tables.values * 2)])
    assert np.isnan(joined.deaths).all(axis=1).tolist() == [False, True]


def test_each_series_keeps_its_own_open_age_among_longer_ones():
    ages = np.arange(101.0)
    rates = np.divide(*gompertz_counts(ages))
    own = [LifeTable.from_mx(ages[:n], rates[:n], labels={"year": [n]}) for n in (101, 86, 71)]
    joined = LifeTable.join(own)
    assert joined.open_ages.tolist() == [100, 85, 70]
    assert not joined.missing().any()
    np.testing.assert_allclose(joined.Lx.sum(axis=1), joined.Tx[:, 0])
    for column in ("age", "lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex"):
        apart = np.concatenate([each.table()[column] for each in own])
        np.testing.assert_allclose(joined.table()[column], apart, rtol=1e-12)
    assert joined.select(year=86).ages[-1] == 85


def test_a_closed_last_group_is_followed_by_an_estimated_open_one():
    ages = np.arange(111.0)
    deaths, exposures = gompertz_counts(ages)
    whole = LifeTable.from_deaths(ages, deaths, exposures)
    deaths[85:] = np.nan
    cut = LifeTable.from_deaths(ages[:86], deaths[:86], exposures[:86], open_ages=[85])
    for tables in (cut, cut.abridged(), cut.at_ages(ages[:76])):
        assert tables.e0 == pytest.approx(whole.e0, abs=0.2)
        assert tables.deaths is not None
