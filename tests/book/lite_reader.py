"""A static host, and what a reader does in JupyterLite."""

import contextlib
import functools
import http.server
import threading
from pathlib import Path

import nbformat
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
BUTTON = "Open as a notebook"
PATIENCE = 240_000
PIXELS = "async ({src}) => new Uint8Array(await (await fetch(src)).arrayBuffer()).join()"
STORE = """async (paths) => {
  const { contents } = jupyterapp.serviceManager;
  for (const path of paths) await contents.save(path, await contents.get(path, { content: true }));
}"""
STORED = "async () => (await jupyterapp.serviceManager.contents._defaultDrive.storage).keys()"
SLOW_FILES = """const held = new Promise((resolve) => (window.release = resolve)), usual = fetch;
window.fetch = async (...given) => {
  if (/files.*ipynb/.test(given[0])) await held;
  return usual(...given);
};"""
# With no graphics card, drawing a spinner costs as much as starting Python.
STILL = """const sheet = new CSSStyleSheet();
sheet.replaceSync(":not(.Toastify *), ::before, ::after { animation: none !important }");
document.adoptedStyleSheets = [sheet];"""
IPAD = """Object.defineProperties(navigator, {
  vendor: { value: "Apple Computer, Inc." },
  platform: { value: "MacIntel" }, maxTouchPoints: { value: 5 } })"""


@contextlib.contextmanager
def static_host(folder, asked):
    """Like a host of releases, it lets the pages of other sites read its files."""

    class Handler(http.server.SimpleHTTPRequestHandler):
        def end_headers(self):
            self.send_header("Access-Control-Allow-Origin", "*")
            super().end_headers()

        def log_message(self, *_):
            asked.append(self.path)

    handler = functools.partial(Handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def exposed(config):
    """The text of jupyter-lite.json, changed so that STORE and STORED can reach the application."""
    return config.replace('"settingsOv', '"exposeAppInBrowser": true, "settingsOv')


def lesson(*code):
    notebook = nbformat.read(ROOT / "book/rrr.ipynb", 4)
    notebook.cells = [nbformat.v4.new_code_cell(each) for each in code]
    return nbformat.writes(notebook).encode()


def notice(page, text):
    return page.locator(".Toastify__toast", has_text=text)


def first_cell(page):
    return page.locator(".jp-NotebookPanel:visible .jp-CodeCell .cm-content").first


def save(page):
    page.locator(".lm-TabBar-tab.jp-mod-dirty").wait_for()
    first_cell(page).press("ControlOrMeta+s")
    expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)


def run_all(page):
    """As an eager reader would, long before Python has started."""
    page.get_by_role("button", name="Run all", exact=True).click()


def wait_for_output(page, text):
    errors = page.locator(".jp-OutputArea-output", has_text="Traceback")
    page.locator(".jp-OutputArea-output", has_text=text).or_(errors).first.wait_for(
        state="attached"
    )
    assert errors.all_text_contents() == [], errors.first.inner_text()
