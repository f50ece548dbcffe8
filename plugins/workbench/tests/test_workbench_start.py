"""Starting from a file, searching the methods, and keeping samples out of the user's results."""

import json

import pytest

import prodemog_core as prodemog

CELLS = "age\trate\n15\t0.02\n20\t0.11\n25\t0.15\n30\t0.10\n35\t0.05\n40\t0.01\n"


def sample_file(name):
    return f"{name}.csv", prodemog.installed(prodemog.Sample)[name].path.read_bytes()


def offered(page):
    return [button["value"] for button in page.all("button", name="method")]


def pick(workbench, page, command):
    hidden = [(each["name"], each["value"]) for each in page.one("lines").all("input")]
    return workbench.finished(workbench.post("/data/use", [*hidden, ("method", command)]))


def summary(workbench, page):
    return json.loads(workbench.get(page.link("json")).content)["tables"]["summary"]


def test_a_paste_shows_what_was_read_and_only_the_methods_that_take_it(workbench):
    page = workbench.post("/data", [("paste-start", CELLS)])
    assert "Fertility rates: 1 series" in page.text
    assert "assess ferpa" in offered(page)
    assert "fit life-table" not in offered(page)
    assert summary(workbench, pick(workbench, page, "assess ferpa"))[0]["tfr"] == pytest.approx(2.2)


def test_a_misreading_is_corrected_there_and_the_correction_is_carried_on(workbench):
    cells = "age,first,second\n" + "".join(f"{age},10,{age}\n" for age in range(15, 50, 5))
    page = workbench.post("/data", [("paste-start", cells)])
    page = workbench.get(
        f"{page.path}&kind=fertility+rates&option-column=rate=first&option-per=100"
    )
    assert page.errors == {}
    result = pick(workbench, page, "assess ferpa")
    assert "--per 100 --column rate=first" in result.one("command").text
    assert summary(workbench, result)[0]["tfr"] == pytest.approx(3.5)


def test_files_dropped_together_go_to_their_inputs_and_no_sample_fills_a_gap(workbench):
    files = [("upload-start", sample_file(f"synthetic-{n}")) for n in ("population", "mortality")]
    form = pick(workbench, workbench.post("/data", files), "project population")
    assert list(form.errors) == ["input-fertility-0"]
    assert form.fields["input-mortality"].startswith("file:")


def test_nothing_given_and_a_file_that_is_gone_are_said(workbench):
    assert "Choose a file" in workbench.post("/data", [("paste-start", " ")]).errors[""]
    assert workbench.get("/data?file=/etc/passwd").status == 404


def test_the_users_first_file_empties_the_samples_and_one_chosen_after_it_is_warned_of(workbench):
    own = {"upload-population-0": sample_file("synthetic-population")}
    form = workbench.compute("project population", own)
    assert set(form.errors) == {"input-fertility-0", "input-mortality-0"}
    chosen = {f"input-{name}": f"sample:synthetic-{name}" for name in ("fertility", "mortality")}
    assert "mixes your data with sample:synthetic-fertility" in workbench.submit(form, chosen).text


def test_pastes_have_names_of_their_own(workbench):
    pages = [workbench.post("/data", [("paste-start", CELLS + f"45\t0.00{n}")]) for n in (1, 2, 1)]
    first, second, again = (page.all("h2")[0].text for page in pages)
    assert first == again != second


def test_several_years_are_picked_at_once(workbench):
    changes = {"input-rates": "sample:italy-1930-1965", "option-year": ["1935", "1960"]}
    page = workbench.compute("fit beta", changes)
    assert [row["year"] for row in summary(workbench, page)] == [1935, 1960]
    assert page.fields.getlist("option-year") == ["1935", "1960"]


def test_the_home_page_has_every_method_once_with_the_old_names_beside_the_titles(workbench):
    lines = [each for each in workbench.get("/").all("li") if "data-names" in each]
    names = [name for line in lines for name in line["data-names"].split()]
    ours = [name for verb in prodemog.VERBS for name in prodemog.methods(verb)]
    assert all(names.count(name) == ours.count(name) for name in ours)
    [ltpa] = [line for line in lines if line["data-names"] == "ltpa"]
    assert " ".join(ltpa.text.split()).startswith("Extend a life table to age 105 LTPA")


def test_the_search_works_without_scripts(workbench):
    found = workbench.get("/methods?q=LTPA+105").one("lines").all("a")
    assert [link["href"] for link in found] == ["/method/fit/ltpa"]
    assert "No method" in workbench.get("/methods?q=astrology").text


def test_columns_are_explained_and_a_long_result_is_folded(workbench):
    page = workbench.compute("fit beta", {"input-rates": "sample:italy-1930-1965"})
    headers = {th.children[0]: th for th in page.one("table-1").all("th")}
    assert "fertility" in headers["tfr"]["title"].lower()
    assert list(headers).index("tfr") < list(headers).index("U") < list(headers).index("rr")
    assert ["open" in each for each in page.one("tables").all("details") if "id" in each][:2] == [
        True,
        False,
    ]


def test_deaths_and_exposures_dropped_together_make_one_table(workbench, repeat):
    def counts(name, figures):
        rows = "".join(
            f"{age},{n}\n"
            for age, n in zip((0, "1-39", "40-64", "65-84", "85+"), figures, strict=True)
        )
        return "upload-start", (f"{name}.csv", f"age,{name}\n{rows}".encode())

    files = [
        counts("deaths", (4, 30, 200, 700, 400)),
        counts("exposure", (900, 4e4, 3e4, 15e3, 2e3)),
    ]
    page = pick(workbench, workbench.post("/data", files), "fit life-table")
    assert page.one("command").text == "prodemog fit life-table deaths.csv exposure.csv"
    assert repeat(page) == workbench.get(page.link("json")).content


def test_a_scenario_is_saved_from_its_form_and_runs_again_on_uploads_alone(workbench, tmp_path):
    names = ("population", "fertility", "mortality")
    files = [sample_file(f"synthetic-{name}") for name in names]
    blank = workbench.submit(
        workbench.form("project scenario"), {"upload-population-0": files, "refresh": ""}
    )
    page = workbench.submit(blank, {"option-ahead": "5", "option-tfr": "2005=3"})
    saved = workbench.get(page.link("toml")).content
    again = workbench.compute(
        "project scenario", {"upload-scenario-0": [("s.toml", saved), *files]}
    )
    assert summary(workbench, again) == summary(workbench, page)
    (on_disk := tmp_path / files[0][0]).write_bytes(files[0][1])
    naming_a_path = saved.replace(files[0][0].encode(), on_disk.as_posix().encode())
    uploads = [("s.toml", naming_a_path), *files[1:]]
    refused = workbench.compute("project scenario", {"upload-scenario-0": uploads})
    assert refused.status == 422
    assert files[0][0] in " ".join(refused.errors.values())


def test_the_examples_date_does_not_stay_for_the_users_file(workbench):
    form = workbench.form("fit child-mortality")
    assert form.fields["option-date"]
    own = {"upload-children-0": sample_file("children-panama-1976"), "refresh": ""}
    assert workbench.submit(form, own).fields["option-date"] == ""
