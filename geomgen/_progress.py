"""How long work says what it is doing: it calls a function with a few words at each stage."""

from collections.abc import Callable

Progress = Callable[[str], None]

LOADING = "loading the CAD kernel"
"""The one stage that does not count against a time limit."""


def quiet(stage: str) -> None:
    pass
