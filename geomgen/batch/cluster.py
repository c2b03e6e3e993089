"""Jobs on a Dask cluster. A job carries its whole spec and its files come back in the answer: no disk is shared."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from time import monotonic

from geomgen._progress import Progress
from geomgen._version import __version__
from geomgen.batch.job import Job, Result
from geomgen.batch.runners import Runner
from geomgen.batch.worker import Worker
from geomgen.errors import BuildError, SpecError

_CONNECT_WITHIN = 10  # seconds
_PATIENCE = 120  # seconds that a cluster may have no worker

_own = threading.local()


class Cluster(Runner):
    def __init__(self, address: str, say: Callable[[str], None]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise SpecError(
                '--scheduler needs Dask. Install geomgen with its extra: pip install ".[cluster]".'
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_CONNECT_WITHIN, set_as_default=False)
        except (OSError, ValueError) as error:
            raise SpecError(f"no Dask scheduler answers at {address}: {error}") from None
        self._address, self._executor = address, self._client.get_executor(pure=False)
        self._threads, self._staffed_at = 0, monotonic()
        self._idle()
        if not self._threads:
            say(f"{address} has no worker yet. Waiting for one.")

    def __exit__(self, *error: object) -> None:
        self._client.close(timeout=5)

    def _submit(self, job: Job, progress: Progress) -> Future[Result]:
        self._idle()
        if not job.needs_no_files:
            raise SpecError("--scheduler takes specs and tables. Check geometry and rules files with --jobs.")
        return self._executor.submit(run_there, job, __version__)

    def _ahead(self) -> int:
        return 2 * max(self._threads, 1)

    def _outcome(self, future: Future[Result]) -> Result:
        try:
            return future.result()
        except (Exception, CancelledError) as error:
            self._idle()
            return Result(error=BuildError(f"the cluster could not run it ({type(error).__name__}: {error})."))

    def _idle(self) -> None:
        try:
            self._threads = sum(self._client.nthreads().values())
        except Exception:
            raise BuildError(f"the scheduler at {self._address} is gone. Run the command again to resume.") from None
        if self._threads:
            self._staffed_at = monotonic()
        elif monotonic() - self._staffed_at > _PATIENCE:
            raise BuildError(
                f"{self._address} has had no worker for {_PATIENCE} s. Start one, and run again to resume."
            )


def run_there(job: Job, version: str) -> Result:
    """Each thread of a Dask worker keeps one process of ours, so a crash or a hang does not cost the worker."""
    if version != __version__:
        return Result(error=BuildError(f"a worker has geomgen {__version__}, and this machine {version}."))
    if not hasattr(_own, "worker"):
        _own.worker = Worker()
    return _own.worker.run(job)
