import numpy as np
import pytest

import prodemog_core as prodemog
from plugins.completeness.tests.completeness_models import (
    life_table,
    one_census,
    population,
    stacked,
)
from prodemog_core import ProdemogError


def test_each_sex_recovers_its_growth_and_birth_rates():
    parts = {"female": one_census(0.8, 0.03, open_age=75), "male": one_census(1.2, -0.01)}
    tables = stacked("sex", {"male": life_table(1.2, 100), "female": life_table(0.8, 100)})
    result = prodemog.fit("stable", stacked("sex", parts), tables)
    assert result.summary["r"] == pytest.approx([0.03, -0.01], abs=1e-4)
    births = [50_000 / part["count"].sum() for part in parts.values()]
    assert result.summary["birth_rate"] == pytest.approx(births, rel=2e-3)
    assert result["ages"]["ratio"] == pytest.approx(1, abs=0.03)


def test_omitted_children_show_in_the_ratios_and_do_not_sway_the_fit():
    census = one_census()
    census["count"][0] *= 0.9
    ages = prodemog.fit("stable", {n: census[n] for n in ("age", "count")}, life_table())["ages"]
    assert ages["ratio"][:3] == pytest.approx([0.9, 1, 1], abs=0.002)
    assert ages["age"][ages["used"]].tolist() == list(range(5, 65, 5))


def test_the_quotient_is_the_change_in_coverage():
    result = prodemog.assess("census-survival", population(second=0.9), life_table(), interval=10)
    cohorts, whole = result["cohorts"], population()
    assert cohorts["age"].tolist() == list(range(0, 75, 5))
    assert cohorts["quotient"] == pytest.approx(0.9, abs=0.005)
    assert cohorts["forward"] == pytest.approx(whole["count2"][2:-1], rel=0.005)
    assert cohorts["backward"] == pytest.approx(0.9 * whole["count1"][:-3], rel=0.005)
    over = prodemog.assess("census-survival", population(second=1.05), life_table(), interval=10)
    assert over.summary["above_one"] == (over["cohorts"]["observed"] > 1).sum() > 0


def test_several_life_tables_give_a_range_for_each_census():
    levels = {"low": life_table(0.7), "high": life_table(1.3)}
    tables = stacked("sex", dict.fromkeys(("female", "male"), stacked("variant", levels)))
    censuses = stacked("sex", dict.fromkeys(("female", "male"), population()))
    result = prodemog.assess("census-survival", censuses, tables, interval=10)
    assert result.summary["variant"].tolist() == ["low", "high"] * 2
    truth, ranges = np.tile(population()["count2"][2:-1], 2), result["ranges"]
    assert ((ranges["forward_lowest"] < truth) & (truth < ranges["forward_highest"])).all()


def test_a_table_of_the_other_sex_is_refused():
    census, table = stacked("sex", {"male": population()}), stacked("sex", {"female": life_table()})
    with pytest.raises(ProdemogError, match="no life tables for male"):
        prodemog.assess("census-survival", census, table, interval=10)


def test_too_short_an_interval_is_warned_of():
    files = "sample:synthetic-two-censuses", "sample:synthetic-stable-mortality"
    assert not prodemog.assess("census-survival", *files, interval=10).warnings
    result = prodemog.assess("census-survival", *files, interval=5)
    assert "check --interval" in result.warnings[0]
    assert [chart.lines[0] for chart in result.charts] == ["observed", "quotient"]


def test_a_census_beside_deaths_that_has_no_open_group_is_warned_of():
    cut = {name: each[:-3] for name, each in one_census().items()}
    assert "no open age group" in prodemog.fit("stable", cut, life_table()).warnings[0]
