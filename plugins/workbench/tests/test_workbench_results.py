import json

import pytest

import prodemog_core as prodemog
from prodemog_workbench._shelf import Shelf
from prodemog_workbench._sources import Output

CELLS = "age\trate\n15\t0,02\n20\t0,11\n25\t0,15\n30\t0,10\n35\t0,05\n40\t0,01"


def rows(table):
    return [[cell.text for cell in row.all("td")] for row in table.all("tbody")[0].all("tr")]


def test_the_chart_comes_first_then_tables_notes_and_the_printout(workbench):
    page = workbench.compute("fit beta")
    parts = [each["id"] for each in page.one("result").all() if each.tag in ("figure", "section")]
    assert parts == ["chart", "tables", "notes", "printout", "downloads", "repeat", "pass-on"]
    printout = prodemog.render("legacy", prodemog.fit("beta", "sample:italy-1960"))
    assert page.one("printout").all("pre")[0].text.strip() == printout.strip()
    assert workbench.get(f"{page.path}/printout").all("pre")[0].text.strip() == printout.strip()


def test_every_download_equals_what_the_command_line_writes(workbench, repeat, legacy_rates):
    changes = {"upload-rates-0": ("Mes données.DOC", legacy_rates), "option-total": "free"}
    page = workbench.compute("fit beta", changes | {"option-country": "Sweden"})
    for format in prodemog.installed(prodemog.Renderer):
        assert workbench.get(page.link(format)).content == repeat(page, format), format
    data_file = workbench.get(f"{page.path}/download?format=legacy&table=rates")
    assert data_file.content == repeat(page, "legacy", "--table", "rates")


@pytest.mark.parametrize(
    ("command", "changes"),
    [
        ("fit gamma", {"paste-rates-0": CELLS, "option-decimal": "comma", "option-shift": "-2"}),
        ("fit beta", {"option-integral": "15:20,20:30", "option-legacy_arithmetic": "on"}),
        ("fit beta", {"input-rates": "", "option-parameters": "A=5,B=7,C=2"}),
        ("fit beta", {"upload-rates-0": ("--format", CELLS.encode())}),
        ("fit beta", {"upload-rates-0": ("sample:italy-1960", CELLS.encode())}),
        ("link parco", {"input-base_file": "sample:italy-1960", "option-base": ""}),
        ("project population", {"option-periods": "2", "option-sex_ratio": "1.07"}),
        ("project population", {"option-constant": ["mortality", "fertility"]}),
    ],
)
def test_the_command_line_and_the_python_call_repeat_the_result(
    workbench, repeat, command, changes
):
    page = workbench.compute(command, changes)
    assert page.errors == {}
    downloaded = workbench.get(page.link("json")).content
    assert repeat(page) == downloaded
    names = {}
    exec(page.one("python").text, names)
    assert names["result"].to_json().encode() == downloaded


def test_two_files_of_one_name_are_saved_apart(workbench, repeat):
    other = CELLS.replace("0,15", "0,16")
    changes = {"input-rates": ["", ""], "paste-rates-0": CELLS, "paste-rates-1": other}
    page = workbench.compute("fit gamma", changes)
    first, second = page.one("command").text.removeprefix("prodemog fit gamma ").split()
    assert first != second
    assert repeat(page) == workbench.get(page.link("json")).content


def test_progr_is_passed_on_to_a_curve(workbench, repeat):
    progr = workbench.compute("fit progr", {"option-year": ""})
    page = workbench.submit(
        workbench.get(progr.one("pass-on").link("Fit a model to fertility rates"))
    )
    downloaded = workbench.get(page.link("json")).content
    assert repeat(page) == downloaded
    annual = prodemog.fit("progr", "sample:italy-five-year").data["rates"]
    assert (
        json.loads(downloaded)["tables"]["summary"] == prodemog.fit("beta", annual).summary.rows()
    )


def test_whatever_a_built_in_method_passes_on_fits_in_a_file():
    seen = set()
    for verb in prodemog.VERBS:
        for name, method in prodemog.methods(verb).items():
            if method.options not in seen:
                seen.add(method.options)
                result = prodemog.run(
                    verb, name, *method.example.inputs, **method.example.arguments
                )
                for table, data in result.data.items():
                    assert Output("", 1, name, data).file.direct is None, f"{name} {table}"


def test_data_that_no_reader_knows_are_passed_on_with_a_warning(workbench):
    tally = workbench.compute("assess tally", {"input-rates": "sample:italy-1960"})
    page = workbench.submit(workbench.get(tally.link("Assess recount")))
    assert (
        json.loads(workbench.get(page.link("json")).content)["tables"]["summary"][0]["recount"] == 5
    )
    assert "will not repeat the result" in page.one("repeat").text


def test_a_table_that_cannot_be_data_is_shown_and_not_passed_on(workbench):
    page = workbench.compute("fit rayleigh", {"option-legacy_arithmetic": "on"})
    assert page.all(id="tables")
    assert not page.all(id="pass-on")
    assert workbench.form("fit beta").status == 200


def test_a_readers_warning_is_shown_with_the_file_and_with_the_result(workbench, legacy_rates):
    annotated = legacy_rates + b"Source: a yearbook\r\n"
    page = workbench.compute("fit beta", {"upload-rates-0": ("2.DOC", annotated)})
    with pytest.warns(prodemog.ProdemogWarning) as caught:
        prodemog.read(prodemog.Source("2.DOC", annotated))
    for part in ("data", "result"):
        assert str(caught[0].message) in page.one(part).text


def test_a_download_that_loses_something_says_so_first(workbench, repeat):
    page = workbench.compute("fit beta", {"input-rates": "sample:italy-1930-1965"})
    warned = workbench.get(f"{page.path}/download?format=legacy&table=rates&layout=TAFE")
    assert "TAFE has ages 14 to 49" in warned.all("p", **{"class": "warning"})[0].text
    file = workbench.get(warned.link("Download it all the same"))
    assert file.content == repeat(page, "legacy", "--table", "rates", "--layout", "TAFE")


def test_a_long_table_is_paged(workbench):
    page = workbench.compute("fit beta", {"input-rates": "sample:italy-1930-1965"})
    id = next(d["id"] for d in page.all("details") if [h.text for h in d.all("h4")] == ["Rates"])
    whole = rows(workbench.get(page.one(id).link("All rows")).one(id))
    assert len(whole) == 304
    assert rows(page.one(id)) == whole[:40]
    assert rows(workbench.get(page.one(id).link("Next")).one(id)) == whole[40:80]
    assert rows(workbench.get(f"{page.path}?table=rates&page=99").one(id)) == whole[280:]
    assert rows(workbench.get(f"{page.path}?table=rates&page=x").one(id)) == whole[:40]


def test_what_is_not_there_gets_a_page_that_says_so(workbench):
    page = workbench.compute("fit beta")
    assert "not in memory" in workbench.get("/result/0123").errors[""]
    assert "no table 'x'" in workbench.get(f"{page.path}/download?format=csv&table=x").errors[""]
    for path in ("/method/fit/x", "/menu/x", f"{page.path}/input/0", f"{page.path}/download"):
        assert workbench.get(path).status == 404


def test_a_shelf_drops_what_was_unused_longest():
    shelf = Shelf(most=3, most_bytes=10, size_of=len)
    for key in "abc":
        shelf.put(key, key)
    shelf.get("a")
    shelf.put("d", "d")
    assert shelf.items() == ["d", "a", "c"]
    shelf.put("e", "e" * 9)
    assert shelf.items() == ["e" * 9, "d"]
    shelf.put("f", "f" * 11)
    assert shelf.items() == ["f" * 11]
