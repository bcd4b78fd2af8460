"""Runs many commands in one process, since starting Python for each would take minutes.

It reads one request a line, as JSON, and answers each with a line.
"""

import base64
import io
import json
import os
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from unittest.mock import patch

from haulage_cli.main import main

CRASHED = 70

for line in sys.stdin:
    arguments, environment = json.loads(line)
    sys.argv = ["haulage", *arguments]
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True), io.StringIO()
    with patch.dict(os.environ, environment), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as exit:
            status = exit.code
        except Exception:
            status = CRASHED
            traceback.print_exc()
    content = base64.b64encode(out.buffer.getvalue()).decode()
    print(json.dumps([status, content, err.getvalue()]), flush=True)
