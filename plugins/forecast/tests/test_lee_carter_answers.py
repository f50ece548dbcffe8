"""Lee-Carter against R's demography and MortCast, and its backtests on real data."""

import csv
import functools
import json

import numpy as np
import pytest

import prodemog
from prodemog import LifeTable

FIVE_SERIES = {
    "Sweden female": ("hmd_sweden_female_1x1", "female", range(1950, 2017), 17),
    "US female": ("us_ssa_1x1", "female", range(1950, 2018), 18),
    "US male": ("us_ssa_1x1", "male", range(1950, 2018), 18),
    "France female": ("hmd_france_1x1", "female", range(1950, 2021, 5), 25),
    "France male": ("hmd_france_1x1", "male", range(1950, 2021, 5), 25),
}
read = functools.cache(lambda path: prodemog.read(path, LifeTable))


def known(real_data, name):
    return json.loads((real_data.parent / "mortality/known_answers" / f"{name}.json").read_text())


@functools.cache
def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def as_the_peer_had_them(real_data, name, sex, years):
    """Rates to age 99, and 1/e100 above."""

    def rate(row):
        if row["age"] == "100":
            return 1 / float(row["ex"])
        if "mx" in row:
            return float(row["mx"])
        q = float(row["qx"])
        return float(row["dx"]) / float(row["Lx"]) if row["age"] == "0" else q / (1 - q / 2)

    rows = rows_of(real_data / "lifetables" / f"{name}.csv")
    rows = [r for r in rows if r["sex"] == sex and int(r["year"]) in years and int(r["age"]) <= 100]
    rates = np.reshape([rate(row) for row in rows], (-1, 101))
    return LifeTable.from_mx(range(101), rates, labels={"sex": [sex] * len(years), "year": years})


@pytest.mark.parametrize("case", [0, 1], ids=["lee-carter", "lee-miller"])
def test_it_gives_the_answers_of_demography(real_data, case):
    case = known(real_data, "lee_carter")["cases"][case]
    given, expected, within = case["input"], case["expected"], case["tolerance"]
    rates = as_the_peer_had_them(real_data, "us_ssa_1x1", "female", range(1950, 2000))
    options = {"adjust": given["adjust"], "jump_off": given["jump_off"], "ahead": 20}
    result = prodemog.project("lee-carter", rates, **options)
    for name in "ab":
        assert result["ages"][name] == pytest.approx(expected[name], abs=within[name])
    k, lower = result["index"]["k"], result["index"]["k_lower"]
    assert k[:50] == pytest.approx(expected["k"], abs=within["k"])
    assert k[50:] - k[49] == pytest.approx(expected["k_change"], abs=within["k"])
    assert lower[50:] - k[49] == pytest.approx(expected["k_lower"], abs=within["k"])
    assert result.summary["drift"][0] == pytest.approx(expected["k_change"][0], abs=1e-5)
    assert result.summary["explained"][0] == pytest.approx(expected["explained"], abs=1e-9)
    assert result["forecast"]["year"].tolist() == list(range(2000, 2020))
    for name in ("e0", "e0_lower", "e0_upper"):
        assert result["forecast"][name] == pytest.approx(expected[name], abs=within["e0"])


def test_the_rotation_gives_the_answers_of_mortcast(real_data):
    case = known(real_data, "lee_carter")["cases"][2]
    italy = read(real_data / "wpp/wpp2019_mx_abridged.csv").select(country=380, year="1950-2015")
    expected = case["expected"]
    for at, goal in enumerate(
        zip(case["input"]["e0_female"], case["input"]["e0_male"], strict=True)
    ):
        result = prodemog.project("lee-carter", italy, e0=goal, rotate=True)
        for name in ("b", "b_ultimate"):
            assert result["ages"][name] == pytest.approx(expected[name] * 2, abs=1e-8)
        for sex, e0 in zip(("female", "male"), goal, strict=True):
            last = result.data["rates"].select(sex=sex, year="2045-2050")
            assert last.ages.tolist() == expected["age"]
            assert last.mx[0, :21] == pytest.approx(expected[sex][at][:21], rel=0.005)
            assert last.e0[0] == pytest.approx(e0, abs=1e-8)


