"""PRODEMOG's two grids for Beta."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

import prodemog_core as prodemog

GOLDEN = Path(__file__).parents[3] / "golden"
SEARCH = "fit beta sample:italy-1960 --method legacy-search"


def printed(case, name):
    runs = tomllib.loads((GOLDEN / case / "case.toml").read_text("utf-8"))["run"]
    return next(f["printed"].split() for run in runs for f in run["figures"] if f["name"] == name)


def test_the_report_comes_from_the_rates_alone(cli):
    words = cli(f"{SEARCH} --format legacy").out
    assert "Final parameters:       A= 5.29113 " in words
    assert "RR=   0.97297 for not-cumulated values;  RR= 0.99721 for cumulated values." in words
    table = words.split("Values\n")[1].splitlines()[1:19]
    rates = [line.split()[column] for column in (2, 5) for line in table]
    assert rates == printed("beta-italy-1960", "Theoretical rate")
    assert table[0] == "      14.5   0.00020     0.00522      32.5   0.10700     0.11711"


def by_plain_loops(ages, rates, a, b, total, low=10, high=55):
    def gamma(z):
        return math.sqrt(2 * math.pi / z) * z**z * math.exp(1 / (12 * z) - z)

    def sse(pair):
        t = np.clip((ages - low) / (high - low), 0, 1)
        level = total / (high - low) * gamma(sum(pair)) / gamma(pair[0]) / gamma(pair[1])
        return ((rates - level * t ** (pair[0] - 1) * (1 - t) ** (pair[1] - 1)) ** 2).sum()

    for steps in ([1 + k / 50 for k in range(-25, 26)], [(1 + k / 100) / 1.05 for k in range(11)]):
        a, b = min(((a * i, b * j) for i in steps for j in steps), key=sse)
    return a, b


@pytest.mark.parametrize(
    ("sample", "limits"),
    [("italy-1930-1965", {}), ("italy-five-year", {}), ("italy-1960", {"lower": 13, "upper": 48})],
)
def test_whole_files_agree_with_plain_loops(sample, limits):
    rates = prodemog.read(f"sample:{sample}")
    found = prodemog.fit("beta", rates, method="legacy-search", **limits)["parameters"]
    starts, ends = (found[name].reshape(-1, 3) for name in ("start", "estimate"))
    for row, start, end in zip(rates.values, starts, ends, strict=True):
        expected = by_plain_loops(rates.mid_ages, row, *start, *limits.values())
        np.testing.assert_allclose(end[:2], expected, rtol=2e-7)


def test_italy_1932_however_its_unprinted_rows_are_filled():
    """The rows come from 1930, bent so that the total, MED and DS are the printed ones."""
    ages = np.arange(14.5, 50)
    rates = prodemog.read("sample:italy-1930-1965").select(year=1930).values[0, 2:].copy()
    rates[:15] = prodemog.read(GOLDEN / "beta-italy-1932" / "observed.csv").values[0]
    rates[-4:] = 0.0076, 0.0036, 0.0018, 0.0011
    powers = (ages - 30.6099) ** np.arange(3)[:, None]
    bends = powers[:, 15:-4] * rates[15:-4]
    missing = 3.1673 * np.array([1, 0, 41.4024]) - powers @ rates
    rates[15:-4] += np.linalg.solve(powers[:, 15:-4] @ bends.T, missing) @ bends
    result = prodemog.fit(
        "beta", prodemog.Fertility(ages=ages, values=rates), method="legacy-search"
    )
    found = result["parameters"]
    np.testing.assert_allclose((found["estimate"] / found["start"])[:2], [0.9, 0.931048], atol=1e-6)
    rows = np.r_[:15, -4:0]
    theoretical = [f"{rate:.5f}" for rate in result["rates"]["theoretical"][rows]]
    assert theoretical == printed("beta-italy-1932", "Theoretical rate")
    words = prodemog.render("legacy", result)
    assert "MED = 30.609 " in words and "DS  = 41.402 " in words and "RR1 =  0.998 " in words


def test_view_rates_truncates_only_in_legacy_arithmetic(cli):
    assert "MED = 29.316 " in cli(f"{SEARCH} --format legacy").out
    ordinary = cli("fit beta sample:italy-1960 --format legacy")
    assert "MED = 29.317 " in ordinary.out
    assert "--method legacy-search" in ordinary.err


def test_a_series_without_births_or_beyond_the_grid_says_so():
    ages = np.arange(15.5, 50)
    spike = 0.002 + 0.2 * np.exp(-((ages - 28) ** 2) / 4)
    rates = prodemog.Fertility(ages=ages, values=[0 * ages, spike])
    empty, spiked = prodemog.fit("beta", rates, method="legacy-search").summary
    assert empty["problem"] == "there are no births"
    assert not spiked["converged"] and "edge of the grid" in spiked["remark"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (SEARCH.replace("beta", "gamma"), "known for beta alone"),
        (f"{SEARCH} --total free", "--total free goes with --method iterative"),
        (f"{SEARCH} --group-means", "--group-means goes with"),
        (f"{SEARCH} --parameters A=5,B=7", "none is made here"),
        ("fit beta --method legacy-search --tfr 2 --mean 29 --variance 36", "Give a file"),
    ],
)
def test_what_does_not_go_with_it_is_refused(command, words, cli):
    outcome = cli(command)
    assert outcome.status == 2 and words in outcome.err
