"""Refit in the background, so that the reader never waits for it."""

import logging
import threading
from collections.abc import Callable

from revenge_ml.review.ranking import Ranker, Ranking

log = logging.getLogger(__name__)


class Learner:
    """``ranking`` is always the latest finished one. Verdicts that come meanwhile share a refit."""

    def __init__(
        self, ranker: Ranker, labels: dict[int, int], after: Callable[[Ranking], None]
    ) -> None:
        self._ranker, self._labels, self._after = ranker, labels, after
        self.ranking, self._due = ranker.rank(labels), threading.Event()
        after(self.ranking)
        threading.Thread(target=self._work, daemon=True).start()

    def learn(self, labels: dict[int, int]) -> None:
        self._labels = labels
        self._due.set()

    def _work(self) -> None:
        while self._due.wait():
            self._due.clear()
            try:
                self.ranking = self._ranker.rank(self._labels)
                self._after(self.ranking)
            except Exception as error:  # the verdicts are safe, and the next refit may succeed
                log.warning(
                    "Could not refit (%s). The order stays as it was.", type(error).__name__
                )
