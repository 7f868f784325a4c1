"""``revenge-ml run``: hand experiments and sweeps to Hydra."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import hydra
from hydra._internal.utils import get_args_parser
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from revenge_ml.cli.config import compose_settings, expand, to_settings
from revenge_ml.cli.terminal import configure_logging, report_error
from revenge_ml.errors import UserError
from revenge_ml.locations import shipped
from revenge_ml.settings import Settings
from revenge_ml.workers import exit_with


def run(arguments: list[str]) -> None:
    parser = get_args_parser()
    parser.prog = "revenge-ml run"
    flags = parser.parse_intermixed_args(arguments)
    overrides: list[str] = flags.overrides
    # Hydra's own parser wants all overrides in one piece.
    arguments = [*overrides, *(given for given in arguments if given not in overrides)]
    if flags.help or flags.hydra_help or flags.cfg or flags.info or flags.shell_completion:
        _launch(lambda config: None, arguments)
        return
    jobs = expand(overrides)
    sweep = flags.multirun or "hydra.mode=multirun" in map(str.lower, overrides)
    if len(jobs) > 1 and not sweep:
        raise UserError("Comma-separated values make a sweep. Add -m to run one.")
    settings = [compose_settings(job) for job in jobs]
    if sweep:
        _sweep(settings, jobs, arguments)
    else:
        _single(arguments)


def _single(arguments: list[str]) -> None:
    from revenge_ml.cli.results import print_results
    from revenge_ml.experiment import run_experiment
    from revenge_ml.tracking.history import find_run

    def task(config: DictConfig) -> None:
        folder = Path(HydraConfig.get().runtime.output_dir)
        run_id = run_experiment(to_settings(config), folder)
        print_results([find_run(run_id)], folder)

    _launch(task, arguments)


def _sweep(settings: list[Settings], jobs: list[list[str]], arguments: list[str]) -> None:
    from revenge_ml.cli.results import print_results
    from revenge_ml.tracking.history import experiment_runs
    from revenge_ml.tracking.identity import differing_keys, sweep_name
    from revenge_ml.tracking.runs import tracked_run

    # The store and the parent run exist before any worker starts.
    with tracked_run(settings[0].experiment_name, sweep_name(settings), "sweep") as parent:
        parent_id, me = parent.id, os.getpid()
        swept = differing_keys([one.flat() for one in settings])
        _launch(lambda config: _sweep_job(config, parent_id, swept, me), arguments)
        runs = experiment_runs(parent_id)
        finished = [run for run in runs if run.status == "FINISHED"]
        if finished:
            print_results(finished)
        if len(finished) < len(jobs):
            raise UserError(
                f"{len(jobs) - len(finished)} of the sweep's {len(jobs)} runs failed, for the "
                "reasons given above."
            )


def _sweep_job(config: DictConfig, parent: str, swept: list[str], launcher: int) -> None:
    """One job, perhaps in another process. A user's mistake in it does not stop the others."""
    from revenge_ml.experiment import run_experiment

    configure_logging()
    if os.getppid() == launcher:
        exit_with(launcher)
    settings, job = to_settings(config), HydraConfig.get()
    if job.runtime.choices["hydra/launcher"] != "basic" and settings.workers is None:
        settings = settings.model_copy(update={"workers": 1})  # the jobs fill the cores
    try:
        run_experiment(settings, Path(job.runtime.output_dir), parent=parent, swept=swept)
    except UserError as error:
        report_error(error)


def _launch(task: Callable[[DictConfig], None], arguments: list[str]) -> None:
    # Without this Hydra prints a traceback and exits, where ``main`` should get the exception.
    os.environ["HYDRA_FULL_ERROR"] = "1"
    sys.argv[1:] = arguments
    try:
        hydra.main(str(shipped("conf")), "config", version_base="1.3")(task)()
    except OSError as error:
        raise UserError(
            f"Could not write the run's output: {error}. Free some space, or choose another "
            "folder with hydra.run.dir=FOLDER (in a sweep, hydra.sweep.dir)."
        ) from error
