"""The command `bitretrieval book --serve`, and a reader's tab."""

import contextlib
import re
import signal
import subprocess
import sys
from typing import NamedTuple

PATIENCE = 120_000  # Milliseconds. Playwright's own limits would fail a test on a busy machine.


class Server(NamedTuple):
    process: subprocess.Popen
    printed: str  # The address with the token.
    address: str  # Without it.


@contextlib.contextmanager
def serving(folder, port=0, first="", python=sys.executable, **options):
    """`first` is code to run before the command."""
    program = f"{first}\nfrom bitretrieval.cli import main\nraise SystemExit(main())"
    command = [python, "-c", program, "book", folder, "--no-build", "--serve"]
    options |= {"stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, str(port)], **options) as process:
        try:
            printed = re.search(r"http://\S+", process.stdout.readline())[0]
            yield Server(process, printed, printed.partition("?")[0])
        finally:
            process.send_signal(signal.SIGINT)


def new_tab(browser, script="", formulas=False, **options):
    """A tab with no way out of this computer, in which a script's error is noted."""
    context = browser.new_context(**{"viewport": {"width": 1280, "height": 900}} | options)
    context.set_default_timeout(PATIENCE)
    context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda route: route.abort())
    if not formulas:  # Typesetting takes most of a page's time.
        context.route("**/tex-chtml.js*", lambda route: route.fulfill(body=""))
    context.add_init_script(script)
    page = context.new_page()
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    return page


@contextlib.contextmanager
def live_tab(browser, server, path, **options):
    """That page, such as "book/rrr.html", with a kernel of the server. A script's error fails."""
    page = new_tab(browser, **options)
    try:
        page.context.request.get(server.printed)
        page.goto(server.address + path)
        yield page
    finally:
        page.goto("about:blank")  # Which ends its kernel at once.
        page.context.close()
    assert page.faults == []
