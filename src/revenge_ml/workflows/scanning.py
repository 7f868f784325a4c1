"""Scores with no labels, for a file or for texts in memory."""

import math
import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from revenge_ml import cluster, model, report, scanning
from revenge_ml.corpus import Document, InputTexts, warn_unscored
from revenge_ml.output import write_text
from revenge_ml.progress import progress
from revenge_ml.row_files import write_by_suffix
from revenge_ml.scanning import Judging, Rating, Scanned, Scanner
from revenge_ml.settings import ReadOptions, ScanOptions, worker_count
from revenge_ml.spool import Spool
from revenge_ml.workflows.kept_columns import Destination
from revenge_ml.workflows.scan_notes import keep_scan_note

_LONG_JOB_WORDS = 50_000


class ScanOutputs(NamedTuple):
    """``top`` is how many texts the page shows."""

    table: Destination
    passages: Path | None = None
    page: Path | None = None
    top: int = 100


def scan_file(
    source: InputTexts | Sequence[Document],
    options: ScanOptions,
    outputs: ScanOutputs,
    workers: int | None,
) -> Counter[str]:
    """Return the count of each status, after both readings and writing the outputs."""
    scanner, cores = scanning.make_scanner(options), worker_count(workers)
    options = scanning.with_judge_admitted(scanner, options, cores)
    judging = scanning.judging_for(scanner, options, cores)
    with closing(Spool[Scanned]()) as first:
        read = _first_reading(scanner, source, first, bool(options.judge or outputs.page), cores)
        if outputs.passages:
            rows = _passage_rows(scanner, read)
            meanings = report.scan_meanings(scanner.constructs, "passages")
            write_by_suffix(
                outputs.passages, scanning.passage_columns(scanner.names), rows, meanings
            )
        else:
            deque(read, maxlen=0)
        with second_reading(judging, first, options.judge) as results:
            columns = _columns(results, scanner, options)
            named = _rows(results, scanner, options)
            meanings = report.scan_meanings(scanner.constructs)
            outputs.table.write(columns, (map(row.get, columns) for row in named), meanings)
            if outputs.page:
                judge = scanning.judge_cells(options.server).get(scanning.JUDGE_COLUMN)
                write_text(
                    outputs.page, report.scan_html(scanner, results, outputs.top, judge=judge)
                )
            reading = source.options if isinstance(source, InputTexts) else None
            keep_scan_note(results, scanner, options, reading)
            statuses = Counter(scanned.document.status for scanned in results)
    warn_unscored(statuses)
    return statuses


def scan_on_ray(
    reading: InputTexts, options: ScanOptions, table: Destination, address: str, workers: int | None
) -> Counter[str]:
    """Return the count of each status, once the cluster has filled the folder of parts."""
    scanner = scanning.make_scanner(options)
    options = scanning.with_judge_admitted(scanner, options, cores := worker_count(workers))
    # A wrong name should not wait for the cluster.
    announce_to_ray(scanning.judging_for(scanner, options, cores), reading)
    with cluster.Cluster(address, workers) as nodes:
        statuses = cluster.scan_shards(nodes, scanner, options, reading, table.path)
    table.write_beside_parts()
    warn_unscored(statuses)
    return statuses


def announce_to_ray(judging: Judging | Rating | None, reading: InputTexts) -> None:
    """Say how long a served judge will take. Ray's workers each know only their own shard."""
    if isinstance(judging, Rating):
        judging.announce_all(reading)


def scan_documents(
    documents: Sequence[Document],
    options: ScanOptions,
    workers: int | None,
    reading: ReadOptions | None = None,
) -> tuple[list[str], list[dict[str, object]]]:
    """Return the columns and the rows that ``scan_file`` would write."""
    scanner, cores = scanning.make_scanner(options), worker_count(workers)
    options = scanning.with_judge_admitted(scanner, options, cores)
    judging = scanning.judging_for(scanner, options, cores)
    first = list(scan_with_progress(scanner, documents, documents, cores))
    with second_reading(judging, first, options.judge) as results:
        keep_scan_note(results, scanner, options, reading)
        return _columns([], scanner, options), list(_rows(results, scanner, options))


def _first_reading(
    scanner: Scanner,
    source: InputTexts | Sequence[Document],
    kept: Spool[Scanned],
    with_text: bool,
    workers: int,
) -> Iterator[tuple[Scanned, str]]:
    """Return each result beside its text as the user has it. The results also go to ``kept``."""
    min_words = source.options.min_words if isinstance(source, InputTexts) else 0
    texts = model.TextQueue(source, min_words)
    for scanned in scan_with_progress(scanner, texts, source, workers):
        kept.keep(
            scanned if with_text else Scanned(replace(scanned.document, text=""), scanned.evidence)
        )
        yield scanned, texts.pop().raw


def _passage_rows(scanner: Scanner, read: Iterable[tuple[Scanned, str]]) -> Iterator[list[object]]:
    """A definition alone gives a passage no score, since the judge rates only whole texts."""
    blank = [math.nan if construct.is_only_defined else 0.0 for construct in scanner.constructs]
    for scanned, raw in read:
        if scanned.spans:
            scanned = replace(scanned, of_passages=scanned.of_passages + blank)
        yield from scanning.passage_rows(scanned, raw)


def scan_with_progress(
    scanner: Scanner,
    documents: Iterable[Document],
    source: InputTexts | Sequence[Document],
    workers: int,
) -> Iterator[Scanned]:
    """Return the first reading of the documents of ``source``, with a progress bar.

    The total is counted only after 50,000 words, since that takes a pass of its own.
    """

    def total() -> int:
        if isinstance(source, InputTexts):
            return source.estimate_words()
        return sum(document.words for document in source)

    def counted() -> Iterator[Document]:
        words = 0
        for document in documents:
            if words <= _LONG_JOB_WORDS < words + document.words:
                bar.total = total()
            words += document.words
            yield document

    with progress("Scanning", None, "words") as bar:
        yield from scanner.scan(counted(), workers=workers, advance=bar.update)


@contextmanager
def second_reading(
    judging: Judging | Rating | None, first: Iterable[Scanned], texts: float, column: int = 0
) -> Iterator[Iterable[Scanned]]:
    """Return ``first``, with the judge's scores in place for ``texts`` highest in ``column``."""
    if not judging:
        yield first
        return
    evidence = (scanned.evidence[column] for scanned in first)
    places = range(sys.maxsize) if texts == math.inf else model.highest(evidence, texts)
    with closing(Spool[Scanned]()) as results:
        for scanned in judging.of(first, places):
            results.keep(scanned)
        yield results


def _rows(
    results: Iterable[Scanned], scanner: Scanner, options: ScanOptions
) -> Iterator[dict[str, object]]:
    of_judge = scanning.judge_cells(options.server)
    return (scanning.text_row(scanned, scanner) | of_judge for scanned in results)


def _columns(results: Iterable[Scanned], scanner: Scanner, options: ScanOptions) -> list[str]:
    rows = (scanning.text_row(scanned, scanner) for scanned in results)
    filled = {name for row in rows for name in scanning.OPTIONAL_COLUMNS if row[name]}
    columns = scanning.text_columns(scanner.names, filled, bool(options.judge), scanner.reader_name)
    return [*columns, *scanning.judge_cells(options.server)]
