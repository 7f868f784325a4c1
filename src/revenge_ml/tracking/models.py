"""Save a detector as an MLflow model, log it, and fetch it back."""

import platform
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path

import mlflow.pyfunc
import yaml
from mlflow.entities import LoggedModelOutput, Metric
from mlflow.exceptions import MlflowException
from mlflow.models import Model, ModelSignature
from mlflow.types import ColSpec, Schema

from revenge_ml.errors import UserError
from revenge_ml.model import MODEL_FORMAT, Detector, load_detector, save_detector
from revenge_ml.passwords import redact
from revenge_ml.settings import VectorSettings
from revenge_ml.tracking.history import find_run
from revenge_ml.tracking.runs import TrackedRun
from revenge_ml.tracking.store import connect, store_errors

LOADER = "revenge_ml.tracking.pyfunc"
CARD = "model_card.md"
_DETECTOR = Path("data", "detector")
_SIGNATURE = ModelSignature(
    Schema([ColSpec("string", "text")]),
    Schema(
        [
            ColSpec("double", "score", required=False),
            ColSpec("long", "flagged"),
            ColSpec("string", "status"),
        ]
    ),
)


def save_model(
    detector: Detector, vectors: VectorSettings, card: str, run_id: str, folder: Path
) -> None:
    """Write an MLflow model at ``folder``, whole or not at all."""
    if folder.exists() and not (folder / _DETECTOR).is_dir():
        raise UserError(f"{folder} exists and is not a model. Choose another hydra.run.dir.")
    try:
        with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".model-") as aside:
            data, model = Path(aside, _DETECTOR.name), Path(aside, "model")
            data.mkdir()
            save_detector(detector, vectors, data)
            mlflow.pyfunc.save_model(
                model,
                loader_module=LOADER,
                data_path=str(data),
                mlflow_model=Model(run_id=run_id, signature=_SIGNATURE),
                conda_env=_environment(),
                metadata={"revenge_ml_format": MODEL_FORMAT},
            )
            (model / CARD).write_text(card, encoding="utf-8")
            shutil.rmtree(folder, ignore_errors=True)
            model.replace(folder)
    except OSError as error:
        raise UserError(
            f"Could not write {folder}: {error.strerror or error}. Free some space, and run again."
        ) from error


def _environment() -> dict[str, object]:
    """The installed version of the package and of everything that it depends on directly."""
    needed = [line for line in requires("revenge-ml") or [] if ";" not in line]
    names = {"revenge-ml", "thinc", *(re.split(r"[^\w.-]", line)[0] for line in needed)}
    pins = []
    for name in sorted(names):
        # The spaCy model may have been installed under its official name instead.
        with suppress(PackageNotFoundError):
            pins.append(f"{name}=={version(name)}")
    python = f"python={platform.python_version()}"
    return {"name": "revenge-ml", "dependencies": [python, "pip", {"pip": pins}]}


def log_model(run: TrackedRun, folder: Path, metrics: Mapping[str, float]) -> None:
    """Upload the model, and log the run's figures as the model's too."""
    client = run.client
    model = client.create_logged_model(run.experiment, "model", run.id)
    client.log_model_artifacts(model.model_id, str(folder))
    client.log_outputs(run.id, [LoggedModelOutput(model.model_id, step=0)])
    moment = model.creation_timestamp
    client.log_batch(
        run.id,
        [Metric(key, float(value), moment, 0, model.model_id) for key, value in metrics.items()],
    )
    client.finalize_logged_model(model.model_id, "READY")


@contextmanager
def model_folder(uri: str) -> Iterator[Path]:
    """The files of a model named by folder, run id, or ``runs:/`` or ``models:/`` URI."""
    with tempfile.TemporaryDirectory() as temporary:
        local = Path(uri.removeprefix("file://")).expanduser()
        folder = local if local.is_dir() else _download(uri, temporary)
        if not (folder / _DETECTOR).is_dir():
            raise UserError(
                f"{redact(uri)} is not a revenge-ml model. Name the 'model' folder of a run, or "
                "a URI such as models:/revenge-ml@champion."
            )
        yield folder


def _download(uri: str, destination: str) -> Path:
    if run := re.fullmatch(r"runs:/(\w+)/model/?|([0-9a-f]{4,32})", uri):
        uri = f"models:/{find_run(run[1] or run[2]).model_id}"
    if not uri.startswith("models:/"):
        raise UserError(
            f"There is no model at {redact(uri)}. Give a model's folder, a run id, or a URI such "
            "as models:/revenge-ml@champion."
        )
    client = connect()
    with store_errors():
        try:
            return Path(
                mlflow.artifacts.download_artifacts(
                    uri,
                    dst_path=destination,
                    tracking_uri=client.tracking_uri,
                    registry_uri=client._registry_uri,
                )
            )
        except MlflowException as error:
            raise UserError(
                f"Could not get {uri}: {redact(error.message).rstrip('.')}. Check the name and "
                "alias, or register a model with: revenge-ml promote RUN_ID"
            ) from None


def fetch_files(uri: str) -> dict[str, bytes]:
    """The stored detector in a form that can be sent to another machine."""
    with model_folder(uri) as folder:
        files = (path for path in (folder / _DETECTOR).iterdir() if path.is_file())
        return {path.name: path.read_bytes() for path in files}


def run_of_model(uri: str) -> str | None:
    """The id of the run that made the model, as the model's own files give it."""
    with model_folder(uri) as folder, suppress(OSError, AttributeError, yaml.YAMLError):
        return str(yaml.safe_load((folder / "MLmodel").read_bytes()).get("run_id") or "") or None
    return None


def fetch_detector(uri: str) -> Detector:
    """Load by the data alone: no module or code that the model's files name is imported."""
    with model_folder(uri) as folder:
        return load_detector(folder / _DETECTOR)
