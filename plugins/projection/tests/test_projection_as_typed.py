"""Command lines as an analyst types them, on files that once went wrong."""

import numpy as np
import pytest

import prodemog_core as prodemog

YOUNG = [f"sample:synthetic-{part}" for part in ("population", "fertility", "mortality")]
BRIEF = f"project population {' '.join(YOUNG)} --periods 1"
COLLEGE = "project population college_pop.csv fert.csv mort.csv college_migrants.csv --periods 1"


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("assess ferpa proportions.csv", 2, "Give the TFR with --shares-of-tfr"),
        ("assess ferpa proportions.csv --shares-of-tfr 2.5", 0, "tfr 2.5 "),
        ("assess ferpa asfr_15_17.csv", 0, "tfr 1.625 "),
        ("render pyramid pop_ten_year.csv", 0, "10 13.2868 13.2868 4741 4741"),
        ("render pyramid sex_codes.csv", 0, "left_total 50400"),
        ("render pyramid sex_codes.csv", 0, "Sex 1 is read as male and 2 as female"),
        ("render pyramid ages_0_99.csv --width 5 --open-age 110", 2, "--open-age 110 is past"),
        ("project population pop.csv asfr_both_sexes.csv mort.csv --periods 1", 0, "2025 102862"),
        ("project population pop_starts_1000.csv fert.csv mort.csv", 0, "2020 20700.0"),
        (
            "project population pop.csv fert.csv mort.csv migrants_some_ages.csv --periods 1",
            0,
            "2025 103232",
        ),
        (COLLEGE, 2, "give --migration-timing end"),
        (f"{COLLEGE} --migration-timing end --table final", 0, "2025 female 25 981.79"),
    ],
)
def test_awkward_files(cli, real_data, monkeypatch, line, status, words):
    monkeypatch.chdir(real_data.parent / "awkward")
    outcome = cli(line)
    assert outcome.status == status
    assert words in " ".join((outcome.out + outcome.err).split())


def test_the_default_pattern_can_be_named(cli):
    line = f"{BRIEF} --net-migration 500 --table final"
    named = cli(f"{line} --migration-pattern rogers-castro")
    assert (named.status, named.out) == (0, cli(line).out)
    assert "Give it with --net-migration" in cli(f"{BRIEF} --migration-pattern rogers-castro").err


def test_one_of_several_patterns_is_picked_as_the_error_advises(cli, tmp_path):
    rows = (
        f"{kind},{x},{int(x == peak)}\n" for kind, peak in [("a", 20), ("b", 60)] for x in range(90)
    )
    (file := tmp_path / "patterns.csv").write_text("family,age,share\n" + "".join(rows))
    line = f"{BRIEF} --net-migration 1e6 --table final --format csv --migration-pattern"
    assert "--where family=a" in cli(line, file).err
    final = cli(line, file, "--where", "family=b", "--migration-timing", "end").out.splitlines()[1:]
    assert max(final, key=lambda row: float(row.split(",")[3])).split(",")[2] == "60"


def test_migrants_in_another_unit_than_the_people_get_a_warning():
    sound, slipped = (
        prodemog.project("population", *YOUNG, periods=1, net_migration=net) for net in (1e6, 1e8)
    )
    assert not sound.warnings
    assert "100,000,000 net migrants a year join a population of" in slipped.warnings[0]


def test_the_printout_of_single_years_says_so(cli):
    printed = cli(f"{BRIEF} --step 1 --format legacy").out
    assert "by single years of age" in printed
    assert "Period 2000-2001." in printed


def test_the_periods_that_a_fertility_target_names_reach_it():
    path = prodemog.project("fertility", YOUNG[1], year=2000, tfr=1.2, periods=6)
    assert "reaches the last with --periods 7" in path.notes[-1]
    inputs = YOUNG[0], path.data["rates"], YOUNG[2]
    assert "not 1.20" in prodemog.project("population", *inputs, periods=6).warnings[0]
    reached = prodemog.project("population", *inputs, periods=7)["periods"]["tfr"][-1]
    assert reached == pytest.approx(1.2)


@pytest.mark.parametrize(("factor", "is_log"), [(2, False), (100, True)])
def test_totals_of_unlike_size_get_a_log_scale_and_each_chart_its_own_title(factor, is_log):
    one = prodemog.read(YOUNG[0])
    two = prodemog.Population(
        ages=one.ages,
        values=np.vstack([one.values, factor * one.values]),
        labels={"country": list("AABB"), "year": [2000] * 4, "sex": [*one.label("sex")] * 2},
    )
    charts = prodemog.project("population", two, *YOUNG[1:], periods=2).charts
    assert charts[0].log_y is is_log
    assert len({chart.title for chart in charts}) == len(charts)


def test_a_unit_is_not_passed_over_beside_a_yearly_total(cli):
    outcome = cli(f"{BRIEF} --net-migration 5000 --migration-unit five-years")
    assert outcome.status == 2
    assert "always people a year" in " ".join(outcome.err.split())
