"""Placed meshes as 3MF and as binary glTF. Each mesh is stored once, however often it is placed."""

from collections.abc import Mapping, Sequence
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import trimesh

from geomgen._arrays import Array
from geomgen._version import __version__
from geomgen.export.archives import zip_bytes
from geomgen.export.preview import COLORS

Instances = Sequence[tuple[str, str, Array]]
"""Instance name, part name and (4, 4) pose."""

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MODEL = "3D/3dmodel.model"
_TO_GLTF = np.array([(1e-3, 0, 0, 0), (0, 0, 1e-3, 0), (0, -1e-3, 0, 0), (0, 0, 0, 1)])  # metres, Y up


def three_mf_bytes(title: str, meshes: Mapping[str, trimesh.Trimesh], instances: Instances, tolerance: float) -> bytes:
    """Written here because trimesh's writer puts random identifiers and the time in the file."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(part for _, part, _ in instances), 1)}
    facts = {
        "Title": title,
        "Application": f"geomgen {__version__}",
        "Description": f"The meshes lie within {tolerance:f} mm of the exact surface.",
    }
    model = [_XML, '<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">']
    model += [f'<metadata name="{name}">{escape(value)}</metadata>' for name, value in facts.items()]
    model.append("<resources>")
    for name, number in numbers.items():
        model.append(f'<object id="{number}" name={quoteattr(name)} type="model"><mesh><vertices>')
        vertices = meshes[name].vertices.round(7) + 0.0
        model += [f'<vertex x="{x:.12g}" y="{y:.12g}" z="{z:.12g}"/>' for x, y, z in vertices.tolist()]
        model.append("</vertices><triangles>")
        model += [f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in meshes[name].faces.tolist()]
        model.append("</triangles></mesh></object>")
    model.append("</resources><build>")
    for name, part, pose in instances:
        matrix = " ".join(f"{value:.12g}" for value in (pose[:3].T.round(12) + 0.0).ravel())
        model.append(f'<item objectid="{numbers[part]}" transform="{matrix}" partnumber={quoteattr(name)}/>')
    types = (
        f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>'
    )
    links = (
        f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Target="/{_MODEL}" Id="model" '
        'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
    )
    members = {
        "[Content_Types].xml": _XML + types,
        "_rels/.rels": _XML + links,
        _MODEL: "".join(model) + "</build></model>",
    }
    return zip_bytes({name: text.encode() for name, text in members.items()})


def glb_bytes(meshes: Mapping[str, trimesh.Trimesh], instances: Instances) -> bytes:
    scene = trimesh.Scene()
    for name, part, pose in instances:
        if part not in scene.geometry:
            color = (*COLORS[len(scene.geometry) % len(COLORS)] ** 2.2, 1)
            look = trimesh.visual.material.PBRMaterial(
                part, baseColorFactor=color, metallicFactor=0.3, roughnessFactor=0.6
            )
            own = trimesh.Trimesh(meshes[part].vertices @ _TO_GLTF[:3, :3].T, meshes[part].faces, process=False)
            own.visual = trimesh.visual.TextureVisuals(material=look)
            scene.geometry[part] = own
        scene.graph.update(name, matrix=_TO_GLTF @ pose @ np.linalg.inv(_TO_GLTF), geometry=part)
    return trimesh.exchange.gltf.export_glb(scene, include_normals=False)
