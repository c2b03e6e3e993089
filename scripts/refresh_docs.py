"""Rewrite what the templates and docs take from the code. With --pictures, also render the pictures.

Templates keep their opening comment and their values. In the docs, the lines between
`<!-- keys MODULE.CLASS -->` or `<!-- results MODULE.CLASS -->` and `<!-- end -->` become that class's table.
A link to `images/TEMPLATE.png` gets that template's assembly, and `images/TEMPLATE.PART.png` a part's drawing;
`images/TEMPLATE.PART.solid.png` gets the part itself, and `images/TEMPLATE.NAME.plot.png` a plot.
Words after --pictures pick the pictures whose names start so.
"""

import re
import sys
import tomllib
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
from PIL import Image

from geomgen import Design, catalog
from geomgen.kernel.transforms import frame, moved
from geomgen.model.results import declared_figures
from geomgen.specs.template import commented_toml, markdown_table

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def fresh_texts() -> Iterator[tuple[Path, str]]:
    """Each template and page, as it should read."""
    for path in catalog.templates().values():
        text = path.read_text(encoding="utf-8")
        opening, values = text.partition("\n\n")[0], tomllib.loads(text)
        yield path, f"{opening}\n\n{commented_toml(catalog.design_class(values['family']), values)}"
    for path in PAGES:
        blocks = r"(<!-- (keys|results) (\S+) -->\n).*?(<!-- end -->)"
        text = path.read_text(encoding="utf-8")
        yield path, re.sub(blocks, lambda m: f"{m[1]}{_table(m[2], m[3])}\n{m[4]}", text, flags=re.DOTALL)


def _table(kind: str, name: str) -> str:
    declaration = resolve_name(name)
    if kind == "keys":
        of_a_family = issubclass(declaration, Design) and declaration is not Design
        return markdown_table(declaration, skip=("family", "name", "tolerance") if of_a_family else ())
    rows = [f"| `{name}` | {figure.unit} | {figure.description} |" for name, figure in declared_figures(declaration)]
    return "\n".join(["| result | unit | meaning |", "| --- | --- | --- |", *rows])


def pictures() -> set[str]:
    """The names of the pictures that the pages link to."""
    return {name for page in PAGES for name in re.findall(r"images/([\w.-]+)\.png", page.read_text(encoding="utf-8"))}


def render(picture: str) -> None:
    from geomgen.drafting.document import sheet_document
    from geomgen.export.pages import sheet_png
    from geomgen.export.preview import preview_png

    template, _, part = picture.partition(".")
    model = catalog.load(catalog.templates()[template]).build()
    if part.endswith(".plot"):
        data = next(document for document in model._plan.documents if document.name == f"{part}.png").content()
    elif part.endswith(".solid"):
        data = preview_png([(model.parts[part.removesuffix(".solid")].mesh, np.eye(4))])
    elif part:
        model.check()
        data = sheet_png(sheet_document(model._layouts[part]), model._layouts[part])
    else:
        placed = [(own.mesh, pose) for own, pose in model.placements().values()]
        width, _, height = np.ptp(np.concatenate([moved(pose, mesh.bounds) for mesh, pose in placed]), axis=0)
        lying = frame((0, 0, 0), (0.6, -1, 0.3), (1, 0, 0)) if height > 2 * width else np.eye(4)  # a long one lies down
        data = preview_png([(mesh, lying @ pose) for mesh, pose in placed])
    image = (
        Image.open(BytesIO(data)).convert("RGB").quantize(16 if part and "." not in part else 128)
    )  # a quarter of the size
    image.save(ROOT / "docs" / "images" / f"{picture}.png", optimize=True)


if __name__ == "__main__":
    for file, fresh in list(fresh_texts()):
        file.write_text(fresh, encoding="utf-8", newline="\n")
    if "--pictures" in sys.argv:
        wanted = tuple(sys.argv[sys.argv.index("--pictures") + 1 :]) or ""
        for name in sorted(name for name in pictures() if name.startswith(wanted)):
            render(name)
