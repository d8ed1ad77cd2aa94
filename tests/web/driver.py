"""The page as a user handles it."""

from pathlib import Path


class Site:
    def __init__(self, page, home):
        self.page, self.home = page, home
        self.job = page.locator("section:visible")

    def open(self, request=""):
        self.page.goto("about:blank")
        self.page.goto(f"{self.home}index.html{request}")
        return self

    def part(self, selector):
        return self.job.locator(selector)

    def press(self, button):
        self.job.get_by_role("button", name=button, exact=True).click()

    def settle(self):
        """The first line of the verdict, or else the error."""
        outcome = self.part(".status h2, .error:visible").first
        outcome.wait_for(timeout=120_000)
        return outcome.text_content()

    def facts(self):
        names, values = (self.part(tag).all_text_contents() for tag in ("dt", "dd"))
        return dict(zip(names, map(str.strip, values), strict=True))

    def command(self):
        return self.part(".command code").text_content()

    def choose(self, name, contents):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": contents}
        self.page.set_input_files("#file", file)
        return self.settle()

    def download(self, extension, columns=None, button="Download"):
        self.part("[name=format]").select_option(extension)
        if columns:
            self.part("[name=as]").select_option(columns)
        with self.page.expect_download() as started:
            self.press(button)
        started.value.save_as(started.value.suggested_filename)
        return Path(started.value.suggested_filename)
