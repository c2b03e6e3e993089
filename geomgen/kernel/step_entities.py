"""A boundary as the entities of one solid in ISO 10303-21.

They are the entities that Open CASCADE writes for the same solid, and the tests hold them against those. Its writer
takes several times as long as making the solid does, and it repeats every point and direction that is used twice.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from scipy.interpolate import BSpline, NdBSpline

from geomgen._arrays import Array
from geomgen.kernel.boundary import Boundary, Faces, Loop, Turned
from geomgen.kernel.carriers import Carrier, Cone, Cylinder, Plane, Sphere, Torus
from geomgen.kernel.curves import Circular, Straight
from geomgen.kernel.transforms import length, moved

_LENGTH_DIGITS, _OTHER_DIGITS = 7, 12  # after the point: a tenth of a nanometre; directions, angles and knots
_CLOSED = 1e-7  # mm between the two ends of a spline
_PER_LINE = 8
_FLAGS = (".F.", ".T.")


def solid_entities(boundary: Boundary, number: int, others_from: int) -> tuple[bytes, int]:
    """The solid as entity `number`, then all that it refers to; and the first number that is left free."""
    writer = _Writer(boundary, others_from)
    faces = [face for faces in boundary.faces for face in writer.faces(faces)]
    (shell,) = writer.added([f"CLOSED_SHELL('',{_references(faces)})"])
    lines = (f"#{own}={entity};\n" for own, entity in enumerate(writer.entities, others_from))
    return "".join([f"#{number}=MANIFOLD_SOLID_BREP('',#{shell});\n", *lines]).encode("ascii"), shell + 1


class _Writer:
    """Each method writes something at all of some (m, 4, 4) placements, and gives the entities' numbers."""

    def __init__(self, boundary: Boundary, first: int) -> None:
        self.entities: list[str] = []
        self._first, self._known = first, dict[str, int]()
        # A face that is closed all round has nothing but a seam, and is bounded by a vertex instead.
        loops = (loop for faces in boundary.faces for own in faces.loops.values() for loop in own)
        self._seams = {loop[0][0]: boundary.edges[loop[0][0]] for loop in loops if _is_only_a_seam(loop)}
        edges = {number: edge for number, edge in boundary.edges.items() if number not in self._seams}
        used = {end for edge in edges.values() for end in (edge.start, edge.end)}
        used_vertices = sorted(used | {seam.start for seam in self._seams.values()})
        points = self._points(boundary.topology.vertices[used_vertices])
        self._vertices = dict(zip(used_vertices, self.added(f"VERTEX_POINT('',#{n})" for n in points), strict=True))
        alike = defaultdict(list)
        for number, edge in edges.items():
            alike[id(edge.curve)].append(number)
        self._edges: dict[int, int] = {}
        for numbers in alike.values():
            own = [edges[number] for number in numbers]
            curves = self._curves(own[0].curve, own[0].placements[[edge.placement for edge in own]])
            written = self.added(
                f"EDGE_CURVE('',#{self._vertices[edge.start]},#{self._vertices[edge.end]},#{curve},.T.)"
                for edge, curve in zip(own, curves, strict=True)
            )
            self._edges.update(zip(numbers, written, strict=True))

    def added(self, entities: Iterable[str]) -> range:
        start = len(self.entities)
        self.entities += entities
        return range(self._first + start, self._first + len(self.entities))

    def _shared(self, entities: Sequence[str]) -> list[int]:
        """As `added`, but each is written only once in the whole solid."""
        new = [entity for entity in dict.fromkeys(entities) if entity not in self._known]
        self._known.update(zip(new, self.added(new), strict=True))
        return [self._known[entity] for entity in entities]

    def faces(self, faces: Faces) -> range:
        way, surfaces = _FLAGS[faces.outward], self._surfaces(faces.surface, faces.placements[list(faces.loops)])
        bounds = [
            self.added([f"FACE_BOUND('',#{self._loop(loop)},{way})" for loop in loops])
            for loops in faces.loops.values()
        ]
        return self.added(
            f"ADVANCED_FACE('',{_references(own)},#{surface},{way})"
            for own, surface in zip(bounds, surfaces, strict=True)
        )

    def _loop(self, loop: Loop) -> int:
        if _is_only_a_seam(loop):
            return self.added([f"VERTEX_LOOP('',#{self._vertices[self._seams[loop[0][0]].start]})"])[0]
        uses = self.added([f"ORIENTED_EDGE('',*,*,#{self._edges[edge]},{_FLAGS[way]})" for edge, way in loop])
        return self.added([f"EDGE_LOOP('',{_references(uses)})"])[0]

    def _curves(self, curve: Straight | Circular | BSpline, placements: Array) -> range:
        if isinstance(curve, Straight):
            starts = self._points(moved(placements, curve.start[None]))
            directions = self._directions(placements[:, :3, :3] @ curve.direction)
            vectors = self._shared([f"VECTOR('',#{direction},1.)" for direction in directions])
            return self.added(f"LINE('',#{start},#{vector})" for start, vector in zip(starts, vectors, strict=True))
        if isinstance(curve, Circular):
            return self._framed("CIRCLE", placements @ curve.frame, curve.radius)
        counts, knots = _knots(curve.t)
        form = f".UNSPECIFIED.,{_closed(curve.c)},.F.,{counts},\n{knots},.UNSPECIFIED."
        slots = _list(["#%d"] * len(curve.c))
        return self._splines(f"B_SPLINE_CURVE_WITH_KNOTS('',{curve.k},{slots},\n{form})", curve.c, placements)

    def _surfaces(self, surface: Carrier | NdBSpline | Turned, placements: Array) -> range:
        match surface:
            case Plane(frame):
                return self._framed("PLANE", placements @ frame)
            case Cylinder(frame, radius):
                return self._framed("CYLINDRICAL_SURFACE", placements @ frame, radius)
            case Cone(frame, radius, half_angle):
                return self._framed("CONICAL_SURFACE", placements @ frame, radius, half_angle)
            case Sphere(frame, radius):
                return self._framed("SPHERICAL_SURFACE", placements @ frame, radius)
            case Torus(frame, major_radius, minor_radius):
                return self._framed("TOROIDAL_SURFACE", placements @ frame, major_radius, minor_radius)
            case Carrier():
                raise TypeError(f"{type(surface).__name__} has no counterpart in STEP")
            case Turned(meridian, origin, axis):
                origins, ways = (
                    self._points(moved(placements, origin[None])),
                    self._directions(placements[:, :3, :3] @ axis),
                )
                axes = self.added(f"AXIS1_PLACEMENT('',#{at},#{way})" for at, way in zip(origins, ways, strict=True))
                pairs = zip(self._curves(meridian, placements), axes, strict=True)
                return self.added(f"SURFACE_OF_REVOLUTION('',#{curve},#{about})" for curve, about in pairs)
        (u_counts, u_knots), (v_counts, v_knots) = map(_knots, surface.t)
        poles, (u_degree, v_degree) = surface.c, surface.k
        slots = ",\n".join([_list(["#%d"] * poles.shape[1])] * len(poles))
        form = f".UNSPECIFIED.,{_closed(poles)},{_closed(poles.swapaxes(0, 1))},.F.,{u_counts},{v_counts}"
        knots = f"{u_knots},\n{v_knots},.UNSPECIFIED."
        entity = f"B_SPLINE_SURFACE_WITH_KNOTS('',{u_degree},{v_degree},(\n{slots}),\n{form},\n{knots})"
        return self._splines(entity, poles.reshape(-1, 3), placements)

    def _splines(self, entity: str, poles: Array, placements: Array) -> range:
        """`entity` has a slot for each of the (n, 3) poles."""
        points = tuple(self._points(moved(placements, poles)))
        return self.added(entity % points[start : start + len(poles)] for start in range(0, len(points), len(poles)))

    def _framed(self, kind: str, frames: Array, *sizes: float) -> range:
        origins = self._points(frames[:, :3, 3])
        axes = zip(origins, self._directions(frames[:, :3, 2]), self._directions(frames[:, :3, 0]), strict=True)
        places = self.added(f"AXIS2_PLACEMENT_3D('',#{origin},#{z},#{x})" for origin, z, x in axes)
        rest = "".join(f",{_real(size)}" for size in sizes)
        return self.added(f"{kind}('',#{place}{rest})" for place in places)

    def _points(self, points: Array) -> list[int]:
        return self._shared(_triples("CARTESIAN_POINT", points, _LENGTH_DIGITS))

    def _directions(self, directions: Array) -> list[int]:
        return self._shared(_triples("DIRECTION", directions, _OTHER_DIGITS))


