import importlib.util
import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError
from prodemog_smoothing import _standards

pytestmark = pytest.mark.usefixtures("with_flags")

_spec = importlib.util.spec_from_file_location(
    "town", Path(__file__).with_name("make_town_sample.py")
)
town = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(town)

AGES, ABRIDGED = town.AGES, np.array([0, 1, *range(5, 86, 5)])
MALE = town.true_rates("male")
STANDARD = LifeTable.from_mx(AGES, MALE)


def samples(truth, size, starts, sexes, seed=1):
    """Poisson deaths among `size` people of each stationary population."""
    people = size * truth.Lx / truth.Tx[:, :1]
    deaths = np.random.default_rng(seed).poisson(people * truth.mx)
    labels = {"sample": np.arange(len(truth)), "sex": sexes}
    return LifeTable.from_deaths(
        starts, *np.add.reduceat([deaths, people], starts, 2), labels=labels
    )


def test_the_sample_is_what_its_script_prints():
    assert prodemog.installed(prodemog.Sample)["synthetic-town"].path.read_text() == town.text()


@pytest.mark.parametrize("name", ["topals_single", "topals_abridged"])
def test_known_answers(real_data, name):
    file = real_data.parent / "mortality" / "known_answers" / "smoothing.json"
    case = next(each for each in json.loads(file.read_text())["cases"] if each["id"] == name)
    given, expected = case["input"], case["expected"]
    result = prodemog.fit(
        "topals",
        {column: given[column] for column in ("age", "deaths", "exposure")},
        base_file=LifeTable.from_mx(range(100), np.exp(given["standard_log_mx"])),
        last_age=given["last_group_ends_at"] - 1,
    )
    assert result["offsets"]["alpha"] == pytest.approx(expected["alpha"], abs=1e-6)
    assert result["offsets"]["standard_error"] == pytest.approx(expected["se_alpha"], abs=1e-6)
    assert np.log(result["life_table"]["mx"]) == pytest.approx(expected["log_mx"], abs=1e-6)


def test_the_fit_is_the_optimum_that_scipy_finds():
    seen = samples(STANDARD, 5000, AGES, ["male"])

    def cost(alpha):
        rates = MALE * np.exp(np.interp(AGES, [0, 1, 10, 20, 40, 70, 110], alpha))
        return (seen.exposures * rates - seen.deaths * np.log(rates)).sum() + sum(
            np.diff(alpha) ** 2
        )

    best = minimize(cost, np.zeros(7), jac="3-point", tol=1e-7)
    found = prodemog.fit("topals", seen, base_file=STANDARD)
    assert found["offsets"]["alpha"] == pytest.approx(best.x, abs=1e-5)
    expected = seen.exposures[0] * found["rates"]["mx"]
    assert found["deaths"]["expected"] == pytest.approx(expected[:-1])


def test_an_open_group_does_not_bend_a_multiple_of_the_standard():
    truth = LifeTable.from_mx(AGES, 1.3 * MALE)
    counts = np.add.reduceat([truth.dx, truth.Lx], ABRIDGED, axis=2)
    found = prodemog.fit("topals", LifeTable.from_deaths(ABRIDGED, *counts), base_file=STANDARD)
    assert found.summary["e0"] == pytest.approx(truth.e0, abs=0.1)
    assert found["rates"]["mx"] == pytest.approx(truth.mx[0], rel=0.06)


@pytest.mark.parametrize("starts", [AGES[:96], ABRIDGED])
def test_small_samples_get_an_unbiased_e0_with_honest_limits(starts):
    truth = LifeTable.from_mx(AGES, np.tile(MALE, (200, 1)))
    summary = prodemog.fit("topals", samples(truth, 20_000, starts, ["male"] * 200)).summary
    assert summary["converged"].all()
    assert abs((summary["e0"] - truth.e0).mean()) < 0.2
    assert 0.9 < ((summary["e0_lower"] < truth.e0) & (truth.e0 < summary["e0_upper"])).mean() < 0.99


def test_each_sex_takes_its_own_standard_from_an_abridged_file():
    options = {"base_file": "sample:synthetic-mortality", "base": 2070}
    result = prodemog.fit("topals", "sample:synthetic-town", **options)
    assert result.summary["standard"].tolist() == ["2070 female", "2070 male"]
    options["base"] = "year=2070,sex=male"
    assert "other sex" in prodemog.fit("topals", "sample:synthetic-town", **options).warnings[0]


def test_the_saved_table_is_a_life_table(cli, tmp_path):
    assert not cli("fit topals sample:synthetic-town -o", tmp_path / "town.csv").status
    assert prodemog.fit("life-table", tmp_path / "town.csv").summary["e0"] == pytest.approx(
        prodemog.fit("topals", "sample:synthetic-town").summary["e0"]
    )


def test_the_population_may_come_in_a_file_of_its_own(tmp_path):
    rows = [line.split(",") for line in town.text().splitlines()[1:]]
    files = [tmp_path / "deaths.csv", tmp_path / "population.csv"]
    for place, file in enumerate(files, 2):
        lines = (f"{row[0]},{row[1]},{row[place]}\n" for row in rows)
        file.write_text(f"sex,age,{file.stem}\n" + "".join(lines))
    together = prodemog.fit("topals", "sample:synthetic-town").summary
    assert prodemog.fit("topals", *files).summary.rows() == together.rows()


