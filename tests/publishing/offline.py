"""A browser page that is cut off from the network."""

import re
from contextlib import contextmanager

PATIENCE_MS = 240_000


@contextmanager
def offline_page(browser, **options):
    """A request that would leave this machine is stopped, and fails the test."""
    outside = []
    with browser.new_context(**options) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.route(
            re.compile(r"^https?://(?!127\.0\.0\.1[:/])"),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        yield context.new_page()
    assert outside == []
