"""Faults put into one part's body alone or into its sheet alone, to see that a check finds each.

A family's test calls both `assert_…` functions for every part that has a sheet.
"""

import re
from dataclasses import replace
from io import StringIO
from math import nan

import ezdxf

from geomgen.kernel.occt.nearest import SolidSurface
from geomgen.kernel.occt.step import read_step
from geomgen.model.part import Part
from geomgen.verify.drawings import drawing_check
from geomgen.verify.statements import read_sheet
from geomgen.verify.step_files import Measured


def dxf_of(model, name):
    """The bytes of a sheet's DXF file, with no warning on it. Nothing else is built or checked."""
    return model._work.sheet_dxf(name, "")


def sheet_of(model, name):
    """The same, as ezdxf reads it."""
    return ezdxf.read(StringIO(dxf_of(model, name).decode()))


def size_name(entity):
    return entity.get_xdata("GEOMGEN")[0].value if entity.has_xdata("GEOMGEN") else ""


def stated(model, name):
    """What a sheet says of each size, by the size's name."""
    return {own.tag: own.text for own in read_sheet(dxf_of(model, name)).statements if own.tag}


def verdict(part, sheet, feature=None):
    """`drawing_true` for a part and a sheet's text; with a `feature`, for that feature's sizes alone."""
    gaugings = [own for own in part._gaugings if feature in (None, own.size.feature)]
    statements = [own for own in sheet.statements if feature in (None, own.tag.partition(".")[0])]
    return drawing_check(
        part.name, replace(sheet, statements=statements), gaugings, part._lacks, part._design.tolerance
    )


def with_solid_of(part, other):
    """A part whose sizes are measured on another's STEP file."""
    changed = Part(part._plan, part._design)
    (found,) = read_step(other._step)
    measured = Measured(found.shape, nan, nan, [], SolidSurface(found.shape))
    vars(changed).update(_unfinished=part._unfinished, _sizes=part._sizes, _lacks=part._lacks, _measured=measured)
    return changed


def assert_body_faults_are_found(model, name, changes):
    """`changes` has, for each feature of the part, the keys that drop or resize it."""
    part = model.parts[name]
    sheet = read_sheet(dxf_of(model, name))
    assert verdict(part, sheet).status == "pass", verdict(part, sheet).message
    assert set(changes) == {feature.name for feature in part._plan.body}
    for feature, keys in changes.items():
        faulty = with_solid_of(part, model.design.replace(**keys).build().parts[name])
        check = verdict(faulty, sheet, feature)
        assert check.status == "fail", feature
        assert f" {feature}." in check.message


def assert_sheet_faults_are_found(model, name):
    """Each feature's sizes are deleted from the DXF file, and then changed in it, as in a CAD program."""
    part = model.parts[name]
    document = sheet_of(model, name)
    assert verdict(part, _read_back(document)).status == "pass"
    for feature in part._plan.body:
        entities = [own for own in document.modelspace() if size_name(own).startswith(f"{feature.name}.")]
        assert entities, f"the sheet says nothing of {feature.name}"

        for entity in entities:
            document.modelspace().unlink_entity(entity)
        check = verdict(part, _read_back(document))
        assert check.status == "fail"
        assert re.search(rf" {feature.name}\.\S+ is not on the sheet", check.message)
        for entity in entities:
            document.modelspace().add_entity(entity)

        texts = {text: text.dxf.text for entity in entities for text in _texts(entity)[:1]}
        for text, words in texts.items():
            text.dxf.text = _raised(words)
        check = verdict(part, _read_back(document))
        assert check.status == "fail"
        assert f" {feature.name}." in check.message
        for text, words in texts.items():
            text.dxf.text = words


def _texts(entity):
    return list(entity.get_geometry_block().query("TEXT")) if entity.dxftype() == "DIMENSION" else [entity]


def _raised(words):
    """With the first number one greater; or, where there is none, with other words."""
    changed = re.sub(r"\d+", lambda number: str(int(number[0]) + 1), words, count=1)
    return changed if changed != words else "as you like"


def _read_back(document):
    stream = StringIO()
    document.write(stream)
    return read_sheet(stream.getvalue().encode())
