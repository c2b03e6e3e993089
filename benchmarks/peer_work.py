"""A gear and its STEP file by one of the peers. It runs in their environment: peer_work PEER helical|spur."""

import json
import sys
from importlib import import_module
from math import radians
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.timing import best_of


def gear(peer: str, helical: bool) -> Any:
    if peer == "py-gearworks":
        gears = import_module("py_gearworks")
        if helical:
            return gears.HelicalGear(36, helix_angle=radians(22.65), module=4, height=35).build_part()
        return gears.SpurGear(18, module=2.5, height=20).build_part()
    gears = import_module("bd_warehouse.gear")
    if helical:
        return gears.HelicalGear(module=4, tooth_count=36, pressure_angle=20, helix_angle=22.65, thickness=35)
    return gears.SpurGear(module=2.5, tooth_count=18, pressure_angle=20, thickness=20)


if __name__ == "__main__":
    export_step = import_module("build123d").export_step
    with TemporaryDirectory() as folder:
        path = Path(folder, "gear.step")
        seconds, _ = best_of(lambda: export_step(gear(sys.argv[1], sys.argv[2] == "helical"), str(path)))
        print(json.dumps({"seconds": seconds, "bytes": path.stat().st_size}))
