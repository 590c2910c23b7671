"""The `graphcodes` command, also run by `python -m graphcodes`.

Exit statuses 0 and 1 are verdicts, so nothing unexpected may end the process with either.
"""

import os
import sys
from contextlib import suppress
from typing import NoReturn

FAULT, INTERRUPTED = 4, 130


def main() -> NoReturn:
    status = FAULT
    try:
        status = _run()
    except KeyboardInterrupt:
        status = INTERRUPTED
    except BaseException:
        sys.excepthook(*sys.exc_info())
        print("internal fault, trust no verdict from this run", file=sys.stderr)
    finally:
        for stream in (sys.stdout, sys.stderr):
            with suppress(BaseException):
                stream.flush()
        # At once: a thread that a time limit left behind could block an orderly shutdown.
        os._exit(status)


def _run() -> int:
    import ctypes
    import gc
    import signal

    gc.set_threshold(100_000)  # the imports alone would cause many collections
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # never used, and slow to start
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as for Ctrl-C
    with suppress(AttributeError, OSError, TypeError):
        # OpenBLAS and LLVM call C's exit(1) when they give up. This turns it into a fault.
        libc = ctypes.CDLL(None)
        libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(FAULT), None)
    from graphcodes._cli.app import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    main()
