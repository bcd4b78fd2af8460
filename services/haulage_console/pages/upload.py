"""Uploading a file. Reading it is slow work, so that is done off the event loop."""

import asyncio
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from fastapi import APIRouter, HTTPException, Response
from starlette.datastructures import UploadFile

from haulage_console.pages.support.carried_file import pack, packed_size, unpack
from haulage_console.pages.support.confirmation import asked_again, is_current
from haulage_console.pages.support.import_sending import send
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.upload_impact import question_about
from haulage_console.pages.support.visit import Visit, admit
from haulage_contracts.mistakes import printable
from haulage_files.errors import FileError
from haulage_files.imports.kinds import KINDS, service_of
from haulage_files.imports.pipeline import Pipeline, WrongKind
from haulage_files.imports.read_dates import ToIsReadDate
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import require

router = APIRouter()

MAX_FILE_BYTES = 20 * 2**20
MAX_ROWS = 250_000
_FORM = {"max_bytes": MAX_FILE_BYTES, "max_rows": MAX_ROWS, "kinds": KINDS}
_OTHER_FIELDS_BYTES = 10_000

Sender = Annotated[
    Visit, admit("publisher", "operator", max_bytes=MAX_FILE_BYTES + _OTHER_FIELDS_BYTES)
]
Confirmer = Annotated[Visit, admit("publisher", "operator", max_bytes=packed_size(MAX_FILE_BYTES))]


@router.get("/upload")
async def upload_form(visit: Sender) -> Response:
    return visit.show("upload", name=None, **_FORM)


@router.post("/upload")
async def upload(visit: Sender) -> Response:
    """A file that would reverse no charge goes straight in. Any other is asked about first."""
    file = visit.form.get("file")
    if not isinstance(file, UploadFile) or not file.filename:
        return visit.show("upload", name=None, refusal="choose a file", **_FORM)
    if len(content := await file.read()) > MAX_FILE_BYTES:
        raise HTTPException(413, f"this form takes at most {MAX_FILE_BYTES // 2**20} MB")
    return _take(visit, file.filename, content, confirmed=False)


@router.post("/upload/confirm")
async def confirm(visit: Confirmer) -> Response:
    content = await asyncio.to_thread(unpack, visit.typed.get("packed", ""), MAX_FILE_BYTES)
    return _take(visit, visit.typed.get("name", "the file"), content, confirmed=True)


def _take(visit: Visit, filename: str, content: bytes, *, confirmed: bool) -> Response:
    name = printable(filename[-100:])
    if service_of(visit.typed.get("kind")) == "billing":
        require(visit.caller, "operator")

    async def work(step: Step) -> str:
        with TemporaryDirectory() as folder:
            step.begin("Reading the file")
            path = Path(folder) / "upload"
            pipeline = await asyncio.to_thread(_open, visit.typed, content, name, path)
            question = await question_about(visit, pipeline, step)
            if question and not is_current(visit, figures := question.digest_for(visit)):
                packed = await asyncio.to_thread(pack, content)
                file = {"name": name, "pipeline": pipeline, "packed": packed, "figures": figures}
                asked = fill("confirm_upload", visit=visit, question=question, **file)
                return asked_again(asked) if confirmed else asked
            return await send(visit, pipeline, step)

    return show_working(visit, "upload", work, name=name, **_FORM)


def _open(typed: dict[str, str], content: bytes, name: str, path: Path) -> Pipeline:
    kind = typed.get("kind")
    if kind not in KINDS:
        raise Refusal("say what the file holds")
    path.write_bytes(content)
    try:
        pipeline = Pipeline(
            kind,
            path,
            name=name,
            restore="restore" in typed,
            to_is_read_date="to_is_read_date" in typed,
        )
    except ToIsReadDate as error:
        raise Refusal(f"{error}. Here, tick “To is a read date”, and choose it again") from None
    except WrongKind as error:
        raise Refusal(f"{error}. Does it hold {KINDS[error.likely].label.lower()}?") from None
    except FileError as error:
        raise Refusal(str(error)) from None
    if len(pipeline.rows) > MAX_ROWS:
        raise Refusal(f"{name} has more than {MAX_ROWS:,} rows: send it with `haulage import`")
    return pipeline
