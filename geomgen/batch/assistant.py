"""A second process for a single build, so that it uses a second core.

The command's own process does all that needs the CAD kernel. The other tasks stand in one list, which it then works
through from the front while the assistant comes from the back. A task is claimed by making an empty file, since a
process that is inside the kernel cannot answer a message for seconds.

Nothing depends on the assistant. Whatever either process leaves undone, by an error or a crash, the build does
afterwards in its usual order, and so it gives the same bytes and the same errors as a build alone.
"""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from geomgen import catalog
from geomgen._progress import Progress
from geomgen.batch.job import TIME_LIMIT, Job, Result
from geomgen.batch.worker import Worker

if TYPE_CHECKING:
    from geomgen.model.built import Model


def has_spare_core() -> bool:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1) > 1


@dataclass(frozen=True, kw_only=True)
class _Share(Job):
    """The assistant's side."""

    values: Mapping[str, Any]
    formats: frozenset[str]
    claims: Path

    def _run(self, progress: Progress) -> Result:
        work = catalog.design_class(self.values["family"])(**self.values).build()._work
        with suppress(Exception):
            for number, task in reversed(list(enumerate(work.tasks(self.formats)))):
                progress(task.stage)  # which ends this process if its owner is gone
                (self.claims / str(number)).touch(exist_ok=False)
                task.run()
        return Result(work=work.done)


class Assistant:
    """It starts at once, so that it loads while its owner does."""

    def __init__(self, share: _Share, worker: Worker, threads: ThreadPoolExecutor) -> None:
        self._share, self._result = share, threads.submit(worker.run, share)

    def prepare(self, model: "Model", progress: Progress) -> None:
        """Do a build's work together. The model keeps the results."""
        with suppress(Exception):
            try:
                model._kernel_work(progress)
                for number, task in enumerate(model._work.tasks(self._share.formats)):
                    progress(task.stage)
                    (self._share.claims / str(number)).touch(exist_ok=False)
                    task.run()
            except FileExistsError:  # the two have met
                while not wait([self._result], 1).done:  # without a timeout, Windows would not see Ctrl-C
                    pass
                model._work.done.update(self._result.result().work)


@contextmanager
def assistant(values: Mapping[str, Any], formats: frozenset[str]) -> Iterator[Assistant | None]:
    """For the design of these values; None where no temporary folder can be made. Leaving the block ends it."""
    with ExitStack() as stack:
        found = None
        with suppress(OSError):
            claims = Path(stack.enter_context(TemporaryDirectory(prefix="geomgen-", ignore_cleanup_errors=True)))
            threads, worker = stack.enter_context(ThreadPoolExecutor(1)), Worker()
            stack.callback(worker.close)
            share = _Share(values=values, formats=formats, claims=claims, time_limit=TIME_LIMIT)
            found = Assistant(share, worker, threads)
        yield found
