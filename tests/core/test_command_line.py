import hashlib
import io
import json
import os
import pty
import signal
import subprocess
import sys

import attrs
import pytest

import prodemog_core as prodemog
from prodemog_core._run.registry import Offer, Plugin, Registry, registry

COMMAND = [sys.executable, "-m", "prodemog_core"]
BETA = "fit beta sample:italy-1960"


@pytest.fixture
def italy(tmp_path):
    path = tmp_path / "italy.csv"
    path.write_bytes(prodemog.installed(prodemog.Sample)["italy-1930-1965"].path.read_bytes())
    return path


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("fti beta", "Did you mean 'fit'?"),
        ("fit betta sample:italy-1960", "Did you mean 'beta'?"),
        ("beta", "prodemog fit beta"),
        ("FORQ", "prodemog project forq"),
        ("assess beta", "Type: prodemog fit beta"),
        ("fit beta sample:italy-1961", "Did you mean 'italy-1960'?"),
        ("fit beta nowhere.csv", "There is no file 'nowhere.csv'"),
        ("fit beta .", "Cannot read '.'"),
        ("fit beta sample:italy-females", "life tables"),
        (f"{BETA} --year 1999", "has year 1999; it has: 1960"),
        (f"{BETA} --format pgn", "Did you mean 'png'?"),
        (f"{BETA} --table rate", "Did you mean 'rates'?"),
        (f"{BETA} --metod moments", "--method"),
        (f"{BETA} -o out.xyz", "No format goes with '.xyz'"),
        (f"{BETA} -o no/such/folder.csv", "Cannot write"),
        (f"{BETA} --per 1e20", "--per"),
        (f"{BETA} --dpi 300", "--dpi does not apply to text"),
        ("methods xyzzy", "No method mentions 'xyzzy'"),
        ("verify nothing", "no golden case 'nothing'"),
    ],
)
def test_a_slip_gets_a_sentence_and_status_2(line, message, cli):
    outcome = cli(line)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("", "Usage"),
        ("fit", "gompertz"),
        ("methods", "assess curves"),
        ("plugins", "Curve (17)"),
        ("samples", "sample:italy-1960"),
        ("samples italy-1960", "035960"),
        ("--version", "prodemog 1."),
    ],
)
def test_the_lists_of_what_is_installed(line, text, cli):
    outcome = cli(line)
    assert outcome.status == 0
    assert text in outcome.out


def test_methods_are_listed_by_subject_and_can_be_searched(cli):
    lines = cli("methods").out.splitlines()
    assert lines[0] == "Life tables"
    assert "Draw an age pyramid" in next(line for line in lines if "render pyramid" in line)
    found = cli("methods Age PYRAM").out
    assert "render pyramid" in found and "fit beta" not in found


def test_a_strangers_method_keeps_an_option_that_a_format_has_too(cli, monkeypatch):
    @attrs.frozen
    class Options:
        size: int = prodemog.option(1, help="A size of its own.")

    def run(options):
        table = prodemog.Table({"x": [1, 2], "y": [0, options.size]})
        chart = prodemog.Chart(name="c", title="", table="summary", x="x", lines=("y",))
        return prodemog.Result(tables={"summary": table}, charts=[chart])

    class Stranger:
        @prodemog.hookimpl
        def project(self):
            return [prodemog.Method(name="own", summary="Own.", options=Options, run=run)]

    offer = Registry([Plugin("stranger", "stranger 1", Stranger)]).methods["project"]["own"]
    monkeypatch.setitem(registry().methods["project"], "own", offer)
    monkeypatch.setitem(registry().plugins, "stranger", Plugin("stranger", "stranger 1", Stranger))
    assert "2,7" in cli("project own --size 7 --format csv").out
    assert 'width="288pt"' in cli("project own --size 7 --chart-size 4x3 --format svg").out


@pytest.mark.parametrize(
    ("failure", "words"),
    [(MemoryError(), "Take fewer series"), (OSError(28, "No space left"), "Make room")],
)
def test_a_machine_that_runs_out_is_no_fault_in_prodemog(failure, words, cli, monkeypatch):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(prodemog.Result, "to_json", fail)
    outcome = cli(f"{BETA} --format json")
    assert outcome.status == 2 and words in outcome.err and "fault" not in outcome.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_help_onto_a_full_disk_is_one_sentence():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "fit", "--help"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"No space left" in done.stderr


