"""The console waits for a slow service, and gives up on a frozen one."""

import asyncio

import httpx
import pytest

from haulage_console import pulse as module
from haulage_console.pulse import Pulse, Silent, WatchedBody


class Service:
    frozen, checks = False, 0

    def __init__(self):
        self.checked_often = asyncio.Event()

    async def answer(self, request):
        self.checks += 1
        if self.checks == 5:
            self.checked_often.set()
        if self.frozen:
            raise httpx.ReadTimeout("silence")
        return httpx.Response(200)


@pytest.fixture
def service():
    return Service()


@pytest.fixture
async def pulse(service, monkeypatch):
    monkeypatch.setattr(module, "ASK_SECONDS", 0.01)
    async with httpx.AsyncClient(transport=httpx.MockTransport(service.answer)) as http:
        yield Pulse(http, "http://billing.invalid")


async def test_a_wait_ends_while_the_service_is_frozen_and_not_once_it_is_back(service, pulse):
    service.frozen = True
    with pytest.raises(Silent):
        async with pulse.watching():
            await asyncio.Event().wait()

    service.frozen = False
    async with pulse.watching():
        await service.checked_often.wait()


async def test_an_answer_ends_if_its_service_freezes_part_of_the_way_through(service, pulse):
    async def parts():
        yield b"first"
        service.frozen = True
        await asyncio.Event().wait()

    body = aiter(WatchedBody(parts(), pulse.watching))

    assert await anext(body) == b"first"
    with pytest.raises(Silent):
        await anext(body)
