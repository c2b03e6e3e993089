"""Where jobs run: in this process, or in worker processes on this machine."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from queue import LifoQueue
from typing import Generic, TypeVar

from geomgen._progress import Progress
from geomgen.batch.job import Job, Result
from geomgen.batch.worker import Worker

_Tag = TypeVar("_Tag")


class Runner:
    """Runs jobs one at a time in this process, with no time limit. Use it in a `with` block."""

    def results(
        self, jobs: Iterable[tuple[_Tag, Job]], progress: Callable[[_Tag, str], None]
    ) -> Iterator[tuple[_Tag, Result]]:
        """Each job's tag and result, as they finish. Only a few jobs are taken ahead, so memory stays flat."""
        waiting = _Waiting[_Tag](self)
        for tag, job in jobs:
            waiting.tags[self._submit(job, partial(progress, tag))] = tag
            yield from waiting.until(self._ahead())
        yield from waiting.until(0)

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *error: object) -> None:
        pass

    def _submit(self, job: Job, progress: Progress) -> Future[Result]:
        future = Future[Result]()
        future.set_result(job.result(progress))
        return future

    def _ahead(self) -> int:
        """How many jobs may be unfinished before the next is taken."""
        return 0

    def _outcome(self, future: Future[Result]) -> Result:
        return future.result()

    def _idle(self) -> None:
        """Called about once a second while nothing finishes."""


class _Waiting(Generic[_Tag]):
    def __init__(self, runner: Runner) -> None:
        self.runner, self.tags = runner, dict[Future[Result], _Tag]()

    def until(self, count: int) -> Iterator[tuple[_Tag, Result]]:
        while len(self.tags) > count:
            if not wait(self.tags, 1, FIRST_COMPLETED).done:  # without a timeout, Windows would not see Ctrl-C
                self.runner._idle()
            for future in [future for future in self.tags if future.done()]:
                yield self.tags.pop(future), self.runner._outcome(future)


class Processes(Runner):
    """Runs up to `count` jobs at once. Leaving the `with` block ends them all at once."""

    def __init__(self, count: int) -> None:
        self._workers, self._free = [Worker() for _ in range(count)], LifoQueue[Worker]()
        for worker in self._workers:
            self._free.put(worker)
        self._threads = ThreadPoolExecutor(count)

    def __exit__(self, *error: object) -> None:
        for worker in self._workers:
            worker.close()
        self._threads.shutdown(cancel_futures=True)

    def _submit(self, job: Job, progress: Progress) -> Future[Result]:
        return self._threads.submit(self._run, job, progress)

    def _ahead(self) -> int:
        return len(self._workers)

    def _run(self, job: Job, progress: Progress) -> Result:
        worker = self._free.get()
        try:
            return worker.run(job, progress)
        finally:
            self._free.put(worker)
