"""Run jobs whose arguments are large, without holding many of them at once."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import lru_cache
from itertools import starmap
from typing import Any, TypeVar

from revenge_ml.workers import may_start_workers, start_pool

Result = TypeVar("Result")


@lru_cache(maxsize=1)
def _pool(workers: int) -> Any:
    """The runs of a sweep share their workers, which take seconds to start."""
    # Else glibc keeps the room of freed arrays, and a worker grows by a fifth.
    return start_pool(workers, MALLOC_MMAP_THRESHOLD_=str(4 * 2**20))


class _Parcel:
    """A pool keeps a job's arguments until the job ends. These are let go once they are sent."""

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self._held = [arguments]

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._held.pop(),)


def run_jobs(
    function: Callable[..., Result], jobs: Iterable[tuple[Any, ...]], workers: int
) -> Iterator[Result]:
    """The results in order. A job is made only once a worker is free for it."""
    if workers == 1 or not may_start_workers():
        yield from starmap(function, jobs)
        return
    pool, tasks = _pool(workers), deque[Future[Result]]()
    try:
        for parcel in map(_Parcel, jobs):
            tasks.append(pool.submit(_call, function, parcel))
            if len(busy := [task for task in tasks if not task.done()]) >= workers:
                wait(busy, return_when=FIRST_COMPLETED)
            while tasks and tasks[0].done():
                yield tasks.popleft().result()
        while tasks:
            yield tasks.popleft().result()
    except BaseException:
        _pool.cache_clear()
        pool.shutdown(kill_workers=True)
        raise


def _call(function: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    return function(*arguments)
