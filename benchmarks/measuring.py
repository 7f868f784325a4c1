"""Time and memory of a command, as a user would run it."""

import os
import platform
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from rich.box import MARKDOWN
from rich.console import Console
from rich.table import Table


class Cost(NamedTuple):
    """Wall time with start-up, and peak resident memory: of all processes, and of the first."""

    seconds: float
    gigabytes: float
    driver: float


def run(arguments: list[str], cache: Path) -> Cost:
    """Run ``python -m revenge_ml``. Whatever it writes goes beside ``cache``."""
    print("revenge-ml", *arguments, file=sys.stderr)
    environment = os.environ | {
        "REVENGE_ML_CACHE": str(cache),
        "MLFLOW_TRACKING_URI": f"sqlite:///{cache.parent / 'mlflow.db'}",
    }
    command = [sys.executable, "-m", "revenge_ml", *arguments]
    began, peak, own = time.perf_counter(), 0, 0
    with subprocess.Popen(command, env=environment, cwd=cache.parent, stdout=sys.stderr) as child:
        root = psutil.Process(child.pid)
        while child.returncode is None:
            peak = max(peak, resident_bytes(root))
            with suppress(psutil.NoSuchProcess):
                own = max(own, root.memory_info().rss)
            with suppress(subprocess.TimeoutExpired):
                child.wait(timeout=0.25)
    if child.returncode:
        sys.exit(f"The command failed with exit status {child.returncode}.")
    return Cost(time.perf_counter() - began, peak / 1e9, own / 1e9)


def themes(source: Path, cache: Path, workers: int) -> Cost:
    """Run ``revenge-ml themes``, which is cold if ``cache`` is a new folder."""
    output = cache.parent / "themes.csv"
    return run(["themes", str(source), "-o", str(output), "--workers", str(workers)], cache)


def train(table: Path, features: str, cache: Path) -> Path:
    """A quickly made model of a labelled table, to score with."""
    settings = [f"dataset.path='{table}'", f"features={features}", "tune=none", "cv=holdout"]
    run(["dataset=custom", *settings, "hydra.run.dir=run"], cache)
    return cache.parent / "run" / "model"


def show(header: list[str], rows: list[list[str]]) -> None:
    """Print a Markdown table, and the machine it was measured on."""
    table = Table(*header, box=MARKDOWN)
    for row in rows:
        table.add_row(*row)
    Console(width=200).print(table)
    memory = psutil.virtual_memory().total / 1e9
    print(
        f"{platform.system()} {platform.machine()}, {psutil.cpu_count()} cores, {memory:.0f} GB, "
        f"Python {platform.python_version()}"
    )


def resident_bytes(root: psutil.Process) -> int:
    total = 0
    with suppress(psutil.NoSuchProcess):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total
