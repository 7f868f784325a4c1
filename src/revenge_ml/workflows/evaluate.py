"""A scorer on new labelled texts: from the input to a logged run."""

import math
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from revenge_ml import model, report, tracking
from revenge_ml.corpus import Document, check_sides, column_values, in_any_language, read
from revenge_ml.errors import UserError
from revenge_ml.evaluation import (
    SEEN,
    Caution,
    Predictions,
    Tested,
    cautions,
    check_values,
    figures_by,
    measure_scorer,
    without_seen,
)
from revenge_ml.evaluation.metrics import summarise
from revenge_ml.fingerprints import dataset_fingerprint
from revenge_ml.labels import Joined, join_labels
from revenge_ml.model import Scorer
from revenge_ml.output import check_output_folder, write_table
from revenge_ml.settings import EvaluateOptions, Flags, ReadOptions, ScoreOptions, worker_count
from revenge_ml.workflows.experiment import warn_of
from revenge_ml.workflows.scorers.judgeable import JudgeableScorer


def evaluate_file(
    scorer: JudgeableScorer,
    path: Path,
    read_options: ReadOptions,
    options: EvaluateOptions,
    folder: Path,
    workers: int | None,
) -> tuple[str, Tested, dict[str, pd.DataFrame]]:
    """Return the id of the logged run, the figures, and those by column. Files go to ``folder``."""
    if 0 < options.judge.judge < math.inf:
        raise UserError("evaluate measures a judge on every labelled text. Give --judge all.")
    check_output_folder(folder, (*report.MEASURED_FILES, "by_*.csv"), path, options.labels)
    if (folder / "model").is_dir():
        raise UserError(
            f"{folder} holds a run, whose files would be replaced. Name another folder."
        )
    read(path, read_options)  # a wrong path should not wait for the model to load
    name = f"evaluate {Path(scorer.name).name[:40]} on {path.name}"
    given = read_options.model_dump(include=read_options.model_fields_set)
    read_options = scorer.read_options(read_options, to_evaluate=True)
    threshold = scorer.threshold(Flags(options.threshold))
    joined = _labelled(path, read_options, options.labels, scorer.multilingual)
    columns = {
        column: _column(path, read_options, column, joined.documents) for column in options.by
    }
    scorer.use_judge(options.judge, cores := worker_count(workers))
    params = scorer.params() | {"input": path, "threshold": threshold, **given}
    experiment = os.environ.get("MLFLOW_EXPERIMENT_NAME", "revenge-ml")
    with tracking.tracked_run(experiment, name, tracking.EVALUATION) as run:
        known = scorer.training_texts()
        documents = without_seen(joined.documents, known)
        tested = measure_scorer(scorer, threshold, documents, options.identity_check, cores)
        if options.judge.judge:
            tested.metrics.update(_without_judge(scorer, tested, cores))
        noted = warn_of(_cautions(scorer, known, joined, tested))
        noted += warn_of(cautions.about_labeller(options.labels or path, read_options))
        noted += warn_of(cautions.about_judge(params))
        ids = list(tested.predictions.rows.id)
        tables = {
            column: figures_by(tested.predictions, [values[id] for id in ids])
            for column, values in columns.items()
        }
        on_sample = bool(scorer.training and scorer.training.on_sample)
        caption = report.evaluation_caption(scorer, path.name, read_options, tested)
        files = _write(folder, caption, tested, tables)
        facts = report.RunFacts.of(
            tested.documents, read_options, joined.coding, model_run=scorer.run_id
        )
        files.append(report.write_result(folder, name, run.id, on_sample, tested, noted, facts))
        tags = {
            "dataset_fingerprint": _fingerprint(joined.documents),
            "cautions": ", ".join(caution.code for caution in noted) or "none",
        }
        # With a judge or another threshold, it is not the model that a promotion would put to use.
        if scorer.run_id and options.threshold is None and not options.judge.judge:
            tags[tracking.EVALUATED] = scorer.run_id
        with tracking.store_errors(f"The results are safe in {folder}."):
            run.log(params=params, metrics=tested.metrics, tags=tags)
            run.log_dataset(path.name, tags["dataset_fingerprint"])
            run.log_files(files)
    return run.id, tested, tables


def _without_judge(scorer: JudgeableScorer, tested: Tested, workers: int) -> dict[str, float]:
    """Return the AUC of the first reading, on the texts that the judge rated."""
    first = [
        scored.score for scored in scorer.scores_under(ScoreOptions(), tested.documents, workers)
    ]
    rows, groups, _ = tested.predictions
    figures = summarise(Predictions(rows.assign(score=first).fillna({"score": 0}), groups), 0)
    return {f"auc_without_judge{end}": figures[f"auc{end}"] for end in ("", "_low", "_high")}


def _labelled(path: Path, options: ReadOptions, labels: Path | None, any_language: bool) -> Joined:
    if labels:
        joined = join_labels(path, labels, options)
    else:
        joined = Joined(list(read(path, options, labels="required")))
    if any_language:
        joined = joined._replace(documents=list(map(in_any_language, joined.documents)))
    check_sides([replace(document, author=None) for document in joined.documents])
    return joined


def _column(
    path: Path, options: ReadOptions, name: str, documents: list[Document]
) -> dict[str, str]:
    usable = [document for document in documents if document.status == "ok"]
    check_values(name, values := column_values(path, options, name, usable), usable)
    return {document.id: value for document, value in zip(usable, values, strict=True)}


def _write(
    folder: Path, caption: "report.Caption", tested: Tested, tables: dict[str, pd.DataFrame]
) -> list[Path]:
    rows, groups, _ = tested.predictions
    grouped = list(zip(rows.id, groups.tolist(), strict=True))
    files = report.write_measured(folder, caption, tested, tested.skipped, grouped)
    for column, table in tables.items():
        stem = re.sub(r"\W", "_", column)[:100]
        files.append(write_table(folder / f"by_{stem}.csv", table))
    return files


def _cautions(
    scorer: Scorer, known: "model.TrainedOn | None", joined: Joined, tested: Tested
) -> Iterator[Caution]:
    training = scorer.training
    if training and training.on_sample:
        yield Caution(cautions.SAMPLE.code, "The model was trained on the bundled SAMPLE.")
    if training and not known:
        yield cautions.UNKNOWN_OVERLAP
    rows, groups, _ = tested.predictions
    yield from cautions.about_labels(joined.picked, joined.unmatched)
    yield from cautions.about_question(joined.question, scorer.question)
    unusable = [document for document in tested.skipped if document.status != SEEN]
    yield from cautions.about_documents(unusable, rows.label.to_numpy(), groups)
    yield from cautions.about_new_texts(tested.metrics, calibrated=bool(training))
    yield from cautions.about_figures(training.feature_names if training else [], tested.metrics)
    length_check = model.UnitAndLengthCheck(known)
    for document in tested.documents:
        length_check.add(document)
    yield from (Caution(*warning) for warning in length_check.warnings())


def _fingerprint(documents: Sequence[Document]) -> str:
    """Return the fingerprint of all that was labelled, whatever a model then leaves out."""
    return dataset_fingerprint(
        (document.id, document.label, document.text)
        for document in documents
        if document.label is not None
    )
