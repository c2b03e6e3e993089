"""A rules file's parts, placed and set in motion, and its rules checked on them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import ceil, radians
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from geomgen import catalog
from geomgen._arrays import Array
from geomgen.errors import Problem, SpecError
from geomgen.kernel.transforms import frame, rotation_z, translation
from geomgen.specs.keys import did_you_mean
from geomgen.specs.reading import beside
from geomgen.validation.bare import bodies_sound, load_kernel_for
from geomgen.validation.files import model_pieces, read_pieces
from geomgen.validation.findings import Findings, Stages
from geomgen.validation.gauges import Gauge
from geomgen.validation.kinds import Reading, geometry_kind
from geomgen.validation.rule_keys import PartKeys, RuleKeys, Rules
from geomgen.validation.solids import DesignSolid, Piece, as_one
from geomgen.verify.checks import Check, Checks, holds

_GREATEST_TURN = 90  # degrees in one step; a faster spin could look like none
_MOST_STEPS = 1000

_Motion = Callable[[float], Array]


def rules_findings(path: Path, rules: Rules, stages: Stages) -> Findings:
    load_kernel_for(stages, *(Path(part.file) for part in rules.parts))
    scene = _Scene(path.parent, rules)
    checks, problems = [], list[Problem]()
    for number, part in enumerate(rules.parts, 1):
        try:
            checks += stages.attempt(f"reading {part.file}", f"{part.name}_readable", partial(scene.add, part))
        except SpecError as error:
            key, source = f"parts[{number}]", f"{error.source}: " if error.source else ""
            problems += [Problem(f"{key}.file", f"{source}{p}") if source else _under(key, p) for p in error.problems]
    if problems := problems or list(scene.faults()):
        raise SpecError(*problems)
    for rule in rules.rules:
        checks += stages.attempt(f"checking {rule.title}", rule.title, partial(scene.checked, rule))
    parts = {
        name: {"volume": volume, "mass": volume and density and volume * density * 1e-9}
        for name, piece in scene.parts.items()
        for volume, density in [(None if piece.solid.fault else piece.solid.volume[0], scene.densities[name])]
    }
    checks = [scene.gauge.in_input(check) for check in checks]
    return Findings(rules.name or path.stem, Checks(checks), "rules", {}, {"parts": parts}, scene.gauge.pictures)


def _under(key: str, problem: Problem) -> Problem:
    return replace(problem, key=f"{key}.{problem.key}")


class _Scene:
    def __init__(self, folder: Path, rules: Rules) -> None:
        self.folder, self.rules = folder, rules
        self.start = rules.motion.start if rules.motion else 0.0
        span = rules.motion.end - self.start if rules.motion else 0.0
        self.turns = span * sum(sorted(abs(part.spin) for part in rules.parts)[-2:])
        steps = max(rules.motion.steps if rules.motion else 1, ceil(self.turns / _GREATEST_TURN))
        self.gauge = Gauge(span, steps, self.start)
        self.parts: dict[str, Piece] = {}
        self.members: dict[str, list[Piece]] = {}
        self.densities: dict[str, float | None] = {}
        self._motions: dict[str, _Motion] = {}
        self._files: dict[tuple[Path, Reading], tuple[list[Piece], list[Piece]]] = {}
        for part in rules.parts:
            self._motions[part.name] = _motion(part, self._motions.get(part.carrier or ""))

    def add(self, part: PartKeys) -> Iterator[Check]:
        found, own_frame = self._chosen(part)
        follows = isinstance(found[0].solid, DesignSolid) and not (part.spin or part.stroke or part.own_frame)
        if follows and len(found) > 1 and self.gauge.span:
            raise SpecError(Problem("member", "this spec's parts may move against each other, so name one of them."))
        whole, motion = as_one(part.name, found), self._motions[part.name]
        home = translation(*part.position)
        home[:3, :3] = Rotation.from_euler("xyz", part.rotation, degrees=True).as_matrix()
        home = home @ np.linalg.inv(own_frame)

        def placed(piece: Piece, name: str) -> Piece:
            def pose(travel: float) -> Array:
                return motion(self.start + travel) @ home @ piece.pose(self.start + travel if follows else 0)

            return replace(piece, name=name, pose=pose)

        members = [placed(piece, piece.name) for piece in found]
        yield from bodies_sound(members, f"{part.name}_")
        whole.solid.fault  # noqa: B018  # meshing belongs to this stage, should the kernel give out on it
        densities = {piece.solid.density for piece in found}
        self.densities[part.name] = part.density or (densities.pop() if len(densities) == 1 else None)
        self.parts[part.name], self.members[part.name] = placed(whole, part.name), members

    def _chosen(self, part: PartKeys) -> tuple[list[Piece], Array]:
        """The part's pieces, and the frame in which they are taken."""
        key = (beside(self.folder, part.file), Reading(part.unit, self.rules.mesh_tolerance, part.mesh_error))
        if key not in self._files and geometry_kind(key[0]):
            self._files[key] = read_pieces(*key), []
        elif key not in self._files:
            model = catalog.load(key[0]).build()
            unplaced = [Piece(name, DesignSolid(own), product=name) for name, own in model.parts.items()]
            self._files[key] = model_pieces(model), unplaced
        pieces, unplaced = self._files[key]
        if part.member is None:
            return pieces, np.eye(4)
        named = [piece for piece in pieces if part.member == piece.name or part.member in piece.aliases]
        found = named or [piece for piece in pieces if piece.product == part.member]
        found = found or [piece for piece in unplaced if piece.name == part.member]
        if not found:
            names = list(dict.fromkeys(piece.name for piece in [*pieces, *unplaced]))
            advice = did_you_mean(part.member, names) or f" It has {', '.join(names[:20])}{'…' * (len(names) > 20)}."
            raise SpecError(Problem("member", f"{part.file} has no such member.{advice}", part.member))
        if not part.own_frame:
            return found, np.eye(4)
        frames = [piece.aliases.get(part.member, piece.pose(0)) for piece in found]  # of several instances, the first
        return [piece for piece, at in zip(found, frames, strict=True) if np.array_equal(at, frames[0])], frames[0]

    def faults(self) -> Iterator[Problem]:
        """What only the files could tell."""
        if self.gauge.steps > _MOST_STEPS:
            most = _MOST_STEPS * _GREATEST_TURN // 360
            yield Problem(
                "motion.end", f"parts turn {self.turns / 360:.0f} times against each other; the limit is {most}."
            )
        for number, rule in enumerate(self.rules.rules, 1):
            names = self._names(rule)
            if rule.kind == "mass" and self.densities.get(names[0], 1) is None:
                yield Problem(f"rules[{number}]", f"the part {names[0]} needs a density for this.")
            if rule.kind == "no-overlap" and len(names) == 1 and len(self.members.get(names[0], "..")) == 1:
                yield Problem(f"rules[{number}].parts", "it needs two parts or more, or one that is an assembly.")

    def checked(self, rule: RuleKeys) -> Sequence[Check]:
        names, gauge, title, (least, greatest) = self._names(rule), self.gauge, rule.title, rule.limits
        unread = [name for name in names if name not in self.parts]
        parts = [self.parts[name] for name in names if name in self.parts]
        if unread:
            rest = gauge.no_overlap(title, parts)[1:] if rule.kind == "no-overlap" and len(parts) > 2 else []
            return [holds(title, f"Not measured: {', '.join(unread)} could not be read.", ""), *rest]
        match rule.kind:
            case "no-overlap":
                return gauge.no_overlap(title, parts if len(parts) > 1 else self.members[names[0]])
            case "clearance":
                return gauge.clearance(title, parts[0], parts[1], least, greatest)
            case "touch":
                return gauge.touch(title, parts[0], parts[1])
            case "inside":
                return gauge.inside(title, parts[0], parts[1], least)
            case "wall":
                return gauge.wall(title, parts[0], least or 0)
            case "fits":
                return gauge.fits(title, parts[0], rule.box or (), rule.any_way)
        return gauge.amount(title, parts[0], least, greatest, self.densities[names[0]] if rule.kind == "mass" else None)

    def _names(self, rule: RuleKeys) -> Sequence[str]:
        return rule.parts or [part.name for part in self.rules.parts]


def _motion(part: PartKeys, carrier: _Motion | None) -> _Motion:
    axis = frame(part.center or part.position, part.axis)
    back = np.linalg.inv(axis)

    def motion(position: float) -> Array:
        own = axis @ translation(z=part.stroke * position) @ rotation_z(radians(part.spin * position)) @ back
        return carrier(position) @ own if carrier else own

    return motion
