"""Read runs back from the store."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from mlflow.entities import Run

from revenge_ml.errors import UserError
from revenge_ml.tracking.liveness import REASON, close_dead_runs
from revenge_ml.tracking.moving import local_folder
from revenge_ml.tracking.paging import all_runs
from revenge_ml.tracking.runs import KIND, PARENT
from revenge_ml.tracking.store import connect, store_errors


@dataclass(frozen=True)
class RunRecord:
    """A run as the store holds it: its settings, figures and tags."""

    id: str
    name: str
    status: str
    params: dict[str, str]
    metrics: dict[str, float]
    tags: dict[str, str]
    model_id: str | None

    @classmethod
    def of(cls, run: Run) -> Self:
        models = run.outputs.model_outputs if run.outputs else []
        data, info = run.data, run.info
        model_id = models[0].model_id if models else None
        return cls(
            info.run_id, info.run_name, info.status, data.params, data.metrics, data.tags, model_id
        )

    @property
    def kind(self) -> str:
        return self.tags.get(KIND, "")

    @property
    def data(self) -> str:
        """The fingerprint of the documents and labels."""
        return self.tags.get("dataset_fingerprint", "")

    @property
    def protocol(self) -> str:
        """Runs on the same data with the same protocol test the same documents in the same way."""
        kind = self.params.get("cv", "")
        keys = (
            ("cv.test_share", "cv.repeats", "seed")
            if kind == "holdout"
            else ("cv.column", "cv.folds")
        )
        return " ".join(
            [f"cv={kind}", *(f"{key}={self.params[key]}" for key in keys if key in self.params)]
        )

    @property
    def tested(self) -> tuple[float, float]:
        """The positives and the controls that a figure rests on, not counting repeats."""
        metrics, repeats = self.metrics, int(self.params.get("cv.repeats", 1))
        return (metrics["tp"] + metrics["fn"]) / repeats, (metrics["fp"] + metrics["tn"]) / repeats

    @property
    def on_sample(self) -> bool:
        return self.tags.get("sample_data") == "true"

    @property
    def cautions(self) -> list[str]:
        return [
            code for code in self.tags.get("cautions", "").split(", ") if code not in ("", "none")
        ]

    @property
    def reason(self) -> str:
        return self.tags.get(REASON, "")


def experiment_runs(parent: str | None = None, kind: str = "experiment") -> list[RunRecord]:
    """Return every run of an experiment config, or those of one sweep, newest first."""
    client = connect()
    query = f"tags.`{KIND}` = '{kind}'"
    query += f" and tags.`{PARENT}` = '{parent}'" if parent else ""
    with store_errors():
        close_dead_runs(client)
        return [RunRecord.of(run) for run in all_runs(client, query)]


def finished_runs(kind: str = "experiment") -> list[RunRecord]:
    """Return the finished runs of this kind, newest first."""
    return [run for run in experiment_runs(kind=kind) if run.status == "FINISHED"]


def newest_run(kinds: Sequence[str]) -> RunRecord:
    """Return the newest finished run of one of these kinds."""
    client = connect()
    with store_errors():
        runs = all_runs(client, "attributes.status = 'FINISHED'")
    if not (found := [run for run in runs if run.data.tags.get(KIND) in kinds]):
        raise UserError("There is no finished run yet. Start one with: revenge-ml run")
    return RunRecord.of(found[0])


def find_run(prefix: str, kinds: Sequence[str] = ("experiment",)) -> RunRecord:
    """Return the finished run with this id, or the only one whose id starts so."""
    runs = (run for kind in kinds for run in experiment_runs(kind=kind))
    found = [run for run in runs if prefix and run.id.startswith(prefix.lstrip("#"))]
    if len(found) > 1:
        raise UserError(f"{len(found)} run ids start with '{prefix}'. Give more of the id.")
    if not found:
        raise UserError(
            f"No experiment run has the id '{prefix}' (a sweep's own id does not count). "
            "Go to the folder where it was made, or list the runs here with: revenge-ml compare"
        )
    run = found[0]
    if run.status != "FINISHED":
        why = f" ({run.reason})" if run.reason else ""
        raise UserError(f"Run {run.id} is {run.status.lower()}{why}. Choose a finished run.")
    return run


@contextmanager
def run_file(run: RunRecord, name: str) -> Iterator[Path]:
    """Yield the path of one of the run's files, to be read only."""
    with tempfile.TemporaryDirectory() as temporary:
        with store_errors():
            client = connect()
            if not (folder := local_folder(client.get_run(run.id).info.artifact_uri)):
                folder = Path(client.download_artifacts(run.id, name, temporary)).parent
        if not (folder / name).is_file():
            raise UserError(f"Run {run.id[:8]} has lost {folder / name}. Restore it from a copy.")
        yield folder / name
