"""Takes the README's picture from the real app."""

from gme_core.locations import APP_ROOT
from tests.browser.driver import App, chromium, served

with served() as url, chromium() as browser:
    App(browser, url).page.screenshot(path=APP_ROOT / "docs" / "explore.png")
