"""``revenge-ml stats``."""

import math
from typing import Annotated, Any

import typer

from revenge_ml import labels, workflows
from revenge_ml.cli.files import require_data
from revenge_ml.cli.options import Folder, dated_folder
from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.errors import UserError

_HEADER = (
    "score",
    "mean\npos.",
    "mean\nctrl.",
    "d",
    "Stud.\nt",
    "Welch\nt",
    "Welch p\n(Holm)",
    "log10\nBF10",
    "log10\nVS",
)


def stats(
    overrides: Annotated[
        list[str] | None, typer.Argument(metavar="[KEY=VALUE]...", help="Settings, as in a run.")
    ] = None,
    output: Folder = None,
) -> None:
    """Test how positives and controls differ on each score: effect size, t and Bayes factor."""
    from revenge_ml.cli.config import compose_settings, expand
    from revenge_ml.cli.overrides import accept

    given = accept(overrides or [])
    if len(expand(given)) > 1:
        raise UserError("stats does not sweep. Give each key one value, and call it again.")
    require_data([settings := compose_settings(given)])
    folder = output or dated_folder()
    run_id, table = workflows.run_stats(settings, folder)
    print_table(_HEADER, map(_cells, table.itertuples()))
    sample = " from the SAMPLE" if settings.uses_sample else ""
    print(
        f"\n{table.n_positives[0]:,} positives and {table.n_controls[0]:,} controls{sample}. "
        "log_words is length, for comparison.\n"
        "BF10 is the Bayes factor and VS the Vovk-Sellke ratio; a log10 of 2 is 100 to 1."
    )
    if settings.uses_sample:
        print(f"\n{labels.layout_of_real_data([settings.dataset.name])}\n")
    print(f"Wrote stats.csv and stats.png to {folder}. MLflow run: {run_id}")
    print_next("train a classifier on these scores", command_line("run", *(overrides or [])))


def _cells(row: Any) -> list[str]:
    return [
        row.score,
        f"{row.mean_positives:#.3g}",
        f"{row.mean_controls:#.3g}",
        *(f"{value:+.2f}" for value in (row.cohen_d, row.student_t, row.welch_t)),
        _p_value(row.log10_welch_p_holm),
        f"{row.log10_bf10:.1f}",
        f"{row.log10_vovk_sellke:.1f}",
    ]


def _p_value(log10: float) -> str:
    """A p from its log10, which may be below what a float holds.

    >>> [_p_value(value) for value in (-1.301, -411.5, -5.001, -math.inf, math.nan)]
    ['0.050', '3.2e-412', '1.0e-5', '0', '']
    """
    if not math.isfinite(log10):
        return "" if math.isnan(log10) else "0"
    if log10 >= -3:
        return f"{10**log10:.3f}"
    digits, carry = f"{10 ** (log10 % 1):.1e}".split("e")
    return f"{digits}e{math.floor(log10) + int(carry)}"
