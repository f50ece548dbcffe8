"""Tables that are folded to fit a page, the options for any table, and advice that works."""

import io
import re
import shlex

import numpy as np
import openpyxl
import pytest

import prodemog_core as prodemog

pytestmark = pytest.mark.usefixtures("with_flags")


def content(lines):
    return lines.replace("|", "\n").encode()


def book(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, lines in sheets.items():
        page = workbook.create_sheet(name.strip("_"))
        for line in lines.split("|"):
            page.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    workbook.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "lines",
    [
        "Age,Males,Females,,Age,Males,Females|0-4,50,40,,10+,90,95|5-9,60,70,,,,",
        "Males,,Females,|Age,Number,Age,Number|0-4,50,0-4,40|5-9,60,5-9,70|10+,90,10+,95",
        "1. Males|Age,Pop|0-4,50|5-9,60|10+,90||2. Females|Age,Pop|0-4,40|5-9,70|10+,95",
        ",Residents,|,2020,|,Male,Female|Age,,|0-4,50,40|5-9,60,70|10+,90,95",
        "Leeftijd;Mannen;Vrouwen|0 tot 5 jaar;50;40|5 tot 10 jaar;60;70|10 jaar of ouder;90;95",
        "Idade;Homens;Mulheres|0 a 4 anos;50;40|5 a 9 anos;60;70|10 anos ou mais;90;95",
        "Wiek;Mężczyźni;Kobiety|0-4 lata;50;40|5-9 lat;60;70|10 lat i więcej;90;95",
        "Alder,Mænd,Kvinder|0-4 år,50,40|5-9 år,60,70|10 år og derover,90,95",
        "sex,0-4,5-9,Open-ended age class,Unknown,Total|1,50,60,90,0,200|2,40,70,95,0,205",
        "age,Resident males (est.),Resident females (est.)|0-4,50,40|5-9,60,70|10+,90,95",
    ],
)
def test_one_population_in_more_guises(lines):
    for source in (content(lines), book(Data=lines.replace(";", ","))):
        data = prodemog.read(source, prodemog.Population)
        assert data.label("sex").tolist() == ["male", "female"]
        assert (data.ages.tolist(), data.open_ended.all()) == ([0, 5, 10], True)
        assert data.values.tolist() == [[50, 60, 90], [40, 70, 95]]


def test_a_total_among_ages_that_run_across_is_checked():
    result = prodemog.convert(
        content("year,Total,0-4,5-9,10-14,15+|1990,10,1,2,3,4|2000,19,1,2,3,4")
    )
    assert result["data"]["count"].tolist() == [1, 2, 3, 4] * 2
    assert "For 2000, the ages add up to 10, but the total to 19" in result.warnings[0]


def test_three_rows_of_names():
    head = ",2019,,,,2020,,,|,Urban,,Rural,,Urban,,Rural,|Age" + ",Male,Female" * 4
    data = prodemog.read(content(f"{head}|0,1,2,3,4,5,6,7,8|1+,9,9,9,9,9,9,9,9"))
    assert data.select(year=2020, series="Rural", sex="male").values.tolist() == [[7, 9]]


def test_blocks_under_countries_and_years():
    rows = "20-24,90|25-29,{}"
    blocks = f"ASIA,|Japan3,|2019 (C),|{rows.format(100)}|2020,|{rows.format(110)}|Nepal,|2018,|"
    data = prodemog.read(content(f"Age,Rate|{blocks}{rows.format(120)}"))
    assert [tuple(row.values()) for row in data.labels] == [
        ("Japan", 2019), ("Japan", 2020), ("Nepal", 2018),
    ]  # fmt: skip
    assert data.select(country="NPL").values[0, 1] == 0.12


def test_a_second_table_with_other_names_is_refused_with_advice_that_works():
    text = content("Age,Male,Female|0,5,4|1+,9,8|Age,Female,Male|0,3,2|1+,7,6")
    with pytest.raises(
        prodemog.ProdemogError, match=r"--cells 1:3, or what follows with --cells 4:"
    ):
        prodemog.read(text)
    assert prodemog.read(text, cells="4:").select(sex="male").values.tolist() == [[2, 6]]


def test_a_year_or_a_sex_finds_its_sheet():
    path = book(_2019="age,rate|20,90|25,100", _2020="age,rate|20,80|25,100")
    assert prodemog.assess("ferpa", path, year=2020).summary["tfr"] == pytest.approx([0.9])
    assert prodemog.read(path, sheet="all").label("year").tolist() == [2019, 2020]


def test_a_selection_by_a_columns_own_name_still_works():
    data = prodemog.read(
        content("Jahr,Geschlecht,Alter,Anzahl|2020,2,0,5|2020,2,1,4|2020,1,0,7|2020,1,1,6")
    )
    assert data.select(Jahr=2020, Geschlecht=2).values.tolist() == [[5, 4]]


