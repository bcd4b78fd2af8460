"""Long work shows its progress while the page is still arriving. The test sets the pace."""

import asyncio
import socket
from queue import SimpleQueue
from threading import Thread

import pytest
import uvicorn
from fastapi import FastAPI, Request
from playwright.sync_api import expect

from haulage_console.pages import add_pages
from haulage_console.pages.support.progress import show_working
from haulage_console.pages.support.visit import Visit
from haulage_runtime.http.access import ADMIN


@pytest.fixture
def paced_work():
    """A page's address, and a queue of how much of its work is done. None finishes it."""
    app, done = FastAPI(), SimpleQueue()
    add_pages(app)

    async def work(step):
        tell = step.begin("Pricing")
        while (count := await asyncio.to_thread(done.get)) is not None:
            tell(count, 8)
        return "Finished"

    @app.get("/paced")
    async def paced(request: Request):
        return show_working(Visit(request, ADMIN, ""), "replay", work, versions=[], running=True)

    server = uvicorn.Server(uvicorn.Config(app, log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listening:
        thread = Thread(target=server.run, args=([listening],))
        thread.start()
        yield f"http://127.0.0.1:{listening.getsockname()[1]}/paced", done
        done.put(None)
        server.should_exit = True
        thread.join()


def test_only_the_latest_progress_is_shown_and_then_only_the_result(chromium, paced_work):
    address, done = paced_work
    with chromium.new_page() as page:
        page.goto(address, wait_until="commit")
        for count, said in ((2, "Pricing… 25%"), (6, "Pricing… 75%")):
            done.put(count)
            expect(page.locator(".steps label:visible")).to_have_text([said])
        done.put(None)
        expect(page.locator(".result")).to_have_text("Finished")
        expect(page.get_by_role("progressbar")).to_have_count(0)
