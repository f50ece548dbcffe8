"""Labels keep the names that files give them, and are found by their roles all the same."""

import openpyxl
import pytest

import prodemog_core as prodemog

COHORT_FILE = (
    "Utopia, Death rates (cohort 1x1), \tLast modified: 1 Jan 2020\n\nYear Age Female Male\n"
    + "".join(
        f"{year} {age} {0.001 * 1.07**age:.6f} {0.002 * 1.07**age:.6f}\n"
        for year in (1900, 1901)
        for age in range(86)
    )
).encode()


def people(name, *labels):
    rows = [f"{label},{age},{90 - age + n}" for n, label in enumerate(labels) for age in (0, 5, 10)]
    return "\n".join([f"{name},age,count", *rows]).encode()


@pytest.mark.parametrize(
    ("name", "labels", "role", "wanted"),
    [
        ("Jahr", ("1990", "1991"), "year", 1991),
        ("REF_DATE", ("1990", "1991"), "year", 1991),
        ("Stichtag", ("31.12.1990", "31.12.1991"), "year", 1991),
        ("Perioden", ("1990JJ00", "1991JJ00"), "year", 1991),
        ("birth_year", ("1990", "1991"), "year", 1991),
        ("birth_year", ("1990", "1991"), "cohort", 1991),
        ("Staat", ("Italy", "Poland"), "country", "POL"),
        ("Geschlecht", ("male", "female"), "sex", "f"),
        ("group", ("male", "female"), "sex", "women"),
        ("row", ("a", "b"), "row", "b"),
    ],
)
def test_a_label_keeps_its_name_and_its_values(name, labels, role, wanted):
    data = prodemog.read(people(name, *labels))
    assert data.labels.columns == (name,)
    assert tuple(map(str, data.labels[name])) == labels
    assert data.select(**{role: wanted}).values.tolist() == [[91, 86, 81]]
    assert prodemog.read(people(name, *labels), where={role: wanted}).values[0, 0] == 91


def test_sexes_under_any_name_make_a_pyramid():
    file = people("Kön", "kvinnor", "män")
    summary = prodemog.render("pyramid", file).summary
    assert (summary["left"][0], summary["left_total"][0]) == ("male", 258)
    assert prodemog.read(file, where={"Kön": "kvinnor"}).label("sex").tolist() == ["female"]


def test_a_code_beside_the_sex_stays_unless_the_sexes_must_pair():
    file = people("code_of_sex,sex", "1,male", "2,female")
    assert prodemog.read(file).labels.columns == ("code_of_sex", "sex")
    assert not prodemog.render("pyramid", file).warnings


def test_a_cohort_file_keeps_its_year_and_is_said_to_be_of_cohorts():
    result = prodemog.fit("life-table", COHORT_FILE, where="cohort=1901", sex="male")
    assert result.summary.labels == ("country", "year", "sex")
    assert result.summary["year"].tolist() == [1901]
    assert any("birth cohorts, not periods" in note for note in result.notes)
    tables = prodemog.read(COHORT_FILE, where={"sex": "male"})
    found = prodemog.match_series(prodemog.Table({"year": [1900]}), tables)
    assert "a year of birth is not a calendar year" in found.warnings[0]


def test_a_constant_word_after_the_age_can_be_selected():
    file = b"age,parent,count\n0,father,9\n5,father,8\n10,father,7"
    assert "Columns not used: 'parent'." in prodemog.read(file).notes
    assert prodemog.read(file, where={"parent": "father"}).labels["parent"].tolist() == ["father"]


def test_sheets_named_for_the_sexes_are_joined_only_where_both_are_needed(tmp_path):
    book = openpyxl.Workbook()
    for name, first in (("Females", 5), ("Males", 7)):
        sheet = book.create_sheet(name)
        for row in (("age", "count"), (0, first), (5, 4)):
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    assert prodemog.read(path, prodemog.Population).labels.rows() == [{"sex": "female"}]
    result = prodemog.render("pyramid", path)
    assert (result.summary["left_total"][0], result.summary["right_total"][0]) == (11, 9)
    prodemog.save(result, tmp_path / "result.json")
    assert prodemog.replay(tmp_path / "result.json").summary["same"][0]


def test_sex_codes_written_with_decimals():
    assert prodemog.read(people("sex", "2.0", "1.0")).label("sex").tolist() == ["female", "male"]


def test_a_stray_label_does_not_hide_the_unit():
    data = prodemog.read(b"country,age,rate\nperu,15,2\nPeru,20,90\nPeru,25,80\nPeru,30,60")
    assert data.values[1, 1:].tolist() == [0.09, 0.08, 0.06]


def test_a_code_that_a_profile_leaves_out_can_be_selected_or_kept():
    file = people("IndicatorId,LocationId,AgeId,SexId,Sex", "47,604,1,1,Male", "47,604,1,2,Female")
    assert prodemog.read(file).labels.columns == ("IndicatorId", "LocationId", "AgeId", "sex")
    assert prodemog.read(file, where={"SexId": 2}).label("sex").tolist() == ["female"]
    assert "SexId" in prodemog.read(file, column="label=SexId").labels


def test_a_code_that_a_profile_decodes_still_selects():
    file = b"Year1,TypeLT,Sex,Age,q(x)\n1950,1,2,0,0.1\n1950,1,2,1,0.2\n1950,1,2,2,1"
    assert prodemog.read(file).select(sex=2).label("sex").tolist() == ["female"]


def test_a_width_of_99_is_each_tables_own_open_group():
    groups = {1: [(0, 5, 0.02), (5, 99, 0.05)], 2: [(0, 5, 0.02), (5, 5, 0.01), (10, 99, 0.04)]}
    rows = [f"1950,4,{sex},{a},{n},{m}" for sex, own in groups.items() for a, n, m in own]
    tables = prodemog.read("\n".join(["Year1,TypeLT,Sex,Age,AgeInt,m(x)", *rows]).encode())
    assert (tables.ex[0, 1], tables.ex[1, 2]) == pytest.approx((20, 25))
