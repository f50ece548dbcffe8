import json
import os
import pickle
import subprocess
import sys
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


@pytest.mark.parametrize("table", ["summary", "parameters", "integrals"])
def test_a_small_figure_does_not_hide_behind_a_large_one(table, saved, cli):
    cli("fit frechet rates.csv -o", saved)
    document = json.loads(saved.read_text())
    rows = document["tables"][table]
    if table == "integrals":
        rows.clear()
    else:
        column = "A" if table == "summary" else "estimate"
        min(rows, key=lambda row: row[column])[column] *= 1.001
    saved.write_text(json.dumps(document))
    assert len(prodemog.replay(saved)["differences"]) == 1


def test_the_input_that_matches_is_preferred_and_never_written_over(saved, cli):
    Path("kept").mkdir()
    for name in ("rates.csv", "result.json"):
        Path(name).rename(Path("kept", name))
    Path("rates.csv").write_text("age,rate\n20,0.1\n21,0.2\n")
    assert cli("replay kept/result.json").status == 0
    assert "is an input" in cli("replay kept/result.json -o kept/rates.csv").err


def test_a_result_saved_with_one_table_replays(saved, cli):
    cli("fit gamma rates.csv --year 1930 --year 1960 --table rates -o", saved)
    assert set(prodemog.Result.from_json(saved.read_text())["rates"]["year"]) == {1930, 1960}
    assert cli("replay", saved).status == 0


def test_data_changed_after_reading_do_not_claim_their_file(saved):
    rates = prodemog.read("rates.csv")
    names = [
        prodemog.fit("gamma", data).provenance["inputs"][0]["name"]
        for data in (rates.select(year={1930, 1960}), rates.take([0]).select(year=1930))
    ]
    assert names == ["rates.csv", "<memory>"]
    with pytest.raises(prodemog.ProdemogError, match="is an input"):
        prodemog.save(prodemog.fit("gamma", rates.take([0])), "rates.csv")


def test_a_stored_or_pickled_result_gives_the_same_printout():
    result = prodemog.fit("gamma", "sample:italy-1930-1965", integral=(15, 30))
    for copy in (prodemog.Result.from_json(result.to_json()), pickle.loads(pickle.dumps(result))):
        assert prodemog.render("legacy", copy) == prodemog.render("legacy", result)
        assert "rates" in copy
        assert "mean_age" in str(copy)


def test_a_failed_replay_keeps_its_status_when_the_pipe_is_closed(saved):
    Path("rates.csv").write_text(Path("rates.csv").read_text() + "\n")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "prodemog_core", "replay", saved]
    assert subprocess.run(command, stdout=writer, stderr=writer).returncode == 1
    os.close(writer)
