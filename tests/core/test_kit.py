"""What plugins build on: failed series, roots, the old-age tail, meanings and their own offers."""

import json
from types import SimpleNamespace

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

import prodemog
from prodemog.testing import MethodContract
from prodemog_core._run import registry as loading


def test_a_failed_series_keeps_its_row_and_its_first_reason():
    problems = prodemog.Problems(prodemog.Table({"place": list("abc")}, ["place"]))
    problems.add(np.array([False, True, False]), "first")
    problems.add(np.array([False, True, True]), lambda row: f"row {row}")
    summary = problems.summary(
        ["seen"], seen=np.ones(3), found=np.ones(3), converged=np.full(3, True), remark=["x"] * 3
    )
    assert [tuple(row.values()) for row in summary] == [
        ("a", 1, 1, True, "x", None),
        ("b", 1, None, False, None, "first"),
        ("c", 1, None, False, None, "row 2"),
    ]
    assert np.isnan(problems.spread(np.ones((1, 4)))).sum(axis=1).tolist() == [0, 4, 4]
    problems.need_one()
    problems.add(True, "last")
    with pytest.raises(prodemog.ProdemogError, match=r"No series could be computed\. a: last"):
        problems.need_one()


@given(st.lists(st.floats(0.01, 50), min_size=1, max_size=5), st.sampled_from([0.3, 1, 9]))
def test_roots_agree_with_scipy(targets, power):
    def excess(x, target):
        return x**power + np.log1p(x) - target

    found = prodemog.find_root(lambda x: excess(x, np.array(targets)), 0, 1e6)
    expected = [brentq(excess, 0, 1e6, (each,), xtol=1e-13, maxiter=500) for each in targets]
    np.testing.assert_allclose(found, expected, atol=1e-8, rtol=1e-10)


def test_a_root_out_of_reach_is_missing_or_the_nearer_end():
    def excess(x):
        return x - np.array([-1, 0, 0.5, 2, np.nan])

    np.testing.assert_allclose(prodemog.find_root(excess, 0, 1), [np.nan, 0, 0.5, np.nan, np.nan])
    np.testing.assert_allclose(prodemog.find_root(excess, 0, 1, clip=True), [0, 0, 0.5, 1, np.nan])


@pytest.mark.parametrize(
    ("law", "hazard"),
    [
        ("kannisto", lambda x: 1 / (1 + np.exp(-0.11 * (x - 103)))),
        ("gompertz", lambda x: 0.1 * np.exp(0.1 * (x - 85))),
    ],
)
def test_the_tail_recovers_its_own_law(law, hazard):
    def alive(age):
        return np.exp(-quad(hazard, 0, age)[0])

    def expectancy(age):
        return quad(alive, age, 140)[0] / alive(age)

    ages = np.arange(0, 86, 5)
    table = prodemog.LifeTable.from_lx(ages, list(map(alive, ages)), open_mx=1 / expectancy(85))
    shares, last = prodemog.old_age_tail(table, [5, 10, 15], law)
    np.testing.assert_allclose(shares[0], [alive(x) / alive(85) for x in (90, 95, 100)], atol=2e-3)
    assert last[0] == pytest.approx(expectancy(100), rel=0.02)


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Unmarked(prodemog.Population):
    second: np.ndarray
    weight: np.ndarray
    named: dict


def unmarked(count):
    rows = np.arange(float(count))
    second = rows[:, None] * np.ones(3)
    return Unmarked(
        ages=[0, 1, 2], values=second + 1, second=second, weight=rows, named={"a": second}
    )


def test_selection_leaves_no_array_behind():
    data = unmarked(4)
    for part in (data.select(series=3), Unmarked.join([data.take([0]), data.take([2])]).take([1])):
        assert part.second.tolist() == part.named["a"].tolist() == [[2, 2, 2]]
        assert part.weight.tolist() == [2]


def test_an_array_that_may_run_either_way_is_not_guessed_at():
    with pytest.raises(prodemog.ProdemogError, match="whether 'weight' of Unmarked"):
        unmarked(3).select(series=1)


