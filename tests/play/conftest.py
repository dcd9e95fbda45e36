from contextlib import ExitStack

import pytest

from tests.outside import chromium
from tests.pipes import PATIENCE
from tests.play.browsing import Visitor
from tests.play.serving import TOKENS, serving


@pytest.fixture(scope="package")
def browser():
    path, api = chromium()
    api.expect.set_options(timeout=1000 * PATIENCE)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Starts a server with some flags, and opens its page. The page may log no error."""
    complaints = []
    with ExitStack() as stack:

        def visit(*flags, **options):
            host = stack.enter_context(serving(*flags))
            options = {
                "viewport": {"width": 1000, "height": 640},
                "reduced_motion": "reduce",
            } | options
            context = stack.enter_context(browser.new_context(**options))
            context.set_default_timeout(1000 * PATIENCE)
            context.on("weberror", lambda event: complaints.append(event.error))
            context.on("console", lambda message: complaints.append(message.text))
            context.on("request", lambda each: host in each.url or complaints.append(each.url))
            return Visitor(context.new_page(), f"http://{host}/?token={TOKENS[host]}")

        yield visit
    assert not complaints
