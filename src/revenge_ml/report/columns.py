"""What the columns of a table mean. Most of the wording is in columns.yaml."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import yaml

from revenge_ml.row_files import Meanings

if TYPE_CHECKING:
    from revenge_ml.model import Scorer
    from revenge_ml.scanning import Construct

Table = Literal["texts", "passages", "themes", "verdicts", "reading_order", "runs"]


def meanings_of(table: Table) -> Meanings:
    """Return the meanings for a kind of table whose columns do not depend on a scorer."""
    wording = yaml.safe_load(files(__package__).joinpath("columns.yaml").read_bytes())
    statuses = wording["statuses"] if table == "texts" else {}
    return Meanings(wording["texts"] | wording[table], statuses)


def scan_meanings(constructs: Sequence["Construct"], table: Table = "texts") -> Meanings:
    """Return the meanings for the texts or the passages of ``scan``, with each construct's own."""
    scores = {
        construct.name: "From 0 to 1, to rank by. "
        + (construct.definition or f'Your construct, as in "{construct.statements[0]}"')
        for construct in constructs
    }
    return meanings_of(table).adding(scores)


def scorer_name(scorer: "Scorer") -> str:
    """Return the end of a scorer's path or URI. The last part alone is often just "model"."""
    return "/".join(Path(scorer.name).parts[-2:])


def score_meanings(scorer: "Scorer", threshold: float, to_review: int | None) -> Meanings:
    """Return the meanings for ``score``. ``to_review`` is a number to flag, if one was given."""
    score = f"From 0 to 1, by the scorer {scorer_name(scorer)}."
    if scorer.training and scorer.training.on_sample:
        score += " That model was trained on the bundled SAMPLE, so its scores mean nothing."
    if scorer.question and scorer.question.definition:
        score += f" {scorer.question.definition}"
    rule = f"is among the {to_review:,} highest" if to_review else f"is {threshold:.3g} or more"
    flagged = f"1 if the score {rule}. Where the theme is rare, most flags are false."
    return meanings_of("texts").adding({"score": score, "flagged": flagged})
