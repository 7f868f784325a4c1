"""A saved view of the MLflow UI in which runs can be compared at a glance."""

import json
import time
from contextlib import suppress

from mlflow import MlflowClient
from mlflow.exceptions import MlflowException

from revenge_ml.tracking.paging import all_runs
from revenge_ml.tracking.runs import KIND

# A stored view may hold the user's changes, so it is never rewritten: a new layout gets a new key.
_VIEW = "revenge-ml-2"
# Widths in pixels. On a first visit MLflow opens a side panel, and at 1,500 pixels the columns up
# to "auc" must fit beside it. "Dataset" says SAMPLE for the runs of every release.
_COLUMNS = {
    "attributes.`Dataset`": 135,
    "metrics.`f1_macro`": 100,
    "metrics.`precision`": 80,
    "metrics.`recall`": 66,
    "metrics.`auc`": 66,
    "params.`features`": 80,
    "params.`model`": 100,
    **{f"metrics.`{count}`": 50 for count in ("tp", "fp", "fn")},
    "metrics.`tn`": 60,
}


def comparison_page(client: MlflowClient) -> str:
    """The page of the experiment that has the newest run, relative to the server."""
    query = f"tags.`{KIND}` = 'experiment'"
    if not (runs := all_runs(client, query)):
        return ""
    experiment = runs[0].info.experiment_id
    page = f"/#/experiments/{experiment}/runs?workflowType=machine_learning"
    # A view cannot say that a sweep is unfolded, but runs that are sorted or filtered never fold.
    state = {
        "searchFilter": query,
        "orderByKey": "metrics.`f1_macro`",
        "orderByAsc": False,
        "selectedColumns": list(_COLUMNS),
        "columnOrder": list(_COLUMNS),
        "columnWidths": _COLUMNS,
    }
    saved = {
        "name": "Best runs first",
        "createdAt": int(time.time() * 1000),
        "state": json.dumps(state),
    }
    key = f"mlflow.sharedViewState.{_VIEW}"
    with suppress(MlflowException):  # a store that we may only read still has its plain table
        if key not in client.get_experiment(experiment).tags:
            client.set_experiment_tag(experiment, key, json.dumps(saved))
        page += f"&viewStateShareKey={_VIEW}"
    return page
