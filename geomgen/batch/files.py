"""The jobs on files from elsewhere. A crash or a hang fails the check of the stage in which it came, and no other."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from geomgen._progress import LOADING, Progress
from geomgen.batch.job import Job, Result
from geomgen.validation.findings import Findings, Stages
from geomgen.validation.kinds import Reading

TIME_LIMIT = 300.0

_DRAWING = "drawing the pictures"


@dataclass(frozen=True, kw_only=True)
class _FindingsJob(Job):
    pictures: bool = False
    time_limit: float = TIME_LIMIT
    lost: Mapping[str, str] = field(default_factory=dict)

    limit_is_for_each_stage = True

    def after_loss(self, stage: str, cause: str) -> "Result | Job":
        if stage == LOADING or stage in self.lost:
            return super().after_loss(stage, cause)
        return replace(self, lost={**self.lost, stage: cause})

    def _run(self, progress: Progress) -> Result:
        findings = self._findings(Stages(progress, self.lost))
        if not self.pictures or _DRAWING in self.lost:
            return Result(findings.report())
        progress(_DRAWING)
        return Result(findings.report(), findings.pictures())

    def _findings(self, stages: Stages) -> Findings:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class FileJob(_FindingsJob):
    path: Path
    reading: Reading

    def _findings(self, stages: Stages) -> Findings:
        from geomgen.validation.bare import file_findings

        return file_findings(self.path, self.reading, stages)


@dataclass(frozen=True, kw_only=True)
class RulesJob(_FindingsJob):
    path: Path
    values: Mapping[str, Any]

    def _findings(self, stages: Stages) -> Findings:
        from geomgen.validation.rule_keys import Rules
        from geomgen.validation.rules import rules_findings

        return rules_findings(self.path, Rules.checked(self.values), stages)


@dataclass(frozen=True, kw_only=True)
class DiffJob(_FindingsJob):
    a: Path
    b: Path
    tolerance: float
    reading: Reading

    def _findings(self, stages: Stages) -> Findings:
        from geomgen.validation.comparison import compared

        return compared(self.a, self.b, self.tolerance, self.reading, stages)