def test_json_explains_every_column_and_gives_that_back():
    result = prodemog.link("parco", "sample:italy-five-year", base=1930)
    saved = json.loads(result.to_json())
    assert {name: list(own) for name, own in saved["columns"].items()} == {
        name: list(result[name].columns) for name in result
    }
    summary = saved["columns"]["summary"]
    assert summary["tfr"] == {"meaning": "Total fertility rate", "unit": "births per woman"}
    assert summary["A_error"]["meaning"] == summary["A"]["meaning"] + ", standard error"
    assert prodemog.Result.from_json(result.to_json()).to_json() == result.to_json()


@pytest.fixture
def stranger(monkeypatch):
    """Install a plugin with these hooks, after the built-ins."""

    def install(name="mine", **hooks):
        marked = {hook: prodemog.hookimpl(lambda own=own: own) for hook, own in hooks.items()}
        added = loading.Plugin(name, "their-package 0.1", lambda: SimpleNamespace(**marked))
        plugins = [*loading._installed(), added]
        monkeypatch.setattr(loading, "_installed", lambda: plugins)
        loading.registry.cache_clear()

    yield install
    loading.registry.cache_clear()


def theirs(value):
    def run(options):
        return prodemog.Result(tables={"summary": prodemog.Table({"own": [1.0], "problem": value})})

    return prodemog.Method(name="ferpa", summary="Theirs.", run=run)


@pytest.mark.parametrize(("plugin", "typed"), [("mine", "mine"), ("ferpa", "their-package.ferpa")])
def test_a_name_that_a_built_in_takes_stays_reachable(plugin, typed, stranger, cli, tmp_path):
    stranger(plugin, assess=[theirs(None)])
    outcome = cli(f"assess {typed}:ferpa -o", tmp_path / "own.json")
    assert outcome.status == 0 and f"type {typed}:ferpa" in outcome.err
    assert "tfr" in cli("assess ferpa sample:italy-1960").out
    # As it was stored before the built-in came.
    stored = (tmp_path / "own.json").read_text().replace(f"{typed}:ferpa", "ferpa")
    (tmp_path / "own.json").write_text(stored)
    assert cli("replay", tmp_path / "own.json").status == 0


@pytest.mark.filterwarnings("ignore::prodemog.ProdemogWarning")
def test_the_contract_tests_the_strangers_method_and_asks_no_title_of_it(stranger):
    stranger(assess=[theirs(None)])
    MethodContract().test_it_says_what_it_is(prodemog.methods("assess")["ferpa"])
    faulty = attrs.evolve(theirs(None), summary="No full stop")
    stranger("other", assess=[faulty])
    for method in (faulty, prodemog.methods("assess")["ferpa"]):
        with pytest.raises(AssertionError, match="one sentence"):
            MethodContract().test_it_says_what_it_is(method)


@pytest.mark.parametrize("kinds", [(), prodemog.Population])
def test_a_reader_does_not_capture_a_file_meant_for_another_type(kinds, stranger):
    def read(source, options, wanted):
        assert not kinds or prodemog.Population in wanted
        return prodemog.Population(ages=[0, 5], values=[7, 7])

    greedy = prodemog.Reader(name="greedy", summary="", detect=bool, read=read, kinds=kinds)
    stranger(read=[greedy])
    assert len(prodemog.read("sample:italy-1930-1965", prodemog.Fertility)) == 8
    assert prodemog.read("sample:italy-1930-1965", prodemog.Population).values.sum() == 14


def test_advice_to_narrow_a_base_works_where_a_label_has_a_space(cli, tmp_path):
    ages = range(15, 50, 5)
    rows = (
        f"{town},{age},{0.02 * k}" for town in ("San Remo", "Bra") for k, age in enumerate(ages, 1)
    )
    (path := tmp_path / "towns.csv").write_text("\n".join(["town,age,rate", *rows]))
    line = f"link parco {path} --base-file {path}"
    advice = cli(line).err.partition("Narrow it: ")[2].strip().removesuffix(".")
    assert advice == "--base 'town=San Remo'" and cli(f"{line} {advice}").status == 0
