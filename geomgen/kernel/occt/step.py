"""STEP AP214 in millimetres, written to bytes that depend on nothing but the shapes, and read back from bytes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from itertools import count, groupby, islice
from typing import Any, NamedTuple

import numpy as np
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Reader, STEPCAFControl_Writer
from OCP.StepData import StepData_StepWriter
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TColStd import TColStd_SequenceOfAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from geomgen._arrays import Array
from geomgen._version import __version__
from geomgen.errors import BuildError
from geomgen.kernel.occt import convert
from geomgen.kernel.occt.measure import matrix

_SETTINGS: dict[str, str | int] = {
    "write.step.schema": "AP214IS",
    "write.step.unit": "MM",
    "xstep.cascade.unit": "MM",
    "write.surfacecurve.mode": 0,  # readers work these curves out themselves, and they are a third of the file
    "write.precision.mode": 1,  # the stated uncertainty is the solid's greatest tolerance
}
_REPAIRS = (
    *("SelfIntersection", "IntersectingWires", "LoopWires", "SmallAreaWire", "SplitFace", "NotchedEdges", "Small"),
    *("Lacking", "VertexPosition", "ShellOrientation", "FaceOrientation", "Orientation"),
)


@dataclass(frozen=True, eq=False)
class Occurrence:
    """A named product at a (4, 4) placement. Occurrences of one product share its `shape` and `number`.

    `path` has the name and the placement of each instance that leads to it, below the top assembly.
    """

    product: str
    shape: Any
    placement: Array
    path: tuple[tuple[str, Array], ...]
    number: int


class Component(NamedTuple):
    """A part in an assembly, `within` sub-assemblies that each have a name. All (4, 4) placements are in the whole."""

    name: str
    part: str
    placement: Array
    within: tuple[tuple[str, Array], ...] = ()


def part_step(name: str, solid: Any) -> bytes:
    document, shapes = _document()
    _name(shapes.AddShape(solid, False), 0)
    return _written(document, [name])


def assembly_step(name: str, solids: Mapping[str, Any], components: Sequence[Component]) -> bytes:
    """Each part's shape is written once. The components of one sub-assembly must stand together."""
    document, shapes = _document()
    names: list[str] = []

    def named(label: Any, text: str) -> Any:
        _name(label, len(names))
        names.append(text)
        return label

    def place(parent: Any, label: Any, text: str, placement: Array) -> None:
        named(shapes.AddComponent(parent, label, TopLoc_Location(convert.motion(placement))), text)

    root = named(shapes.NewShape(), name)
    parts: dict[str, Any] = {}
    groups: dict[str, Any] = {}
    for component in (Component(*own) for own in components):
        parent = root
        into_parent = np.eye(4)
        for group, placement in component.within:
            if group not in groups:
                groups[group] = named(shapes.NewShape(), group)
                place(parent, groups[group], group, into_parent @ placement)
            parent = groups[group]
            into_parent = np.linalg.inv(placement).astype(float)
        if component.part not in parts:
            parts[component.part] = named(shapes.AddShape(solids[component.part], False), component.part)
        place(parent, parts[component.part], component.name, into_parent @ component.placement)
    shapes.UpdateAssemblies()
    return _written(document, names)


def read_step(data: bytes, most: int | None = None, *, repair: bool = True) -> list[Occurrence]:
    """Every leaf product of a file, or the first `most`, in mm. The search for faults to `repair` is half the time."""
    document, shapes = _document()
    with _settings():
        reader = STEPCAFControl_Reader()
        reader.SetColorMode(False)
        reader.SetLayerMode(False)
        if reader.ReadStream("memory", BytesIO(data)) != IFSelect_RetDone:
            raise BuildError("the STEP data cannot be read.")
        # The reader would carry on past lost entities, and take a file with no unit for millimetres.
        if (faults := reader.ChangeReader().StepModel().GlobalCheck(True)).NbFails():
            raise BuildError(f"the STEP data is damaged ({faults.CFail(1).removeprefix('Undefined Parsing: ')}).")
        if not repair:
            modes = Resource_DataMapOfAsciiStringAsciiString()
            for mode in _REPAIRS:
                modes.Bind(TCollection_AsciiString(f"FixShape.Fix{mode}Mode"), TCollection_AsciiString("0"))
            reader.ChangeReader().SetShapeFixParameters(modes)
        if not reader.Transfer(document):
            raise BuildError("the STEP data holds no shape.")
        units = [TColStd_SequenceOfAsciiString() for _ in range(3)]
        reader.ChangeReader().FileUnits(*units)
        if _items(units[0]) and not any(unit.Length() for unit in _items(units[0])):
            raise BuildError("the STEP data states no unit of length.")
    roots = TDF_LabelSequence()
    shapes.GetFreeShapes(roots)
    return list(islice((leaf for root in _items(roots) for leaf in _leaves(root, np.eye(4), ())), most))


