import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline
from scipy.optimize import minimize

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, ProdemogError
from prodemog_smoothing import smooth_rates, split_counts

pytestmark = pytest.mark.usefixtures("with_flags")

ABRIDGED = np.array([0, 1, *range(5, 86, 5)])
METHODS = ("monotone", "sprague", "beers", "beers-modified", "grabill", "pclm")


def graduate(counts, ages=None, open_ended=True, **options):
    ages = 5 * np.arange(np.shape(counts)[-1]) if ages is None else ages
    people = Population(ages=ages, values=counts, open_ended=open_ended)
    return prodemog.fit("graduation", people, **options)


def case(real_data, folder, name):
    file = "graduation.json" if folder == "data" else "smoothing.json"
    cases = json.loads((real_data.parent / folder / "known_answers" / file).read_text())["cases"]
    return next(each for each in cases if each["id"] == name)


@pytest.mark.parametrize(
    ("folder", "name", "method"),
    [
        ("data", "sprague_pop5_1950", "sprague"),
        ("data", "sprague_goes_negative", "sprague"),
        ("data", "beers_ordinary_census_bureau", "beers"),
        ("data", "beers_ordinary_pop5_1950", "beers"),
        ("data", "beers_modified_pop5_1950", "beers-modified"),
        ("population", "grabill_pop5_1950", "grabill"),
        ("population", "monotone_pop5_1950", "monotone"),
        ("population", "monotone_india", "monotone"),
    ],
)
def test_known_splits(real_data, folder, name, method):
    known = case(real_data, folder, name)
    counts = graduate(known["input"]["groups"], method=method)["ages"]["count"]
    assert counts[known["input"].get("ages", slice(None))] == pytest.approx(
        known["expected"]["single"], rel=0, abs=known["abs_tol"]["single"]
    )


def test_known_multipliers(real_data):
    tables = case(real_data, "population", "multipliers")["expected"]
    sprague = case(real_data, "data", "sprague_multipliers")["expected"]["matrix"]
    for method, matrix in {
        "sprague": sprague,
        "beers": tables["beers_ordinary"],
        "beers-modified": tables["beers_modified"],
    }.items():
        found = split_counts(range(0, 25, 5), np.eye(5), method, open_ended=False)[1]
        np.testing.assert_allclose(found.T, matrix, atol=1e-9)


def test_known_pclm(real_data):
    known = case(real_data, "mortality", "pclm")
    given, expected = known["input"], known["expected"]
    result = graduate(given["count"], given["age"], method="pclm", last_age=110, smoothing=100)
    assert result["ages"]["count"] == pytest.approx(expected["count"], rel=0.002)
    assert result.summary["effective_dimension"][0] == pytest.approx(
        expected["effective_dimension"], abs=0.01
    )
    assert "--infants apart" in result.warnings[0]
    known = case(real_data, "population", "pclm_deaths")
    counts, ages = [*known["input"]["counts"], 1], [*known["input"]["x"], 111]
    result = graduate(counts, ages, method="pclm", smoothing=10)
    assert result["ages"]["count"][:-1] == pytest.approx(known["expected"]["single"], abs=0.1)


@pytest.mark.parametrize("method", METHODS[:4])
def test_a_parabola_comes_back(method):
    ages = np.arange(60)
    truth = 5000 - 20 * ages - 0.5 * ages**2
    found = graduate(truth.reshape(-1, 5).sum(axis=1), open_ended=False, method=method)
    assert found["ages"]["count"] == pytest.approx(truth, rel=1e-3 if "beers" in method else 1e-9)


@given(st.lists(st.tuples(st.integers(1, 10), st.just(0) | st.floats(1e-6, 1e9)), min_size=2))
def test_the_spline_keeps_any_groups_and_is_never_negative(groups):
    widths, counts = np.array(groups).T
    starts = (widths.cumsum() - widths).astype(int)
    ages, single = split_counts(starts, counts)
    assert ages.tolist() == list(range(starts[-1] + 1))
    assert (single >= 0).all()
    assert np.add.reduceat(single[0], starts) == pytest.approx(counts, rel=1e-9)


