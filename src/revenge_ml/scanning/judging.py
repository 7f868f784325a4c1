"""The second reading: which judge rereads which construct, and the careful reader as a judge."""

import logging
import math
import time
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from revenge_ml.errors import UserError
from revenge_ml.progress import duration, progress
from revenge_ml.scanning.constructs import Construct, choose_constructs, everyday_passages
from revenge_ml.scanning.judge import load_judge
from revenge_ml.scanning.reader import nested
from revenge_ml.scanning.readers import NEWEST, load_taught_encoder, refuse_english_judge
from revenge_ml.scanning.rereading import Rereading
from revenge_ml.scanning.scanner import Scanned, Scanner
from revenge_ml.scanning.served.address import checked_address
from revenge_ml.scanning.served.admission import admit
from revenge_ml.scanning.served.rating import Rating
from revenge_ml.scanning.taught.reader import TaughtReader
from revenge_ml.settings import ScanOptions, ScoreOptions
from revenge_ml.settings.run import JudgeServer
from revenge_ml.spool import Spool

log = logging.getLogger(__name__)

ENTAILMENT = "entailment"
# The two readers err on different texts, so the first keeps a say.
_CAREFUL_SHARE = 0.7


def local_judge(scanner: Scanner, column: int, judge_model: str | None) -> str:
    """Return who rereads this construct, unless a judge is served: an edition, or entailment."""
    is_taught = isinstance(scanner.reader_of(column), TaughtReader)
    return NEWEST["careful"] if is_taught and not judge_model else ENTAILMENT


class Judging:
    """The careful reader judges what a taught reader read, and an entailment model all else.

    With ``judge_model``, that model judges everything. The judges load here, before any reading.
    """

    def __init__(self, scanner: Scanner, judge_model: str | None, workers: int) -> None:
        refuse_english_judge(scanner.multilingual, judge_model)
        self._scanner, self._workers = scanner, workers
        columns = range(len(scanner.names))
        self._taught = [at for at in columns if local_judge(scanner, at, judge_model) != ENTAILMENT]
        self._careful = self._entailment = None
        if self._taught:
            encoder = load_taught_encoder(NEWEST["careful"])
            self._careful = Scanner(choose_constructs(), encoder, scanner.drop_keyword)
        rest = [at for at in columns if at not in self._taught]
        if judge_model or any(scanner.constructs[at].hypotheses for at in rest):
            self._entailment = Rereading(scanner, load_judge(judge_model), workers, columns=rest)

    def of(self, first: Iterable[Scanned], places: Container[int]) -> Iterator[Scanned]:
        """Return every text in order, those at ``places`` reread. ``first`` is read many times."""
        with closing(Spool[Scanned]()) as kept:
            if self._careful:
                for scanned in self._carefully(self._careful, first, places):
                    kept.keep(scanned)
                first = kept
            yield from self._entailment.of(first, places) if self._entailment else first

    def _carefully(
        self, careful: Scanner, first: Iterable[Scanned], places: Container[int]
    ) -> Iterator[Scanned]:
        def chosen() -> Iterator[Scanned]:
            return (scanned for at, scanned in enumerate(first) if at in places and scanned.spans)

        words = sum(scanned.document.words for scanned in chosen())
        log.info(
            "The careful reader rereads %s words. That takes about %s, less what it has read "
            "before. You can stop it, and it will resume.",
            f"{words:,}",
            duration(words * _seconds_a_word(careful) / self._workers),
        )
        theirs = [careful.names.index(self._scanner.names[at]) for at in self._taught]
        with progress("Judging", words, "words") as bar:
            documents = (scanned.document for scanned in chosen())
            second = careful.scan(documents, workers=self._workers, advance=bar.update)
            for at, scanned in enumerate(first):
                if at in places and scanned.spans:
                    scanned = self._joined(scanned, next(second).evidence[theirs])
                yield scanned

    def _joined(self, scanned: Scanned, second: np.ndarray) -> Scanned:
        evidence = scanned.evidence.copy()
        evidence[self._taught] += _CAREFUL_SHARE * (second - evidence[self._taught])
        return replace(scanned, evidence=nested(evidence, self._scanner.constructs), judged=True)


def choose_judge(
    texts: object, model: str | None, url: str | None, allow_remote: bool, anyway: bool
) -> ScoreOptions:
    """Return the options that the judge's flags stand for. Nothing is loaded or contacted.

    >>> choose_judge("200", None, None, False, False).judge
    200
    >>> choose_judge("0", None, "http://127.0.0.1:11434/v1", False, False).judge
    inf
    """
    if texts != "all" and not str(texts).isdecimal():
        raise UserError(f"--judge takes a number of texts, such as 200, or all; not '{texts}'.")
    count = math.inf if texts == "all" else int(str(texts))
    if url is not None:
        server = JudgeServer(checked_address(url, allow_remote).url, allow_remote, anyway)
        return ScoreOptions(judge=count or math.inf, judge_model=model, server=server)
    if allow_remote or anyway:
        raise UserError(
            "--allow-remote and --judge-anyway are for a served judge. Add --judge-url."
        )
    if model and not count:
        raise UserError(
            "--judge-model needs --judge N or --judge all, to say which texts to reread. For a "
            "model on a server, add --judge-url."
        )
    return ScoreOptions(judge=count, judge_model=model)


def require_examples(constructs: Iterable[Construct]) -> None:
    """Refuse a construct that only a served judge can score."""
    for construct in constructs:
        if construct.is_only_defined:
            raise UserError(
                f"'{construct.name}' has a definition and no examples, so only a served judge can "
                "score it. Add --judge-url (see docs/scan.md), or five or more statements."
            )


def with_judge_admitted(scanner: Scanner, options: ScanOptions, workers: int) -> ScanOptions:
    """Return the options with the record of their served judge, once it has sat the exam."""
    if not options.server:
        require_examples(scanner.constructs)
        return options
    every = range(len(scanner.names))
    server = admit(options.server, options.judge_model, scanner, every, workers)
    return options._replace(server=server)


def judging_for(
    scanner: Scanner, options: ScanOptions | ScoreOptions, workers: int, columns: Sequence[int] = ()
) -> Judging | Rating | None:
    """Return the judges that the options ask for, if any. A served one rates only ``columns``."""
    if options.server:
        return Rating(scanner, options.server, options.judge_model, workers, columns)
    return Judging(scanner, options.judge_model, workers) if options.judge else None


def _seconds_a_word(scanner: Scanner) -> float:
    passage, began = everyday_passages()[0], time.perf_counter()
    scanner.readers[0].encoder.passage(passage)
    return (time.perf_counter() - began) / len(passage.split())