def _leaves(label: Any, placement: Array, path: tuple[tuple[str, Array], ...]) -> Iterator[Occurrence]:
    if XCAFDoc_ShapeTool.IsReference_s(label):
        product, own = TDF_Label(), _name_of(label)
        XCAFDoc_ShapeTool.GetReferredShape_s(label, product)
        # An instance with no name of its own gets a number or a label's address from the reader.
        name = _name_of(product) if re.fullmatch(r"(NAUO)?[0-9]*|=>.*", own) else own
        placement = placement @ matrix(XCAFDoc_ShapeTool.GetLocation_s(label))
        yield from _leaves(product, placement, (*path, (name, placement)))
    elif XCAFDoc_ShapeTool.IsAssembly_s(label):
        components = TDF_LabelSequence()
        XCAFDoc_ShapeTool.GetComponents_s(label, components)
        for component in _items(components):
            yield from _leaves(component, placement, path)
    else:
        yield Occurrence(_name_of(label), XCAFDoc_ShapeTool.GetShape_s(label), placement, path, label.Tag())


def _name_of(label: Any) -> str:
    name = TDataStd_Name()
    named = label.IsAttribute(TDataStd_Name.GetID_s()) and label.FindAttribute(TDataStd_Name.GetID_s(), name)
    return name.Get().ToExtString() if named else ""


def _items(sequence: Any) -> list[Any]:
    return [sequence.Value(i) for i in range(1, sequence.Length() + 1)]


def _document() -> tuple[Any, Any]:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    return document, XCAFDoc_DocumentTool.ShapeTool_s(document.Main())


def _name(label: Any, number: int) -> None:
    """Label with a placeholder: the writer would leave non-ASCII names unescaped, and may split them over lines."""
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"@{number}@"))


@contextmanager
def _settings() -> Iterator[None]:
    """Our settings, and silence on standard output. Both are global, so the caller's are put back."""
    STEPCAFControl_Controller.Init_s()
    printers = Message.DefaultMessenger_s().ChangePrinters()
    saved_printers = _items(printers)
    saved = {
        k: (Interface_Static.IVal_s if isinstance(v, int) else Interface_Static.CVal_s)(k) for k, v in _SETTINGS.items()
    }

    def apply(settings: Mapping[str, str | int]) -> None:
        for key, value in settings.items():
            (Interface_Static.SetIVal_s if isinstance(value, int) else Interface_Static.SetCVal_s)(key, value)

    printers.Clear()
    apply(_SETTINGS)
    try:
        yield
    finally:
        apply(saved)
        for printer in saved_printers:
            printers.Append(printer)


def _written(document: Any, names: Sequence[str]) -> bytes:
    stream = BytesIO()
    with _settings():
        writer = STEPCAFControl_Writer()
        writer.SetColorMode(False)
        writer.SetLayerMode(False)
        if not writer.Transfer(document):
            raise BuildError(f"the CAD kernel could not write {names[0]} as STEP.")
        model = writer.ChangeWriter().Model()
        printer = StepData_StepWriter(model)
        # Lengths get a tenth of a nanometre. Directions, angles and knots are all below 2, and keep twelve digits.
        printer.FloatWriter().SetFormatForRange("%.7f", 2, 1e9)
        printer.SendModel(model.Protocol())
        printer.Print(stream)
    text = stream.getvalue().decode("ascii").replace("\r\n", "\n")
    data = text[text.index("\nDATA;") :].replace(" = ", "=").replace("\n    ", "\n")
    # The writer numbers occurrences from a counter that lives as long as the process.
    numbers = count(1)
    data = re.sub(r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*)'\d+'", lambda m: f"{m[1]}'{next(numbers)}'", data)
    data = re.sub(r"'@(\d+)@'", lambda m: _string(names[int(m[1])]), data)
    header = (
        "ISO-10303-21;\nHEADER;\n"
        f"FILE_DESCRIPTION(({_string(names[0])}),'2;1');\n"
        f"FILE_NAME({_string(names[0])},'1970-01-01T00:00:00',(''),(''),'Open CASCADE','geomgen {__version__}','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;"
    )
    return (header + data).encode("ascii")


def _string(text: str) -> str:
    """A string literal of ISO 10303-21."""
    pieces = []
    for width, characters in groupby(text, key=lambda c: 0 if " " <= c <= "~" else 2 if ord(c) < 0x10000 else 4):
        run = "".join(characters)
        if width:
            pieces.append(f"\\X{width}\\" + "".join(f"{ord(c):0{2 * width}X}" for c in run) + "\\X0\\")
        else:
            pieces.append(run.replace("\\", "\\\\").replace("'", "''"))
    return f"'{''.join(pieces)}'"
