"""No link that a role is shown leads to an error."""

import pytest

from tests.browser.conftest import ROLES
from tests.browser.crawling import broken, crawl
from tests.e2e.visiting import Visitor


@pytest.mark.parametrize("role", [*ROLES, "admin"])
def test_every_link_opens_for_the_role_that_is_shown_it(haulage, tokens, pages, role):
    # Some pages are reached only by a form, so the known ones are starting places too.
    starts = [address for address, roles in pages.items() if role in (*roles, "admin")]
    with Visitor(haulage, tokens[role]) as http:
        found = crawl(http, starts)

    assert broken(found) == [], "\n".join(map(str, broken(found)))
    assert len(found) > len(starts)
