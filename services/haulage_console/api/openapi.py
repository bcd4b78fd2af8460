"""One OpenAPI document, of the console's own routes and every service's."""

import asyncio
import json
import re
from typing import Any

from fastapi import APIRouter, Request

from haulage_console.api.senders import INBOXES, senders
from haulage_console.api.submissions import batch_adapter
from haulage_console.backends import Services
from haulage_contracts.api.answers import NDJSON, Problem, Progress
from haulage_contracts.envelope import CONTENT_TYPE
from haulage_runtime.http.access import ADMIN, STAFF, allow
from haulage_runtime.http.problems import PROBLEM_JSON

Json = dict[str, Any]

router = APIRouter(include_in_schema=False)

_SCHEMAS = "#/components/schemas/"
_DESCRIPTION = (
    "Bills the use of a gas network. Every route needs a bearer token, and `x-roles` lists the "
    "roles that may use it. Every error is problem+json."
)


@router.get("/openapi.json", dependencies=[allow(*STAFF, "publisher", "retailer")])
async def document(request: Request, backends: Services) -> Json:
    answers = (backends.read(ADMIN, name, "/openapi.json") for name in backends.urls)
    parts = map(json.loads, await asyncio.gather(*answers))
    return merge({"console": request.app.openapi(), **dict(zip(backends.urls, parts, strict=True))})


def merge(parts: dict[str, Json]) -> Json:
    """`parts` holds each service's own document, the console's among them."""
    schemas = {"Problem": Problem.model_json_schema(), "Progress": Progress.model_json_schema()}
    paths: Json = {}
    for name, part in parts.items():
        found = _adopt(schemas, name, part["components"]["schemas"], part["paths"])
        paths |= {path: item for path, item in found.items() if path.startswith("/v1/")}
    paths["/v1/submissions"]["post"]["requestBody"] = _submissions(schemas)
    for item in paths.values():
        for operation in item.values():
            _describe_answers(operation["responses"])
    own = parts["console"]
    return {
        "openapi": own["openapi"],
        "info": own["info"] | {"title": "Haulage", "description": _DESCRIPTION},
        "paths": paths,
        "components": own["components"] | {"schemas": dict(sorted(schemas.items()))},
    }


def _adopt(schemas: Json, owner: str, own: Json, user: Json) -> Json:
    """Adds `own` to `schemas`, and gives a copy of `user` that refers to them there.

    One whose name is taken by a different schema gets its owner's name in front.
    """
    names: dict[str, str] = {}

    def renamed(value: Json) -> Json:
        text = re.sub(
            f'(?<="{_SCHEMAS})[^"]+', lambda found: names.get(found[0], found[0]), json.dumps(value)
        )
        copy: Json = json.loads(text)
        return copy

    # Renaming one schema changes those that refer to it, which may then clash in turn.
    while clashes := [
        name
        for name, schema in renamed(own).items()
        if name not in names and schemas.get(name, schema) != schema
    ]:
        names |= {name: f"{owner.title()}{name}" for name in clashes}
    schemas |= {names.get(name, name): schema for name, schema in renamed(own).items()}
    return renamed(user)


def _submissions(schemas: Json) -> Json:
    batch = batch_adapter().json_schema(ref_template=_SCHEMAS + "{model}")
    own = batch.pop("$defs")
    for topic in INBOXES:
        for message in topic.messages:
            own[topic.envelopes[message.TYPE].__name__]["x-roles"] = [*senders(message), "admin"]
    own["Submission"], batch["items"] = batch["items"], {"$ref": f"{_SCHEMAS}Submission"}
    content = {
        CONTENT_TYPE: {"schema": batch["items"]},
        "application/cloudevents-batch+json": {"schema": batch},
        "application/json": {"schema": {"oneOf": [batch["items"], batch]}},
    }
    return _adopt(schemas, "submitted", own, {"required": True, "content": content})


def _describe_answers(responses: Json) -> None:
    problem = {"$ref": f"{_SCHEMAS}Problem"}
    responses["default"]["content"] = {PROBLEM_JSON: {"schema": problem}}
    if NDJSON in (content := responses.get("200", {}).get("content", {})):
        content[NDJSON]["schema"] = {
            "description": "One line. The last has the result or a problem, and the rest progress.",
            "type": "object",
            "properties": {
                "progress": {"$ref": f"{_SCHEMAS}Progress"},
                "result": content["application/json"]["schema"],
                "problem": problem,
            },
        }
