"""The editor as a translator handles it in a browser."""

import os
import shutil
from contextlib import contextmanager

from selenium import webdriver
from selenium.common import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def chromium():
    """Yield None if Chromium or its driver is not on the PATH."""
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        yield None
        return
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for argument in ["--headless", "--no-first-run", *QUIET, *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(argument)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as running:
        running.set_window_size(1300, 850)
        yield running


class Page:
    def __init__(self, browser, url):
        self.browser = browser
        browser.get("about:blank")
        browser.get(url)
        self.until(lambda: any(one.is_displayed() for one in self.all("main, #error")))

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.until(lambda: next((one for one in self.all(selector) if one.is_displayed()), None))

    def text(self, selector):
        return self.browser.execute_script("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def texts(self, selector):
        return [one.get_property("textContent") for one in self.all(selector)]

    def until(self, condition):
        wait = WebDriverWait(self.browser, 60, 0.05, [StaleElementReferenceException])
        return wait.until(lambda _: condition())

    def wait_for(self, selector, text):
        self.until(lambda: text in self.text(selector))

    def paste(self, *lines):
        self.browser.execute_script("document.getElementById('source').value = arguments[0]", "\n".join(lines))
        self.one("#translate").click()
        return self.drafted()

    def upload(self, path):
        self.one("#file").send_keys(str(path))
        return self.drafted()

    def drafted(self):
        self.until(lambda: self.all("#rows tr") and self.text("#progress").endswith(("row. ", "rows. ")))
        self.until(lambda: not self.all("[data-state=waiting]"))
        return self

    def reload(self):
        self.browser.refresh()
        self.one("#rows .field")

    def press(self, modifier, key):
        ActionChains(self.browser).key_down(modifier).send_keys(key).key_up(modifier).perform()

    def keys(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def type(self, row, *keys, field=0):
        """Replace a field's text."""
        self.all(f"#row-{row} .field")[field].click()
        self.press(Keys.CONTROL, "a")
        self.keys(Keys.DELETE, *keys)

    def confirm(self, row):
        """Press the key, and again if there is a warning. Return what the page says."""
        self.press(Keys.CONTROL, Keys.ENTER)
        self.until(lambda: self.state(row) == "confirmed" or self.all(f"#row-{row} .problem"))
        if self.state(row) != "confirmed":
            self.press(Keys.CONTROL, Keys.ENTER)
            self.until(lambda: self.state(row) == "confirmed")
        return self.text(f"#row-{row} .notice")

    def state(self, row):
        return self.browser.execute_script(f"return document.getElementById('row-{row}')?.dataset.state")

    def show(self, label):
        Select(self.one("#state")).select_by_visible_text(label)

    def is_in_view(self, selector):
        script = "const box = arguments[0].getBoundingClientRect(); return box.top >= 0 && box.bottom <= innerHeight"
        return self.browser.execute_script(script, self.one(selector))

    def download(self, folder, name, button="#download"):
        folder.mkdir(exist_ok=True)
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
        self.one(button).click()
        self.until(lambda: (folder / name).exists() and (folder / name).stat().st_size)
        return folder / name
