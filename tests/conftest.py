"""`make test` runs two groups side by side: the integration tests, and all the others."""

import signal

import pytest


def pytest_configure():
    """A shell's background job ignores Ctrl-C, and so would the commands that tests interrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        integration = item.nodeid.startswith("tests/integration/")
        item.add_marker(pytest.mark.xdist_group("integration" if integration else "rest"))
