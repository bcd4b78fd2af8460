"""Writes the .env that docker-compose.yml needs, with random secrets. It needs only Python."""

import argparse
import os
import re
import secrets
import stat
import sys
from contextlib import suppress
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
_NAME = re.compile(r"(?m)^\s*(?:export\s+)?(\w+)\s*=")


def write(target: Path, text: str) -> str:
    """Never replaces a file, since the database keeps the passwords of its first start."""
    private = os.open(target, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    with os.fdopen(private, "w", encoding="utf-8") as file:
        file.write(text)
    return f"Wrote {target}."


def add_missing(target: Path, text: str) -> str:
    """Appends each setting that the file lacks, and changes none that it has."""
    present = _NAME.findall(target.read_text(encoding="utf-8", errors="replace"))
    lines = {found[1]: line for line in text.splitlines() if (found := _NAME.match(line))}
    missing = [name for name in lines if name not in present]
    if not missing:
        return f"{target} lacks nothing."
    with target.open("a", encoding="utf-8") as file:
        file.write("".join(f"\n{lines[name]}" for name in missing) + "\n")
    return f"Added {', '.join(missing)} to {target}."


def share_roles_script() -> None:
    """PostgreSQL's image reads the script as its own user, whom a strict umask shuts out."""
    script = TOP / "deploy/roles.sql"
    with suppress(OSError):  # The database's health check reports a script that did not run.
        script.chmod(script.stat().st_mode | stat.S_IRGRP | stat.S_IROTH)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--add", action="store_true", help="add what an existing .env lacks")
    action = add_missing if parser.parse_args().add else write
    example, target = (TOP / ".env.example").read_text(encoding="utf-8"), TOP / ".env"
    filled = re.sub(r"(?m)^\w+=$", lambda empty: empty[0] + secrets.token_hex(24), example)
    share_roles_script()
    try:
        print(action(target, filled), file=sys.stderr)
    except OSError as error:
        hint = " --add adds only what it lacks." if isinstance(error, FileExistsError) else ""
        print(f"{target} was not written: {error.strerror}.{hint}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
