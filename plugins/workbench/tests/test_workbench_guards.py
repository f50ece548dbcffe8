import gzip
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import prodemog_core as prodemog
import prodemog_workbench
from prodemog_workbench._bench import MOST_AT_ONCE, MOST_FILES, Bench
from prodemog_workbench._guards import MAX_UPLOAD_BYTES
from prodemog_workbench._server import listen

PRIVATE = "country,age,rate\nPrivatia,15,0.1\nPrivatia,20,0.2\nPrivatia,25,0.1\n"


@pytest.fixture
def private_file(workbench):
    path = workbench.folder / "private.csv"
    path.write_text(PRIVATE)
    return path


def test_it_listens_on_loopback_alone():
    with listen([0]) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_busy_port_is_refused_if_named_and_passed_over_if_not(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        outcome = cli(f"serve --no-browser --port {port}")
        assert outcome.status == 2
        assert outcome.err.startswith(f"Error: Cannot listen on port {port}: ")
        with listen([port, 0]) as listener:
            assert listener.getsockname()[1] != port


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a shell script and SIGINT")
def test_it_opens_the_browser_and_ends_quietly_on_ctrl_c(serve, tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text('#!/bin/sh\necho "$1" > partial && mv partial opened\n')
    browser.chmod(0o755)
    with serve(tmp_path, "--port", "0", BROWSER=str(browser)) as (process, visitor):
        assert visitor.get("/").status == 200
        for _ in range(200):
            time.sleep(0 if opened.exists() else 0.05)
        assert opened.read_text() == f"{visitor.address}/\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 0


def test_the_server_is_not_imported_until_it_is_wanted():
    code = "import sys, prodemog_workbench; print({'flask', 'waitress'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("127.0.0.1:{port}", 200),
        ("LOCALHOST:{port}", 200),
        ("localhost:1", 403),
        ("localhost", 403),
        ("elsewhere.example:{port}", 403),
        ("localhost.elsewhere.example:{port}", 403),
        ("", 403),
    ],
)
def test_the_host_header_is_checked(workbench, host, status):
    for path in ("/", "/static/page.css"):
        assert workbench.get(path, {"Host": host.format(port=workbench.port)}).status == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://127.0.0.1:{port}", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://elsewhere.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_a_form_from_another_origin_is_refused(workbench, headers, status):
    headers = {name: value.format(port=workbench.port) for name, value in headers.items()}
    assert workbench.submit(workbench.form("assess tally"), headers=headers).status == status


@pytest.mark.parametrize(("use", "status"), [("document", 200), ("image", 403), ("iframe", 403)])
def test_another_site_may_link_to_a_page_but_not_load_it(workbench, use, status):
    headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": use}
    assert workbench.get("/", headers).status == status


def test_an_upload_over_the_cap_is_refused(workbench):
    upload = {"upload-rates-0": ("large.csv", bytes(MAX_UPLOAD_BYTES))}
    page = workbench.compute("fit beta", upload)
    assert page.status == 413
    assert "up to 64 MiB" in page.errors[""]


def test_an_upload_far_over_the_cap_is_not_even_received(workbench):
    headers = {"Content-Length": str(100 * MAX_UPLOAD_BYTES)}
    assert workbench.request("POST", "/method/fit/beta", headers=headers).status == 413


