from unittest.mock import AsyncMock, Mock

import pytest

from haulage_console.pages.support import upload_impact
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.templates import fill
from haulage_files.imports.pipeline import Pipeline
from haulage_runtime.faults import NotReady


@pytest.mark.parametrize("is_staff", [True, False])
async def test_a_file_that_cannot_be_previewed_is_asked_about(tmp_path, monkeypatch, is_staff):
    monkeypatch.setattr(
        upload_impact, "preview", AsyncMock(side_effect=NotReady("billing is away"))
    )
    (file := tmp_path / "july.csv").write_text(
        "mirn,from,to,gj\n5240000000,2018-07-01,2018-07-31,1\n"
    )
    visit = Mock(is_staff=is_staff, as_at=None, typed={})

    pipeline = Pipeline("reads", file)

    question = await upload_impact.question_about(visit, pipeline, Step())

    about = {"name": file.name, "pipeline": pipeline, "packed": ""}
    page = fill("confirm_upload", visit=visit, question=question, figures="", **about)
    assert "could not be worked out" in page
    assert "Send it" in page
    assert ("Billing is away." in page) == is_staff  # A publisher is told nothing of the services.