def test_pclm_is_the_optimum_that_scipy_finds():
    counts = np.array([30.0, 0, 45, 80, 60, 12])
    step = 1.02 * 29 / 15
    basis = BSpline.design_matrix(np.arange(30), -0.29 + step * np.arange(-3, 19), 3).toarray()

    def cost(theta):
        means = np.exp(basis @ theta).reshape(6, 5).sum(axis=1)
        return 2 * (means - counts * np.log(means)).sum() + 3 * (np.diff(theta, 2) ** 2).sum()

    best = minimize(cost, np.full(18, 2.0), jac="3-point", tol=1e-7)
    found = graduate(counts, open_ended=False, method="pclm", smoothing=3)
    assert found["ages"]["count"] == pytest.approx(np.exp(basis @ best.x), rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_series_of_different_lengths_are_split_as_they_are_alone(method):
    values = 1000 * np.exp(-np.arange(12) / [[9], [7], [8]])
    values[1, 9:], values[2, 3] = np.nan, np.nan
    result = graduate(values, method=method)
    assert result.summary["problem"].tolist() == [None, None, "the count at age 15 is missing"]
    alone = graduate(values[1, :9], method=method)["ages"]["count"]
    assert result.data["ages"].values[1, : len(alone)] == pytest.approx(alone)
    assert result.summary["total"][:2] == pytest.approx(np.nansum(values[:2], axis=1))


def test_negative_counts_are_kept_with_a_warning_and_not_passed_on():
    result = graduate([900, 800, 700, 600, 5, 4, 1], method="sprague")
    assert result["ages"]["count"].min() < 0
    assert "is negative. --method monotone" in result.warnings[0]
    assert not result.data


def test_single_years_are_gathered_first_and_leftover_ages_pass_through():
    heaped = np.where(np.arange(33) % 5 == 0, 300.0, 50.0)
    result = graduate(heaped, np.arange(33))
    assert result["ages"]["count"] == pytest.approx([100] * 30 + [300, 50, 50])


def test_gompertz_rates_come_back_from_groups():
    ages = np.arange(111)
    rates = np.where(ages == 0, 0.02, 5e-5 * np.exp(0.09 * ages))
    people = 1e5 * np.exp(rates / 2 - rates.cumsum())
    deaths, exposures = np.add.reduceat([people * rates, people], ABRIDGED, axis=1)
    tables = LifeTable.from_deaths(ABRIDGED, deaths, exposures)
    found = prodemog.fit("graduation", tables, method="pclm").data["life_table"]
    assert found.mx[0, :100] == pytest.approx(rates[:100], rel=0.01)
    kept = prodemog.fit("graduation", tables).data["life_table"]
    assert kept.mx[0, [0, 85]] == pytest.approx((deaths / exposures)[[0, -1]])
    assert kept.e0 == pytest.approx(LifeTable.from_mx(ages, rates).e0, abs=0.05)


def test_ages_without_deaths_or_people_get_a_rate():
    town = prodemog.read("sample:synthetic-town", LifeTable)
    deaths, people = town.deaths.copy(), town.exposures.copy()
    deaths[:, [0, 90, -1]], people[:, [90, -1]] = 0, 0
    ages, rates = smooth_rates(town.ages, deaths, people)
    assert ages.tolist() == town.ages.tolist()
    assert ((rates > 0) & (rates < 1)).all()
    assert (rates * people)[:, 1:].sum(axis=1) == pytest.approx(deaths.sum(axis=1))


def test_a_handful_of_deaths_gives_no_spikes():
    deaths = np.isin(np.arange(91), [61, 80, 81, 88]) * 1.0
    rates = smooth_rates(range(91), deaths, np.r_[np.full(89, 4), 0, 0])[1][0]
    assert (np.diff(rates[1:]) > 0).all()
    assert rates[-1] < 1


def test_saved_tables_serve_other_methods(cli, tmp_path):
    births, women, saved = (tmp_path / name for name in ("b.csv", "w.csv", "out.csv"))
    counts = [30, 200, 450, 500, 260, 50, 4]
    births.write_text("age,births\n" + "".join(f"{15 + 5 * k},{n}\n" for k, n in enumerate(counts)))
    women.write_text("age,female,male\n" + "".join(f"{age},1000,7\n" for age in range(91)))
    assert not cli("fit graduation", births, "--exposures", women, "-o", saved).status
    assert prodemog.read(saved, Fertility).tfr == pytest.approx(sum(counts) / 1000)
    assert not cli("fit graduation sample:synthetic-town --method pclm -o", saved).status
    direct = prodemog.fit("graduation", "sample:synthetic-town", method="pclm")
    assert prodemog.fit("life-table", saved).summary["e0"] == pytest.approx(
        direct.data["life_table"].e0
    )
    assert any("fit topals" in warning for warning in direct.warnings)
    assert not cli("fit graduation sample:synthetic-population -o", saved).status
    assert prodemog.assess("censa", saved).summary["whipple"] == pytest.approx(100, abs=1)


def test_a_column_of_exposures_beside_any_count_gives_rates():
    table = {"age": [0, 5, 10, 15], "count": [5, 10, 15, 20], "exposure": [500] * 4}
    rates = prodemog.fit("graduation", table)["ages"]["event_rate"]
    assert rates == pytest.approx((np.arange(20) + 3) / 500)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("sample:italy-females", {}, "fit ltan"),
        ("sample:italy-five-year", {}, "fit progr"),
        ("sample:synthetic-population", {"smoothing": 5}, "belongs to --method pclm"),
        ("sample:synthetic-town", {"method": "pclm", "last_age": 90}, "starts at 95"),
        (Population(ages=range(0, 90, 10), values=[9] * 9), {"method": "beers"}, "five years"),
        (Population(ages=range(9), values=[9] * 9), {"method": "beers"}, "five closed groups"),
        (Population(ages=[0, 15], values=[9, 9]), {"method": "pclm"}, "three age groups"),
        (
            "sample:synthetic-town",
            {"exposures": Population(ages=range(0, 100, 5), values=[9] * 20)},
            "starts or ends at 1",
        ),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("graduation", source, **options)


@pytest.mark.slow
def test_the_measured_accuracy(real_data):
    """Prints the table of the manual: the share of the count that is put at a wrong age."""
    france = prodemog.read(real_data / "lifetables" / "hmd_france_1x1.csv")
    censuses = prodemog.read(real_data / "census" / "single_year_ages.csv")
    russia = censuses.take(["russia" in name for name in censuses.labels["dataset"]])
    sets = {"people": (russia.values, np.arange(0, 86, 5)), "deaths": (france.dx, ABRIDGED)}
    found = {}
    for name, (truth, starts) in sets.items():
        groups = np.add.reduceat(np.nan_to_num(truth), starts, axis=1)
        for method in METHODS:
            apart = {"infants": "apart"} if method in ("monotone", "pclm") else {}
            split = graduate(groups, starts, method=method, **apart)["ages"]["count"]
            misses = np.abs(split.reshape(len(truth), -1)[:, :85] - truth[:, :85]).sum(axis=1)
            found[name, method] = (50 * misses / truth[:, :85].sum(axis=1)).mean().round(2)
    print(len(russia), len(france), found)
    assert found["people", "monotone"] < 2
    assert max(found["deaths", "monotone"], found["deaths", "pclm"]) < 1.5


def test_the_population_may_be_a_second_file_in_either_order(cli, tmp_path):
    files = {name: tmp_path / f"{name}.csv" for name in ("deaths", "population")}
    for file, values in zip(files.values(), (ABRIDGED**2 + 9, 9e4 - 900 * ABRIDGED), strict=True):
        rows = (f"{age},{value:g}\n" for age, value in zip(ABRIDGED, values, strict=True))
        file.write_text(f"age,{file.stem}\n" + "".join(rows))
    deaths, people = files.values()
    flagged = cli("fit graduation --format csv", deaths, "--exposures", people).out
    assert "mx" in flagged
    for pair in ((deaths, people), (people, deaths)):
        assert cli("fit graduation --format csv", *pair).out == flagged
    assert "Leave one out" in cli("fit graduation", deaths, people, "--exposures", people).err
    assert "Give a file" in cli("fit graduation").err


def test_a_population_at_risk_is_not_searched_anew_for_each_area(monkeypatch):
    labels, searches, lengths = {"area": np.arange(300)}, [], Population.lengths.fget
    people = Population(ages=range(86), values=np.full((300, 86), 100), labels=labels)
    cases = Population(ages=range(0, 86, 5), values=np.full((300, 18), 5), labels=labels)
    monkeypatch.setattr(Population, "lengths", property(lambda p: searches.append(1) or lengths(p)))
    rates = prodemog.fit("graduation", cases, exposures=people)["ages"]["event_rate"]
    assert rates.reshape(300, -1)[:, :85] == pytest.approx(0.01)
    assert len(searches) < 30
