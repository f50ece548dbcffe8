"""A workbench started as a user starts it, and a visitor who has no JavaScript."""

import contextlib
import http.client
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urldefrag

import pytest
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

import prodemog_core as prodemog

# Under a test runner that was started in the background, Ctrl-C would be ignored.
PRODEMOG = """
import runpy, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
runpy.run_module("prodemog_core", run_name="__main__")
"""
VOID = {"input", "meta", "link", "img", "wbr"}


class Element:
    def __init__(self, tag, attributes=()):
        self.tag, self.attributes, self.children = tag, dict(attributes), []

    def __getitem__(self, name):
        return self.attributes[name]

    def __contains__(self, name):
        return name in self.attributes

    @property
    def text(self):
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    def all(self, tag=None, **wanted):
        found = []
        for child in (each for each in self.children if isinstance(each, Element)):
            if tag in (None, child.tag) and wanted.items() <= child.attributes.items():
                found.append(child)
            found += child.all(tag, **wanted)
        return found

    def one(self, id):
        (found,) = self.all(id=id)
        return found

    def link(self, text):
        return next(a["href"] for a in self.all("a") if a.text.strip() == text)


class Page(Element, HTMLParser):
    """A response, parsed where it is HTML."""

    def __init__(self, path, response):
        Element.__init__(self, "document")
        HTMLParser.__init__(self)
        self.path, self.status, self.headers = path, response.status, response.headers
        self.content, self.open = response.read(), [self]
        if "text/html" in self.headers.get("Content-Type", ""):
            self.feed(self.content.decode())

    def handle_starttag(self, tag, attributes):
        element = Element(tag, attributes)
        self.open[-1].children.append(element)
        self.open += [] if tag in VOID else [element]

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag, f"a stray </{tag}> in {self.path}"

    def handle_data(self, data):
        self.open[-1].children.append(data)

    @property
    def fields(self):
        """What a browser would submit."""
        fields = MultiDict()
        for each in (each for each in self.one("form").all() if "name" in each):
            if each.tag == "select":
                options = each.all("option")
                for chosen in [option for option in options if "selected" in option] or options[:1]:
                    fields.add(each["name"], chosen.attributes.get("value", chosen.text))
            elif each.tag == "textarea":
                fields.add(each["name"], each.text.removeprefix("\n").replace("\n", "\r\n"))
            elif each.tag == "input" and ("checked" in each or each["type"] in ("text", "hidden")):
                fields.add(each["name"], each.attributes.get("value", "on"))
        return fields

    @property
    def errors(self):
        """Each message, by the id of the field that it stands beside."""
        alerts = self.all(role="alert")
        return {a.attributes.get("id", "").removesuffix("-error"): a.text for a in alerts}

    def choices(self, id):
        return [option.text for option in self.one(id).all("option")]


def as_field(value):
    return FileStorage(io.BytesIO(value[1]), value[0]) if isinstance(value, tuple) else value


class Visitor:
    def __init__(self, port, folder):
        self.port, self.folder, self.address = port, folder, f"http://127.0.0.1:{port}"

    def request(self, method, path, body=None, headers=None):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 60)) as line:
            line.request(
                method, urldefrag(path).url.removeprefix(self.address), body, headers or {}
            )
            page = Page(path, line.getresponse())
        return self.get(page.headers["Location"]) if page.status in (303, 308) else page

    def get(self, path, headers=None):
        return self.request("GET", path, headers=headers)

    def form(self, command):
        return self.get("/method/" + command.replace(" ", "/"))

    def submit(self, page, changes=(), headers=None, waits=True):
        """Send a page's form. A value is a text, a file's (name, content), or a list of them."""
        fields = page.fields
        for name, value in dict(changes).items():
            fields.setlist(name, map(as_field, value if isinstance(value, list) else [value]))
        boundary, body = encode_multipart(fields)
        kind = {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}
        page = self.request("POST", page.one("form")["action"], body, kind | (headers or {}))
        return self.finished(page) if waits else page

    def post(self, path, fields):
        boundary, body = encode_multipart(MultiDict([(k, as_field(v)) for k, v in fields]))
        kind = {"Content-Type": f'multipart/form-data; boundary="{boundary}"'}
        return self.request("POST", path, body, kind)

    def finished(self, page):
        while page.all("progress"):
            self.get(f"{page.path}/progress")
            page = self.get(page.path)
        return page

    def compute(self, command, changes=()):
        return self.submit(self.form(command), changes)


@contextlib.contextmanager
def serving(folder, *flags, **environment):
    command = [sys.executable, "-c", PRODEMOG, "serve", *flags]
    with subprocess.Popen(
        command, cwd=folder, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            announced = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            yield process, Visitor(int(announced[1]), folder)
        finally:
            process.terminate()


@pytest.fixture
def serve():
    """Start a further server: `with serve(folder, *flags) as (process, visitor)`."""
    return serving


@pytest.fixture(scope="session")
def workbench(tmp_path_factory):
    """A visitor of a server that also has a stranger's plugin installed."""
    folder = tmp_path_factory.mktemp("workbench")
    shutil.copy(Path(__file__).with_name("workbench_stranger.py"), folder)
    details = folder / "stranger-1.dist-info"
    details.mkdir()
    (details / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 1\n")
    (details / "entry_points.txt").write_text("[prodemog]\nstranger = workbench_stranger\n")
    # The plugin is found, since `python -c` puts the working folder on the path.
    flags = ("--port", "0", "--no-browser")
    with serving(folder, *flags, WORKBENCH_GATE=str(folder / "gate")) as (_, visitor):
        yield visitor


@pytest.fixture
def gate(workbench):
    """The file whose making ends the stranger's long work."""
    path = workbench.folder / "gate"
    path.unlink(missing_ok=True)
    yield path
    path.touch()


@pytest.fixture
def repeat(workbench, cli, tmp_path, monkeypatch):
    """Save the files that a result's page offers, and run its command line for a format's bytes."""
    monkeypatch.chdir(tmp_path)

    def run(page, format="json", *flags):
        for link in page.one("repeat").all("a"):
            Path(link.text).write_bytes(workbench.get(link["href"]).content)
        words = shlex.split(page.one("command").text)
        outcome = cli("", *words[1:], "--format", format, *flags, "-o", "repeated")
        assert outcome.status == 0, outcome.err
        return Path("repeated").read_bytes()

    return run


@pytest.fixture(scope="session")
def legacy_rates():
    """A TAFE file with CRLF line ends: Italy 1960, and the same rates as Italy and Sweden 1961."""
    sample = prodemog.installed(prodemog.Sample)["italy-1960"].path.read_bytes()
    title, header, record = sample.splitlines()[:3]
    records = [code + record[6:] for code in (b"035960", b"035961", b"041961")]
    return b"\r\n".join([title, header, *records, b""])
