"""Score or explain a file with any scorer."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from revenge_ml import cluster, model, report, scanning
from revenge_ml.corpus import InputTexts, read, require_scored, warn_unscored
from revenge_ml.model import ExplainedPage, Scorer
from revenge_ml.model.scoring import columns_for, row_for
from revenge_ml.output import write_text
from revenge_ml.row_files import Meanings
from revenge_ml.settings import Flags, ReadOptions, ScoreOptions, worker_count
from revenge_ml.workflows.kept_columns import Destination
from revenge_ml.workflows.scanning import announce_to_ray
from revenge_ml.workflows.scorers.judgeable import JudgeableScorer


def score_file(
    scorer: JudgeableScorer,
    path: Path,
    read_options: ReadOptions,
    output: Path,
    keep: str,
    flags: Flags,
    options: ScoreOptions,
    workers: int | None,
    ray: str | None,
) -> tuple[int, int, float]:
    """Return how many documents were scored, how many flagged, and the threshold."""
    scorer.check(flags, options)
    documents = _input_for(scorer, path, read_options)
    table = Destination.keeping(output, keep, documents)
    threshold = scorer.threshold(flags)
    trained_on = scorer.training.texts if scorer.training else None
    length_check = model.UnitAndLengthCheck(trained_on, options.peak)
    options = scorer.admitted(options, cores := worker_count(workers))
    if ray:
        if options.server:
            scanner, column = scorer.scan_column()
            columns = scanning.with_bounds(scanner, column)
            announce_to_ray(scanning.judging_for(scanner, options, cores, columns), documents)
        with cluster.Cluster(ray, workers) as nodes:
            statuses, flagged = cluster.score_shards(
                nodes, scorer, documents, output, threshold, flags.review, options, length_check
            )
        table.write_beside_parts()
    else:
        min_words = documents.options.min_words
        results = scorer.score_all(documents, min_words, options, cores)
        rows = _rows(results, length_check, options, scorer.threshold(Flags()))
        rows = model.flag(rows, threshold, flags.review)
        meanings = report.score_meanings(scorer, threshold, flags.review)
        statuses, flagged = _write(rows, columns_for(options), table, meanings)
    require_scored(statuses, output)
    warn_unscored(statuses)
    length_check.warn()
    return statuses["ok"], flagged, threshold


def explain_file(
    scorer: Scorer, path: Path, options: ReadOptions, output: Path, top: int, workers: int | None
) -> ExplainedPage:
    """Return the page, once it is written to ``output``."""
    documents = _input_for(scorer, path, options)
    page = scorer.explain(documents, top, worker_count(workers))
    write_text(output, page.html)
    if not page.explained:
        require_scored(Counter(document.status for document, _ in scorer.score(documents)))
    return page


def _input_for(scorer: Scorer, path: Path, options: ReadOptions) -> InputTexts:
    read(path, options)  # a wrong path should not wait for the model to load
    scorer.warn_if_sample()
    return read(path, scorer.read_options(options))


def _rows(
    results: Iterable["model.Scored"],
    length_check: "model.UnitAndLengthCheck",
    options: ScoreOptions,
    own_threshold: float,
) -> Iterator["model.Row"]:
    for scored in results:
        length_check.add(scored.document)
        yield row_for(scored, options, own_threshold)


def _write(
    rows: Iterable["model.Row"], columns: list[str], table: Destination, meanings: Meanings
) -> tuple[Counter[str], int]:
    statuses: Counter[str] = Counter()
    flags: Counter[int] = Counter()

    def counted() -> Iterator[list[object]]:
        for row in rows:
            statuses[row["status"]] += 1
            flags[row["flagged"]] += 1
            yield [row[name] for name in columns]

    table.write(columns, counted(), meanings)
    return statuses, flags[1]
