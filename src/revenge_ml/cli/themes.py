"""``revenge-ml themes``."""

import logging

import typer

from revenge_ml import workflows
from revenge_ml.cli.destination import check_output
from revenge_ml.cli.files import Input, Keep, Output, with_question
from revenge_ml.cli.next_commands import suggest, unused
from revenge_ml.cli.options import (
    Keyword,
    KeywordChoice,
    Lexicons,
    Ray,
    TaggerName,
    TopK,
    VectorsName,
    Workers,
)
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.output import shown
from revenge_ml.settings import ReadOptions, ThemeOptions

log = logging.getLogger(__name__)


@with_read_options
def themes(
    context: typer.Context,
    path: Input,
    output: Output,
    options: ReadOptions,
    keyword: KeywordChoice = Keyword.keep,
    vectors: VectorsName = "glove",
    lexicons: Lexicons = None,
    top_k: TopK = 100,
    tagger: TaggerName = None,
    keep: Keep = "",
    workers: Workers = None,
    ray: Ray = None,
) -> None:
    """Write the paper's word-vector scores, for comparison with it. To measure themes, use scan."""
    check_output(output, path, ray, workers)
    theme_options = ThemeOptions(vectors, lexicons, top_k, keyword == "drop", tagger)
    keep = with_question(keep, options)
    done = workflows.theme_file(path, options, output, keep, theme_options, workers, ray)
    print(f"Wrote the theme scores of {done:,} documents to {shown(output)}.")
    log.warning(
        "These are the paper's scores. They follow a text's emotional vocabulary, and do not tell "
        "revenge from distress, or humiliation from injustice. Use them only to compare with "
        "the paper."
    )
    suggest(context, "measure the themes themselves", "scan", "-o", unused("scores.csv"))
