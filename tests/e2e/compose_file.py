"""docker-compose.yml, and a .env for it as the script writes one."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml
from dotenv import dotenv_values

from haulage_contracts.services import PROCESSES

TOP = Path(__file__).parents[2]
COMPOSE_FILE = TOP / "docker-compose.yml"
SERVED = PROCESSES
REQUIRED = re.compile(r"\$\{(\w+):\?\}")
OWN_TOKEN = re.compile(r"\$\{(\w+):-\$\{SERVICE_TOKEN:-\}\}")


def write_env(folder, *options):
    """Runs a copy of the script, so that it writes its .env in this folder."""
    (folder / "deploy").mkdir(parents=True, exist_ok=True)
    for name in ("deploy/write_env.py", ".env.example"):
        shutil.copy(TOP / name, folder / name)
    command = [sys.executable, "-I", "-S", folder / "deploy/write_env.py", *options]
    return subprocess.run(command, capture_output=True, text=True)


def new_values(folder):
    write_env(folder).check_returncode()
    return dotenv_values(folder / ".env")


def composed(values):
    """The file with its variables filled in. None has a default that is written there."""
    parsed = json.dumps(yaml.safe_load(COMPOSE_FILE.read_text()))  # So a value stays a string.
    text = REQUIRED.sub(lambda found: values[found[1]], parsed)
    text = OWN_TOKEN.sub(lambda found: values.get(found[1]) or values["SERVICE_TOKEN"], text)
    text = text.replace("${COMPOSE_PROJECT_NAME}", "haulage")
    assert "$" not in text
    return json.loads(text)
