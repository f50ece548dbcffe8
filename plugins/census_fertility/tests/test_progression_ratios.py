import numpy as np
import pytest

import prodemog_core as prodemog
from plugins.census_fertility.tests.census_fertility_models import (
    INTERVALS,
    birth_process,
    births_by_order,
    csv,
)
from prodemog_core import ProdemogError

WOMEN, FINAL = birth_process()
RATIOS = np.array([0.88, 0.7, 0.55]) - 0.01 * np.arange(9)[:, None]


def progression(columns, **options):
    return prodemog.assess("parity-progression", csv(columns), **options)


def test_a_geometric_distribution_has_one_ratio():
    result = progression({"children": range(31), "count": 1e9 * 0.4 * 0.6 ** np.arange(31)})
    assert result["ratios"]["ratio"][:8] == pytest.approx(0.6, abs=1e-5)
    assert result.summary["mean_parity"] == pytest.approx(0.6 / 0.4, abs=1e-4)
    assert result.summary["childless"] == pytest.approx(0.4, abs=1e-5)


def test_the_projection_finds_the_final_ratios_of_a_birth_process():
    result = progression(WOMEN)
    for labels, rows in result["ratios"].groups():
        miss = np.abs(rows["projected"][:6] - FINAL[1:7] / FINAL[:6]).max()
        print(labels, miss.round(4))
        assert miss < (0.01 if labels["age"] >= "30" else 0.07)
    assert result.summary["projected_parity"] == pytest.approx(FINAL[1:].sum(), abs=0.1)
    assert "passes 1" in result.summary["remark"][1]


def test_each_district_draws_on_its_own_older_groups_even_if_not_selected():
    other = birth_process(stopping=0.7)[0]
    both = {name: np.append(WOMEN[name], other[name]) for name in WOMEN}
    both["district"] = np.repeat(["A", "B"], len(WOMEN["age"]))
    chosen = progression(both, where={"age": "30-34", "district": "B"})
    assert chosen.summary["projected_parity"] == progression(other).summary["projected_parity"][3]


def test_no_projection_passes_over_a_missing_age_group():
    result = progression({name: each[WOMEN["age"] != "35-39"] for name, each in WOMEN.items()})
    assert np.isnan(result.summary["projected_parity"]).tolist() == [True] * 4 + [False] * 2
    assert "every older one" in result.warnings[0]


@pytest.mark.parametrize("last", ["3+", "3-9"])
def test_a_last_group_of_parities_has_no_ratio(last):
    result = progression({"children": ["0", "1", "2", last], "count": [10, 20, 30, 40]})
    assert result["ratios"]["ratio"] == pytest.approx([0.9, 7 / 9, 4 / 7, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"children": [0, 1, 3, 4], "count": 50}, "2 children are missing"),
        ({"children": [1, 2, 3], "count": 50}, "from 0"),
        ({"children": [0, 1, 2, 99], "count": 50}, "unknown parity"),
        (
            {"children": [0, 1, 2], "count": 50, "births": [9, 5, 1]},
            "parity that the woman has now",
        ),
    ],
)
def test_impossible_parities_are_refused(columns, words):
    with pytest.raises(ProdemogError, match=words):
        progression(columns)


def test_henrys_ratios_are_those_that_made_the_births():
    births = csv(births_by_order(RATIOS))
    result = prodemog.assess("birth-orders", births, intervals=INTERVALS)
    assert result["ratios"]["ratio"] == pytest.approx(RATIOS[4:].ravel(), abs=2e-4)
    last = prodemog.assess("birth-orders", births, intervals=INTERVALS, year=1998)
    assert last.summary["per_mother"] == pytest.approx(1 + RATIOS[-1].cumprod().sum(), abs=1e-3)
    with pytest.raises(ProdemogError, match="4 years before"):
        prodemog.assess("birth-orders", births, intervals=INTERVALS, year=1992)
    with pytest.raises(ProdemogError, match="add up to 1"):
        prodemog.assess("birth-orders", births, intervals="0,0.5,0.4")


def test_a_missing_year_is_named_in_the_years_that_need_it():
    births = births_by_order(RATIOS)
    gap = csv({name: each[births["year"] != 1992] for name, each in births.items()})
    summary = prodemog.assess("birth-orders", gap, intervals=INTERVALS).summary
    assert summary["problem"].tolist() == ["the births of 1992 are missing"] * 3 + [None] * 2


@pytest.mark.parametrize("last", ["4+", "4-9"])
def test_a_last_group_of_orders_is_no_order(last):
    births = births_by_order(RATIOS)
    births["order"] = np.where(births["order"] == 4, last, births["order"].astype(str))
    result = prodemog.assess("birth-orders", csv(births), intervals=INTERVALS, year=1998)
    assert result["ratios"]["ratio"] == pytest.approx(RATIOS[-1, :2], abs=2e-4)
