"""Python runs this first in every process of a release, the services included.

It hides the checkout, which the virtual environment puts on the path. When the process ends, it
writes down the file that each of Haulage's modules came from.
"""

import atexit
import json
import os
import sys
from pathlib import Path

PROGRAMS = Path(__file__).parent
CHECKOUT = PROGRAMS.parents[2]

sys.path[:] = [each for each in sys.path if Path(each).parent != CHECKOUT]


@atexit.register
def write_down_modules():
    ours = (module for name, module in sys.modules.copy().items() if name.startswith("haulage_"))
    process = {"command": sys.orig_argv, "files": [module.__file__ for module in ours]}
    Path(os.environ["RELEASE_PROCESSES"], f"{os.getpid()}.json").write_text(json.dumps(process))
