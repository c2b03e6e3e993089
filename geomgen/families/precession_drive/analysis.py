"""What is worked out about a drive that exists, once and only when it is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from geomgen.families.precession_drive.contact import Study, studied
from geomgen.families.precession_drive.geometry import Drive
from geomgen.families.precession_drive.keys import DriveKeys
from geomgen.families.precession_drive.milling import Setup, setup_for


@dataclass(frozen=True, eq=False)
class Analysis:
    keys: DriveKeys
    drive: Drive

    @cached_property
    def study(self) -> Study:
        return studied(self.keys, self.drive.section, self.drive.stages, self.drive.motion.ratio)

    @cached_property
    def setups(self) -> dict[str, Sequence[Setup]]:
        """By wheel, in the order of its grooves."""
        return {w.name: [setup_for(self.keys, w, groove) for groove in w.grooves] for w in self.drive.wheels}
