"""The bridge to Open CASCADE, the CAD kernel under CadQuery. It is slow to load: import it only where needed."""

from importlib import import_module

from geomgen.errors import BuildError

_PACKAGES = {  # library: Debian and Ubuntu, Fedora
    "libGL": ("libgl1", "mesa-libGL"),
    "libX11": ("libx11-6", "libX11"),
    "libXrender": ("libxrender1", "libXrender"),
    "libXext": ("libxext6", "libXext"),
    "libexpat": ("libexpat1", "expat"),
}


def require(module: str) -> None:
    """Import a module of the CAD kernel, or say what to install."""
    try:
        import_module(module)
    except (ImportError, OSError) as error:
        if isinstance(stop := error.__cause__, KeyboardInterrupt | SystemExit):  # the bindings wrap even Ctrl-C
            raise stop from None
        for library, (debian, fedora) in _PACKAGES.items():
            if library in str(error):
                raise BuildError(
                    f"the CAD kernel needs the system library {library}. Install it with `apt-get install {debian}` "
                    f"on Debian or Ubuntu, or `dnf install {fedora}` on Fedora."
                ) from error
        raise BuildError(f"the CAD kernel did not load ({error}). Reinstall it with `pip install cadquery`.") from error


require("OCP")
