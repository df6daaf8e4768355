import os
import shutil
import signal

import pytest
from chromium_options import CHROMIUM_OPTIONS
from hypothesis import settings

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")

# A shell's background job ignores Ctrl-C, and so would the processes that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

# No deadline: the first call of a compiled kernel waits for the compiler.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def portable(monkeypatch):
    """The engine as it is without Numba."""
    monkeypatch.setattr("bitretrieval.engine.can_compile", lambda: False)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    named = os.environ.get("CHROMIUM")
    path = next(filter(None, map(shutil.which, [named] if named else BROWSERS)), None)
    if path is None:
        reason = "no browser: put Chromium on the PATH, or name one in CHROMIUM"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=CHROMIUM_OPTIONS)
        yield chromium
        chromium.close()
