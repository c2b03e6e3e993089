"""STEP, STL and 3MF files and specs as pieces in mm. What is not a whole file of its kind is refused."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import ZipFile

import numpy as np
import trimesh

from geomgen import catalog
from geomgen._arrays import Array
from geomgen.errors import BuildError, SpecError, naming
from geomgen.kernel.transforms import moved
from geomgen.specs import limits
from geomgen.specs.text import check_archive, read_bytes, readings
from geomgen.validation.kinds import Reading, geometry_kind
from geomgen.validation.solids import DesignSolid, KernelSolid, MeshSolid, Piece, Solid, fixed
from geomgen.verify.meshes import bodies, welded

if TYPE_CHECKING:
    from geomgen.model.built import Model

_3MF_UNITS = {"micron": 1e-3, "millimeter": 1, "centimeter": 10, "inch": 25.4, "foot": 304.8, "meter": 1000}
_FARTHEST = 1e9  # mm
_EXTERNAL = re.compile(rb"(?:DOCUMENT_FILE|EXTERNAL_\w+)\s*\([^;']*'([^';]*\.(?i:ste?p))'")
_BODIES = [re.compile(rb"=\s*(?:%s)\s*\(" % kind) for kind in (b"CLOSED_SHELL", b"MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS")]


def read_pieces(path: Path, reading: Reading) -> list[Piece]:
    """Every body of a file, under names that differ."""
    kind = geometry_kind(path)
    if kind is None:
        return model_pieces(catalog.load(path).build())
    with naming(path):
        if kind == "dxf":
            raise SpecError("a DXF file holds no solid. Use STEP, STL or 3MF here.")
        data = geometry_bytes(path)
        pieces = list({"step": _from_step, "stl": _from_stl, "3mf": _from_3mf}[kind](data, path.stem, reading))
        if not pieces:
            raise SpecError("the file holds no solid and no surface.")
        if len(pieces) > limits.ASSEMBLY_PARTS:
            raise SpecError(f"the file holds more than the limit of {limits.ASSEMBLY_PARTS:,} parts.")
        return distinct(pieces)


def geometry_bytes(path: Path) -> bytes:
    data = read_bytes(path, limits.GEOMETRY_BYTES)
    if not data or data.isspace():
        raise SpecError("the file is empty.")
    if data.startswith(b"version https://git-lfs"):
        raise SpecError("this is a Git LFS pointer, not the file. Run `git lfs pull` first.")
    return data


def model_pieces(model: "Model") -> list[Piece]:
    """The assembly's instances in their motion. A part that is not in the assembly is left out, if there is one."""
    solids = {name: DesignSolid(part) for name, part in model.parts.items()}
    placed = [Piece(i.name, solids[i.part], i.pose, i.part) for i in model._plan.instances]
    return placed or [Piece(name, solid, product=name) for name, solid in solids.items()]


def distinct(pieces: Sequence[Piece]) -> list[Piece]:
    """Pieces that share a name are numbered: bolt#1, bolt#2."""
    totals, seen, renamed = Counter(piece.name for piece in pieces), Counter[str](), []
    for piece in pieces:
        seen[piece.name] += 1
        numbered = replace(
            piece, name=f"{piece.name}#{seen[piece.name]}", aliases={piece.name: piece.pose(0), **piece.aliases}
        )
        renamed.append(numbered if totals[piece.name] > 1 else piece)
    return renamed


def shape_solids(shape: Any, reading: Reading) -> list[Solid]:
    """A kernel shape's solids. Faces outside them make one more, which is not valid; bare curves are passed over."""
    from geomgen.kernel.occt import measure

    shapes = [*measure.solids(shape), *measure.loose_faces(shape)]
    return [KernelSolid(own, reading.mesh_tolerance) for own in shapes]


def _from_step(data: bytes, stem: str, reading: Reading) -> Iterator[Piece]:
    if b"ISO-10303-21" not in data[:1000].upper():
        raise SpecError("this is not a STEP file: it does not start with ISO-10303-21.")
    if b"END-ISO-10303-21" not in data[-100_000:].upper():
        raise SpecError("the STEP file is cut short: it does not end with END-ISO-10303-21.")
    if named := _EXTERNAL.search(data):
        other = named[1].decode(errors="replace")
        raise SpecError(f"its parts are in other files, such as {other}. Export the assembly as one STEP file.")
    from geomgen.kernel.occt.measure import shell_count
    from geomgen.kernel.occt.step import read_step

    with suppress(SpecError):  # the standard has escapes for other alphabets, but some programs write their code page
        data = data if data.isascii() else readings(data)[0].encode()
    try:
        found = read_step(data, limits.ASSEMBLY_PARTS + 1)
    except BuildError as error:
        raise SpecError(str(error)) from None
    shapes = {occurrence.number: occurrence.shape for occurrence in found}
    # The reader passes over a body that it cannot make sense of.
    lost = max(len(kind.findall(data)) for kind in _BODIES) - sum(map(shell_count, shapes.values()))
    if lost > 0 and len(found) <= limits.ASSEMBLY_PARTS:
        raise SpecError(f"the STEP data is damaged: {lost} of its bodies cannot be read.")
    solids = {number: shape_solids(shape, reading) for number, shape in shapes.items()}
    for occurrence in found:
        nameless = re.fullmatch(r"|SOLID|COMPOUND|SHELL|Open CASCADE STEP translator.*", occurrence.product)
        product, path = stem if nameless else occurrence.product, [name for name, _ in occurrence.path]
        name = "/".join(path) if path and not (nameless and path[-1] == occurrence.product) else product
        aliases = dict(occurrence.path) | {"/".join(path[:n]): at for n, (_, at) in enumerate(occurrence.path, 1)}
        for solid in solids[occurrence.number]:
            yield Piece(name, solid, fixed(occurrence.placement), product, aliases)


