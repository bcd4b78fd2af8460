"""Made-up files that a new user can download, upload and see billed."""

from pathlib import Path

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.visit import Anyone

router = APIRouter()

_FILES = {path.name: path for path in (Path(__file__).parent / "sample_files").glob("*.csv")}


@router.get("/samples/{name}")
def sample(visit: Anyone, name: str) -> Response:
    if name not in _FILES:
        raise HTTPException(404, f"the samples are {', '.join(sorted(_FILES))}")
    saved_as = {"Content-Disposition": f'attachment; filename="sample-{name}"'}
    return Response(_FILES[name].read_bytes(), headers=HEADERS | saved_as, media_type="text/csv")
