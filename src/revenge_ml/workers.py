"""Start worker processes that end when their parent does."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from contextlib import suppress
from typing import Any

import psutil

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def may_start_workers() -> bool:
    """A daemonic process, such as a multiprocessing.Pool's, may not have children."""
    return not multiprocessing.current_process().daemon


def start_pool(workers: int, **environment: str) -> Any:
    # loky neither forks nor runs the caller's script again. A pool of our own leaves the one that
    # joblib reuses alone.
    from joblib.externals.loky import ProcessPoolExecutor

    return ProcessPoolExecutor(
        workers, initializer=prepare_worker, initargs=(os.getpid(),), env=_ONE_THREAD | environment
    )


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
