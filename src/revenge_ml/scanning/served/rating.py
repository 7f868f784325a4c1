"""How a served judge's ratings take the place of the first reading."""

import logging
import re
import socket
import time
from collections import Counter
from collections.abc import Container, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.errors import UserError
from revenge_ml.progress import duration, progress
from revenge_ml.scanning.reader import MIDDLE, SLOPE, nested
from revenge_ml.scanning.scanner import Scanned, Scanner
from revenge_ml.scanning.served.judge import ServedJudge, Task
from revenge_ml.scanning.served.prompt import describe, prompt_for
from revenge_ml.scanning.served.replies import REASONS, Answer
from revenge_ml.settings.run import JudgeServer

log = logging.getLogger(__name__)

_TIMED_CHARACTERS = 10_000


class Rating:
    """Has an admitted judge rate the scanner's constructs, or only those in ``columns``."""

    def __init__(
        self,
        scanner: Scanner,
        server: JudgeServer,
        model: str | None,
        workers: int,
        columns: Sequence[int] = (),
    ) -> None:
        self._scanner, self._judge = scanner, ServedJudge(server, model, workers)
        if not server.record or server.record.identity != self._judge.model.identity:
            raise UserError(
                f"The model that {socket.gethostname()} finds at {self._judge.url} is not the one "
                "that sat the exam. Serve the same one there, and run the command again."
            )
        self._was_weighted = server.record.exam.weighted
        self._columns = list(columns or range(len(scanner.names)))
        self._only_defined = [at for at in self._columns if scanner.constructs[at].is_only_defined]
        self._themes = [describe(scanner.constructs[column]) for column in self._columns]

    def of(
        self, first: Iterable[Scanned], places: Container[int]
    ) -> Generator[Scanned, None, None]:
        """Return every text in order, those at ``places`` rated. ``first`` is read three times."""

        def chosen() -> Iterable[str]:
            for at, scanned in enumerate(first):
                if at in places and scanned.spans:
                    yield scanned.document.text

        count, notes = self.announce(chosen()), Counter[str]()
        with (
            progress("Judging", count, "texts") as bar,
            closing(self._judge.rate_all(map(self._task, chosen()))) as rated,
        ):
            for at, scanned in enumerate(first):
                if at in places and scanned.spans:
                    answers = next(rated)
                    scanned = self._with_answers(scanned, answers)
                    if scanned.judged:
                        notes["in parts"] += any(answer.parts > 1 for answer in answers)
                        notes["unweighted"] += not all(answer.weighted for answer in answers)
                    bar.update(1)
                elif scanned.spans and self._only_defined:
                    # Nearness to a definition may choose texts for the judge, but it is no score.
                    evidence = scanned.evidence.copy()
                    evidence[self._only_defined] = np.nan
                    scanned = replace(scanned, evidence=evidence)
                    notes["left empty"] += 1
                yield scanned
        self._warn(notes)

    def announce_all(self, documents: Iterable[Document]) -> int:
        """Return what ``announce`` does, for those documents that the first reader will take."""
        checked = map(self._scanner.checked, documents)
        return self.announce(document.text for document in checked if document.status == "ok")

    def announce(self, texts: Iterable[str]) -> int:
        """Return how many texts there are, after timing the first few and saying how long it is."""
        count = new = known = characters = 0
        timed: list[Task] = []
        for text, themes in map(self._task, texts):
            unknown = [theme for theme in themes if self._judge.cached(theme, text) is None]
            count, new, known = count + 1, new + len(unknown), known + len(themes) - len(unknown)
            characters += _cost(Task(text, unknown))
            if unknown and len(timed) < max(3, self._judge.workers):
                timed.append(Task(text[:_TIMED_CHARACTERS], unknown))
        seconds = 0.0
        if timed:
            self._judge.try_out()
            began = time.perf_counter()
            list(self._judge.rate_all(timed))
            pace = (time.perf_counter() - began) / sum(map(_cost, timed))
            seconds = pace * characters
        log.info(
            "%s rates %s texts, %d at a time: %s new questions, and %s answers from the cache. "
            "That takes about %s. You can stop it, and it will resume.",
            *(self._judge.model.name, f"{count:,}", self._judge.workers, f"{new:,}", f"{known:,}"),
            duration(seconds),
        )
        return count

    def _task(self, text: str) -> Task:
        if self._scanner.drop_keyword:  # the gap would show where it stood
            text = re.sub(" {2,}", " ", self._scanner.visible(text))
        return Task(text, self._themes)

    def _with_answers(self, scanned: Scanned, answers: list[Answer]) -> Scanned:
        for answer in answers:
            if answer.status != "ok":
                reason = REASONS[answer.status]
                document = replace(scanned.document, status=answer.status, reason=reason)
                return Scanned(document, np.full_like(scanned.evidence, np.nan))
        scores = np.clip([answer.score for answer in answers], 1e-9, 1 - 1e-9)
        evidence = scanned.evidence.copy()
        evidence[self._columns] = MIDDLE + np.log(scores / (1 - scores)) / SLOPE
        return replace(scanned, evidence=nested(evidence, self._scanner.constructs), judged=True)

    def _warn(self, notes: Counter[str]) -> None:
        if notes["in parts"]:
            log.warning(
                "Texts that did not fit the judge's context: %s. Each was read in parts, and has "
                "the scores of its highest. Give the server a larger context to read them whole.",
                f"{notes['in parts']:,}",
            )
        if notes["left empty"]:
            log.warning(
                "Texts that the judge did not read have no score for %s: %s. To score them, give "
                "--judge all.",
                ", ".join(self._scanner.names[column] for column in self._only_defined),
                f"{notes['left empty']:,}",
            )
        if notes["unweighted"] and self._was_weighted:
            log.warning(
                "Texts with a rating that came without token probabilities, and is used as it "
                "is: %s.",
                f"{notes['unweighted']:,}",
            )


def with_bounds(scanner: Scanner, column: int) -> list[int]:
    """Return the column, and those of the constructs that it may not exceed or fall below."""
    construct = scanner.constructs[column]
    names = dict.fromkeys([construct.name, construct.part_of, construct.includes])
    return [scanner.names.index(name) for name in names if name]


def _cost(task: Task) -> int:
    """In characters."""
    return sum(len(prompt_for(theme, "")) + len(task.text) for theme in task.themes)
