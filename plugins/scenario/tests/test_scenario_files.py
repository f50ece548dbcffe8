"""Scenario files: their faults, what they may open, their replay, and writing them."""

import hashlib
import json
import random
import re
import tomllib
from pathlib import Path

import pytest

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Source

SAMPLES = prodemog.installed(prodemog.Sample)
TEMPLATE = SAMPLES["synthetic-region"].path.read_text()
FILES = {
    "population.csv": SAMPLES["synthetic-region-population"].path.read_text(),
    "births.csv": SAMPLES["synthetic-region-births"].path.read_text(),
    "rates.csv": "age,mx_female,mx_male\n"
    + "".join(f"{x},{3e-5 * 1.1**x:.7f},{5e-5 * 1.1**x:.7f}\n" for x in range(101)),
    "paths.csv": "year,tfr,net\n2020,,-5\n2027,1.9,\n2030,1.2,700\n",
}
TEXT = """start = 2025
ahead = 4
population = "population.csv"
[fertility]
base = "births.csv"
tfr = "paths.csv:tfr"
[mortality]
base = "rates.csv"
e0_male = { 2040 = 80 }
[variants.low]
fertility.tfr = { 2028 = 1.1 }
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, with_flags):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    for name, text in (FILES | {"s.toml": TEXT}).items():
        Path("in", name).write_text(text)


def project(*inputs, **options):
    return prodemog.project("scenario", *inputs, **options)


def uploads(text=TEXT):
    files = [Source(name, each.encode()) for name, each in FILES.items()]
    return [Source("s.toml", text.encode()), files[0], files[2]], {
        "births": files[1],
        "paths": files[3],
    }


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("ahead", "ahed", "line 2: ahed is not a key. Did you mean ahead?"),
        ("e0_male", "e0_mael", "line 9: mortality.e0_mael is not a key. Did you mean e0_male?"),
        ("fertility.tfr", "tfr", "line 11: variants.low.tfr is not a key there. It belongs to a"),
        ("e0_male =", "seed =", "line 9: mortality.seed is not a key there. It belongs at the top"),
        ("2028", "2024", "line 11: variants.low.fertility.tfr has the year 2024, which is before"),
        ("1.1", "-1", "line 11: variants.low.fertility.tfr in 2028 must be 0 to 12, not -1"),
        ("2040 = 80", "2027 = 109", "line 9: mortality.e0_male asks for 109 in 2027, which the"),
        ('tfr = "paths.csv:tfr"', "mean_age = 49.9", "line 6: fertility.mean_age asks for 49.9"),
        ("csv:tfr", "csv:tf", "line 6: fertility.tfr names no column of figures in"),
        ("csv:tfr", "csv:net", "line 6: fertility.tfr must be 0 to 12, but"),
        ("start = 2025", "start = 2024", "line 1: start is 2024, but"),
        (
            '"births.csv"',
            '"birth.csv"',
            "line 5: fertility.base names 'birth.csv', but there is no",
        ),
        ('"births.csv"', "births.csv", "line 5, column 8). A text or a file's name needs quotes"),
        ('"rates.csv"', '"paths.csv"', "line 8: mortality.base cannot be read"),
        ("variants.low", "variants.medium", "line 10: variants.medium is the top level itself"),
        ("variants.low", "regions.North", "line 10: regions.North is no region of"),
        ("ahead = 4", "select.country = 'Fiji'", "line 2: select has country, which no file has"),
        ("ahead = 4", "only = ['lwo']", "line 2: only has 'lwo', which is no variant"),
        ("ahead = 4", "files.'births.csv'.country_codes = 'x'", "country_codes is not a key"),
    ],
)
def test_a_fault_is_named_by_its_line_and_key(old, new, words):
    Path("in/s.toml").write_text(TEXT.replace(old, new))
    with pytest.raises(ProdemogError, match=re.escape(words)):
        project("in/s.toml")


def test_a_column_is_a_path_from_the_bases_own_value():
    tfr = project("in/s.toml", variant="medium")["assumptions"]["tfr"]
    assert tfr[1:] == pytest.approx([(tfr[0] + 1.9) / 2, 1.9, 1.9 - 0.7 / 3, 1.9 - 1.4 / 3])


def test_a_column_of_net_migrants_may_be_negative():
    Path("in/s.toml").write_text(f'migration.net = "paths.csv:net"\n{TEXT}')
    assert project("in/s.toml")["assumptions"]["net_migration"][0] == pytest.approx((700 - 5) / 2)


def test_it_replays_with_the_hash_of_every_file_and_notices_any_change(cli):
    assert cli("project scenario in/s.toml --trajectories 3 -o r.json").status == 0
    records = json.loads(Path("r.json").read_text())["provenance"]["inputs"]
    assert {Path(r["name"]): r["sha256"] for r in records} == {
        path: hashlib.sha256(path.read_bytes()).hexdigest() for path in Path("in").iterdir()
    }
    assert cli("project scenario in/s.toml --table summary -o r.json").status == 0
    assert prodemog.replay("r.json").summary["same"][0]
    for name, text in FILES.items():
        # The figures are the same, so only the hash can tell.
        Path("in", name).write_text(text + "\n")
        assert prodemog.replay("r.json")["differences"]["row"].tolist() == [str(Path("in", name))]
        Path("in", name).write_text(text)
    Path("in").rename("moved")
    assert cli("replay r.json --input in/s.toml=moved/s.toml").status == 0


def test_no_file_that_it_names_is_written_over():
    result = project("in/s.toml")
    for name in (*FILES, "s.toml"):
        with pytest.raises(ProdemogError, match="never written over"):
            prodemog.save(result, f"in/{name}")


def test_uploads_are_matched_by_name():
    inputs, paths = uploads(TEXT.replace('"births.csv"', '"data/births.csv"'))
    assert (
        project(*inputs, **paths).summary["total"] == project("in/s.toml").summary["total"]
    ).all()
    with pytest.raises(ProdemogError, match=r"names other\.csv, but births\.csv is given"):
        project(*uploads(TEXT.replace("births.csv", "other.csv"))[0], **paths)


@pytest.mark.parametrize("name", ["births.csv", "paths.csv", "population.csv"])
@pytest.mark.parametrize("place", ["{name}", "../in/{name}", "{here}/{name}"])
def test_an_upload_cannot_name_a_file_on_disk(name, place, monkeypatch):
    monkeypatch.chdir("in")
    text = TEXT.replace(name, place.format(name=name, here=Path.cwd().as_posix()))
    # Even where a file on disk has the upload's own name and content.
    Path("s.toml").write_text(text)
    inputs, paths = uploads(text)
    inputs = [each for each in inputs if each.name != name]
    paths = {flag: each for flag, each in paths.items() if each.name != name}
    for scenario in (inputs[0], text.encode()):
        with pytest.raises(ProdemogError, match="only a scenario on disk can open files"):
            project(scenario, *inputs[1:], **paths)


@pytest.mark.parametrize(
    "line",
    [
        "in/s.toml --variant low,momentum --seed 4 --trajectories 9 --tfr-uncertainty 0.2",
        "in/population.csv --births in/births.csv in/rates.csv --ahead 3 --tfr 2027=2,2028=1.5 "
        "--sex female --un-variants --net-migration -40 --migration-timing even --decimal point",
    ],
)
def test_a_result_is_saved_as_a_scenario_with_the_same_figures(cli, line):
    assert cli(f"project scenario {line} -o saved.toml").status == 0
    first, again = (cli(f"project scenario {each} --format csv") for each in (line, "saved.toml"))
    assert first.out == again.out != ""


def test_regions_may_have_files_of_their_own_but_not_share_counts():
    own = """mortality.base = "rates.csv"
        regions."Nord Øst" = { population = "population.csv", fertility.base = "births.csv" }
        regions.Sud = { population = "population.csv", fertility.base = "b.csv" }
        variants.same = {}"""
    Path("in/b.csv").write_text(FILES["births.csv"])
    Path("in/s.toml").write_text(own, encoding="utf-8")
    result = project("in/s.toml", ahead=1)
    assert result["outlook"]["at_start"].tolist() == [3e5, 3e5, 6e5] * 2
    prodemog.save(result, "saved.toml")
    assert project("saved.toml").summary.rows() == result.summary.rows()
    Path("in/s.toml").write_text(own.replace("b.csv", "births.csv"), encoding="utf-8")
    with pytest.raises(ProdemogError, match="would serve several regions"):
        project("in/s.toml")


def test_the_template_is_the_sample_and_its_commented_keys_are_keys(cli):
    assert cli("project scenario --template -o t.toml").status == 0
    assert Path("t.toml").read_text() == TEMPLATE
    whole = re.sub(r"^# (\w+(\.\w+)? = |\[)", r"\1", TEMPLATE, flags=re.M)
    keys = prodemog.read(Source("t.toml", whole.encode())).table()["key"]
    assert {"un_variants", "migration.base", "regions.North.migration.net"} < set(keys)


def test_any_other_result_is_written_as_its_table():
    result = prodemog.assess("ferpa", "sample:italy-1960")
    written = tomllib.loads(prodemog.render("toml", result, table="summary"))
    assert written["summary"][0]["tfr"] == result.summary["tfr"][0]


def test_lee_carters_rates_serve_from_a_saved_file(cli):
    example = prodemog.methods("project")["lee-carter"].example
    forecast = prodemog.project("lee-carter", *example.inputs, **example.arguments)
    name = next(n for n in forecast.data if isinstance(forecast.data[n], prodemog.LifeTable))
    prodemog.save(forecast, "forecast.csv", table=name)
    tables = forecast.data[name]
    years = tables.label("year")[-4:]
    Path("p.csv").write_text(FILES["population.csv"].replace("2025,", f"{years[0]},"))
    inputs = "p.csv", "sample:italy-1960", "forecast.csv"
    plain = prodemog.project("population", *inputs, step=1, ahead=4, sex="female")["periods"]
    for table in (plain, project(*inputs, ahead=3, sex="female")["assumptions"]):
        assert table["e0_female"] == pytest.approx(tables.e0[-4:], abs=0.05)


def mutated(text, chance):
    """The text with a few keys, values, lines or characters replaced at random."""
    values = [
        *("nan", "-inf", "1e400", "-1", "0", "1", "2.5", "2030", "9" * 5000, "true", '""', '"-"'),
        *("[]", "{}", "[[1]]", "[1, 'a']", "[0, 99]", "1979-05-27", '"\\u0000"', '":"', '"."'),
        *("{ 2030 = nan }", "{ a = 1 }", "{ 0000 = 1 }", "{ 9999 = 0 }", "[" * 2000, '"in"'),
        *("{ lower = 1, upper = {} }", '{ lower = "x:y", upper = 2 }', '"s.toml"', '"sample:x"'),
        *('"paths.csv:net"', '"births.csv"', '["rates.csv", "rates.csv"]', '"' + "x" * 999 + '"'),
    ]
    keys = [
        *("select", "select.year", "only", "timing", "sex_ratio", "a0", "title", "school_ages"),
        *("net", "pattern", "unit", "mean_age", "migration.net", "migration.pattern", "regions"),
        *('variants.""', "regions.x.population", "uncertainty.tfr", "uncertainty.e0", "base"),
        *("files.'rates.csv'.per", "files.'rates.csv'.column", "files.'rates.csv'.select", "seed"),
    ]
    lines = text.splitlines()
    for _ in range(chance.randint(1, 2)):
        at, kind = chance.randrange(len(lines)), chance.randrange(5)
        if kind == 0:
            lines[at] = f"{lines[at].partition('=')[0]}= {chance.choice(values)}"
        elif kind < 3:
            lines.insert(at * (kind - 1), f"{chance.choice(keys)} = {chance.choice(values)}")
        elif kind == 3:
            lines.insert(chance.randrange(len(lines)), lines.pop(at))
        else:
            cut = chance.randrange(len(lines[at]) + 1)
            lines[at] = lines[at][:cut] + chance.choice("[]{}.,\"'=#\0é9 ") + lines[at][cut + 1 :]
    return "\n".join(lines)


@pytest.mark.parametrize("count", [50, pytest.param(2500, marks=pytest.mark.slow)])
def test_a_damaged_scenario_gives_figures_or_a_sentence(count):
    chance, refused = random.Random(count), 0
    for _ in range(count):
        Path("in/s.toml").write_text(mutated(TEXT, chance), encoding="utf-8")
        try:
            result = project("in/s.toml", trajectories=2)
        except ProdemogError as error:
            assert len(str(error)) < 2000
            refused += 1
        else:
            assert (result.summary["total"] >= 0).all()
            assert tomllib.loads(prodemog.render("toml", result))
    assert 0 < refused < count


def test_the_region_goes_from_its_three_files_to_a_report(cli, real_data):
    folder = real_data.parent / "population" / "data" / "region"
    Path("r.toml").write_text(
        re.sub(r"sample:synthetic-region-(\w+)", folder.as_posix() + r"/\1.csv", TEMPLATE)
    )
    result = project("r.toml", trajectories=100)
    assert result["assumptions"]["tfr"][0] == pytest.approx(1.63, abs=0.005)
    assert any("27 of 202" in note for note in result.notes)
    assert not result.warnings
    assert [chart.name for chart in result.charts[:3]] == ["total", "fan", "dependency"]
