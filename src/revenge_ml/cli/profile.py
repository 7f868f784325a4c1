"""``revenge-ml profile``."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import corpus, evaluation, report, workflows
from revenge_ml.cli.next_commands import suggest, unused
from revenge_ml.cli.options import (
    Folder,
    Keyword,
    KeywordChoice,
    Lexicons,
    TaggerName,
    TopK,
    VectorsName,
    Workers,
    dated_folder,
)
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.terminal import print_table
from revenge_ml.errors import UserError
from revenge_ml.output import check_output_folder
from revenge_ml.settings import ReadOptions, ThemeOptions

log = logging.getLogger(__name__)


@with_read_options
def profile(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(metavar="INPUT...", help="Texts or screenplays.")],
    options: ReadOptions,
    reference: Annotated[
        Path | None, typer.Option(help="The corpus that gives the IDF and the scale.")
    ] = None,
    list_speakers: Annotated[
        bool, typer.Option("--list-speakers", help="List the screenplays' characters and stop.")
    ] = False,
    output: Folder = None,
    keyword: KeywordChoice = Keyword.keep,
    vectors: VectorsName = "glove",
    lexicons: Lexicons = None,
    top_k: TopK = 100,
    tagger: TaggerName = None,
    workers: Workers = None,
) -> None:
    """Compare texts or screenplay characters on every score, against a reference corpus."""
    if list_speakers:
        _list_speakers(paths, options.encoding)
        return
    if reference is None:
        raise UserError(
            "A profile is scaled against a corpus. Name one with --reference PATH, or see a "
            "screenplay's characters with --list-speakers."
        )

    folder = output or dated_folder()
    check_output_folder(folder, ("profile.csv", "profile.png"), reference, *paths)
    subjects = corpus.read_texts(paths, options)
    of_reference = options.model_copy(update={"speaker": None, "not_speaker": None})
    theme_options = ThemeOptions(vectors, lexicons, top_k, keyword == "drop", tagger)
    profiles = workflows.profile_subjects(
        subjects, reference, of_reference, folder, theme_options, workers
    )
    _report(profiles, reference, folder)
    if len(paths) == 1:
        suggest(context, "measure the themes themselves", "scan", "-o", unused("scores.csv"))


def _list_speakers(paths: list[Path], encoding: str | None) -> None:
    rows = [
        (path.name, speaker.id, f"{speaker.rows:,}", f"{speaker.words:,}")
        for path in paths
        for speaker in corpus.speakers(path, encoding=encoding)
    ]
    print_table(["screenplay", "speaker", "cues", "words"], rows)


def _report(profiles: "evaluation.Profiles", reference: Path, folder: Path) -> None:
    against = f"{profiles.reference_size:,} documents of {reference.absolute().name}"
    shown = list(profiles.raw.columns[: report.MOST_SUBJECTS])
    if unusual := [
        subject
        for subject in shown
        if abs(profiles.percentile.at[evaluation.WORDS, subject] - 50) > 45
    ]:
        log.warning(
            "Longer or shorter than 95%% of the reference: %s. Scores depend on length, so a "
            "reference of similar texts gives fairer percentiles.",
            ", ".join(unusual),
        )
    print_table(
        ["score", *shown],
        (
            [score, *(_cell(profiles, score, subject) for subject in shown)]
            for score in profiles.raw.index
        ),
    )
    print(f"\nMinMax value and (percentile) among {against}; for words, the count.")
    if (subjects := profiles.raw.shape[1]) > len(shown):
        print(f"The table and the plot show the first {len(shown)}; the CSV has all {subjects:,}.")
    print(f"Wrote profile.csv and profile.png to {folder}.")


def _cell(profiles: "evaluation.Profiles", score: str, subject: str) -> str:
    if score == evaluation.WORDS:
        value = f"{profiles.raw.at[score, subject]:,.0f}"
    else:
        value = f"{profiles.minmax.at[score, subject]:.2f}".replace("nan", "-")
    return f"{value:>5} ({profiles.percentile.at[score, subject]:.0f}%)"
