import json
from pathlib import Path

import pytest

import prodemog_core as prodemog

STORED = sorted((Path(__file__).parent / "stored_results").glob("*.json"))


@pytest.fixture
def saved(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rates.csv").write_text(cli("samples italy-1930-1965").out)
    assert cli("fit gamma rates.csv --year 1930-1940 --integral 15:20 -o result.json").status == 0
    return tmp_path / "result.json"


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_version_1_result_opens_whole_and_replays(path):
    """These files are never made again: every later release must read them as they are."""
    text = path.read_text(encoding="utf-8")
    assert json.loads(prodemog.Result.from_json(text).to_json()) == json.loads(text)
    assert prodemog.replay(path)["differences"].rows() == []


def test_an_untouched_result_is_the_same(saved, cli, monkeypatch):
    monkeypatch.chdir(saved.parent.parent)
    assert cli("replay", saved).status == 0


def test_a_changed_figure_is_listed(saved, cli):
    document = json.loads(saved.read_text())
    document["tables"]["summary"][1]["A"] *= 1.0001
    saved.write_text(json.dumps(document))
    assert cli("replay", saved).status == 1
    [row] = prodemog.replay(saved)["differences"]
    assert (row["table"], row["row"], row["column"]) == ("summary", "Italy 1935", "A")


def test_a_changed_input_is_listed_even_where_no_figure_changes(saved, cli):
    Path("rates.csv").write_text(Path("rates.csv").read_text() + "\n")
    assert cli("replay", saved).status == 1
    assert [row["column"] for row in prodemog.replay(saved)["differences"]] == ["sha256"]


def test_a_moved_input_can_be_named(saved, cli):
    Path("rates.csv").rename("moved.csv")
    assert "--input='rates.csv=PATH'" in cli("replay", saved).err
    assert cli("replay --input rates.csv=moved.csv", saved).status == 0


def test_a_selection_across_joined_files_is_replayed(saved, cli):
    Path("other.csv").write_text(Path("rates.csv").read_text().replace("Italy", "Elsewhere"))
    cli("fit normal rates.csv other.csv --country Elsewhere -o both.json")
    assert cli("replay both.json").status == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,rate", "not a result"),
        ("[]", "not a result"),
        ('{"format_version": 9}', "Upgrade prodemog"),
    ],
)
def test_what_is_no_result_is_refused(text, message, saved, cli):
    saved.write_text(text)
    outcome = cli("replay", saved)
    assert outcome.status == 2
    assert message in outcome.err
