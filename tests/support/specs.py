"""Designs, spec files and command lines for tests."""

import json
import random
from dataclasses import replace
from math import exp, log

import pytest
from typer.testing import CliRunner

import geomgen
from geomgen.cli.app import app
from geomgen.specs.overrides import overridden


class Chance(random.Random):
    def between(self, least, most):
        """A size, as likely to be near one end of a wide range as near the other."""
        return exp(self.uniform(log(least), log(most)))


def run(*words):
    """Run a command in this process."""
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


def write_spec(path, family, **keys):
    def toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
        return json.dumps(value, ensure_ascii=False)

    lines = [f"{key} = {toml(value)}" for key, value in {"family": family, **keys}.items()]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def refusal(kind, keys):
    """The one problem with which a design is refused."""
    with pytest.raises(geomgen.SpecError) as caught:
        kind(**keys)
    (problem,) = caught.value.problems
    return problem


def mended(kind, keys):
    """The design after following the advice of each refusal, which must name a key and a value."""
    for _ in range(8):
        try:
            return kind(**keys)
        except geomgen.SpecError as error:
            (problem,) = error.problems
            assert problem.key and problem.fix, f"{error} for {keys}"
            keys = overridden(kind, keys, problem.fix)
    pytest.fail(f"the advice does not lead to a design: {keys}")


def with_instance_moved(design, name, matrix):
    """The design's model with one instance displaced, in the assembly's frame."""
    plan = design._plan()
    instances = [
        replace(i, pose=lambda position, i=i: matrix @ i.pose(position)) if i.name == name else i
        for i in plan.instances
    ]
    return geomgen.Model(design, replace(plan, instances=instances))


def statuses(checks, status):
    return {check.name for check in checks if check.status == status}