def _is_only_a_seam(loop: Loop) -> bool:
    return len(loop) == 2 and loop[0][0] == loop[1][0]


def _triples(kind: str, values: Array, digits: int) -> list[str]:
    """An entity for each vector of (..., 3)."""
    numbers = tuple((values.round(digits) + 0.0).ravel().tolist())
    text = f"{kind}('',(%.{digits}f,%.{digits}f,%.{digits}f))\n" * (len(numbers) // 3) % numbers
    return text.replace("." + "0" * digits, ".").splitlines()


def _real(value: float) -> str:
    return f"{value:.{_OTHER_DIGITS}f}".rstrip("0")


def _closed(poles: Array) -> str:
    return _FLAGS[bool(length(poles[0] - poles[-1]).max() <= _CLOSED)]


def _knots(knots: Array) -> tuple[str, str]:
    """The lists of their multiplicities and of their values."""
    counts = Counter(knots.tolist())
    return _list([*map(str, counts.values())]), _list([*map(_real, counts)])


def _references(numbers: Iterable[int]) -> str:
    return _list([f"#{number}" for number in numbers])


def _list(items: Sequence[str]) -> str:
    """In short lines, which some readers need."""
    if len(items) <= _PER_LINE:
        return f"({','.join(items)})"
    return "(" + ",\n".join(",".join(items[i : i + _PER_LINE]) for i in range(0, len(items), _PER_LINE)) + ")"
