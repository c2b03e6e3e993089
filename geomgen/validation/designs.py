"""A design's own checks as findings, with a picture of each clearance that fails."""

import numpy as np

from geomgen._progress import Progress
from geomgen.model.built import Model
from geomgen.model.plan import Seat
from geomgen.validation.files import model_pieces
from geomgen.validation.findings import Findings
from geomgen.validation.gauges import Gauge


def model_findings(model: Model, progress: Progress) -> Findings:
    checks, gauge = model.check(progress=progress), Gauge(model._plan.cycle.span)
    pieces = {piece.name: piece for piece in model_pieces(model)}
    for rule in model._plan.clearances:
        suffixes = ("", "_no_overlap", "_contact", "_seated")
        for check in (check for check in checks.failures if check.name in [rule.name + end for end in suffixes]):
            if isinstance(rule, Seat):
                at = check.position or 0
                ball = min(
                    rule.balls, key=lambda name: abs(pieces[name].pose(at)[:3, 3] - np.array(check.location)).sum()
                )
                gauge.shown(check, *(pieces[name] for name in (*rule.hosts[:4], ball)))
            else:
                gauge.shown(check, pieces[rule.first], pieces[rule.second])
    report = model.report()
    figures = {name: (result["value"], result["unit"]) for name, result in report["results"].items()}
    return Findings(model.design.name, checks, "", figures, report, gauge.pictures)
