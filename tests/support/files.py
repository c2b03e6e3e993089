"""Files with known answers, written by CadQuery and trimesh as another program's would be."""

import json

import cadquery as cq
import trimesh

import geomgen


def block(x, y, z, at=(0, 0, 0)):
    return cq.Workplane().box(x, y, z).translate(at).val()


def rod(diameter, height, at=(0, 0, 0)):
    return cq.Workplane().cylinder(height, diameter / 2).translate(at).val()


def ball(radius, at=(0, 0, 0)):
    return cq.Workplane().sphere(radius).translate(at).val()


def step(path, shape, **options):
    shape.exportStep(str(path), **options)
    return path


def assembly(path, members):
    """Members are (name, shape, location or None)."""
    whole = cq.Assembly(name="whole")
    for name, shape, location in members:
        whole.add(shape, name=name, loc=location)
    whole.export(str(path))
    return path


def box_mesh(x, y, z, at=(0, 0, 0)):
    return trimesh.creation.box((x, y, z)).apply_translation(at)


def stl(path, *meshes, kind="stl"):
    trimesh.util.concatenate(meshes).export(path, file_type=kind)
    return path


def rules_file(folder, parts, rules, **more):
    """Parts are given by name as a shape, a mesh or a file's name, or as that and more keys. JSON is short to write."""
    listed = []
    for number, (name, given) in enumerate(parts.items()):
        thing, keys = given if isinstance(given, tuple) else (given, {})
        if isinstance(thing, cq.Shape):
            thing = step(folder / f"{number}.step", thing).name
        elif isinstance(thing, trimesh.Trimesh):
            thing = stl(folder / f"{number}.stl", thing).name
        listed.append({"name": name, "file": thing, **keys})
    (folder / "rules.json").write_text(json.dumps({"parts": listed, "rules": rules, **more}))
    return folder / "rules.json"


def ruled(folder, parts, kind, motion=None, **keys):
    """The checks of one rule, called "rule", on all of the parts."""
    rule = {"kind": kind, "name": "rule", "parts": list(parts), **keys}
    return geomgen.check(rules_file(folder, parts, [rule], **({"motion": motion} if motion else {}))).checks
