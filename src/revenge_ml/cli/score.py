"""``revenge-ml score``."""

import logging
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from revenge_ml.cli.options import CHAMPION, Input, ModelUri, Output, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.corpus.options import ReadOptions
from revenge_ml.errors import UserError

if TYPE_CHECKING:
    from revenge_ml.corpus.reading import Reading
    from revenge_ml.learn.detector import Detector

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
) -> None:
    """Score every document with a model: id, score, flagged, status."""
    if sum(given is not None for given in (threshold, target_recall, target_precision, review)) > 1:
        raise UserError(
            "Give only one of --threshold, --target-recall, --target-precision and --review."
        )
    from revenge_ml.corpus.skipped import describe_statuses
    from revenge_ml.learn import flagging
    from revenge_ml.output import write_csv
    from revenge_ml.settings import worker_count

    detector, documents = load_for(model, path, output, options)
    scored = detector.score(documents, workers=worker_count(workers))
    if review:
        rows = flagging.flag_highest(scored, review)
    else:
        if threshold is None:
            threshold = flagging.choose_threshold(detector, target_recall, target_precision)
        rows = flagging.flag_from(scored, threshold)
    statuses: Counter[str] = Counter()
    flags: Counter[int] = Counter()

    def counted() -> Iterator[flagging.Row]:
        for row in rows:
            statuses[row.status] += 1
            flags[row.flagged] += 1
            yield row

    write_csv(output, flagging.Row._fields, counted())
    done = statuses.pop("ok", 0)
    if statuses:
        log.warning("Not scored: %s. See the status column.", describe_statuses(statuses))
    rule = f"the {review:,} highest at most" if review else f"threshold {threshold:.4f}"
    print(f"Scored {done:,} documents and flagged {flags[1]:,} ({rule}). Wrote {output}.")


def load_for(
    uri: str, path: Path, output: Path, options: ReadOptions
) -> tuple["Detector", "Reading"]:
    """The model and the input, read with the model's ``min_words`` unless the user gave one."""
    from revenge_ml.corpus.reading import read
    from revenge_ml.output import check_destination

    check_destination(output, path)
    read(path, options)  # a wrong path should not wait for the model to load
    from revenge_ml.tracking.models import fetch_detector

    detector = fetch_detector(uri)
    if detector.on_sample:
        log.warning("This model was trained on the bundled SAMPLE. Its scores mean nothing.")
    if "min_words" not in options.model_fields_set:
        options = options.model_copy(update={"min_words": detector.min_words})
    return detector, read(path, options)
