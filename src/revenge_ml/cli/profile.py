"""``revenge-ml profile``."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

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
from revenge_ml.corpus.options import ReadOptions
from revenge_ml.errors import UserError

if TYPE_CHECKING:
    from revenge_ml.themes.profiles import Profiles

log = logging.getLogger(__name__)


@with_read_options
def profile(
    paths: Annotated[list[Path], typer.Argument(metavar="INPUT...", help="Texts or screenplays.")],
    options: ReadOptions,
    reference: Annotated[
        Path | None, typer.Option(help="The corpus that gives the IDF and the scale.")
    ] = None,
    speaker: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A character of the screenplays. May be repeated."),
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

    from revenge_ml.corpus.subjects import read_speakers, read_texts
    from revenge_ml.output import check_destination
    from revenge_ml.settings import worker_count
    from revenge_ml.text.tagger import Tagger
    from revenge_ml.themes.lexicon_files import load_lexicons
    from revenge_ml.themes.profiles import profile_documents
    from revenge_ml.themes.scores import ThemeScores
    from revenge_ml.themes.vector_files import named_vectors

    folder = output or dated_folder()
    check_destination(folder / "profile.csv", reference, *paths)
    subjects = read_speakers(paths, speaker, options) if speaker else read_texts(paths, options)
    chosen = named_vectors(vectors), load_lexicons(lexicons)
    profiles = profile_documents(
        subjects,
        reference,
        options,
        scores=ThemeScores(*chosen, top_k=top_k, drop_keyword=keyword == "drop"),
        tagger=Tagger(tagger),
        workers=worker_count(workers),
    )
    _report(profiles, reference, folder)


def _list_speakers(paths: list[Path], encoding: str | None) -> None:
    from revenge_ml.corpus.screenplay import speakers

    rows = [
        (path.name, one.id, f"{one.rows:,}", f"{one.words:,}")
        for path in paths
        for one in speakers(path, encoding=encoding)
    ]
    print_table(["screenplay", "speaker", "cues", "words"], rows)


def _report(profiles: "Profiles", reference: Path, folder: Path) -> None:
    from revenge_ml.corpus.skipped import count_statuses, write_skipped
    from revenge_ml.output import write_table
    from revenge_ml.report.plots import save
    from revenge_ml.report.profile_plot import MOST_SUBJECTS, profile_plot
    from revenge_ml.themes.profiles import WORDS

    against = f"{profiles.reference_size:,} documents of {reference.absolute().name}"
    write_table(folder / "profile.csv", profiles.long())
    save(profile_plot(profiles.percentile, f"Against {against}"), folder / "profile.png")
    for name, left_out, whose in (
        ("skipped.csv", profiles.skipped, "Not profiled"),
        ("skipped_reference.csv", profiles.skipped_in_reference, "Left out of the reference"),
    ):
        listed = write_skipped(folder / name, left_out)
        if left_out:
            log.warning("%s: %s. %s gives the reasons.", whose, count_statuses(left_out), listed)
    shown = list(profiles.raw.columns[:MOST_SUBJECTS])
    if unusual := [one for one in shown if abs(profiles.percentile.at[WORDS, one] - 50) > 45]:
        log.warning(
            "Longer or shorter than 95%% of the reference: %s. Scores depend on length, so a "
            "reference of similar texts gives fairer percentiles.",
            ", ".join(unusual),
        )
    print_table(
        ["score", *shown],
        ([score, *(_cell(profiles, score, one) for one in shown)] for score in profiles.raw.index),
    )
    print(f"\nMinMax value and (percentile) among {against}; for words, the count.")
    if (subjects := profiles.raw.shape[1]) > len(shown):
        print(f"The table and the plot show the first {len(shown)}; the CSV has all {subjects:,}.")
    print(f"Wrote profile.csv and profile.png to {folder}.")


def _cell(profiles: "Profiles", score: str, subject: str) -> str:
    from revenge_ml.themes.profiles import WORDS

    if score == WORDS:
        value = f"{profiles.raw.at[score, subject]:,.0f}"
    else:
        value = f"{profiles.minmax.at[score, subject]:.2f}".replace("nan", "-")
    return f"{value:>5} ({profiles.percentile.at[score, subject]:.0f}%)"
