"""``revenge-ml lexicon build`` and ``revenge-ml lexicon check``."""

from collections import defaultdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from revenge_ml import lexicons, scanning, workflows
from revenge_ml.cli.constructs import print_constructs
from revenge_ml.cli.interruption import CACHED, saying_what_is_kept
from revenge_ml.cli.options import Encoder, TaggerName, VectorsName, Workers
from revenge_ml.cli.read_options import with_read_options
from revenge_ml.cli.terminal import command_line, print_next, print_table
from revenge_ml.errors import UserError
from revenge_ml.settings import ReadOptions, worker_count

app = typer.Typer(help="Build and check word lists, and check constructs.", no_args_is_help=True)


class Pos(StrEnum):
    adj = "adj"
    verb = "verb"
    noun = "noun"
    adv = "adv"


Seeds = Annotated[
    list[str],
    typer.Argument(metavar="SEED...", help="Words as written. Commas pool forms: mock,mocks."),
]
Folder = Annotated[
    Path, typer.Option("--output", "-o", help="The folder for the lists, named SEED_POS.tsv.")
]
Corpus = Annotated[Path | None, typer.Option(help="Reference texts: a file, folder or archive.")]
Collocates = Annotated[Path | None, typer.Option(help="An iWeb table, instead of a corpus.")]
Parts = Annotated[
    list[Pos] | None,
    typer.Option("--pos", help="A part of speech. May be repeated.", show_default="all four"),
]
Neighbours = Annotated[
    int, typer.Option(min=0, help="Also propose this many nearest words in the vectors.")
]
MinFrequency = Annotated[int, typer.Option(min=1, help="The fewest uses near the seed.")]
MinMi = Annotated[float, typer.Option(help="The lowest mutual information.")]


@with_read_options
def build(
    words: Seeds,
    output: Folder,
    options: ReadOptions,
    corpus: Corpus = None,
    collocates: Collocates = None,
    pos: Parts = None,
    min_frequency: MinFrequency = 10,
    min_mi: MinMi = 3,
    neighbours: Neighbours = 0,
    vectors: VectorsName = "glove",
    tagger: TaggerName = None,
    workers: Workers = None,
) -> None:
    """Propose words for each seed, for you to accept or reject. Earlier decisions are kept."""
    from revenge_ml.corpus import read

    given = corpus or collocates
    if not given or (corpus and collocates):
        raise UserError("Give one of --corpus TEXTS and --collocates TABLE.")
    if neighbours and not corpus:
        raise UserError("--neighbours learns parts of speech from texts. Use it with --corpus.")
    if output.suffix.lower() in (".tsv", ".csv", ".txt"):
        raise UserError(f"{output} names a file. Name a folder: each list gets a file in it.")
    source = read(corpus, options, workers=worker_count(workers)) if corpus else given
    parts, least = [part.upper() for part in dict.fromkeys(pos or Pos)], (min_frequency, min_mi)
    rows = workflows.build_lists(words, parts, source, output, least, neighbours, vectors, tagger)
    print_table(["list", "collocates", "neighbours", "new", "undecided"], rows)
    print(f"\nWrote the lists to {output}. Write accept or reject in each one's decision column.")
    print_next("check what you accepted", command_line("lexicon", "check", output))


def check(
    path: Annotated[
        Path | None,
        typer.Argument(
            help="A file or folder of word lists or of constructs.",
            show_default="the eleven that ship",
        ),
    ] = None,
    vectors: VectorsName = "glove",
    constructs: Annotated[
        bool, typer.Option("--constructs", help="Check the constructs of scan, not word lists.")
    ] = False,
    encoder: Encoder = None,
) -> None:
    """Show the words that the vectors lack, outliers, and overlap between lists or constructs."""
    if constructs or (path and scanning.holds_only_constructs(path)):
        print_constructs([path] if path else [], encoder)
        return
    from revenge_ml.vectors import named_vectors

    files = lexicons.read_list_files(path)
    lists = lexicons.lists_of(files)
    _print_layouts(files)
    rows = (
        [
            check.name,
            str(check.entries),
            "" if check.coherence is None else f"{check.coherence:.2f}",
            ", ".join(f"{word} ({cosine:.2f})" for word, cosine in check.outliers) or "none",
            ", ".join(check.missing) or "none",
        ]
        for check in lexicons.check_lists(lists, named_vectors(vectors, lists))
    )
    print_table(["list", "entries", "coherence", "outliers", "not in the vectors"], rows)
    print()
    if shared := lexicons.overlaps(lists):
        print_table(
            ["list", "overlaps", "shared", "entries"],
            (
                [first_list, other, str(len(words)), ", ".join(words)]
                for first_list, other, words in shared
            ),
        )
    else:
        print("No two lists share an entry.")


def _print_layouts(files: "list[lexicons.ListFile]") -> None:
    """A line for each set of files that were read alike."""
    from revenge_ml.formats import some

    alike = defaultdict(list)
    for file in files:
        alike[file.layout, file.unused_columns].append(file)
    for (layout, unused), members in alike.items():
        line = f"{some([file.name for file in members], 2)}: {layout}."
        if unused:
            line += f" Columns not used: {some(unused, 12)}."
        if comments := sum(file.comment_lines for file in members):
            line += f" Lines of comment: {comments:,}."
        print(line)
    print()


app.command()(saying_what_is_kept(build, CACHED))
app.command()(saying_what_is_kept(check, ""))