def scores(tables):
    errors = np.concatenate([table["error"] for table in tables])
    inside = np.concatenate([table["inside"] for table in tables])
    means = np.round([np.abs(errors).mean(), errors.mean()], 2).tolist()
    return len(errors), *means, int(inside.sum())


@pytest.mark.parametrize("from_files", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_backtest_matches_the_peers_lee_miller(real_data, from_files):
    runs = known(real_data, "lee_carter_backtest")["runs"]
    peer, tables = {run["series"]: run for run in runs if run["adjust"] == "e0"}, []
    for name, (file, sex, years, held) in FIVE_SERIES.items():
        if from_files:
            rates = read(real_data / "lifetables" / f"{file}.csv").select(sex=sex, year=list(years))
        else:
            rates = as_the_peer_had_them(real_data, file, sex, years)
        tables.append(prodemog.project("lee-carter", rates, backtest=held, ahead=1)["backtest"])
        print(name, scores(tables[-1:]))
        assert tables[-1]["year"].tolist() == peer[name]["years"]
        if not from_files:
            assert tables[-1]["e0"] == pytest.approx(peer[name]["forecast"], abs=0.01)
    count, error, _, inside = scores(tables)
    assert (count, error, inside) == (63, 0.34, 59)


@pytest.mark.slow
def test_the_backtest_on_series_that_chose_nothing(real_data):
    hmd = read(real_data / "lifetables/hmd_all_both_5x5.csv").select(year="1950-2014")
    # Left out: the three countries above, and parts of others that the file also has whole.
    seen = ("SWE", "USA", "FRATNP", "FRACNP", "DEUTNP", "GBRCENW", "GBR_NP", "NZL_MA", "NZL_NM")
    early = set(hmd.labels["code"][hmd.labels["period"] == "1960-1964"]) - set(seen)
    east = {"BGR", "BLR", "CZE", "DEUTE", "EST", "HUN", "LTU", "LVA", "POL", "RUS", "SVK", "UKR"}
    wpp = read(real_data / "wpp/wpp2019_mx_abridged.csv").select(year="1950-2015")
    codes = wpp.labels["country_code"].astype(int)
    wpp = wpp.take((codes < 900) & ~np.isin(codes, [250, 752, 840]))
    canada = read(real_data.parent / "population/data/un_engine/canada_mortality.csv")
    cases = {
        "Canada": (canada.select(year="1950-2019"), {"backtest": 20}),
        "HMD": (hmd.select(country=sorted(early)), {"backtest": 15}),
        "HMD, west": (hmd.select(country=sorted(early - east)), {"backtest": 15}),
        "HMD, east": (hmd.select(country=sorted(east)), {"backtest": 15}),
        "WPP": (wpp, {"backtest": 20}),
        "WPP, Li-Lee": (wpp, {"backtest": 20, "coherent": "sex"}),
    }
    found = {}
    for name, (rates, options) in cases.items():
        result = prodemog.project("lee-carter", rates, ahead=1, **options)
        plain = options | {"adjust": "none", "jump_off": "fitted"}
        unadjusted = prodemog.project("lee-carter", rates, ahead=1, **plain)
        found[name] = len(result.summary), *scores([result["backtest"]])
        print(name, found[name], "unadjusted", scores([unadjusted["backtest"]]))
    assert found == {
        "Canada": (2, 40, 0.70, -0.70, 10),
        "HMD": (33, 99, 1.57, -1.52, 45),
        "HMD, west": (21, 63, 1.02, -0.98, 29),
        "HMD, east": (12, 36, 2.53, -2.48, 16),
        "WPP": (396, 1584, 2.04, -1.26, 994),
        "WPP, Li-Lee": (396, 1584, 2.03, -1.21, 1033),
    }
