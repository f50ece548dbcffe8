"""The workbench in a real Chromium."""

import itertools
import json
import shutil
from pathlib import Path

import pytest

import prodemog_core as prodemog

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
OFF_THE_NETWORK = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("no Chromium is on the PATH")
    expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=OFF_THE_NETWORK)


@pytest.fixture
def page(browser, workbench, request):
    """A page whose script must not fail, break the content policy or ask another host."""
    context = browser.new_context(base_url=workbench.address, **getattr(request, "param", {}))
    page, messages, addresses = context.new_page(), [], []
    page.on("pageerror", lambda error: messages.append(str(error)))
    page.on("console", lambda message: messages.append(message.text))
    page.on("request", lambda request: addresses.append(request.url))
    yield page
    context.close()
    assert [message for message in messages if "status of 422" not in message] == []
    assert all(address.startswith(workbench.address) for address in addresses)


def follow(page, name, within="body"):
    with page.expect_navigation():
        page.locator(within).get_by_role("link", name=name, exact=True).click()


def compute(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Compute").click()
    expect(page.locator("#result")).to_be_visible()


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return Path(started.value.path()).read_bytes()


def figure(page, name):
    return page.locator(f".figures div:has(dt:text-is('{name}')) dt + dd")


def test_beta_is_fitted_to_an_uploaded_legacy_file_and_downloaded(
    page, legacy_rates, cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    Path("TAFE1.DOC").write_bytes(legacy_rates)
    page.goto("/")
    follow(page, "Fertility", within=".masthead")
    follow(page, "beta")
    page.get_by_label("Upload a file").set_input_files(tmp_path / "TAFE1.DOC")
    page.get_by_label("Country").select_option("Italy")
    page.locator("#form[aria-busy=false]").wait_for()
    page.get_by_label("Year").select_option("1960")
    compute(page)
    expect(figure(page, "A")).to_have_text("5.30306")
    expect(page.locator("#printout")).to_contain_text("BETA FUNCTION")
    expect(page.get_by_role("img")).not_to_have_js_property("naturalWidth", 0)
    command = "fit beta TAFE1.DOC --country Italy --year 1960"
    expect(page.locator("#command")).to_have_text(f"prodemog {command}")
    for format in ("json", "legacy"):
        assert cli(f"{command} --format {format} -o written").status == 0
        assert download(page, format) == Path("written").read_bytes()


def hmd_death_rates():
    """A synthetic file in the layout of the Human Mortality Database's Mx_1x1."""
    lines = [
        "Utopia, Death rates (period 1x1)\tLast modified: 01 Jan 2020; Methods Protocol: v6",
        "",
    ]
    lines.append("  Year          Age             Female            Male           Total")
    for year, age in itertools.product(range(1990, 2020), range(111)):
        rate = (4e-3 * 0.2**age + 2e-4 + 3e-5 * 1.095**age) * 0.985 ** (year - 1990)
        label = "110+" if age == 110 else age
        lines.append(f"  {year} {label:>11} {rate:20.6f} {1.4 * rate:15.6f} {1.2 * rate:15.6f}")
    return "\n".join(lines)


def test_a_dropped_hmd_file_leads_to_a_life_table_and_a_lexis_map_by_keyboard(page):
    dropped = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "Mx_1x1.txt"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.goto("/")
    with page.expect_navigation():
        page.evaluate(dropped, hmd_death_rates())  # The first action.
    expect(page.locator(".look")).to_contain_text("Life tables: 90 series")
    page.keyboard.type("life table\n")  # The second.
    expect(page.locator("#command")).to_have_text("prodemog fit life-table Mx_1x1.txt")
    expect(page.get_by_role("columnheader", name="e0 years")).to_be_visible()
    page.wait_for_load_state()
    page.keyboard.press("/")  # The third.
    with page.expect_navigation():
        page.keyboard.type("lexis\n")  # The fourth.
    expect(page.get_by_role("button", name="Compute")).to_be_focused()
    page.keyboard.press("Enter")  # The fifth.
    expect(page.locator("#command")).to_contain_text("prodemog render lexis")
    expect(page.get_by_role("img")).not_to_have_js_property("naturalWidth", 0)


def test_forq_is_chained_into_project(page, workbench, repeat):
    start = int(prodemog.read("sample:synthetic-population").label("year")[0])
    options = {"start_year": start, "q0": "0.05:0.02", "xm": "55:50", "periods": 3}
    page.goto("/method/project/forq")
    for name, value in options.items():
        page.locator(f"#option-{name}").fill(str(value))
    for sex in ("female", "male"):
        page.get_by_label("Sex").select_option(sex)
        compute(page)
    follow(page, prodemog.methods("project")["population"].title, within="#pass-on")
    for name in ("population", "fertility"):
        expect(page.locator(f"#input-{name}-0")).to_have_value("")
        page.locator(f"#input-{name}-0").select_option(f"sample:synthetic-{name}")
        page.locator("#form[aria-busy=false]").wait_for()
    expect(page.locator("#input-mortality-0 :checked")).to_contain_text("forq survival male")
    expect(page.locator("#input-mortality-1 :checked")).to_contain_text("forq survival female")
    page.locator("#option-periods").fill("4")
    compute(page)
    expect(page.locator("#result")).to_contain_text("mixes your data with sample:")
    downloaded = download(page, "json")
    expected = prodemog.project(
        "population",
        population="sample:synthetic-population",
        fertility="sample:synthetic-fertility",
        mortality=[
            prodemog.project("forq", sex=sex, **options).data["survival"]
            for sex in ("male", "female")
        ],
        periods=4,
    )
    assert json.loads(downloaded)["tables"]["summary"] == expected.summary.rows()
    assert repeat(workbench.get(page.url)) == downloaded


def test_an_error_is_shown_and_mended_by_keyboard_alone(page):
    page.goto("/method/project/models")
    field = page.get_by_label("Q0", exact=True)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")  # Skip to the content
    for _ in range(page.locator("#form [name]").count()):
        if not field.evaluate("field => field === document.activeElement"):
            page.keyboard.press("Tab")
    page.keyboard.type("150\n")
    expect(page.get_by_role("alert")).to_contain_text("did you mean 0.150?")
    expect(field).to_have_accessible_description(
        page.get_by_role("alert").inner_text() + " " + page.locator("#option-q0-help").inner_text()
    )
    expect(field).to_have_value("150")
    expect(field).to_be_focused()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("0.150\n")
    expect(figure(page, "q0")).to_have_text("0.15")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_long_work_can_be_stopped_and_leads_to_its_result(page, gate):
    page.goto("/method/assess/wait")
    page.get_by_role("button", name="Compute").click()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("alert")).to_have_text("The computation was stopped.")
    page.get_by_role("button", name="Compute").click()
    expect(page.get_by_role("progressbar", name="Waiting at the gate")).to_be_visible()
    gate.touch()
    expect(page.locator("#result-title")).to_have_text("Through the gate")


@pytest.mark.parametrize("page", [{"viewport": {"width": 375, "height": 700}}], indirect=True)
def test_a_narrow_screen_holds_the_page_and_paper_the_result_alone(page):
    def fits():
        return page.evaluate("document.documentElement.scrollWidth") <= 375

    for path in ("/", "/menu/fertility", "/method/link/parco"):
        page.goto(path)
        assert fits(), path
    compute(page)
    assert fits()
    rates = page.locator(".table", has=page.get_by_role("heading", name="Rates"))
    rates.locator("summary").first.click()
    rates.get_by_role("link", name="Next").click()
    expect(rates).to_contain_text("Rows 41 to 80")
    expect(rates.get_by_role("link", name="Next")).to_be_focused()
    page.emulate_media(media="print")
    expect(rates.get_by_role("table")).to_be_visible()
    for part in (".masthead", "#form", "#downloads"):
        expect(page.locator(part)).to_be_hidden()
