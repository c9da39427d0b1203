"""Someone using the page, who finds things by their roles and names, as a screen reader does."""

from pathlib import Path

from playwright.sync_api import expect

from tools.web.browser import PHONE
from tools.web.pyodide import MODULES

PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)


class Visitor:
    def __init__(self, browser, screen=PHONE, **traits):
        self.context = browser.new_context(**{**screen, "locale": "en-CA", **traits})
        self.context.set_default_timeout(PATIENCE_MS)
        self.requests, self.errors = [], []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.box, self.answer = self.page.get_by_role("searchbox"), self.page.get_by_role("status")
        self.rows, self.tally = self.page.locator("#rows > li"), self.page.locator("#tally")

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.context.close()
        self.check()

    def check(self):
        errors, self.errors[:] = list(self.errors), []
        assert errors == [], errors

    def open(self, address):
        self.page.goto(address)
        return self

    def wait_until_started(self):
        expect(self.page.locator("#offline")).not_to_be_empty()
        expect(self.page.locator("#loading")).to_be_hidden()

    def ask(self, text):
        self.box.fill(text)
        self.box.press("Enter")
        return self.answered()

    def answered(self):
        expect(self.answer.get_by_role("heading")).to_be_visible()
        return self.answer.inner_text().replace("\xa0", " ")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def paste_list(self, text):
        self.press("List")
        self.page.get_by_role("textbox").fill(text)
        self.press("Convert")
        return self.listed()

    def choose_file(self, path):
        self.press("List")
        with self.page.expect_file_chooser() as chooser:
            self.press("Choose a file")
        self.page.evaluate("document.getElementById('tally').replaceChildren()")
        chooser.value.set_files(path)
        return self.listed()

    def listed(self):
        expect(self.page.locator("#tally:not(:has(progress)) p").first).to_be_visible()
        return self.tally.inner_text().replace("\xa0", " ")

    def saved(self, button):
        with self.page.expect_download() as download:
            self.press(button)
        return Path(download.value.path()).read_bytes()

    def barriers(self):
        """What axe-core finds against the rules of accessibility."""
        self.page.evaluate((MODULES / "axe-core/axe.min.js").read_text("utf-8") + ";0")
        found = self.page.evaluate("axe.run({preload: false})")["violations"]
        return [(rule["id"], node["html"]) for rule in found for node in rule["nodes"]]
