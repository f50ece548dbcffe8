"""Steps of one year, counts as inputs, and migrants in all their forms."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Migration, Population, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

SEXES = ["female", "male"]
REGION = [f"sample:synthetic-region-{name}" for name in ("population", "births", "deaths")]
PEOPLE = prodemog.read(REGION[0], Population)
AGES = np.arange(101)
MX = 2e-4 + 2e-5 * np.exp(0.1 * AGES) + 0.01 * (AGES == 0)
TABLES = LifeTable.from_mx(AGES, [MX, 1.3 * MX], labels={"sex": SEXES})
RATES = Fertility(ages=np.arange(15, 50), values=0.1 * np.exp(-((np.arange(35) - 15) ** 2) / 80))
GROUPED = [
    prodemog.read(f"sample:synthetic-{name}", kind)
    for name, kind in (
        ("population", Population),
        ("fertility", Fertility),
        ("mortality", LifeTable),
    )
]


def project(*more, population=PEOPLE, fertility=RATES, mortality=TABLES, **options):
    options = {"step": 1, "ahead": 5} | options
    return prodemog.project("population", population, fertility, mortality, *more, **options)


def migrants(*totals, years=None):
    """Each total divided among two sexes and the ages 20 to 29."""
    labels = {"sex": SEXES * len(totals)} | ({"year": np.repeat(years, 2)} if years else {})
    return Migration(ages=[20, 25], values=np.repeat(totals, 4).reshape(-1, 2) / 4, labels=labels)


@pytest.mark.parametrize("timing", ["end", "even"])
def test_one_year_by_hand(timing):
    ages, female = np.arange(8), {"sex": ["female"]}
    people, mx = 100.0 + 10 * ages, 0.05 + 0.02 * ages
    moves = np.array([4.0, -2, 0, 0, 6, 10, -8, 2])
    result = project(
        Migration(ages=ages, values=moves, labels=female),
        population=Population(ages=ages, values=people, labels=female),
        fertility=Fertility(ages=[5, 6], values=[0.2, 0.4]),
        mortality=LifeTable.from_mx(ages, mx, labels=female),
        ahead=1, migration_timing=timing, a0="andreev-kingkade",
    )  # fmt: skip
    ax = np.r_[0.04667 + 3.88089 * 0.05, [0.5] * 7]
    qx = mx / (1 + (1 - ax) * mx)
    lx = np.r_[1, (1 - qx[:-1]).cumprod()]
    lived = np.r_[(lx * qx / mx)[:-1], lx[-1] / mx[-1]]
    half = moves / 2 * (timing == "even")
    start = people + half
    top = start[6:].sum() * lived[7] / lived[6:].sum()
    end = np.r_[0, start[:6] * lived[1:7] / lived[:6], top] + half
    girls = (0.2 * (start + end)[5] + 0.4 * (start + end)[6]) / 2 / 2.05
    end[0] += girls * lived[0]
    assert result.data["final"].values[0] == pytest.approx(end + moves - 2 * half, rel=1e-12)


@settings(max_examples=8)
@given(
    net=st.floats(-4e4, 1e4), step=st.sampled_from([1, 5]), timing=st.sampled_from(["end", "even"])
)
def test_the_components_balance_even_where_emigrants_run_out(net, step, timing):
    net = net if step == 1 else abs(net)
    result = project(net_migration=net, step=step, migration_timing=timing, ahead=10)
    totals, events = result.summary["total"], result["periods"]
    change = events["births"] - events["deaths"] + events["migrants"]
    assert totals[:-1] + change == pytest.approx(totals[1:], rel=1e-12)
    stranded = np.array([row.get("unable_to_leave", 0) for row in events])
    assert events["migrants"] - stranded == pytest.approx(step * net, abs=1e-6)
    assert any("could not leave" in each for each in result.warnings) == np.any(stranded)


def test_the_median_age_and_the_mid_year_population():
    result = project(mid_year=True)
    cumulated = np.r_[0, PEOPLE.values.sum(axis=0).cumsum()]
    median = np.interp(cumulated[-1] / 2, cumulated, np.arange(102))
    assert result.summary["median_age"][0] == pytest.approx(median)
    januaries = result.data["population"].values
    assert result.data["mid_year"].values == pytest.approx((januaries[:-2] + januaries[2:]) / 2)


def test_grouped_inputs_are_split_and_give_nearly_the_five_year_totals():
    options = {"ahead": 50, "constant": "mortality,fertility"}
    single, five = (prodemog.project("population", *GROUPED, step=n, **options) for n in (1, 5))
    # Five-year steps add up to r²/8 a year to a growth rate r, here 2.6%.
    within = 50 * 0.026**2 / 8
    assert single.summary["total"][::5] == pytest.approx(five.summary["total"], rel=within)
    assert single["periods"]["tfr"][0] == pytest.approx(five["periods"]["tfr"][0])
    for method in ("monotone", "PROGR", "LTAN"):
        assert any(method in note for note in single.notes)


def test_rates_between_the_years_given_are_interpolated_and_then_held():
    dated = {"year": [2025, 2025, 2027, 2027], "sex": SEXES * 2}
    result = project(
        fertility=Fertility(
            ages=RATES.ages, values=RATES.values * [[1], [2]], labels={"year": [2025, 2029]}
        ),
        mortality=LifeTable.from_mx(AGES, [MX, MX, MX / 4, MX / 4], labels=dated),
        ahead=6,
    )
    assert result["periods"]["tfr"] / RATES.tfr == pytest.approx([1, 1.25, 1.5, 1.75, 2, 2])
    used = result.data["life_table"].select(sex="female").mx[:, 50]
    assert used / MX[50] == pytest.approx([1, 0.5, 0.25, 0.25, 0.25, 0.25])
    assert "The life tables of 2027 hold from then on." in result.notes


def test_a_periods_rates_stand_at_its_middle_and_stale_ones_get_a_warning():
    def tfr(*periods):
        rates = attrs.evolve(RATES, values=RATES.values * [[1], [2]], labels={"period": periods})
        result = project(fertility=rates)
        return result["periods"]["tfr"] / RATES.tfr, result.warnings

    assert tfr("2020-2025", "2025-2030")[0] == pytest.approx([1.6, 1.8, 2, 2, 2])
    assert "of 1999 are used for 2025" in tfr("1990-1994", "1995-1999")[1][0]


def test_births_and_deaths_are_divided_by_the_population_and_no_age_is_immortal():
    result = prodemog.project("population", *REGION, step=1, ahead=1)
    samples = prodemog.installed(prodemog.Sample)
    births, deaths = (
        np.loadtxt(
            samples[name.removeprefix("sample:")].path, skiprows=1, delimiter=",", usecols=at
        ).T
        for name, at in ((REGION[1], 2), (REGION[2], (2, 3)))
    )
    assert result["periods"]["tfr"][0] == pytest.approx((births / PEOPLE.values[0, 15:50]).sum())
    mx = result.data["life_table"].mx
    assert (deaths == 0).any()
    assert (mx > 0).all()
    assert (mx * PEOPLE.values).sum() == pytest.approx(deaths.sum(), rel=0.002)
    assert any("PCLM" in note for note in result.notes)


def counts(tmp_path, name, header, rows):
    (tmp_path / name).write_text(header + "\n" + "".join(f"{row}\n" for row in rows))
    return tmp_path / name


def test_counts_with_their_own_exposure_are_not_divided_by_the_population(tmp_path):
    rows = [f"{s},{age},{1e7 * m},10000000" for s in SEXES for age, m in enumerate(MX)]
    deaths = counts(tmp_path, "d.csv", "sex,age,deaths,exposure", rows)
    rows = [
        f"{age:g},{1e6 * f},1000000" for age, f in zip(RATES.ages, RATES.values[0], strict=True)
    ]
    periods = project(
        fertility=counts(tmp_path, "b.csv", "age,births,exposure", rows), mortality=deaths
    )["periods"]
    assert periods["tfr"] == pytest.approx(RATES.tfr[0])
    assert periods["e0_female"] == pytest.approx(TABLES.e0[0])


def arrivals(**options):
    """The migrants of one year by sex and age, as they come at its end."""
    moved, closed = (project(ahead=1, **each).data["final"].values for each in (options, {}))
    return moved - closed


def test_a_total_is_spread_by_rogers_and_castros_curve():
    x = AGES + 0.5
    curve = 0.02 * np.exp(-0.1 * x) + 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    assert arrivals(net_migration=2000) == pytest.approx(
        1000 * np.tile(curve / curve.sum(), (2, 1))
    )
    assert any("2,000 net migrants a year" in note for note in project(net_migration=2000).notes)


def test_a_pattern_is_scaled_unless_it_has_both_signs():
    assert arrivals(net_migration=50, migration_pattern=migrants(-8))[:, 20:30] == pytest.approx(
        2.5
    )
    both = Migration(ages=[20, 21], values=[[30, -29]] * 2, labels={"sex": SEXES})
    rest = arrivals(net_migration=102, migration_pattern=both) - arrivals(net_migration=100)
    assert rest[:, 19:23] == pytest.approx(np.array([[0, 30, -29, 0]] * 2), abs=1e-9)


def test_the_uns_profiles_serve_as_a_pattern(real_data):
    path = real_data.parent / "population" / "data" / "migration_families.csv"
    shares = prodemog.read(path, "migration-shares").select(family="family", direction="in")
    found = arrivals(net_migration=1000, migration_pattern=shares)
    assert found == pytest.approx(1000 * shares.values, rel=1e-5, abs=1e-6)


def test_totals_by_year_are_interpolated_and_summed_by_period(tmp_path):
    totals = counts(tmp_path, "net.csv", "year,net_migration", ["2026,100", "2028,-300"])
    yearly = [100, 100, -100, -300, -300]
    assert project(net_migration=totals)["periods"]["migrants"] == pytest.approx(yearly)
    assert project(net_migration=totals, step=5)["periods"]["migrants"] == pytest.approx([-500])


@pytest.mark.parametrize(
    ("given_migrants", "options", "expected", "words"),
    [
        (migrants(100), {}, [100] * 5, "totals over one year"),
        (migrants(100), {"step": 5}, [100], "5 years, and hold in every period: 20 net migrants a"),
        (migrants(100), {"step": 5, "migration_unit": "year"}, [500], "100 net migrants a year"),
        (migrants(100), {"migration_unit": "five-years"}, [20] * 5, "over 5 years"),
        (migrants(1, 2, 3, 4, 5, years=range(2025, 2030)), {"step": 5}, [15], "over one year"),
        (migrants(50, 100, years=[2022, 2027]), {}, [10, 10, 20, 20, 20], "over 5 years"),
        (migrants(50, years=["2025-2030"]), {}, [10] * 5, "over 5 years"),
    ],
)
def test_the_migrants_unit_is_found_and_stated(given_migrants, options, expected, words):
    result = project(given_migrants, **options)
    assert result["periods"]["migrants"] == pytest.approx(expected)
    assert any(words in note for note in result.notes)


def test_students_who_leave_need_the_timing_that_the_error_advises():
    ages = np.arange(0, 90, 5)
    town = Population(ages=ages, values=[1000 + 5000 * (ages == 20)] * 2, labels={"sex": SEXES})
    moves = Migration(ages=[20, 25], values=[[5000, -5000]] * 2, labels={"sex": SEXES})
    with pytest.raises(ProdemogError, match="give --migration-timing end"):
        project(moves, population=town, step=5)
    final = project(moves, population=town, step=5, migration_timing="end").data["final"]
    lived = TABLES.Lx[0]
    assert final.values[0, 5] == pytest.approx(
        6000 * lived[25:30].sum() / lived[20:25].sum() - 5000
    )


def test_of_fertility_by_sex_the_womens_is_taken():
    by_sex = Fertility(
        ages=RATES.ages, values=RATES.values * [[0], [1]], labels={"sex": SEXES[::-1]}
    )
    for step in (1, 5):
        result = project(fertility=by_sex, step=step)
        assert result["periods"]["tfr"] == pytest.approx(RATES.tfr[0])


def test_a_period_takes_the_mean_of_its_yearly_rates():
    scale, years = np.linspace(1, 2, 5)[:, None], {"year": range(2025, 2030)}
    rates = Fertility(ages=RATES.ages, values=RATES.values * scale, labels=years)
    labels = {"year": np.repeat(range(2025, 2030), 2), "sex": SEXES * 5}
    tables = LifeTable.from_mx(AGES, MX * scale.repeat(2, axis=0), labels=labels)
    periods = project(fertility=rates, mortality=tables, step=5)["periods"]
    assert periods["tfr"] == pytest.approx(1.5 * RATES.tfr)
    middle = LifeTable.from_mx(AGES, 1.5 * MX, labels={"sex": ["female"]})
    assert periods["e0_female"] == pytest.approx(middle.e0)
    first = project(fertility=rates, step=5, yearly_rates="first")
    assert first["periods"]["tfr"] == pytest.approx(RATES.tfr)
    assert "dropped" in first.warnings[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"step": 5, "ahead": 12}, "add --step 1"),
        ({"periods": 3}, "Give one of them"),
        ({"step": 5, "mid_year": True}, "--mid-year is for single years"),
        ({"migration_pattern": migrants(1)}, "Give it with --net-migration"),
        ({"migration": migrants(1), "net_migration": 5}, "give it as --migration-pattern"),
        ({"mortality": TABLES.take([0])}, "project females alone with --sex female"),
    ],
)
def test_what_does_not_go_together(options, words):
    with pytest.raises(ProdemogError, match=words):
        project(**options)


def test_a_population_that_is_partly_undated_is_described_plainly():
    labels = {"year": np.array([2020, 2020, None, None]), "sex": SEXES * 2}
    mixed = Population(ages=AGES, values=[*PEOPLE.values] * 2, labels=labels)
    with pytest.raises(ProdemogError, match="2 populations, for 2020 and without a year"):
        project(population=mixed)


def test_a_life_tables_own_sx_is_not_taken_for_the_uns_ratios(tmp_path):
    rows = [f"{sex},{age},{rate},0.5" for sex in SEXES for age, rate in enumerate(MX)]
    result = project(mortality=counts(tmp_path, "t.csv", "sex,age,mx,Sx", rows))
    assert result["periods"]["e0_female"] == pytest.approx(TABLES.e0[0])


def test_advice_is_in_years_where_the_length_was():
    with pytest.raises(ProdemogError, match="give --ahead 75"):
        prodemog.project("population", *GROUPED, ahead=100)


def test_a_fitted_rogers_castro_curve_serves_as_a_pattern(tmp_path):
    fitted = prodemog.fit("rogers-castro", "sample:synthetic-migrants", sex="male", terms=7)
    prodemog.save(fitted, tmp_path / "pattern.csv")
    curve = fitted.data["pattern"].values[0]
    found = arrivals(net_migration=1000, migration_pattern=tmp_path / "pattern.csv")
    assert found.sum(axis=1) == pytest.approx([500, 500])
    assert found[0, :60] == pytest.approx(500 * curve[:60] / curve.sum())
