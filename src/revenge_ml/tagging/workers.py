"""Count the words of pieces of text, here or in worker processes."""

from collections import Counter, deque
from concurrent.futures import BrokenExecutor, Future
from typing import Any

from revenge_ml.errors import UserError
from revenge_ml.tagging.pieces import Piece
from revenge_ml.tagging.source import Source
from revenge_ml.tagging.tagger import CONTENT_POS, load, note_route
from revenge_ml.workers import may_start_workers, start_pool

# About three seconds of tagging. Starting a worker takes two.
_CHARACTERS_TO_START = 1_000_000
_CHARACTERS_A_TASK = 80_000
# Enough to keep workers busy, and few enough that an interrupted run does not wait for them.
_TASKS_A_WORKER = 4
_CONTENT_ENDINGS = tuple(f"\t{pos}" for pos in CONTENT_POS)


class PieceQueue:
    """Pieces go in, and their counts come out in the same order.

    Workers start only once the backlog would repay them. Until then ``get`` does the work.
    """

    def __init__(self, source: Source, workers: int) -> None:
        self._source = source
        self._workers = workers if may_start_workers() else 1
        self._pool: Any = None
        self._waiting: deque[Piece] = deque()
        self._backlog = 0
        self._running: deque[Future[tuple[str, list[dict[str, int]]]]] = deque()
        self._done: deque[dict[str, int]] = deque()

    def put(self, piece: Piece) -> None:
        """Add a piece to the end of the queue."""
        self._waiting.append(piece)
        self._backlog += len(piece.text)

    def get(self) -> dict[str, int]:
        """How often each content word occurs in the oldest piece."""
        if self._pool is None and self._workers > 1 and self._backlog >= _CHARACTERS_TO_START:
            self._pool = start_pool(min(self._workers, self._backlog // _CHARACTERS_A_TASK))
        if self._pool is None:
            return _count(self._source, self._take())
        try:
            self._submit()
            if not self._done:
                route, counts = self._running.popleft().result()
                note_route(self._source, route)
                self._done.extend(counts)
        except BrokenExecutor as error:
            raise UserError(
                "A tagging process was killed, most likely for lack of memory. Run again with "
                "fewer workers; texts that are already in the cache are not tagged again."
            ) from error
        return self._done.popleft()

    def close(self) -> None:
        """Stop the workers at once."""
        if self._pool is not None:
            self._pool.shutdown(wait=True, kill_workers=True)

    def _take(self) -> Piece:
        piece = self._waiting.popleft()
        self._backlog -= len(piece.text)
        return piece

    def _submit(self) -> None:
        while self._waiting and len(self._running) < _TASKS_A_WORKER * self._workers:
            pieces, rest = [], self._backlog - _CHARACTERS_A_TASK
            while self._waiting and self._backlog > rest:
                pieces.append(self._take())
            self._running.append(self._pool.submit(_task, self._source, pieces))


def _count(source: Source, piece: Piece) -> dict[str, int]:
    entries, _ = load(source).tag(piece)
    return {entry: n for entry, n in Counter(entries).items() if entry.endswith(_CONTENT_ENDINGS)}


def _task(source: Source, pieces: list[Piece]) -> tuple[str, list[dict[str, int]]]:
    return load(source).route, [_count(source, piece) for piece in pieces]
