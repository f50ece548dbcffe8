import json

import pytest

import prodemog_core as prodemog

METHODS = {
    f"{verb} {name}": method
    for verb in prodemog.VERBS
    for name, method in prodemog.methods(verb).items()
}
MENUS = ["Fertility", "Mortality", "Population and projections", "Various"]
CELLS = "age\trate\r\n15\t0.02\r\n20\t0.11\r\n25\t0.15\r\n30\t0.10\r\n35\t0.05\r\n40\t0.01\r\n"


def tables(workbench, page):
    return json.loads(workbench.get(page.link("json")).content)["tables"]


def test_every_method_is_in_its_menu(workbench):
    home = workbench.get("/")
    assert [a.text for a in home.all("nav")[0].all("a")] == MENUS
    links = {m: {a["href"] for a in workbench.get(home.link(m)).all("a")} for m in MENUS}
    for command, method in METHODS.items():
        assert "/method/" + command.replace(" ", "/") in links[method.menu]
    assert {"/method/assess/tally", "/method/assess/wait"} <= links["Various"]


def test_the_curves_take_one_line_of_their_menu(workbench):
    page = workbench.get("/menu/fertility")
    curves = len(prodemog.installed(prodemog.Curve))
    in_menu = sum(method.menu == "Fertility" for method in METHODS.values())
    assert len(page.all("h2")) == in_menu - curves + 1


@pytest.mark.parametrize("command", METHODS)
def test_the_default_form_gives_the_result_of_the_example(workbench, command):
    form = workbench.form(command)
    assert form.errors == {}
    page = workbench.submit(form)
    assert (page.status, page.errors) == (200, {})
    example = METHODS[command].example
    expected = prodemog.run(*command.split(), *example.inputs, **example.arguments)
    summary = workbench.get(f"{page.path}/download?format=json&table=summary").content
    assert json.loads(summary)["tables"]["summary"] == expected.summary.rows()
    assert len(page.all("img")) == bool(expected.charts)
    ids = [each["id"] for each in page.all() if "id" in each]
    assert len(ids) == len(set(ids))
    assert {label["for"] for label in page.all("label") if "for" in label} <= set(ids)


def test_a_strangers_method_has_a_form_that_computes_without_an_example(workbench):
    rates = {"input-rates": "sample:italy-1960"}
    assert workbench.compute("assess tally").all(id="result")
    page = workbench.compute("assess tally", rates | {"option-times": "3", "option-rounded": []})
    assert page.one("command").text.endswith("tally sample:italy-1960 --times 3 --no-rounded")
    assert tables(workbench, page)["summary"][0]["tally"] == pytest.approx(3 * 2.3049)


def test_the_model_list_switches_the_method_and_keeps_the_data(workbench):
    changes = {"member": "gamma", "input-rates": "sample:italy-1930-1965", "option-year": "1950"}
    page = workbench.compute("fit beta", changes)
    assert page.one("command").text == "prodemog fit gamma sample:italy-1930-1965 --year 1950"


def test_the_lists_offer_what_the_file_holds(workbench, legacy_rates):
    upload = {"upload-rates-0": ("TAFE1.DOC", legacy_rates), "refresh": ""}
    form = workbench.compute("fit beta", upload)
    assert form.choices("option-country") == ["All (2)", "Italy", "Sweden"]
    assert form.choices("option-year") == ["All (2)", "1960", "1961"]
    assert "3 series, Italy 1960 to Sweden 1961" in form.one("input-rates-0-help").text
    sweden = {"option-country": "Sweden", "option-year": "1960"}
    assert "has year 1960" in workbench.submit(form, sweden).errors["option-year"]
    assert "option-year" not in workbench.submit(form, sweden | {"refresh": ""}).fields


def test_country_codes_are_listed_in_their_order_as_numbers(workbench):
    rows = "".join(f"{code},{age},0.1\n" for code in (100, 4, 12) for age in (15, 20, 25))
    form = workbench.compute("fit beta", {"paste-rates-0": f"code,age,rate\n{rows}", "refresh": ""})
    assert form.choices("option-country") == ["All (3)", "4", "12", "100"]


