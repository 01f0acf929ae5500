import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

pytestmark = pytest.mark.xdist_group("server")
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for argument in ["--headless", "--no-first-run", *QUIET, *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(argument)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as running:
        yield running


class Page:
    def __init__(self, browser, url):
        self.browser = browser
        browser.get(url)
        self.wait_for("#languages", "fr")

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def wait_for(self, selector, text):
        script = "return document.querySelector(arguments[0])?.textContent ?? ''"
        WebDriverWait(self.browser, 60).until(lambda browser: text in browser.execute_script(script, selector))

    def submit(self, field, text, button):
        self.all(field)[0].clear()
        self.all(field)[0].send_keys(text)
        self.all(button)[0].click()


def test_a_translator_checks_corrects_and_gets_the_correction_back(browser, url):
    page = Page(browser, url)
    page.submit("#source", "Rename the selected widget.", "#translate")
    page.wait_for("#translation", "widget")
    assert "Renommer" in page.all("#translation .tm")[0].text
    assert any("widget" in span.text for span in page.all("#translation .smt"))
    styles = {
        page.all(f"#translation .{kind}")[0].value_of_css_property("border-bottom-style") for kind in ("tm", "smt")
    }
    assert styles == {"solid", "dotted"}
    assert [part.text for part in page.all("#differences ins")] == ["widget"]
    assert len(page.all("#trees svg")) == 2
    assert (page.all("#translation mark")[0].text, page.all("#warnings b")[0].text) == ("widget", "unknown")

    page.submit("#correction", "Renommez le composant choisi.", "#save")
    page.wait_for("#saved", "Saved")
    page = Page(browser, url)
    page.submit("#source", "Rename the selected widget.", "#translate")
    page.wait_for("#translation", "Renommez le composant choisi.")
    assert (page.all("#score")[0].text, page.all("#warnings li")) == ("100%", [])

    page.all("#corrections summary")[0].click()
    page.wait_for("#correction-rows", "Renommez le composant choisi.")
    page.all("#correction-rows button")[0].click()
    WebDriverWait(browser, 60).until(lambda _: "Renommez" not in page.all("#corrections")[0].text)
    page.submit("#source", "Rename the selected widget.", "#translate")
    page.wait_for("#translation", "widget")


def test_html_in_a_segment_or_a_file_stays_text(browser, url, tmp_path):
    hostile = 'Open the <img src=x onerror="document.title=1"> <iframe> file'
    page = Page(browser, url)
    page.submit("#source", hostile, "#translate")
    page.wait_for("#translation", "iframe")
    page.submit("#correction", hostile, "#save")
    page.wait_for("#match-target", "<img src=x")
    (tmp_path / "lines.txt").write_text(f"{hostile}\nOpen the file\n")
    page.all("#file")[0].send_keys(str(tmp_path / "lines.txt"))
    page.wait_for("#rows", "Ouvrir le fichier")
    assert hostile in page.all("#rows")[0].text
    assert (page.all("img, iframe"), browser.title) == ([], "tmgraft")


def test_a_script_in_the_memory_is_text_in_the_builds_report(browser, built):
    browser.get((built / "results" / "report.html").as_uri())
    assert "<script>" in browser.find_element("css selector", "body").text
    assert browser.find_elements("css selector", "script") == []
