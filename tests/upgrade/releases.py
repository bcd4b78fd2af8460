"""Takes a released commit from git's history, and runs it with today's libraries."""

import base64
import json
import os
import subprocess
import sys
from pathlib import Path

from tests.e2e.driving import Result

RELEASES = ["dec24ea"]
"""Add each commit as it is released, and never take one out."""

CHECKOUT = Path(__file__).parents[2]
PROGRAMS = Path(__file__).with_name("programs")
SOURCES = "contracts", "libs", "services", "deploy"


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, check=False, timeout=300, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


class Release:
    def __init__(self, commit, folder):
        self.commit = commit
        self.code, self._processes = folder / "code", folder / "processes"
        self.code.mkdir()
        self._processes.mkdir()
        known = subprocess.run(["git", "cat-file", "-e", commit], cwd=CHECKOUT, check=False)
        assert known.returncode == 0, f"git does not have {commit}: try `git fetch --unshallow`"
        archive = output_of("git", "archive", commit, cwd=CHECKOUT)
        output_of("tar", "-x", "-C", self.code, input=archive)
        path = [*(self.code / each for each in SOURCES), PROGRAMS]
        self._environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(str, path)),
            "RELEASE_PROCESSES": str(self._processes),
        }
        self._command_line = None

    def run_program(self, name, *arguments):
        """Runs one of `programs` against the release's modules, and gives what it prints."""
        command = sys.executable, "-P", PROGRAMS / name, *arguments
        return output_of(*command, env=self._environment).decode()

    def run_command(self, *arguments, environment):
        """Runs the release's command line."""
        self._command_line = process = self._command_line or subprocess.Popen(
            [sys.executable, "-P", PROGRAMS / "command_line.py"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=self._environment,
        )
        print(json.dumps([list(map(str, arguments)), environment]), file=process.stdin, flush=True)
        status, content, err = json.loads(process.stdout.readline())
        return Result(status, base64.b64decode(content), err)

    def end_command_line(self):
        process, self._command_line = self._command_line, None
        if process:
            process.communicate()

    def ended_processes(self):
        """Gives each one's command, and the files of the Haulage modules that it had loaded."""
        return [json.loads(path.read_text()) for path in self._processes.iterdir()]
