"""``revenge-ml ui``."""

from typing import Annotated

import typer

from revenge_ml import tracking


def ui(port: Annotated[int, typer.Option(min=1, max=65535, help="The port.")] = 5000) -> None:
    """Open the MLflow UI on this store, for this machine only."""
    tracking.serve_ui(port, lambda address: print(f"The MLflow UI is at {address}", flush=True))
