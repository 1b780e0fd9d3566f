"""Where the build reads and writes, and the names that all systems share."""

import runpy
from pathlib import Path

INSTALLER = Path(__file__).resolve().parent.parent
ROOT = INSTALLER.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"

VERSION: str = runpy.run_path(str(ROOT / "fertgui" / "__init__.py"))["__version__"]
SUMMARY = "Fit models of fertility and marriage to data by age"
PUBLISHER = "The fertgui developers"
PROJECT_ENDING = "fertproj"
PROJECT_MIME_TYPE = "application/x-fertgui-project"


def work_folder(system: str) -> Path:
    """One for each system, so that the Wine rehearsal and the Linux build can share a checkout."""
    return BUILD / system
