"""Share compiled work among as many threads as NumPy's linear algebra may use."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

T = TypeVar("T")
_MOST = 8


@cache
def _libraries() -> Any:
    import scipy.linalg  # noqa: F401 (it has a library of its own)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def thread_count() -> int:
    """Return that number, which OMP_NUM_THREADS sets, and which is 1 in a sweep's worker."""
    return min([_MOST, os.cpu_count() or 1, *(each["num_threads"] for each in _libraries().info())])


@contextmanager
def serial_algebra() -> Iterator[int]:
    """Keep linear algebra to one thread, as suits small matrices. Yield the count before that."""
    count = thread_count()
    with _libraries().limit(limits=1):
        yield count


def in_threads(function: Callable[[Any], T], items: Sequence[Any], count: int) -> list[T]:
    """Return the function's value for each item, from that many threads."""
    if count == 1:
        return list(map(function, items))
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(function, items))


def slices(size: int, count: int) -> list[slice]:
    """Return that many slices which share a range evenly."""
    return [slice(size * part // count, size * (part + 1) // count) for part in range(count)]