def test_doubtful_series_say_so_and_empty_ones_are_set_aside():
    people = np.tile(1000 * STANDARD.Lx / STANDARD.Tx[:, :1], (4, 1)) * [[1], [1], [1e4], [20]]
    deaths = np.zeros_like(people)
    deaths[1, 80], deaths[2] = 2, people[2] * MALE * np.exp(np.sin(AGES / 3))
    deaths[3], people[3, 105] = np.ceil(people[3] * MALE - 0.2) + (AGES == 105), 0
    result = prodemog.fit("topals", LifeTable.from_deaths(AGES, deaths, people), base_file=STANDARD)
    said = [row["problem"] or row["remark"] for row in result.summary]
    for words, text in zip(("no deaths", "a guess", "shape", "left out"), said, strict=True):
        assert words in text
    assert len(result.data["life_table"]) == 3


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("sample:synthetic-mortality", {}, "needs deaths and exposures"),
        ({"age": [0, 1, 5], "deaths": [1, 0, 2]}, {}, "as a second file"),
        ("sample:synthetic-town", {"base": 2000}, "Add --base-file"),
        ("sample:synthetic-town", {"last_age": 80}, "starts at 95"),
        ("sample:synthetic-town", {"base_file": "sample:synthetic-town"}, "has no deaths at age"),
        ("sample:synthetic-town", {"base_file": LifeTable.from_mx(AGES[:60], MALE[:60])}, "reach"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("topals", source, **options)


@pytest.mark.slow
@pytest.mark.parametrize("size", [2000, 20_000, 200_000])
@pytest.mark.parametrize("standard", ["model", "italy"])
def test_the_measured_accuracy(real_data, size, standard):
    """Prints the table of the manual."""
    france = prodemog.read(real_data / "lifetables" / "hmd_france_1x1.csv").select(year="1970-2020")
    truth = france.take(np.tile(np.arange(len(france)), 400 // len(france)))
    own = {"italy": {"base_file": real_data / "lifetables" / "istat_italy_2014_1x1.csv"}}
    seen = samples(truth, size, AGES[:101], truth.label("sex"))
    result = prodemog.fit("topals", seen, **own.get(standard, {}))
    summary, fitted = result.summary, result.data["life_table"]
    rmse = np.sqrt((np.log(fitted.mx[:, :100] / truth.mx[:, :100]) ** 2).mean(axis=1)).mean()
    covered = ((summary["e0_lower"] < truth.e0) & (truth.e0 < summary["e0_upper"])).mean()
    bias = (summary["e0"] - truth.e0).mean()
    print(
        len(truth),
        standard,
        size,
        f"{rmse:.2f} {bias:.2f} {covered:.0%}",
    )
    assert rmse < 0.5
    assert covered > 0.9


def test_the_model_standards_fall_through_childhood_and_keep_their_groups():
    for sex in ("female", "male"):
        rates = _standards._ladder(sex)
        assert (np.diff(rates[:, :7]) < 0).all()
        tables = prodemog.project("log-quadratic", sex=sex, q0_5=_standards._LEVELS.tolist())
        given = tables.data["life_table"]
        assert LifeTable.from_mx(range(111), rates).lx_at([5, 15, 30]) == pytest.approx(
            given.lx_at([5, 15, 30]), rel=2e-3
        )


def test_a_national_standard_with_an_age_without_deaths_is_smoothed():
    holed = LifeTable.from_mx(AGES, MALE * (AGES != 8))
    found, whole = (
        prodemog.fit("topals", "sample:synthetic-town", sex="male", base_file=each)
        for each in (holed, STANDARD)
    )
    assert "split again" in found.warnings[0]
    assert found.summary["e0"] == pytest.approx(whole.summary["e0"], abs=0.05)


def test_a_last_group_that_may_be_closed_is_warned_of_and_the_remedies_work():
    starts = np.arange(0, 80, 5)
    people = STANDARD.Lx[0, :80]
    deaths, people = (np.add.reduceat(each, starts) / 100 for each in (people * MALE[:80], people))
    table = {"age": [f"{age}-{age + 4}" for age in starts], "deaths": deaths, "exposure": people}
    assert "taken as open, 75+" in prodemog.fit("topals", table, base_file=STANDARD).warnings[0]
    for given, options in ((table | {"open_ended": [0] * 16}, {}), (table, {"last_age": 79})):
        result = prodemog.fit("topals", given, base_file=STANDARD, **options)
        assert result.summary["e0"] == pytest.approx(STANDARD.e0, abs=0.2) and not result.warnings
    with pytest.raises(ProdemogError, match="more deaths than person-years"):
        prodemog.fit("topals", table | {"exposure": people / 1000})


def test_a_doubt_does_not_hide_the_deaths_that_are_left_out():
    deaths, exposures = np.zeros(len(ABRIDGED)), np.full(len(ABRIDGED), 20.0)
    deaths[-3:], exposures[-1] = 2, 0
    result = prodemog.fit("topals", {"age": ABRIDGED, "deaths": deaths, "exposure": exposures})
    assert "nobody exposed are left out: 2; there are under 10" in result.summary["remark"][0]


def test_a_series_fares_alike_in_any_batch_and_long_work_shows_progress():
    sexes = ["male", "female"] * 75
    many, shares = samples(STANDARD.take([0] * 150), 20_000, ABRIDGED, sexes), []
    with prodemog.watching(lambda activity, share: shares.append((activity, share))):
        together = prodemog.fit("topals", many).summary
    alone = prodemog.fit("topals", many.take([149])).summary
    assert ("Fitting TOPALS", 0.5) in shares
    for name in ("e0", "e0_lower", "deviance"):
        assert together[name][149] == pytest.approx(alone[name][0], rel=1e-9)


def test_the_confidence_goes_as_high_as_in_other_methods():
    usual, wide = (
        prodemog.fit("topals", "sample:synthetic-town", confidence=level).summary
        for level in (95, 99.99)
    )
    widening = (wide["e0_upper"] - wide["e0"]) / (usual["e0_upper"] - usual["e0"])
    assert widening == pytest.approx(3.8906 / 1.96, rel=1e-4)
