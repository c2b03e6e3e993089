"""Our STEP files held against those that Open CASCADE's own writer makes of the same solid."""

import re

from geomgen.kernel.boundary import Boundary
from geomgen.kernel.occt.solid import built
from geomgen.kernel.occt.step import part_step, read_step
from geomgen.kernel.occt.step_text import part_file

_TOKENS = re.compile(r"'[^']*'|#\d+|\.[A-Z_]+\.|[A-Z][A-Z_0-9]*|-?\d+\.\d*(?:E[-+]\d+)?|\d+|[(),*$]")
_KNOT_FORMS = (".PIECEWISE_BEZIER_KNOTS.", ".QUASI_UNIFORM_KNOTS.", ".UNIFORM_KNOTS.")  # they only describe the knots


def entities(data):
    """By reference, as [kind, [argument, ...]]. Nothing but the standard's tokens may stand in one."""
    found = {}
    for number, text in re.findall(r"^(#\d+)=(.*?);$", data.decode("ascii"), re.MULTILINE | re.DOTALL):
        assert number not in found and not _TOKENS.sub("", text).strip()
        stack = [[]]
        for token in _TOKENS.findall(text):
            if token == "(":
                stack.append([])
            elif token == ")":
                stack[-2].append(stack.pop())
            elif token != ",":
                real = re.fullmatch(r"-?\d+\..*", token)
                stack[-1].append(float(token) if real else ".UNSPECIFIED." if token in _KNOT_FORMS else token)
        found[number] = stack[0]
    return found


def differences(ours, theirs):
    """Where two part files differ, whatever their entities' numbers and wherever their loops start."""
    files, partners, found = (entities(ours), entities(theirs)), {}, []

    def start(file, use):
        _, (_, _, _, edge, way) = file[use]
        return file[file[file[edge][1][1 if way == ".T." else 2]][1][1]][1][1]

    def compare(a, b, within):
        if isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
            for pair in zip(a, b, strict=True):
                compare(*pair, within)
        elif isinstance(a, float) and isinstance(b, float):
            found.extend([(within, a, b)] * (abs(a - b) > (1e-10 if within == "DIRECTION" else 1.01e-7)))
        elif isinstance(a, str) and isinstance(b, str) and a[0] == b[0] == "#":
            follow(a, b)
        elif a != b:
            found.append((within, a, b))

    def follow(a, b):
        first, second = files[0][a], files[1][b]
        if b in partners:  # what they share, such as an edge, we must share
            found.extend([(first[0], a, b)] * (partners[b] != a))
            return
        partners[b] = a
        if first[0] == second[0] == "VERTEX_LOOP":  # at either pole
            return
        if first[0] == second[0] == "EDGE_LOOP" and len(uses := second[1][1]) == len(first[1][1]):
            path = [start(files[0], use) for use in first[1][1][:3]]

            def misfit(turn):
                own = [start(files[1], uses[(turn + i) % len(uses)]) for i in range(len(path))]
                return sum(abs(x - y) for p, q in zip(path, own, strict=True) for x, y in zip(p, q, strict=True))

            def unlike(turn):
                return round(misfit(turn), 5), files[1][uses[turn]][1][4] != files[0][first[1][1][0]][1][4]

            for turn in sorted(range(len(uses)), key=unlike)[:1]:
                second = ["EDGE_LOOP", ["''", uses[turn:] + uses[:turn]]]
        compare(first, second, first[0])

    follow(*(next(n for n, own in file.items() if own[0] == "SHAPE_DEFINITION_REPRESENTATION") for file in files))
    return found


def made(topology, tolerance=0.001):
    """A body's solid, and that solid as read back from its file. The file must hold what the kernel's would."""
    boundary = Boundary(topology, tolerance)
    solid, data = built(boundary), part_file("part", boundary)
    assert differences(data, part_step("part", solid))[:3] == []
    return solid, read_step(data)[0].shape
