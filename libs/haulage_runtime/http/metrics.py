"""A service's figures for Prometheus, read at each scrape from what the service already keeps."""

from contextlib import suppress

import httpx
from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CollectorRegistry, Counter, Gauge, ProcessCollector
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.metrics import disable_created_metrics
from sqlalchemy import func, literal_column, select

from haulage_contracts.api.billing import LedgerSummary
from haulage_contracts.api.metering import MeteringSummary
from haulage_contracts.api.status import ServiceStatus
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import CALLER_HEADER, STAFF, allow
from haulage_runtime.retries import OUTAGES
from haulage_runtime.runtime import Runtime
from haulage_runtime.store.tables import outcomes

router = APIRouter()

# The counters are made at each scrape, so the time of their making would mean nothing.
disable_created_metrics()  # type: ignore[no-untyped-call]

# A literal, since a prepared statement's parameter would not match the partial index.
_REJECTED = select(func.count()).where(outcomes.c.outcome == literal_column("'rejected'"))


class Figures:
    """Every metric. One that cannot be known just now is left out, and never shown as nought."""

    def __init__(self) -> None:
        self.registry = into = CollectorRegistry()
        ProcessCollector(registry=into)
        service, place = ["service"], ["service", "topic", "partition"]
        self.ready = Gauge("haulage_ready", "1 if it has no problem.", service, registry=into)
        self.lag = Gauge("haulage_lag", "Offsets to decide.", [*place, "input"], registry=into)
        self.events = Counter("haulage_events", "Events recorded.", place, registry=into)
        self.busy = Gauge("haulage_busy", "1 during long work.", place, registry=into)
        self.rejections = Counter("haulage_rejections", "Inputs refused.", service, registry=into)
        self.held_reads = Gauge("haulage_held_reads", "Holds on reads.", service, registry=into)
        self.held_charges = Gauge("haulage_held_charges", "Unpriced usage.", service, registry=into)

    def add_status(self, status: ServiceStatus) -> None:
        self.ready.labels(status.service).set(status.ready)
        # A rebuild counts from nought again, which would look like a flood of new events.
        for each in (each for each in status.partitions if each.whole):
            place = status.service, each.topic, each.partition
            self.events.labels(*place).inc(each.sequence)
            self.busy.labels(*place).set(each.busy)
            for read in each.inputs:
                self.lag.labels(*place, read.topic).set(max(read.end - read.position, 0))


@router.get("/metrics", response_class=PlainTextResponse, dependencies=[allow(*STAFF)])
async def metrics(request: Request) -> Response:
    """Health, lag, throughput and what is held, in Prometheus's text format."""
    runtime: Runtime = request.app.state.runtime
    figures, status = Figures(), await runtime.status()
    figures.add_status(status)
    if status.partitions:  # Otherwise a store is away, and asking it again would only wait.
        with suppress(NotReady, httpx.HTTPStatusError, *OUTAGES):
            async with runtime.database.snapshot() as database:
                rejected = await database.scalar(_REJECTED)
            figures.rejections.labels(status.service).inc(rejected or 0)
            await _add_held(figures, request, status.service)
    return Response(generate_latest(figures.registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)


async def _add_held(figures: Figures, request: Request, service: str) -> None:
    if service == "metering":
        holds = MeteringSummary.model_validate_json(await _summary(request, service)).holds
        figures.held_reads.labels(service).set(sum(holds.values()))
    elif service == "billing":
        held = LedgerSummary.model_validate_json(await _summary(request, service)).held
        figures.held_charges.labels(service).set(held)


async def _summary(request: Request, service: str) -> bytes:
    """The service's own route, called in this process, so that the two cannot disagree."""
    async with httpx.AsyncClient(transport=httpx.ASGITransport(request.app)) as http:
        answer = await http.get(
            f"http://{service}/v1/{service}/summary",
            headers={name: request.headers[name] for name in ("authorization", CALLER_HEADER)},
        )
    return answer.raise_for_status().content
