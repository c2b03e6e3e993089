"""Binary STL."""

import trimesh

from geomgen._version import __version__


def stl_bytes(mesh: trimesh.Trimesh) -> bytes:
    """The format has no unit, so its 80-byte header states ours."""
    return f"geomgen {__version__}, units mm".encode().ljust(80) + trimesh.exchange.stl.export_stl(mesh)[80:]
