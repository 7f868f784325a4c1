"""``revenge-ml score``."""

import math
from typing import Annotated

import typer

from revenge_ml import tagging, workflows
from revenge_ml.cli.destination import check_output
from revenge_ml.cli.files import Input, Keep, Output, with_question
from revenge_ml.cli.judge_options import with_judge_options
from revenge_ml.cli.next_commands import suggest, unused
from revenge_ml.cli.options import CHAMPION, Ray, ScorerName, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.errors import UserError
from revenge_ml.output import shown
from revenge_ml.settings import Flags, ReadOptions, ScanOptions, ScoreOptions


def _choice(text: str, **limits: float) -> typer.models.OptionInfo:
    panel = "Threshold (one at most)"
    return typer.Option(help=text, rich_help_panel=panel, **limits)  # type: ignore


@with_read_options
@with_scan_options
@with_judge_options
def score(
    context: typer.Context,
    path: Input,
    output: Output,
    options: ReadOptions,
    scan_options: ScanOptions,
    judge_options: ScoreOptions,
    model: ScorerName = CHAMPION,
    threshold: Annotated[float | None, _choice("Flag from this score.", min=0, max=1)] = None,
    target_recall: Annotated[
        float | None, _choice("Flag enough to reach this recall in validation.", min=0, max=1)
    ] = None,
    target_precision: Annotated[
        float | None, _choice("Flag as many as keep this precision in validation.", min=0, max=1)
    ] = None,
    review: Annotated[int | None, _choice("Flag the N highest scores.", min=1)] = None,
    peak: Annotated[
        bool, typer.Option("--peak", help="Score each document by its strongest stretch.")
    ] = False,
    keep: Keep = "",
    workers: Workers = None,
    ray: Ray = None,
) -> None:
    """Score and flag texts with a detector that you trained, or with a construct.

    It writes id, score, flagged and status. If you have no labels to train on, use scan.
    """
    flags = Flags(threshold, target_recall, target_precision, review)
    if sum(given is not None for given in flags) > 1:
        raise UserError(
            "Give only one of --threshold, --target-recall, --target-precision and --review."
        )
    score_options = judge_options._replace(peak=peak)
    if ray and 0 < score_options.judge < math.inf:
        raise UserError("--judge N works on one machine. Leave out --ray, or give --judge all.")
    check_output(output, path, ray, workers)
    scorer = workflows.load_scorer(model, scan_options)
    tagging.expect_one_pipeline()
    keep = with_question(keep, options)
    done, flagged, threshold = workflows.score_file(
        scorer, path, options, output, keep, flags, score_options, workers, ray
    )
    rule = f"the {review:,} highest at most" if review else f"threshold {threshold:.4f}"
    print(f"Scored {done:,} documents and flagged {flagged:,} ({rule}). Wrote {shown(output)}.")
    if score_options.server:  # explain has no judge
        suggest(context, "check the highest by reading them", "review")
    else:
        suggest(context, "see why the highest scored so", "explain", "-o", unused("why.html"))
