"""``revenge-ml explain``."""

from typing import Annotated

import typer

from revenge_ml import workflows
from revenge_ml.cli.files import Input, Page
from revenge_ml.cli.next_commands import suggest
from revenge_ml.cli.options import CHAMPION, ScorerName, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.scan_options import with_scan_options
from revenge_ml.output import check_destination, shown
from revenge_ml.settings import ReadOptions, ScanOptions


@with_read_options
@with_scan_options
def explain(
    context: typer.Context,
    path: Input,
    output: Page,
    options: ReadOptions,
    scan_options: ScanOptions,
    model: ScorerName = CHAMPION,
    top: Annotated[int, typer.Option(min=1, help="How many of the highest to explain.")] = 100,
    workers: Workers = None,
) -> None:
    """Write a page that ranks the texts and shows why each scored as it did."""
    check_destination(output, path)
    scorer = workflows.load_scorer(model, scan_options)
    page = workflows.explain_file(scorer, path, options, output, top, workers)
    print(
        f"Explained {page.explained:,} of {page.documents:,} documents. Wrote {shown(output)}, "
        "which holds their full text."
    )
    suggest(context, "label the highest yourself", "review")