def _from_stl(data: bytes, stem: str, reading: Reading) -> Iterator[Piece]:
    count = int.from_bytes(data[80:84], "little")
    is_text = data.lstrip(b"\xef\xbb\xbf \t\r\n")[:5].lower() == b"solid" and b"\0" not in data[:1000]
    if len(data) == 84 + 50 * count:
        record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
        with np.errstate(invalid="ignore"):
            blocks = [("", np.frombuffer(data, record, count, 84)["corners"].astype(float))]
    elif is_text:
        blocks = list(_text_stl(data.decode(errors="replace")))
    elif len(data) >= 84 and count < 50_000_000 and not data.startswith(b"PK"):
        fault = "is cut short" if len(data) < 84 + 50 * count else "is damaged"
        raise SpecError(f"the STL file {fault}: it counts {count:,} triangles and holds {(len(data) - 84) // 50:,}.")
    else:
        raise SpecError("this is not an STL file.")
    meshes = [(name, _checked(corners * reading.scale)) for name, corners in blocks if len(corners)]
    if len(meshes) > 1 and any(MeshSolid(mesh).leak for _, mesh in meshes):  # some programs write a block a face
        meshes = [("", _checked(np.concatenate([corners for _, corners in blocks]) * reading.scale))]
    for name, mesh in meshes:
        name = name if name and len(meshes) > 1 else stem
        yield from (Piece(name, MeshSolid(body, reading.mesh_error or 0), product=name) for body in bodies(mesh))


def _text_stl(text: str) -> Iterator[tuple[str, Array]]:
    *blocks, rest = re.split(r"(?im)^[ \t]*endsolid.*$", text)
    if rest.strip("\x1a \t\r\n") or not blocks:
        raise SpecError("the STL file is cut short: it does not end with endsolid.")
    for block in blocks:
        first, _, body = block.lstrip("\ufeff \t\r\n").partition("\n")
        numbers, facets = re.findall(r"(?i)vertex\s+(\S+)\s+(\S+)\s+(\S+)", body), body.lower().count("endfacet")
        try:
            yield first[5:].strip(), np.array(numbers, float).reshape(facets, 3, 3)
        except ValueError:
            raise SpecError("the STL file is damaged: not every facet has three vertices of three numbers.") from None


def _from_3mf(data: bytes, stem: str, reading: Reading) -> Iterator[Piece]:
    from trimesh.exchange.threemf import load_3MF

    check_archive(data, 2 * limits.GEOMETRY_BYTES, "a 3MF file")
    try:
        scene = load_3MF(BytesIO(data))
        corners = {name: own["vertices"][own["faces"]] for name, own in scene["geometry"].items() if len(own["faces"])}
        scale = _3MF_UNITS[scene["metadata"]["units"].removesuffix("s")]
        archive = ZipFile(BytesIO(data))
        text = b"".join(archive.read(name) for name in archive.namelist() if name.lower().endswith(".model"))
    except Exception:  # trimesh lets through whatever its ZIP and XML readers raise
        raise SpecError("the file is not a 3MF file, or it is damaged.") from None
    named, held = (set(re.findall(rb"%s\s*=\s*.(\d+)" % key, text)) for key in (b"objectid", rb"object\b[^>]*\sid"))
    if named - held:
        raise SpecError(f"the 3MF file is damaged: it places object {int(min(named - held))}, which it does not hold.")
    stated = re.search(r"within ([0-9.]+) mm of the exact surface", scene["metadata"].get("Description", ""))
    error = reading.mesh_error if reading.mesh_error is not None else float(stated[1]) if stated else 0.0
    made: dict[tuple[str, bytes], list[Solid]] = {}
    for node in (node for node in scene["graph"] if node["geometry"] in corners):
        pose, product, baked = np.array(node["matrix"], float), node["geometry"], np.eye(4)
        pose[:3, 3] *= scale
        mirrored = np.linalg.det(pose) < 0
        if mirrored or not np.allclose(pose[:3, :3].T @ pose[:3, :3], np.eye(3), rtol=0, atol=1e-9):
            pose, baked = baked, pose  # gaps are measured under rigid motions only
        if (key := (product, baked.tobytes())) not in made:
            mesh = _checked(moved(baked, scale * corners[product])[:, :: -1 if mirrored else 1])
            made[key] = [MeshSolid(body, error) for body in bodies(mesh)]
        yield from (Piece(node["frame_to"], solid, fixed(pose), product) for solid in made[key])


def _checked(corners: Array) -> trimesh.Trimesh:
    if not (np.abs(corners) < _FARTHEST).all():
        raise SpecError("the file is damaged: some coordinates are not numbers, or are absurdly large.")
    return welded(corners)
