"""What an analyst sees of a scenario at the terminal, slips included."""

import tomllib

import pytest

import prodemog_core as prodemog

BRIEF = "project scenario sample:synthetic-region --variant medium --ahead 2"


def test_the_template_is_printed_as_toml(cli):
    printed = cli("project scenario --template").out
    assert printed.startswith("# A scenario")
    assert tomllib.loads(printed)["ahead"] == 30


def test_three_variants_fit_a_screen_and_a_half(cli):
    lines = cli("project scenario sample:synthetic-region").out.splitlines()
    assert len(lines) <= 76
    assert "outlook" in lines


def test_the_default_pattern_can_be_named(cli):
    named = cli(f"{BRIEF} --migration-pattern rogers-castro")
    assert (named.status, named.out) == (0, cli(BRIEF).out)


def test_a_slip_in_one_sex_s_target_gets_a_warning():
    options = {"variant": "medium", "ahead": 2, "e0_male": "2027=28"}
    (warning, *_) = prodemog.project("scenario", "sample:synthetic-region", **options).warnings
    assert "28.0 for males in 2027" in warning


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("\ntfr = {", "\ntrf = {", "Did you mean tfr?"),
        ('= "rogers-castro"', '= "roger-castro"', 'The built-in curve is "rogers-castro"'),
    ],
)
def test_a_slip_of_the_fingers_gets_the_right_word(cli, tmp_path, right, wrong, words):
    file = tmp_path / "region.toml"
    file.write_text(cli("project scenario --template").out.replace(right, wrong))
    assert words in cli("project scenario", file).err


def test_a_file_of_paths_in_an_option_is_asked_for(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.csv").write_text("year,net\n2025,100\n2026,300\n")
    line = f"{BRIEF} --net-migration net.csv:net"
    assert "as --paths net.csv" in cli(line).err
    assert "from 100 to 300 a year" in " ".join(cli(f"{line} --paths net.csv").out.split())