def test_the_way_out_for_any_table():
    lines = "age,rate,x|1,2,3|A,B,C|zero,9,7|5-9,9,k.A.|rest,9,-99|7,7,7"
    options = {"cells": "A1:C6", "header_row": "3", "missing": ["k.A.", "-99"]}
    options |= {"recode": "zero=0-4,rest=10+,A=age", "column": "count=C"}
    for source in (content(lines), book(Data=lines)):
        data = prodemog.read(source, prodemog.Population, **options)
        np.testing.assert_array_equal(data.values, [[7, np.nan, np.nan]])
        assert data.ages.tolist() == [0, 5, 10]


@pytest.mark.parametrize("option", [{"cells": "B"}, {"cells": "9:2"}, {"header_row": "0"}])
def test_a_mistyped_place(option):
    with pytest.raises(prodemog.ProdemogError, match="takes a r"):
        prodemog.read(b"age,rate\n15,.1\n16,.2", **option)


@pytest.mark.parametrize(
    ("lines", "kind", "advised"),
    [
        ("age,p,q|0,50,0.5|1,40,0.4|2,30,0.2", prodemog.Population, {"count=p"}),
        ("age,s,z|1,.9,-3|5,.8,-2|20,.7,1|40,.5,2", prodemog.LifeTable, {"lx=s"}),
        ("age,births,p,q|20,900,3,4|25,800,4,5", prodemog.Fertility, set()),
        ("group,Male,Female|1,50,40|2,60,70|3,90,95", prodemog.Population, set()),
    ],
)
def test_advice_is_only_what_works_and_suits_the_figures(lines, kind, advised):
    with pytest.raises(prodemog.ProdemogError) as refusal:
        prodemog.read(content(lines), kind)
    assert set(re.findall(r"--column (\S+)", str(refusal.value))) == advised
    for wish in advised:
        assert isinstance(prodemog.read(content(lines), kind, column=wish), kind)


def test_shares_need_a_tfr():
    text = content("age,proportion|15,.1|20,.4|25,.3|30,.2")
    with pytest.raises(prodemog.ProdemogError, match="--shares-of-tfr"):
        prodemog.read(text)
    assert prodemog.read(text, shares_of_tfr=2).values[0] == pytest.approx([0.04, 0.16, 0.12, 0.08])


def test_childrens_death_rates_per_1000():
    assert prodemog.read(content("age,mx|0,3.6|1-4,.15|5-9,.08|10-14,.1")).mx[0, 0] == 0.0036


def test_convert_ends_with_commands_that_work(cli, tmp_path):
    (path := tmp_path / "a b.csv").write_text("age,mx\n0,.02\n1,.001\n5,.01")
    shown = cli("convert", path).out.splitlines()
    commands = [line for line in shown if line.startswith("prodemog ")]
    assert f"prodemog fit life-table {shlex.quote(str(path))}" in commands
    assert cli("convert", path).out.split()[-1].endswith("b.csv'")


@pytest.mark.parametrize("program", ["dta", "sav", "rda", "rds"])
def test_the_files_of_statistics_programs(program, tmp_path):
    frame = pytest.importorskip("pandas").DataFrame({"age": [20.0, 25], "rate": [0.1, 0.2]})
    path = tmp_path / f"rates.{program}"
    if program == "dta":
        frame.astype("float32").to_stata(path, write_index=False)
    elif program == "sav":
        pytest.importorskip("pyreadstat").write_sav(frame, path)
    else:
        write = getattr(pytest.importorskip("rdata"), f"write_{program}")
        write(path, {"rates": frame} if program == "rda" else frame)
    assert prodemog.read(path).values.tolist() == [[0.1, 0.2]]


@pytest.mark.parametrize(
    ("sample", "first"),
    [
        ("italy-1960", ["assess ferpa", "assess curves", "fit beta"]),
        ("italy-males-1950-53", ["fit life-table"]),
    ],
)
def test_convert_suggests_the_usual_commands_first(sample, first):
    notes = prodemog.render("text", prodemog.convert(f"sample:{sample}")).splitlines()
    commands = [note for note in notes if note.startswith("prodemog ")]
    assert commands[: len(first)] == [f"prodemog {name} sample:{sample}" for name in first]


def test_a_unit_beyond_any_in_use_is_refused():
    with pytest.raises(prodemog.ProdemogError, match="must be 1 to 1e"):
        prodemog.read("sample:italy-1960", per=1e15)


def test_commands_are_suggested_on_the_screen_alone(cli):
    for format in ("csv", "json"):
        outcome = cli("convert sample:italy-1960 --format", format)
        assert "prodemog assess" not in outcome.out + outcome.err
