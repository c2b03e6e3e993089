"""Find the Chromium that the page's tests run in, or install one. GEOMGEN_CHROMIUM may name it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")


def chromium() -> str | None:
    """The path of the user's choice, of one on the PATH, or of Playwright's own."""
    if found := os.environ.get("GEOMGEN_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None):
        return found
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = playwright.chromium.executable_path
    return path if Path(path).exists() else None


def install() -> None:
    """As root on Debian from its packages; elsewhere through Playwright, which needs no rights."""
    if shutil.which("apt-get") and hasattr(os, "geteuid") and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        subprocess.run(["apt-get", "install", "-qq", "--no-install-recommends", "chromium"], env=quiet, check=False)
    if not chromium():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)


if __name__ == "__main__":
    if not chromium():
        install()
    print(chromium() or sys.exit("No Chromium could be found or installed. Install one, or set GEOMGEN_CHROMIUM."))
