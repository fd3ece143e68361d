"""The `outcomes` command: arguments and terminal output only."""

import atexit
import errno
import gc
import os
import sys

from outcomes.build.dbt import RARE_COLLECTIONS
from outcomes.cli import building, monitoring, pages, reading, returns, setup, starting
from outcomes.cli.app import app
from outcomes.cli.terminal import complain
from outcomes.errors import UserError, WorkspaceBusy

__all__ = ["building", "main", "monitoring", "pages", "reading", "returns", "setup", "starting"]
_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 1 for a fault of ours, 2 for the user's to fix, 3 if busy.

    Only `check` exits with 4.
    """
    if arguments is None:
        # The process is ours. Searching dbt's millions of objects for garbage, as it runs and again
        # as it exits, takes over a second and finds little.
        gc.set_threshold(*RARE_COLLECTIONS)
        atexit.register(gc.freeze)
        # Our matrices are small, and idle BLAS threads spin on the cores that DuckDB needs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(arguments, prog_name="outcomes")
    except (UserError, WorkspaceBusy) as error:
        complain(str(error))
        sys.exit(3 if isinstance(error, WorkspaceBusy) else 2)
    except Exception as error:
        if getattr(error, "errno", None) in _DISK_FULL or any(
            os.strerror(n) in str(error) for n in _DISK_FULL
        ):
            complain(
                "The disk is full. Free some space and run this again. The last warehouse stands."
            )
        elif isinstance(error, OSError) and error.filename:
            complain(f"{error.filename}: {error.strerror}. Check the path and its permissions.")
        else:
            raise
        sys.exit(2)
