"""Pages in a real headless Chromium."""

from contextlib import contextmanager
from io import BytesIO

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from scripts.browser import chromium

_FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]


@contextmanager
def launched():
    path = chromium()
    assert path, "run scripts/browser.py"
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=_FLAGS) as browser:
        yield browser


@contextmanager
def opened(browser, path, width=1200, *, alone=True):
    """The page of a file, offline. On leaving, it must have logged no error and, if `alone`, asked for nothing else."""
    faults, address = [], path.resolve().as_uri()
    with browser.new_context(viewport={"width": width, "height": 800}, offline=True) as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
        own = (address, "data:") if alone else ("file:", "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(address)
        yield page
    assert faults == []


def seen(page):
    """(rows, columns, 3): the 3D view once it is drawn."""
    page.wait_for_selector("#viewer[data-drawn]")
    page.wait_for_function("() => !viewer.drawing")
    return np.asarray(Image.open(BytesIO(page.locator(".stage").screenshot())).convert("RGB"), int)[3:-3, 3:-3]


def covered(picture):
    return (picture.min(axis=2) < 245).mean()