@pytest.mark.parametrize(("first", "years"), [("1935", [1935, 1940]), ("", [1930, 1935, 1940])])
def test_a_span_of_years_is_selected_and_kept(workbench, first, years):
    changes = {"input-rates": "sample:italy-1930-1965", "option-year": first, "last-year": "1940"}
    page = workbench.compute("fit beta", changes)
    assert [row["year"] for row in tables(workbench, page)["summary"]] == years
    assert (page.fields["option-year"], page.fields["last-year"]) == (first, "1940")


def test_every_bad_value_gets_its_message_and_is_kept(workbench):
    typed = {"option-lower": "ten", "option-upper": "500", "option-shift": "3"}
    page = workbench.compute("fit beta", typed)
    assert page.status == 422
    assert page.errors == {
        "option-lower": "--lower takes a number, not 'ten'.",
        "option-upper": "--upper must be 0 to 120, not 500.",
    }
    assert typed.items() <= page.fields.to_dict().items()
    assert "open" in page.one("more-options")


def test_an_error_of_the_method_stands_beside_the_flag_that_it_names(workbench):
    page = workbench.compute("fit beta", {"option-lower": "60"})
    assert page.errors == {"option-lower": "--lower (60) must be below --upper (55)."}
    assert page.fields["option-lower"] == "60"


def test_a_fault_in_a_plugin_is_a_sentence(workbench):
    page = workbench.compute("assess tally", {"option-times": "7"})
    assert page.errors[""].startswith("KeyError: 'seven'. This is a fault in prodemog or a plugin.")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"input-rates": ""}, "Choose, upload or paste fertility rates."),
        ({"upload-rates-0": ("empty.csv", b"")}, "empty.csv is empty."),
        ({"upload-rates-0": ("photo.png", b"\x89PNG\r\n\x1a\n\0\0\0\r")}, "photo.png"),
        ({"input-rates": "sample:usa-1800-1910"}, "usa-1800-1910"),
        ({"input-rates": "file:0123"}, "not in memory"),
    ],
)
def test_an_input_that_will_not_do_says_so_beside_itself(workbench, changes, words):
    assert words in workbench.compute("assess tally", changes).errors["input-rates-0"]


def test_files_uploaded_together_go_to_the_inputs_that_take_them(workbench):
    samples = prodemog.installed(prodemog.Sample)
    roles = ("mortality", "population", "fertility")
    files = [(f"{role}.csv", samples[f"synthetic-{role}"].path.read_bytes()) for role in roles]
    page = workbench.compute("project population", {"upload-population-0": files})
    for role in roles:
        assert f"--{role} {role}.csv" in page.one("command").text


def test_pasted_cells_are_kept_to_be_mended(workbench):
    faulty = CELLS.replace("0.15", "-0.15")
    page = workbench.compute("fit gamma", {"paste-rates-0": faulty})
    assert "negative" in page.errors["input-rates-0"]
    assert page.fields["paste-rates-0"] == faulty
    page = workbench.submit(page, {"paste-rates-0": CELLS})
    assert tables(workbench, page)["summary"][0]["tfr"] == pytest.approx(2.2)
    page = workbench.submit(page, {"input-rates": "sample:italy-1960"})
    assert page.one("command").text == "prodemog fit gamma sample:italy-1960"


def test_long_work_shows_progress_and_then_its_result(workbench, gate):
    page = workbench.submit(workbench.form("assess wait"), waits=False)
    assert page.one("activity").text == "Waiting at the gate"
    assert 0 < float(page.one("progress")["value"]) < 1
    assert page.all("noscript")[0].all("meta", **{"http-equiv": "refresh"})
    gate.touch()
    while not json.loads(workbench.get(f"{page.path}/progress").content)["finished"]:
        pass
    assert workbench.get(page.path).one("result-title").text == "Through the gate"
