"""Files that a release read one way, and our own saved tables."""

import pytest

import prodemog_core as prodemog


def test_a_label_of_code_and_wording_is_still_selected_as_it_is_written():
    rows = [f"{geo},{age},0.05" for geo in ("IT:Italy", "FR:France") for age in (15, 20, 25)]
    rates = prodemog.read("\n".join(["geo,age,rate", *rows]).encode())
    for wanted in ("IT:Italy", "IT", "Italy"):
        assert rates.select(country=wanted).label("country").tolist() == ["IT"]


def test_a_bare_1_among_five_year_groups_is_the_group_1_to_4():
    rows = [f"{age}-{age + 4},{3e-4 + 3e-5 * 1.1**age:.5f}" for age in range(5, 100, 5)]
    tables = prodemog.read("\n".join(["age,mx", "0,0.01", "1,0.001", *rows]).encode())
    assert tables.ages[:3].tolist() == [0, 1, 5]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("fit life-table sample:synthetic-death-counts --confidence 95", "fit life-table"),
        ("fit topals sample:synthetic-town --table rates", "fit life-table"),
        ("fit pf-ratio sample:bangladesh-1974-fertility", "assess ferpa"),
    ],
)
def test_a_saved_table_is_read_without_a_warning(first, second, cli, tmp_path):
    assert cli(first, "-o", tmp_path / "saved.csv").status == 0
    outcome = cli(second, tmp_path / "saved.csv", "--format", "csv")
    assert (outcome.status, "Warning" in outcome.err) == (0, False)
