"""The workbench reads and selects as the command line does."""

import json

import pytest

ORDERS = b"""Utopia, Period fertility rates
Last modified: 04/02/2019
Year Age ASFR ASFR1 ASFR2p
2000 20 0.1 0.07 0.03
2000 21 0.2 0.1 0.1
"""
AGES = [("a", age) for age in range(15, 30)] + [("b", f"{age}-{age + 4}") for age in (15, 20, 25)]
MIXED = "".join(["code,age,rate\n", *(f"{code},{age},0.1\n" for code, age in AGES)]).encode()


@pytest.mark.parametrize(
    ("content", "where", "tfr"), [(ORDERS, "order=1", 0.17), (MIXED, "code=b", 1.5)]
)
def test_a_selection_that_the_reader_needs_reaches_it(workbench, repeat, content, where, tfr):
    changes = {"upload-rates-0": ("rates.txt", content), "option-where": where}
    page = workbench.compute("assess ferpa", changes)
    assert page.errors == {}
    saved = workbench.get(page.link("json")).content
    assert json.loads(saved)["tables"]["summary"][0]["tfr"] == pytest.approx(tfr)
    assert saved == repeat(page)


def test_a_label_that_the_file_lacks_is_refused(workbench):
    page = workbench.compute("assess ferpa", {"option-where": "region=North"})
    assert page.status == 422
    assert any("There is no 'region' to select" in message for message in page.errors.values())


def test_a_name_with_a_comma_does_not_pick_its_first_part(workbench):
    names = ["China", "China, Macao SAR", "Japan"]
    rows = "".join(f'"{name}",{age},0.1\n' for name in names for age in (15, 20, 25))
    changes = {"paste-rates-0": f"country,age,rate\n{rows}", "option-country": names[1:]}
    assert workbench.compute("assess ferpa", changes).fields.getlist("option-country") == names[1:]


def test_running_out_of_memory_is_a_sentence_with_a_remedy(workbench):
    page = workbench.compute("assess tally", {"option-times": "9"})
    assert page.errors[""].startswith("There is not enough memory for this. Select fewer series")


def test_a_download_sets_no_option_that_a_format_adds(workbench, tmp_path):
    (tmp_path / "cover.txt").write_text("A cover")
    address = workbench.compute("assess tally").link("covered")
    assert workbench.get(f"{address}&cover={tmp_path}/cover.txt").content == b"No cover"
