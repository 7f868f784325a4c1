"""What every worker process does as it starts."""

import logging
import os
import signal
import threading
import time
from contextlib import suppress

import psutil


def prepare_worker(parent: int) -> None:
    """For a process that only computes: the parent answers Ctrl-C and gives the warnings."""
    from joblib.externals.loky import process_executor

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.getLogger("revenge_ml").setLevel(logging.ERROR)
    # loky would take a worker's bounded memory for a leak, and restart it with a warning.
    process_executor._MAX_MEMORY_LEAK_SIZE = 2 * 10**9
    exit_with(parent)


def exit_with(parent: int) -> None:
    """A parent that is killed outright cannot stop its workers, so they watch it."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.25)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