def test_ctrl_c_while_the_command_loads_ends_quietly(tmp_path):
    (tmp_path / "typer.py").write_text("import os, signal; os.kill(os.getpid(), signal.SIGINT)")
    done = subprocess.run(
        [*COMMAND, "--help"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (-signal.SIGINT, b"")


def test_json_is_strict_and_names_its_input(cli, italy):
    document = json.loads(
        cli("fit beta --year 1960 --format json", italy).out, parse_constant=pytest.fail
    )
    assert list(document) == [
        "format_version",
        "verb",
        "method",
        "options",
        "tables",
        "notes",
        "provenance",
        "columns",
    ]
    assert list(document["tables"]["summary"][0])[:3] == ["country", "year", "A"]
    assert document["tables"]["parameters"][2]["standard_error"] is None
    [source] = document["provenance"]["inputs"]
    assert (source["name"], source["sha256"]) == (
        str(italy),
        hashlib.sha256(italy.read_bytes()).hexdigest(),
    )


def test_standard_input_is_read(cli, italy, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(italy.read_bytes())))
    assert cli("fit normal - --format csv").out == cli("fit normal --format csv", italy).out


def test_an_input_is_never_written_over(cli, italy, tmp_path):
    before = italy.read_bytes()
    (tmp_path / "link.csv").symlink_to(italy)
    for command, target in [("fit beta", italy), ("convert", tmp_path / "link.csv")]:
        assert "is an input" in cli(command, italy, "-o", target).err
    assert italy.read_bytes() == before


@pytest.mark.parametrize(
    ("failure", "status"), [(KeyboardInterrupt(), 130), (OSError(28, "No space left"), 2)]
)
def test_a_failed_write_leaves_the_old_file_whole(failure, status, cli, tmp_path, monkeypatch):
    def fail(_):
        raise failure

    target = tmp_path / "result.csv"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert cli(f"{BETA} -o", target).status == status
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result.csv", "old")]


@pytest.mark.parametrize("line", [BETA, "methods"])
def test_a_closed_pipe_ends_quietly(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_ctrl_c_ends_quietly(tmp_path):
    os.mkfifo(tmp_path / "slow")
    process = subprocess.Popen(
        [*COMMAND, "fit", "beta", tmp_path / "slow"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    # Opening the pipe returns once the command has opened it too, and so is at work.
    with (tmp_path / "slow").open("w"):
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=30)
    assert (process.returncode, errors.strip()) == (130, b"")


@pytest.mark.parametrize("on_terminal", [True, False])
def test_the_progress_bar_shows_on_a_terminal_only(on_terminal):
    script = (
        "from prodemog_core._cli import main, terminal; terminal._PATIENCE = 0;"
        "main('assess curves sample:italy-1960 --curves beta,gamma'.split())"
    )
    reader, writer = pty.openpty() if on_terminal else os.pipe()
    environment = os.environ | {"TERM": "xterm"}
    subprocess.run(
        [sys.executable, "-c", script],
        stdout=subprocess.DEVNULL,
        stderr=writer,
        env=environment,
        check=True,
    )
    os.write(writer, b".")
    assert (b"Fitting curves" in os.read(reader, 65536)) == on_terminal
    os.close(reader)
    os.close(writer)


def test_loading_the_plugins_imports_no_heavy_library():
    script = (
        "import sys; from prodemog_core._cli import main; main(['methods']); print(*sys.modules)"
    )
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    ).stdout.split()
    heavy = {
        "scipy",
        "matplotlib",
        "openpyxl",
        "xlsxwriter",
        "jinja2",
        "flask",
        "waitress",
        "pandas",
        "polars",
        "rich",
    }
    assert "prodemog_curves" in modules
    assert not heavy & set(modules)


def test_verify_fails_when_a_figure_does_not_hold(cli, tmp_path, monkeypatch):
    case = (prodemog.installed(prodemog.GoldenCase)["togo-1961"].folder / "case.toml").read_text()
    (tmp_path / "case.toml").write_text(case.replace("14.49892", "14.49992"))
    altered = Offer("other", "verify", prodemog.GoldenCase("altered", tmp_path))
    monkeypatch.setattr(registry(), "offers", [altered, *registry().offers])
    outcome = cli("verify")
    assert outcome.status == 1
    assert "FAILS: 1 of 7 do not hold" in outcome.out
    assert "14.49992" in outcome.out and "0.24264" not in outcome.out
    assert outcome.out.endswith("None fails.\n"), "PRODEMOG's figures are counted apart"


def test_the_file_on_standard_input_is_never_written_over(italy):
    with italy.open() as file:
        done = subprocess.run(
            [*COMMAND, "convert", "-", "-o", italy], stdin=file, capture_output=True
        )
    assert b"is an input" in done.stderr


def test_a_file_converted_to_text_is_whole(cli, italy, tmp_path):
    cli("convert", italy, "-o", tmp_path / "rates.txt")
    assert len((tmp_path / "rates.txt").read_text().splitlines()) == 1 + 8 * 38


def test_asking_for_the_iterations_table_is_enough(cli):
    assert "iteration" in cli(f"{BETA} --table iterations").out


def test_a_reader_that_breaks_down_is_passed_over(cli, monkeypatch):
    broken = prodemog.Reader(name="broken", summary="", detect=lambda source: [][0], read=print)
    monkeypatch.setattr(registry(), "offers", [Offer("other", "read", broken), *registry().offers])
    outcome = cli(BETA)
    assert outcome.status == 0
    assert "The reader 'broken' is passed over" in outcome.err
