"""``revenge-ml review``."""

import getpass
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import corpus, formats, labels, review
from revenge_ml.cli.files import Input, written
from revenge_ml.cli.next_commands import on_same_input, suggest, training_command
from revenge_ml.cli.options import SCORER_KINDS, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.sample_options import By, ScoreColumn, columns_in, scorer_for
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.cli.terminal import print_next
from revenge_ml.errors import UserError
from revenge_ml.output import check_destination, shown
from revenge_ml.settings import ReadOptions, ReviewOptions, ScanOptions, ScanReadOptions


@with_read_options
@with_scan_options
def review_texts(
    context: typer.Context,
    path: Input,
    options: ScanReadOptions,
    scan_options: ScanOptions,
    verdicts: Annotated[
        Path | None,
        typer.Option(help="The file of verdicts.", show_default="NAME.verdicts.jsonl, here"),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(help=f"What gives the first order. {SCORER_KINDS}", show_default="scan"),
    ] = None,
    sample: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Label a random sample of N texts, for prevalence."),
    ] = None,
    by: By = None,
    score_column: ScoreColumn = None,
    coder: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Who is reading.", show_default="your user name"),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port.", show_default="a free one")
    ] = 0,
    blind: Annotated[
        bool, typer.Option("--blind", help="Never show scores or highlights.")
    ] = False,
    divide: Annotated[
        bool, typer.Option("--divide", help="Skip the texts that other coders have judged.")
    ] = False,
    random_share: Annotated[
        float, typer.Option(min=0, max=1, help="The share of texts drawn at random.")
    ] = ReviewOptions("").random_share,
    export: Annotated[Path | None, written("Write the verdicts as a table, and stop.")] = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Answer from the input's labels, with no page.")
    ] = False,
    output: Annotated[
        Path | None, written("Where --simulate writes the order read.", "--output", "-o")
    ] = None,
    workers: Workers = None,
) -> None:
    """Label texts on a local page: the likeliest first, or with --sample a random sample."""
    if simulate != bool(output) or (simulate and export):
        raise UserError("Give --simulate together with -o ORDER.csv, or --export FILE alone.")
    if (by or score_column) and not sample:
        raise UserError("--by and --score-column shape a random sample. Add --sample N.")
    if sample and (simulate or export or random_share != ReviewOptions("").random_share):
        raise UserError("--sample goes with none of --simulate, --export and --random-share.")
    corpus.read(path, options)  # a wrong path should not wait for the model to load
    scorer = scorer_for(model, score_column, scan_options)
    reading, whole = corpus.read(path, scorer.cleaning_options(options)), path.resolve()
    verdicts = verdicts or review.default_verdicts(path, scorer.question)
    if table := output or export:
        check_destination(table, path, verdicts)
    elif path.name.startswith(formats.PIPED):
        raise UserError("Verdicts belong to a file that stays. Save the texts, and name that file.")
    elif verdicts.resolve().is_relative_to(whole):
        raise UserError(
            f"{verdicts} would be read as input. Give --verdicts a file outside {path}."
        )
    job = review.ReviewJobs(reading, scorer, workers)
    if table:
        said = job.simulate(random_share, table) if simulate else job.export(verdicts, table)
        print(*said, f"Wrote {shown(table)}.", sep="\n")
        if simulate:
            suggest(context, "label the texts yourself", "review")
        else:
            _print_use_of(verdicts, context, reading.options, labels.read_verdicts(verdicts))
        return
    review_options = ReviewOptions(_coder(coder), random_share, blind, divide)
    with _until_ctrl_c() as announce:
        if sample:
            request = review.SampleRequest(sample, columns_in(by), score_column)
            job.serve_sample(verdicts, request, review_options, port, announce)
        else:
            job.serve(verdicts, review_options, port, announce)
    held = labels.read_verdicts(verdicts)
    print(f"Texts with a verdict in {verdicts}: {len(held.texts):,}. The same command resumes.")
    if held.texts:
        _print_use_of(verdicts, context, reading.options, held)


@contextmanager
def _until_ctrl_c() -> Iterator[Callable[[str], None]]:
    """Yield what announces a link. Once there is a page, Ctrl-C is the usual way to stop."""
    links = []

    def announce(link: str) -> None:
        links.append(link)
        print(f"Open this link, which works once: {link}", flush=True)

    try:
        yield announce
    except KeyboardInterrupt:
        if not links:
            raise


def _print_use_of(
    verdicts: Path, context: typer.Context, options: ReadOptions, held: "labels.Verdicts"
) -> None:
    """Print the command that suits the way in which the texts were chosen."""
    given = context.params
    if given["sample"] or (given["export"] and held.draws):
        named = ["--labels", verdicts] if given["verdicts"] else []
        print_next("estimate the shares", on_same_input(context, "prevalence", *named))
    elif given["random_share"] == 1:
        print_next("test a model on them", on_same_input(context, "evaluate", "--labels", verdicts))
    else:
        print_next("train on them", training_command(given["path"], verdicts, options))


def _coder(given: str | None) -> str:
    with suppress(OSError, KeyError):  # a container's user may have no name
        given = getpass.getuser() if given is None else given
    if not (given and given.strip() and given.isprintable()):
        raise UserError("Say who is reading with --coder NAME.")
    return given.strip()
