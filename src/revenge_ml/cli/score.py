"""``revenge-ml score``."""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from revenge_ml.cli.options import CHAMPION, Input, ModelUri, Output, Ray, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.corpus.options import ReadOptions
from revenge_ml.errors import UserError

if TYPE_CHECKING:
    from revenge_ml.corpus.reading import Reading
    from revenge_ml.learn.detector import Detector
    from revenge_ml.learn.flagging import Row

log = logging.getLogger(__name__)


def _choice(text: str, **limits: float) -> typer.models.OptionInfo:
    return typer.Option(help=text, rich_help_panel="Threshold (one at most)", **limits)  # type: ignore


@with_read_options
def score(
    path: Input,
    output: Output,
    options: ReadOptions,
    model: ModelUri = CHAMPION,
    threshold: Annotated[float | None, _choice("Flag from this score.", min=0, max=1)] = None,
    target_recall: Annotated[
        float | None, _choice("Flag enough to reach this recall in validation.", min=0, max=1)
    ] = None,
    target_precision: Annotated[
        float | None, _choice("Flag as many as keep this precision in validation.", min=0, max=1)
    ] = None,
    review: Annotated[int | None, _choice("Flag the N highest scores.", min=1)] = None,
    workers: Workers = None,
    ray: Ray = None,
) -> None:
    """Score every document with a model: id, score, flagged, status."""
    if sum(given is not None for given in (threshold, target_recall, target_precision, review)) > 1:
        raise UserError(
            "Give only one of --threshold, --target-recall, --target-precision and --review."
        )
    from revenge_ml.cli.destination import check_output

    check_output(output, path, ray, workers)
    from revenge_ml.corpus.skipped import describe_statuses
    from revenge_ml.learn import flagging
    from revenge_ml.settings import worker_count

    files, detector, documents = load_for(model, path, options)
    if threshold is None:
        threshold = flagging.choose_threshold(detector, target_recall, target_precision)
    if ray:
        from revenge_ml.cluster.scoring import score_shards
        from revenge_ml.cluster.tasks import Cluster

        with Cluster(ray, workers) as cluster:
            statuses, flagged = score_shards(cluster, files, documents, output, threshold, review)
    else:
        scored = detector.score(documents, workers=worker_count(workers))
        statuses, flagged = _write(
            flagging.flag_highest(scored, review)
            if review
            else flagging.flag_from(scored, threshold),
            output,
        )
    done = statuses.pop("ok", 0)
    if statuses:
        log.warning("Not scored: %s. See the status column.", describe_statuses(statuses))
    rule = f"the {review:,} highest at most" if review else f"threshold {threshold:.4f}"
    print(f"Scored {done:,} documents and flagged {flagged:,} ({rule}). Wrote {output}.")


def _write(rows: Iterable["Row"], output: Path) -> tuple[Counter[str], int]:
    from revenge_ml.learn.flagging import Row
    from revenge_ml.output import write_csv

    statuses: Counter[str] = Counter()
    flags: Counter[int] = Counter()

    def counted() -> Iterator[Row]:
        for row in rows:
            statuses[row.status] += 1
            flags[row.flagged] += 1
            yield row

    write_csv(output, Row._fields, counted())
    return statuses, flags[1]


def load_for(
    uri: str, path: Path, options: ReadOptions
) -> tuple[dict[str, bytes], "Detector", "Reading"]:
    """The model's files, the model, and the input, read by default with its ``min_words``."""
    from revenge_ml.corpus.reading import read

    read(path, options)  # a wrong path should not wait for the model to load
    from revenge_ml.learn.storage import detector_from_files
    from revenge_ml.tracking.models import fetch_files

    detector = detector_from_files(files := fetch_files(uri))
    if detector.on_sample:
        log.warning("This model was trained on the bundled SAMPLE. Its scores mean nothing.")
    if "min_words" not in options.model_fields_set:
        options = options.model_copy(update={"min_words": detector.min_words})
    return files, detector, read(path, options)
