"""Find, create and reach the MLflow store."""

import os
import re
import socket
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from urllib.parse import unquote, urlsplit

import requests
from filelock import FileLock
from mlflow import MlflowClient
from mlflow.exceptions import MlflowException
from sqlalchemy.exc import SQLAlchemyError

from revenge_ml.errors import UserError

_SQLITE = "sqlite:///"
_PASSWORD = re.compile(r"(://[^:/@\s]*:)\S*(?=@)|(password=)[^&\s]+", re.IGNORECASE)


def tracking_uri() -> str:
    """``MLFLOW_TRACKING_URI``, or ``mlflow.db`` in the working folder; never a relative path."""
    uri = os.environ.get("MLFLOW_TRACKING_URI") or f"{_SQLITE}mlflow.db"
    if "://" not in uri and not uri.startswith("databricks"):
        uri = f"file://{uri}"
    if uri.startswith("file:"):
        raise UserError(
            "MLFLOW_TRACKING_URI names a folder, and MLflow no longer keeps runs in plain folders. "
            "Use sqlite:///PATH/mlflow.db or a server's address, or unset it."
        )
    if uri.startswith(_SQLITE):
        return f"{_SQLITE}{Path(uri.removeprefix(_SQLITE)).expanduser().absolute()}"
    return uri


def database_file() -> Path | None:
    uri = tracking_uri()
    return (
        Path(unquote(uri.removeprefix(_SQLITE).split("?")[0])) if uri.startswith(_SQLITE) else None
    )


def redact(text: str) -> str:
    """Hide the passwords of any URIs.

    >>> redact("no route to postgresql://lab:p@ss@db/runs")
    'no route to postgresql://lab:***@db/runs'
    """
    return _PASSWORD.sub(lambda match: f"{match[1] or match[2]}***", text)


@contextmanager
def store_errors(aftermath: str = "") -> Iterator[None]:
    """Turn a failure of the store into one message."""
    try:
        yield
    except (MlflowException, SQLAlchemyError, sqlite3.Error, OSError) as error:
        cause = redact(str(error)).strip().splitlines() or [type(error).__name__]
        remedy = (
            "Check that the disk has room and the folder is writable"
            if database_file()
            else "Check MLFLOW_TRACKING_URI and that the server is up"
        )
        raise UserError(
            f"The MLflow store at {redact(tracking_uri())} failed: {redact(cause[0])[:300]}. "
            f"{remedy}. {aftermath}".strip()
        ) from None


def store_lock() -> AbstractContextManager[object]:
    """Serialise set-up and promotion between the processes that share a SQLite file."""
    path = database_file()
    return FileLock(f"{path}.lock", is_singleton=True) if path else nullcontext()


def connect(create: bool = False) -> MlflowClient:
    """A client of the store. Only a run creates one; other commands say that there is none."""
    uri, path = tracking_uri(), database_file()
    with store_errors():
        if path and not path.exists():
            if not create:
                raise UserError(
                    f"There are no runs here: {path} does not exist. Run an experiment first, go "
                    "to the folder where you ran one, or set MLFLOW_TRACKING_URI."
                )
            _create(path)
        elif uri.startswith("http"):
            _knock(uri)
        return MlflowClient(uri, os.environ.get("MLFLOW_REGISTRY_URI") or uri)


def _create(path: Path) -> None:
    """Build the schema aside and move it into place, so that no one finds half a store."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with store_lock(), tempfile.TemporaryDirectory(dir=path.parent, prefix=".mlflow-") as aside:
        if not path.exists():
            from mlflow.store.tracking.sqlalchemy_store import SqlAlchemyStore

            new = Path(aside) / path.name
            store = SqlAlchemyStore(f"{_SQLITE}{new}", _artifact_root(path))
            store.engine.dispose()
            new.replace(path)


def _artifact_root(database: Path) -> str:
    return (database.parent / "mlartifacts").as_uri()


def _knock(uri: str) -> None:
    """Fail in seconds, not after a minute of retries, if nothing listens at the address."""
    if requests.utils.get_environ_proxies(uri):
        return
    parts = urlsplit(uri)
    try:
        port = parts.port or (443 if parts.scheme == "https" else 80)
    except ValueError as error:
        raise OSError(error) from None
    socket.create_connection((parts.hostname or "", port), timeout=10).close()


def experiment_id(client: MlflowClient, name: str) -> str:
    """The experiment's id, creating it if need be."""
    path = database_file()
    with store_errors(), store_lock():
        if not client.get_experiment_by_name(name):
            try:
                # The tag opens the UI on training runs, not on its pages for generative AI.
                client.create_experiment(
                    name,
                    _artifact_root(path) if path else None,
                    {"mlflow.experimentKind": "custom_model_development"},
                )
            except MlflowException as error:
                if error.error_code != "RESOURCE_ALREADY_EXISTS":
                    raise
        experiment = client.get_experiment_by_name(name)
    if not experiment or experiment.lifecycle_stage != "active":
        raise UserError(
            f"The MLflow experiment '{name}' was deleted. Restore it with 'mlflow experiments "
            "restore', or choose another with experiment_name=NAME."
        )
    return str(experiment.experiment_id)
