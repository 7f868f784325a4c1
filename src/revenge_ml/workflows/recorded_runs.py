"""Read runs back from the store for a methods text, each among the others on its data."""

import csv
import json
from collections import Counter
from collections.abc import Iterator, Sequence

from revenge_ml import report
from revenge_ml.report.methods.recorded import Recorded, Rival, Training
from revenge_ml.report.methods.wording import last_part
from revenge_ml.settings import PATHS
from revenge_ml.tracking import (
    EVALUATED,
    EVALUATION,
    RunRecord,
    differing_keys,
    find_run,
    finished_runs,
    newest_run,
    run_file,
)
from revenge_ml.workflows.methods import stored_part
from revenge_ml.workflows.prevalence import PREVALENCE

_KINDS = (PREVALENCE, "experiment", EVALUATION)


def parts_of_runs(names: Sequence[str]) -> list["report.Part"]:
    """Return the parts of these runs, in the order of a study. A name is an id or ``last``."""
    runs = [newest_run(_KINDS) if name == "last" else find_run(name, _KINDS) for name in names]
    trained, tests = finished_runs(), finished_runs(EVALUATION)
    parts: list[report.Part] = []
    for run in runs:
        if run.kind == EVALUATION:
            parts += _of_evaluation(run, trained, tests)
    under_test = {part.run_id for part in parts}
    before: list[report.Part] = []
    for run in sorted(runs, key=lambda run: _KINDS.index(run.kind)):
        if run.kind == PREVALENCE:
            with run_file(run, report.METHODS_PART) as path:
                before.append(stored_part(path))
        elif run.id not in under_test:
            before += report.parts_of_run(_training(run, trained, tests))
    return before + parts


def _of_evaluation(
    run: RunRecord, trained: Sequence[RunRecord], tests: Sequence[RunRecord]
) -> list["report.Part"]:
    recorded = _recorded(run)._replace(folds=0)
    made_by = recorded.facts.model_run if recorded.facts else run.tags.get(EVALUATED)
    found = (_training(other, trained, tests) for other in trained if other.id == made_by)
    different = {_tested(other) for other in tests if other.data == run.data}
    return report.parts_of_evaluation(recorded, next(found, None), len(different))


def _tested(run: RunRecord) -> frozenset[tuple[str, str]]:
    """Return what an evaluation tested. An alias such as champion may have moved in between."""
    model = run.tags.get(EVALUATED) or run.params["model_uri"]
    return frozenset((run.params | {"model_uri": model, "input": ""}).items())


def _training(run: RunRecord, trained: Sequence[RunRecord], tests: Sequence[RunRecord]) -> Training:
    same_data = [other for other in trained if other.data == run.data]
    elsewhere = sum(other.data != run.data and not other.on_sample for other in trained)
    of_model = [test.id for test in tests if test.tags.get(EVALUATED) == run.id]
    return Training(_recorded(run), list(_rivals(run, same_data)), elsewhere, of_model)


def _rivals(run: RunRecord, same_data: Sequence[RunRecord]) -> Iterator[Rival]:
    """Yield each different model once: a run that was only repeated is no new model."""
    recipes: dict[str, RunRecord] = {}
    for other in (run, *same_data):
        recipes.setdefault(other.tags.get("recipe_fingerprint", other.id), other)
    models = list(recipes.values())
    keys = [
        key for key in differing_keys([model.params for model in models]) if _is_shown(key, models)
    ]
    for model in models:
        shown = dict.fromkeys(["features", "model", *keys])
        settings = [
            f"{key}={last_part(value) if key in PATHS else value}"
            for key in shown
            if (value := model.params.get(key)) and value != "none"
        ]
        yield Rival(", ".join(settings), model.params, model.metrics, model.id == run.id)


def _is_shown(key: str, models: Sequence[RunRecord]) -> bool:
    """Return whether the key tells apart models that their features and classifier do not."""
    if key.startswith("data"):
        return False
    kinds = {(model.params["features"], model.params["model"]) for model in models}
    with_key = {
        (model.params["features"], model.params["model"], model.params.get(key)) for model in models
    }
    values = {model.params[key] for model in models if key in model.params} - {"none"}
    return len(with_key) > len(kinds) or len(values) > 1


def _recorded(run: RunRecord) -> Recorded:
    with run_file(run, "result.json") as path:
        result = json.loads(path.read_bytes())
    cautions = {caution["code"]: caution["message"] for caution in result["cautions"]}
    facts = report.RunFacts.model_validate(result["study"]) if result.get("study") else None
    # A small class gets fewer folds than were asked for.
    folds = len({row["fold"] for row in _rows(run, "predictions.csv")})
    folds //= int(run.params.get("cv.repeats", 1))
    skipped = Counter((_status(row), row["label"]) for row in _rows(run, "skipped.csv"))
    return Recorded(run.id, run.params, run.metrics, run.tags, folds, skipped, cautions, facts)


def _status(row: dict[str, str]) -> str:
    """A text with no label was either never read, or read with no firm result."""
    was_read = row["status"] == "unlabelled" and "unsure" in row["reason"]
    return "undecided" if was_read else row["status"]


def _rows(run: RunRecord, name: str) -> Iterator[dict[str, str]]:
    with run_file(run, name) as path, path.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)
