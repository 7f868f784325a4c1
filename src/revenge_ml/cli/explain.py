"""``revenge-ml explain``."""

from typing import Annotated

import typer

from revenge_ml.cli.options import CHAMPION, Input, ModelUri, Output, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.score import load_for
from revenge_ml.corpus.options import ReadOptions


@with_read_options
def explain(
    path: Input,
    output: Output,
    options: ReadOptions,
    model: ModelUri = CHAMPION,
    top: Annotated[int, typer.Option(min=1, help="How many of the highest to explain.")] = 100,
    workers: Workers = None,
) -> None:
    """Write a page that ranks the texts and shows why each scored as it did."""
    from revenge_ml.learn.explanation import explain_highest
    from revenge_ml.output import check_destination, write_text
    from revenge_ml.report.explanation_page import explanation_page
    from revenge_ml.settings import worker_count

    check_destination(output, path)
    _, detector, documents = load_for(model, path, options)
    explained, others = explain_highest(detector, documents, top, worker_count(workers))
    write_text(output, explanation_page(model, detector, explained, others))
    print(
        f"Explained {len(explained):,} of {len(explained) + len(others):,} documents in {output}. "
        "The page holds their full text."
    )
