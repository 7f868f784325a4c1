"""Run a plan's rows, or find them already run."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from revenge_ml.corpus import speaker_document
from revenge_ml.downloads import MissingModelError
from revenge_ml.errors import UserError
from revenge_ml.evaluation import group_differences, profile_documents
from revenge_ml.features import PAPER_SCORES, ThemeScores, needs_of
from revenge_ml.labels import MissingCorpusError, controls_source
from revenge_ml.lexicons import load_lexicons
from revenge_ml.report import Line, Outcome
from revenge_ml.settings import Settings, worker_count
from revenge_ml.tagging import Tagger
from revenge_ml.tracking import (
    FIGURES,
    RunRecord,
    connect,
    find_run,
    fingerprint_tags,
    finished_runs,
    run_file,
)
from revenge_ml.training import Study, load_study
from revenge_ml.vectors import load_vectors
from revenge_ml.workflows.experiment import run_experiment
from revenge_ml.workflows.study_plans import Character, Plan, Row

log = logging.getLogger(__name__)

Compose = Callable[[Sequence[str]], Settings]
_SHOWN = ("precision", "recall", "auc", "average_precision")
_RANKED_BY = ("student_t", "log10_bf10", "log10_vovk_sellke")
_READ_FROM = {"dataset", "data_dir", "seed", "keyword", "vectors", "lexicons", "tagger"}


class Reproduction:
    """A runner of plans with the user's overrides.

    All settings are checked before the first run.
    """

    def __init__(
        self, plans: Sequence[Plan], overrides: Sequence[str], compose: Compose, folder: Path
    ) -> None:
        self._plans, self._folder = plans, folder
        self._settings = {
            plan.name: [compose(plan.job(row.overrides, overrides)) for row in plan.rows]
            or [compose(plan.job([], overrides))]
            for plan in plans
        }
        self._has_table = any(override.startswith("dataset.path=") for override in overrides)
        self._last: Study | None = None

    @property
    def datasets(self) -> list[str]:
        """The name of each job's dataset."""
        return [job.dataset.name for jobs in self._settings.values() for job in jobs]

    def run(self) -> list[Outcome]:
        connect(create=True)
        return [self._outcome(plan) for plan in self._plans]

    def _outcome(self, plan: Plan) -> Outcome:
        outcome = Outcome(plan.name, plan.title, plan.about)
        jobs = self._settings[plan.name]
        outcome.on_sample = jobs[0].uses_sample and not self._has_table
        try:
            self._require_data(plan, jobs[0])
            if plan.characters:
                outcome.lines = _characters(plan, jobs[0])
            if plan.ranks_scores:
                outcome.lines = _ranking(self._study(jobs[0]))
        except MissingCorpusError as error:
            rows: list[Row | Character] = [*plan.rows, *plan.characters]
            outcome.lines = [line for row in rows for line in _not_run(row.label, row.paper, error)]
            outcome.lines = outcome.lines or _not_run(plan.title, {}, error)
            return outcome
        for number, (row, settings) in enumerate(zip(plan.rows, jobs, strict=False), 1):
            try:
                run = self._finished(settings, self._folder / "runs" / f"{plan.name}-{number}")
            except (MissingCorpusError, MissingModelError) as error:
                outcome.lines += _not_run(row.label, row.paper, error)
                continue
            outcome.lines += _lines(row, run)
            if row.figure:
                with run_file(run, "roc.png") as path:
                    outcome.figures[row.figure] = path.read_bytes()
        return outcome

    def _require_data(self, plan: Plan, settings: Settings) -> None:
        """Once the user names any data, no plan falls back to the sample."""
        if plan.needs_table and not self._has_table and not settings.uses_sample:
            raise MissingCorpusError("It needs a labelled table. Add dataset.path=FILE.")
        if self._has_table and settings.uses_sample:
            raise MissingCorpusError("It needs the paper's corpora. Add data_dir=FOLDER.")
        groups = dict.fromkeys(job.dataset.name for job in self._settings[plan.name])
        if len(groups) > 1 and settings.dataset.positives:
            raise MissingCorpusError(
                "Each row needs a corpus of its own, and dataset.positives is one. Leave it out, "
                f"and give data_dir=FOLDER with these in it: {', '.join(groups)}."
            )

    def _finished(self, settings: Settings, folder: Path) -> RunRecord:
        study = self._study(settings)
        wanted = fingerprint_tags(study)[FIGURES]
        for run in finished_runs():
            if run.tags.get(FIGURES) == wanted:
                log.info("Already finished, with the same settings, data and code: %s", run.name)
                return run
        folder.mkdir(parents=True, exist_ok=True)
        return find_run(run_experiment(settings, folder, study=study))

    def _study(self, settings: Settings) -> Study:
        last = self._last
        if last and _reading(last.settings) == _reading(settings):
            return replace(last, settings=settings)
        self._last = last = None  # one corpus in memory at a time
        self._last = load_study(settings)
        return self._last


