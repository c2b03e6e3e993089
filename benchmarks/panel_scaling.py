"""Print how an acoustic panel's time and memory grow with its cells, as the table in its page of the docs.

Each size runs in a process of its own. Memory is the peak less that with the libraries loaded; it needs POSIX.
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import process_time

from geomgen import catalog


def measured(sections: int) -> tuple[int, float, float, float]:
    """Cells; seconds for the skin's solid and mesh; seconds and peak memory with every check as well."""
    panel = catalog.design_class("acoustic-panel")
    panel(cells=1).build().check()  # loads the libraries
    before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, process_time()
    model = panel(cells=10, sections=sections).build()
    _ = model.parts["skin"]._shape, model.parts["skin"].mesh
    built = process_time() - start
    if not model.check().passed:
        raise SystemExit(f"checks failed: {model.check()}")
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return model.design.results.cell_count, built, process_time() - start, grown


if __name__ == "__main__":
    print("| cells | more cells | time for the skin | time with all checks | memory |\n| --- | --- | --- | --- | --- |")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        first = None
        for row in pool.map(measured, map(int, sys.argv[1:] or (3, 6, 10))):
            first = first or row
            print(f"| {row[0]:,} |", *(f"× {a / b:.1f} |" for a, b in zip(row, first, strict=True)), flush=True)
            print(f"{row[1]:.0f} s, {row[2]:.0f} s, {row[3] / 2**20:.2f} GiB on Linux", file=sys.stderr)
