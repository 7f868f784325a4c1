"""What a run and an evaluation share: the figures and tables that they wrote."""

import json
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from revenge_ml.api.tables import Table
from revenge_ml.settings import ReadOptions


class Written(NamedTuple):
    """The contents of an output folder, with the user's ids and index."""

    metrics: dict[str, float]
    predictions: pd.DataFrame
    skipped: pd.DataFrame
    cautions: list[str]


def written_to(folder: Path, table: Table, options: ReadOptions) -> Written:
    """Return what a run or an evaluation of this table wrote to the folder."""
    result = json.loads((folder / "result.json").read_bytes())
    tables = [
        # An id such as "NA" or "007", and a score's last digit, must come back as they went.
        pd.read_csv(folder / name, converters={"id": str, "score": float})
        for name in ("predictions.csv", "skipped.csv")
    ]
    predictions, skipped = table.restored(tables, options)
    cautions = [f"[{caution['code']}] {caution['message']}" for caution in result["cautions"]]
    return Written(result["metrics"], predictions, skipped.drop(columns="source"), cautions)
