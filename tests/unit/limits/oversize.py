"""Run as a program: caps its own memory, then prints why each oversize input is refused."""

import asyncio
import json
import resource
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from fastapi import HTTPException, Request

from haulage_cli.claims.offline import read_notice
from haulage_cli.schedules.sources import read_schedule
from haulage_cli.terminal.output import CannotRun
from haulage_console.pages.support.forms import read_form
from haulage_console.pages.upload import MAX_FILE_BYTES
from haulage_contracts.topics import METERING_EVENTS, METERING_INBOX
from haulage_files import FileError
from haulage_files.imports.rows import open_import
from haulage_metering.service import METERING
from haulage_rating import ScheduleError, bundled_text, load_version
from haulage_regulation.arrangement import read_arrangement
from haulage_runtime.batch import Batch
from haulage_runtime.http.bodies import BoundedBodies
from haulage_runtime.store.checkpoints import Checkpoint
from tests.unit.limits.storing import NOW

SPARE_BYTES = 200 * 2**20
READ = {"mirn": "5240000000", "first_day": "2018-07-01", "last_day": "2018-07-31", "energy_mj": 1}


def message(body):
    batch = Batch(METERING, Checkpoint(METERING_EVENTS.name, 0, ""), 1, NOW)
    record = SimpleNamespace(topic=METERING_INBOX.name, partition=0, offset=0, value=body)
    batch.receive(METERING_INBOX, [record])
    list(batch.decisions(decider=None))
    return METERING_EVENTS.decode(batch.outgoing()[0].value).data.reason


def read(**changes):
    about = {"specversion": "1.0", "id": "1", "source": "/", "type": "haulage.read.submitted.v1"}
    return message(json.dumps(about | {"data": READ | changes}).encode())


def schedule(old, new):
    text = bundled_text("jgn-2018-19")
    assert old in text
    return load_version(text.replace(old, new, 1))


def aliases():
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 12))
    return load_version("\n".join(["a0: &a0 x", *levels]))


async def endless():
    return {"type": "http.request", "body": b"x" * 2**16, "more_body": True}


def request():
    async def app(scope, receive, send):
        await Request(scope, receive).body()

    asyncio.run(BoundedBodies(app)({"type": "http", "path": "/v1/submissions"}, endless, None))


def upload():
    opening = [b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n']

    async def receive():
        return await endless() | ({"body": opening.pop()} if opening else {})

    headers = [(b"content-type", b"multipart/form-data; boundary=b")]
    sent = Request({"type": "http", "headers": headers}, receive)
    asyncio.run(read_form(sent, "secret", MAX_FILE_BYTES))


def cases(huge):
    classes = "".join(f"  - {{names: [C{n}], pays: [fixed]}}\n" for n in range(501))
    return {
        "message": lambda: message(b" " * 1_000_001),
        "message nesting": lambda: message(b"[" * 900_000),
        "period": lambda: read(first_day="1990-01-01", last_day="2199-12-31"),
        "energy": lambda: read(energy_mj=10**12 + 1),
        "quantity": lambda: read(volume="1e999999999"),
        "places": lambda: read(volume="1e-999999999"),
        "schedule": lambda: load_version("#" * 400_001),
        "schedule nesting": lambda: load_version("a: " + "[" * 300_000),
        "aliases": aliases,
        "blocks": lambda: schedule("up_to_gj: [", "up_to_gj: [" + "0.001, " * 20),
        "classes": lambda: schedule("\nclasses:\n", f"\nclasses:\n{classes}"),
        "schedule file": lambda: read_schedule(huge),
        "arrangement file": lambda: read_arrangement(huge),
        "claim file": lambda: read_notice(huge),
        "row": lambda: list(open_import("reads", huge)),
        "request": request,
        "upload": upload,
    }


def reason(case):
    try:
        return str(case())
    except (ScheduleError, FileError, CannotRun, HTTPException) as error:
        return str(error)


if __name__ == "__main__":
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + SPARE_BYTES,) * 2)
    with TemporaryDirectory() as folder:
        huge = Path(folder) / "huge"
        with huge.open("wb") as file:
            file.write(b"mirn,first_day,last_day,energy_mj\n" + b"x" * 2**21)
            file.truncate(2**32)  # Sparse, so it takes no room on the disk.
        print(json.dumps({name: reason(case) for name, case in cases(huge).items()}))
