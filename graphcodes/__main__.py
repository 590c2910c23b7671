"""The `graphcodes` command, also run by `python -m graphcodes`."""

import os
import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # never used, and slow to start
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    from graphcodes._cli.app import run

    sys.exit(run(sys.argv[1:]))


if __name__ == "__main__":
    main()
