"""Writes each message's JSON Schema, and the AsyncAPI document.

Usage: python -m haulage_contracts.documents FOLDER
"""

import json
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml
from faststream.kafka import KafkaBroker
from faststream.specification import AsyncAPI
from pydantic.json_schema import GenerateJsonSchema

from haulage_contracts.envelope import CONTENT_TYPE
from haulage_contracts.topics import TOPICS, Topic

Json = dict[str, Any]


class _Untitled(GenerateJsonSchema):
    """A field's title would only repeat its name."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def documents() -> dict[str, str]:
    """The text of each file, by its path in the contracts folder."""
    files = {
        _schema_path(type): json.dumps(_schema(topic, type), indent=2, ensure_ascii=False) + "\n"
        for topic in TOPICS
        for type in topic.envelopes
    }
    files["asyncapi.yaml"] = yaml.safe_dump(_asyncapi(), sort_keys=False, allow_unicode=True)
    return files


def write(folder: Path) -> None:
    """Also removes the schema of any message that is gone."""
    files = {folder / path: text for path, text in documents().items()}
    (folder / "schemas").mkdir(parents=True, exist_ok=True)
    for stale in set(folder.glob("schemas/haulage.*.json")) - set(files):
        stale.unlink()
    for path, text in files.items():
        path.write_text(text, encoding="utf-8", newline="\n")


def _schema_path(type: str) -> str:
    return f"schemas/{type}.json"


def _schema(topic: Topic, type: str) -> Json:
    def mended(part: Json) -> Json:
        # A later release may add fields to an event, so a reader must allow unknown ones.
        if not topic.is_inbox and part.get("additionalProperties") is False:
            del part["additionalProperties"]
        if isinstance(part.get("gt"), int):  # pydantic's own word, left on a checked decimal.
            part["exclusiveMinimum"] = part.pop("gt")
        # This is OpenAPI's hint, which AsyncAPI's parser refuses. Each choice has its own `const`.
        if "oneOf" in part:
            part.pop("discriminator", None)
        return part

    made = topic.envelopes[type].model_json_schema(schema_generator=_Untitled)
    schema = json.loads(json.dumps(made), object_hook=mended)
    return {"$schema": _Untitled.schema_dialect, **schema, "title": type}


def _asyncapi() -> Json:
    """FastStream gives the server, channels and operations.

    It allows a channel only one message, so each type is then added as a message of its own.
    """
    broker = KafkaBroker("localhost:9092", logger=None)
    for topic in TOPICS:
        broker.publisher(topic.name, title=topic.name, description=topic.description)
    about = "Every message is a CloudEvent 1.0 in structured JSON. Publish only to an inbox."
    made = AsyncAPI(broker, title="Haulage", version=version("haulage"), description=about)
    document: Json = made.to_specification().to_jsonable()
    for part in ("channels", "operations"):  # FastStream's order changes from run to run.
        document[part] = {topic.name: document[part][topic.name] for topic in TOPICS}
    messages: Json = {}
    for topic in TOPICS:
        for message in topic.messages:
            summary = {"summary": message.__doc__.partition("\n")[0]} if message.__doc__ else {}
            payload = {"$ref": f"./{_schema_path(message.TYPE)}"}
            messages[message.TYPE] = {"name": message.TYPE, **summary, "payload": payload}
        document["channels"][topic.name]["messages"] = {
            type: {"$ref": f"#/components/messages/{type}"} for type in topic.envelopes
        }
        document["operations"][topic.name] |= {
            "action": "receive" if topic.is_inbox else "send",
            "messages": [
                {"$ref": f"#/channels/{topic.name}/messages/{type}"} for type in topic.envelopes
            ],
        }
    return document | {"defaultContentType": CONTENT_TYPE, "components": {"messages": messages}}


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python -m haulage_contracts.documents FOLDER")
    write(Path(sys.argv[1]))
