"""``revenge-ml scan``."""

import math
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import corpus, scanning, workflows
from revenge_ml.cli.destination import check_output
from revenge_ml.cli.files import Input, Keep, Output, with_question, written
from revenge_ml.cli.judge_options import with_judge_options
from revenge_ml.cli.next_commands import FIRST_SAMPLE, suggest, unused
from revenge_ml.cli.options import Ray
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.errors import UserError
from revenge_ml.output import check_destination, shown
from revenge_ml.settings import ScanOptions, ScanReadOptions, ScoreOptions

_FEW_TEXTS = 30


@with_read_options
@with_scan_options
@with_judge_options
def scan(
    context: typer.Context,
    path: Input,
    output: Output,
    options: ScanReadOptions,
    scan_options: ScanOptions,
    judge_options: ScoreOptions,
    passages: Annotated[
        Path | None, written("Also write each passage, with its offsets and scores.")
    ] = None,
    html: Annotated[Path | None, written("Also write a page that shows why.")] = None,
    top: Annotated[int, typer.Option(min=1, help="How many texts the page shows.")] = 100,
    keep: Keep = "",
    constructs: Annotated[
        str,
        typer.Option(
            metavar="NAME_OR_PATH,...",
            help="Files and codebooks add scores of your own. Names keep only those of ours.",
        ),
    ] = "",
    quick: Annotated[
        bool, typer.Option("--quick", help="Score only the texts whose words hint at revenge.")
    ] = False,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Cores to use.", show_default="all, up to 8")
    ] = None,
    ray: Ray = None,
) -> None:
    """Score revenge, intent, humiliation, injustice, loneliness and sadism. Needs no labels.

    Use this first. score is for a detector that you trained, and themes for the paper's scores.
    """
    listed = [constructs] if Path(constructs).is_file() else constructs.split(",")
    named = tuple(filter(None, map(str.strip, listed)))
    scan_options = scan_options._replace(constructs=named, quick=quick).judged_as(judge_options)
    if ray and (passages or html or 0 < scan_options.judge < math.inf):
        raise UserError(
            "--passages, --html and --judge N work on one machine. Leave out --ray, or "
            "scan the highest texts again afterwards; --judge all does work on Ray."
        )
    check_output(output, path, ray, workers)
    files = [file for file in (output, passages, html) if file]
    if len({file.resolve() for file in files}) < len(files):
        raise UserError("-o, --passages and --html name the same file. Give each its own.")
    for file in files[1:]:
        check_destination(file, path, *map(Path, named))
    keep = with_question(keep, options)
    source: corpus.InputTexts | list[corpus.Document]
    if ray:
        source = reading = corpus.with_turns_joined(corpus.read(path, options))
        table = workflows.Destination.keeping(output, keep, reading)
        statuses = workflows.scan_on_ray(reading, scan_options, table, ray, workers)
    else:
        source = corpus.read_subjects(path, options)
        table = workflows.Destination.keeping(output, keep, source)
        statuses = workflows.scan_file(
            source, scan_options, workflows.ScanOutputs(table, passages, html, top), workers
        )
    names = ", ".join(map(shown, files))
    corpus.require_scored(statuses, output)
    reader = scanning.reader_name(scan_options.reader, scan_options.encoder)
    print(f"Scored {statuses['ok']:,} of {statuses.total():,} texts. Wrote {names}.")
    if not statuses["ok"]:
        print("--quick found no hint of revenge in any text. Leave it out to score them all.")
    print(f"The reader was {reader}.", end=" ")
    print("Rank by score, and read before you conclude: a score describes a text, not a person.")
    is_joined = isinstance(source, list) or source.options.merge_authors
    unit = ["--merge-authors"] if is_joined and not options.merge_authors else []
    if statuses["ok"] < _FEW_TEXTS and not html:
        flags = ["--model", "scan", *unit, "-o", unused("why.html")]
        suggest(context, "see why each scored as it did", "explain", *flags)
    else:
        by = ["--by", corpus.QUESTION] if options.questions else []
        flags = [
            "--sample",
            min(statuses["ok"] + statuses["passed_over"], FIRST_SAMPLE),
            *by,
            *unit,
        ]
        suggest(context, "find how common it is by labelling a sample", "review", *flags)
