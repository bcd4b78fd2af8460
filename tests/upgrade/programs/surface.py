"""Prints, as JSON, what other programs may rely on in whichever Haulage is on the path."""

import ast
import inspect
import json
import pkgutil
import re
from enum import EnumType
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import typer
from pydantic import BaseModel
from pydantic_settings import BaseSettings

import haulage_contracts
from haulage_cli.commands import app
from haulage_contracts.topics import TOPICS

EXPORTING = "haulage_rating", "haulage_files"
WHOLE = "haulage_local.kafka", "haulage_local.postgres", "haulage_local.jars"


def choices(annotation):
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    if isinstance(annotation, EnumType):
        return [each.value for each in annotation]
    return [value for each in get_args(annotation) for value in choices(each)]


def commands(command, name="haulage"):
    yield name
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        spellings = [*each.opts, *each.secondary_opts]
        for spelt in [f"argument {arguments.index(each) + 1}"] if each in arguments else spellings:
            yield f"{name} {spelt}"
            yield from (
                f"{name} {spelt} {value}" for value in choices(each.type_descriptor.annotation)
            )
            if not each.required:
                yield f"{name} {spelt} may be left out"
    if hasattr(command, "get_command"):
        for word in command.list_commands(None):
            yield from commands(command.get_command(None, word), f"{name} {word}")


def topics():
    for topic in TOPICS:
        yield f"{topic.name} has {'many partitions' if topic.partitioned else 'one partition'}"
        yield from (f"{topic.name} carries {message.TYPE}" for message in topic.messages)


def settings():
    """Those that a settings class declares, and those that the code reads by name."""
    for folder in Path(haulage_contracts.__file__).parents[2].glob("*/haulage_*"):
        for path in folder.rglob("*.py"):
            yield from re.findall(r"\"(HAULAGE_[A-Z_]*[A-Z])\"", path.read_text(encoding="utf-8"))
            if path.stem == "settings":
                parts = path.relative_to(folder.parent).with_suffix("").parts
                for each in vars(import_module(".".join(parts))).values():
                    if inspect.isclass(each) and issubclass(each, BaseSettings):
                        yield from (f"HAULAGE_{name.upper()}" for name in each.model_fields)


def defined_in(module):
    """What a module only imports is no promise of its own."""
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (each.id for each in ast.walk(target) if isinstance(each, ast.Name))


def members(value):
    if not inspect.isclass(value):
        return []
    ours = [each for each in value.__mro__ if each.__module__.startswith("haulage_")]
    fields = value.model_fields if issubclass(value, BaseModel) else ()
    return [*fields, *(name for each in ours for name in vars(each))]


def public(names):
    return [name for name in names if not name.startswith("_")]


def names(offered_by):
    yield "haulage_cli.main:main"
    contracts = pkgutil.walk_packages(haulage_contracts.__path__, "haulage_contracts.")
    for name in (*EXPORTING, *WHOLE, *(each.name for each in contracts)):
        yield name
        module = import_module(name)
        for each in public(module.__all__ if name in EXPORTING else offered_by(module)):
            yield f"{name}:{each}"
            yield from (f"{name}:{each}.{m}" for m in public(members(getattr(module, each))))


surface = {
    "commands": commands(typer.main.get_command(app)),
    "topics": topics(),
    "settings": settings(),
    "names": names(defined_in),
    "importable": names(dir),
}
print(json.dumps({part: sorted(set(found)) for part, found in surface.items()}))
