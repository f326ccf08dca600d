"""Runs independent jobs on this machine's cores, or on a dask cluster."""

import contextlib
import itertools
import logging
import pickle
import socket
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from typing import Any, TypeVar

from ..engine import core_count
from ..errors import InputError, ResourceError, RevsynthError

Job = TypeVar("Job")
Answer = TypeVar("Answer")

_log = logging.getLogger("revsynth")
_CONNECT_SECONDS = 10
_CONNECTION_FAULTS = (futures.CancelledError, OSError)
_POLL_SECONDS = 1
_JOBS_PER_THREAD = 3
"""Under way at once: enough that no thread waits for its next, and few to lose."""


class Workers:
    """A job's function must be one that a worker can import, and may be run more than once."""

    def __init__(self, executor: futures.Executor, threads: Callable[[], int]) -> None:
        self._executor = executor
        self._threads = threads

    def unordered(self, function: Callable[[Job], Answer], jobs: Iterable[Job]) -> Iterator[Answer]:
        waiting = iter(jobs)
        running: set[futures.Future[Answer]] = set()
        while running := running | set(self._start(function, waiting, len(running))):
            done, running = futures.wait(running, _POLL_SECONDS, futures.FIRST_COMPLETED)
            yield from map(self._answer, done)

    def in_order(self, function: Callable[[Job], Answer], jobs: Iterable[Job]) -> Iterator[Answer]:
        waiting = iter(jobs)
        running = deque(self._start(function, waiting, 0))
        while running:
            if futures.wait([running[0]], _POLL_SECONDS).done:
                yield self._answer(running.popleft())
            running += self._start(function, waiting, len(running))

    def _start(
        self, function: Callable[[Job], Answer], waiting: Iterator[Job], running: int
    ) -> list[futures.Future[Answer]]:
        room = max(1, self._threads()) * _JOBS_PER_THREAD - running
        jobs = itertools.islice(waiting, max(0, room))
        return [self._submit(function, job) for job in jobs]

    def _submit(self, function: Callable[[Job], Answer], job: Job) -> futures.Future[Answer]:
        return self._executor.submit(function, job)

    def _answer(self, future: futures.Future[Answer]) -> Answer:
        return future.result()


class _Cluster(Workers):
    def __init__(self, client: Any, address: str) -> None:
        super().__init__(client.get_executor(pure=False), self._thread_count)
        self._client = client
        self._address = address
        self._has_workers = True

    def _thread_count(self) -> int:
        with self._faults_named():
            threads: int = sum(self._client.nthreads().values())
        if self._has_workers and not threads:
            _log.warning("Waiting for workers. Start some with `dask worker %s`.", self._address)
        self._has_workers = bool(threads)
        return threads

    def _submit(self, function: Callable[[Job], Answer], job: Job) -> futures.Future[Any]:
        with self._faults_named():
            return self._executor.submit(_on_worker, function, job)

    def _answer(self, future: futures.Future[Any]) -> Any:
        with self._faults_named():
            return pickle.loads(future.result())

    @contextlib.contextmanager
    def _faults_named(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise futures.CancelledError
            yield
        except RevsynthError:
            raise
        except Exception as error:
            if self._client.status != "running" or isinstance(error, _CONNECTION_FAULTS):
                raise ResourceError(f"The scheduler at {self._address} was lost.") from error
            raise ResourceError(
                f"The cluster failed: {type(error).__name__}: {error}. Its scheduler and workers "
                "need this version of revsynth, and the workers `--memory-limit 0`."
            ) from error


def _on_worker(function: Callable[[Job], Answer], job: Job) -> bytes:
    """Pickled here, since dask's executor waits for ever for an answer that it cannot unpickle."""
    try:
        return pickle.dumps(function(job))
    except (RevsynthError, OSError) as error:
        raise ResourceError(f"On the worker {socket.gethostname()}: {error}") from error


@contextlib.contextmanager
def local_workers(threads: int) -> Iterator[Workers]:
    """Threads, which is enough for jobs that run in C. 0 means one for each core."""
    threads = threads or core_count()
    executor = futures.ThreadPoolExecutor(threads)
    try:
        yield Workers(executor, lambda: threads)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


@contextlib.contextmanager
def cluster_workers(address: str, threads: int = 0) -> Iterator[Workers]:
    if threads:
        raise InputError("--threads is for this machine; a cluster's workers take --nthreads")
    # Given no address, dask would start a cluster of its own.
    if not address.strip():
        raise InputError("--scheduler is empty; give an address such as tcp://head:8786")
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise ResourceError(
            "--scheduler needs dask.distributed. Install revsynth with its extra `dask`."
        ) from None
    try:
        get_address_host_port(address)
    except (ValueError, TypeError) as error:
        raise InputError(f"--scheduler {address!r} is not a dask address: {error}") from None
    # These would log a traceback for each fault that an error of ours names.
    for name in ("distributed", "distributed.client", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise ResourceError(f"No dask scheduler answers at {address}.") from None
    except (RuntimeError, TypeError) as error:
        raise ResourceError(f"Cannot use the scheduler at {address}: {error}") from None
    with client:
        yield _Cluster(client, address)