def test_old_files_make_room_for_new_ones(workbench):
    form = workbench.form("assess tally")
    for batch in range(MOST_FILES // 10 + 1):
        cells = {f"paste-rates-{n}": PRIVATE.replace("Privatia", f"C{batch}{n}") for n in range(10)}
        page = workbench.submit(form, {"input-rates": [""] * 10, "refresh": "", **cells})
    (kept,) = page.one("input-rates-0").all("optgroup", label="Your files")
    assert len(kept.all("option")) == MOST_FILES


def test_only_a_few_computations_run_at_once():
    class Endless:
        files = ()

        def run(self):
            while True:
                for _ in prodemog.progress([0], "Working"):
                    time.sleep(0.01)

    bench = Bench()
    runs = [bench.start(Endless(), None) for _ in range(MOST_AT_ONCE)]
    try:
        with pytest.raises(prodemog.ProdemogError, match="are under way"):
            bench.start(Endless(), None)
    finally:
        for run in runs:
            run.stop()


@pytest.mark.parametrize("form", ["{path}", "{name}", "sample:{path}", "file:{path}", "-"])
def test_no_field_opens_a_path(workbench, private_file, form):
    text = form.format(path=private_file, name=private_file.name)
    fields = ["input-rates", "input-other", "option-other", "paste-rates-0", "option-rates"]
    for field in (*fields, "option-notes_from", "option-country_codes", "member"):
        page = workbench.compute("assess tally", {field: text})
        assert b"Privatia" not in page.content, field
        assert page.status in (200, 422)
        assert page.status == 422 or page.one("command").text.count(" ") == 3, field


def test_no_address_or_file_name_opens_a_path(workbench, private_file):
    page = workbench.compute("assess tally", {"upload-rates-0": (str(private_file), b"")})
    assert page.errors == {"input-rates-0": "private.csv is empty."}
    for path in (
        f"/method/fit/beta?input=rates&use={private_file}",
        f"/static/{private_file}",
        "/static/../_app.py",
        "/static/..%2f_app.py",
    ):
        assert workbench.get(path).status == 404, path
    assert private_file.read_text() == PRIVATE


def test_users_text_stays_text(workbench):
    markup = "<b id=x>`</b><i>` --a<u>"
    upload = ("<b id=x>'.csv", PRIVATE.replace("Privatia", markup).encode())
    changes = {"upload-rates-0": upload, "option-caption": f'">{markup}'}
    result = workbench.compute("assess tally", changes)
    assert result.one("result-title").text == f'">{markup}: {markup}'
    pages = [
        result,
        workbench.submit(result, {"option-times": markup, "option-country": markup}),
        workbench.submit(result, {"paste-rates-0": f"</textarea>{markup}"}),
        workbench.get(f"{result.path}/printout"),
        workbench.get(f"{result.path}/download?format=csv&table=<b>"),
        workbench.get("/"),
    ]
    for page in pages:
        assert "<b" in page.text.lower()
        assert not [each for each in page.all() if each.tag in ("b", "i", "u")]


def test_pages_may_load_nothing_from_elsewhere_and_files_may_run_nothing(workbench):
    page = workbench.compute("fit beta")
    rules = [rule.split() for rule in page.headers["Content-Security-Policy"].split(";")]
    assert ["default-src", "'none'"] in rules
    assert {source for _, *sources in rules for source in sources} == {"'none'", "'self'"}
    for path in (page.all("img")[0]["src"], page.link("csv")):
        headers = workbench.get(path).headers
        assert "sandbox" in headers["Content-Security-Policy"]
        assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Content-Disposition"] == "attachment; filename=beta.csv"


def test_no_template_or_script_names_a_method_or_another_host():
    folder = Path(prodemog_workbench.__file__).parent
    files = [*folder.glob("templates/*"), *folder.glob("static/*.js"), *folder.glob("static/*.css")]
    text = " ".join(file.read_text(encoding="utf-8") for file in files)
    programs = {m.program for verb in prodemog.VERBS for m in prodemog.methods(verb).values()}
    names = {"beta", "gamma", *(program.lower() for program in programs)}
    assert not names & set(re.findall(r"\w+", text.lower()))
    assert "://" not in text


def test_a_file_that_unpacks_without_end_is_refused_on_its_page(workbench):
    packed = gzip.compress(b"age,rate\n") + gzip.compress(b"15,0.12\n" * 2**17) * 1000
    page = workbench.post("/data", [("upload-start", ("rates.csv.gz", packed))])
    assert "repeated over and over" in page.errors[""]
