"""The paper's scores for a file, or against a reference corpus."""

import logging
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from revenge_ml import cluster, evaluation, report
from revenge_ml.corpus import (
    Document,
    InputTexts,
    count_statuses,
    read,
    require_scored,
    warn_unscored,
    write_skipped,
)
from revenge_ml.features import ThemeScores, tag_documents
from revenge_ml.lexicons import load_lexicons
from revenge_ml.output import STANDARD, write_table
from revenge_ml.settings import ReadOptions, ThemeOptions, worker_count
from revenge_ml.tagging import Tagger
from revenge_ml.vectors import named_vectors
from revenge_ml.workflows.kept_columns import Destination

log = logging.getLogger(__name__)


def theme_file(
    path: Path,
    reading_options: ReadOptions,
    output: Path,
    keep: str,
    options: ThemeOptions,
    workers: int | None,
    ray: str | None,
) -> int:
    """Returns how many documents were scored."""
    documents = read(path, reading_options, workers=worker_count(workers))
    destination = Destination.keeping(output, keep, documents)
    scores, tagger = _scores(options), Tagger(options.tagger)
    if not ray:
        return _write(documents, scores, tagger, destination)
    with cluster.Cluster(ray, workers) as nodes:
        statuses = cluster.theme_shards(nodes, scores, tagger, options.vectors, documents, output)
    destination.write_beside_parts()
    warn_unscored(statuses)
    return statuses["ok"]


def profile_subjects(
    subjects: Iterable[Document],
    reference: Path,
    reading_options: ReadOptions,
    folder: Path,
    options: ThemeOptions,
    workers: int | None,
) -> "evaluation.Profiles":
    """Return the subjects' profiles, after writing their table and plot to ``folder``."""
    profiles = evaluation.profile_documents(
        subjects,
        reference,
        reading_options,
        _scores(options),
        Tagger(options.tagger),
        worker_count(workers),
    )
    write_table(folder / "profile.csv", profiles.long())
    against = f"Against {profiles.reference_size:,} documents of {reference.absolute().name}"
    report.save(report.percentile_plot(profiles.percentile, against), folder / "profile.png")
    for name, left_out, whose in (
        ("skipped.csv", profiles.skipped, "Not profiled"),
        ("skipped_reference.csv", profiles.skipped_in_reference, "Left out of the reference"),
    ):
        listed = write_skipped(folder / name, left_out)
        if left_out:
            log.warning("%s: %s. %s gives the reasons.", whose, count_statuses(left_out), listed)
    return profiles


def _scores(options: ThemeOptions) -> ThemeScores:
    lexicons = load_lexicons(options.lexicons)
    vectors = named_vectors(options.vectors, lexicons)
    return ThemeScores(vectors, lexicons, top_k=options.top_k, drop_keyword=options.drop_keyword)


def _write(
    documents: InputTexts, scores: ThemeScores, tagger: Tagger, destination: Destination
) -> int:
    batch = tag_documents(documents, tagger, workers=documents.workers, keep_text=False)
    batch = batch.checked(scores.vectors, scores.drop_keyword)
    skipped, usable = batch.skipped, batch.take(batch.usable)
    listed = None if destination.path == STANDARD else destination.path.with_suffix(".skipped.csv")
    if skipped and listed:
        write_skipped(listed, skipped)
    require_scored(Counter(document.status for document in batch.documents), listed)
    encoded = scores.encode(usable)
    values = scores.transform(encoded, scores.fit(encoded)).tolist()
    rows = ([document.id, *row] for document, row in zip(usable.documents, values, strict=True))
    destination.write(["id", *scores.names], rows, report.meanings_of("themes"))
    if skipped:
        where = f"{listed} lists each with its reason" if listed else "See revenge-ml inspect"
        log.warning("Left out: %s. %s.", count_statuses(skipped), where)
    return len(values)