def _reading(settings: Settings) -> tuple[object, ...]:
    """Return all that decides which documents and resources a study holds."""
    return settings.model_dump(include=_READ_FROM), needs_of(settings.features)


def _lines(row: Row, run: RunRecord) -> list[Line]:
    figures, positives = run.metrics, int(run.metrics["positives"])
    return [
        Line(
            row.label,
            name,
            row.paper.get(name),
            figures[name],
            figures[f"{name}_low"],
            figures[f"{name}_high"],
            length_auc=figures["length_auc"],
            positives=positives,
            controls=int(figures["documents"]) - positives,
            run_id=run.id,
            note=", ".join(run.cautions),
        )
        for name in _SHOWN
    ]


def _not_run(label: str, paper: dict[str, float], error: UserError) -> list[Line]:
    log.warning("%s was not run. %s", label, error)
    note = f"not run. {error}"
    return [Line(label, name, paper.get(name), note=note) for name in paper or _SHOWN]


def _ranking(study: Study) -> list[Line]:
    """Our reading of the paper: of each list its stronger score, and of those the first ten."""
    table = group_differences(study).iloc[:-1]  # the last row is length
    chosen = table.score[~table.score.str.rpartition("_")[0].duplicated()][: len(PAPER_SCORES)]
    positives, controls = int(table.n_positives[0]), int(table.n_controls[0])
    lines = []
    for row in table.to_dict("records"):
        name = row["score"]
        lines += [Line(name, figure, None, row[figure]) for figure in _RANKED_BY]
        lines.append(Line(name, "chosen", int(name in PAPER_SCORES), int(name in chosen.array)))
    return [replace(line, positives=positives, controls=controls) for line in lines]


def _characters(plan: Plan, settings: Settings) -> list[Line]:
    speeches, folder = [], (settings.data_dir or Path("DATA_DIR")) / "screenplays"
    for character in plan.characters:
        found = sorted(folder.glob(f"{character.screenplay}.*")) if settings.data_dir else []
        if not found:
            needed = " and ".join(f"{character.screenplay}.txt" for character in plan.characters)
            raise MissingCorpusError(f"It needs the screenplays {needed}, in {folder}.")
        speech = speaker_document(found[0], character.speaker, settings.dataset.min_words)
        speeches.append(replace(speech, id=character.label))
    if settings.vectors.name == "trained":
        raise MissingCorpusError("It needs ready-made vectors. Leave out vectors=trained.")
    lexicons = load_lexicons(settings.lexicons)
    scores = ThemeScores(
        load_vectors(settings.vectors, lexicons),
        lexicons,
        choice="paper",
        top_k=settings.features.top_k,
        drop_keyword=settings.drops_keyword,
    )
    tagger, workers = Tagger(settings.tagger), worker_count(settings.workers)
    reference = controls_source(settings)
    profiles = profile_documents(speeches, reference, settings.dataset, scores, tagger, workers)
    unscored = {
        document.id: f"not run. The speech is {document.reason}." for document in profiles.skipped
    }
    return [
        Line(character.label, name, printed, note=unscored[character.label])
        if character.label in unscored
        else Line(character.label, name, printed, float(profiles.minmax.at[name, character.label]))
        for character in plan.characters
        for name, printed in character.paper.items()
    ]
