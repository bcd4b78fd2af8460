"""Drives a home with either command line: a release's, or today's."""

import json
from datetime import UTC, datetime

from tests.e2e.driving import Haulage

NOTHING_REMOTE = dict.fromkeys(
    ("HAULAGE_KAFKA", "HAULAGE_DATABASE_URL", "HAULAGE_URL", "HAULAGE_TOKEN"), ""
)


class Operator(Haulage):
    """It remembers the files that it imported and the times that it marked, to ask about later."""

    def __init__(self, run_command, home, scratch, examples, commit=None):
        self._run_command, self._home, self._scratch = run_command, home, scratch
        self.examples, self.commit, self.imported, self.times = examples, commit, [], []
        self.environment = NOTHING_REMOTE | {"HAULAGE_HOME": str(home)}

    @property
    def _running(self):
        """Today's `running()` need not understand a stack that a release is running."""
        return json.loads((self._home / "running.json").read_text())

    @property
    def url(self):
        return self._running["urls"]["console"]

    @property
    def token(self):
        return self._running["token"]

    @property
    def kafka(self):
        return self._running["kafka"]

    def run(self, *arguments, status=0, token=None):
        environment = self.environment | ({"HAULAGE_TOKEN": token} if token else {})
        result = self._run_command(*arguments, environment=environment)
        assert status in (None, result.status), f"{arguments}\n{result.out}{result.err}"
        if arguments[0] == "import":
            self.imported.append(arguments[1:3])
        return result

    def get(self, path):
        with self.http() as http:
            return http.get(path).raise_for_status().json()

    def mark_time(self):
        """The upgrade must keep the answers as at this time too."""
        self.times.append(datetime.now(UTC).isoformat())
