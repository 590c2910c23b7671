"""The `graphcodes` command, also run by `python -m graphcodes`."""

import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn


def main() -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # never used, and slow to start
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    if sys.path[0] == os.getcwd() != os.path.dirname(os.path.dirname(__file__)):
        del sys.path[0]  # under `python -m`, a user's codes.py would hide our package
    from graphcodes._cli.app import run

    status = run(sys.argv[1:])
    if "numba" in sys.modules:
        # After a time limit, a thread may still be inside the compiler, which does not survive
        # an orderly shutdown. Leaving at once is also faster.
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(status)
    sys.exit(status)


if __name__ == "__main__":
    main()
