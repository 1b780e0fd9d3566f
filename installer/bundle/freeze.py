"""Runs PyInstaller."""

import subprocess
import sys
from pathlib import Path

from bundle.icons import write_icons
from bundle.layout import INSTALLER, work_folder


def freeze() -> Path:
    """Return the work folder, which then holds ``frozen`` and ``icons``."""
    work = work_folder(sys.platform)
    write_icons(work / "icons")
    folders = ["--distpath", str(work / "frozen"), "--workpath", str(work / "pyinstaller")]
    options = ["--noconfirm", "--log-level", "WARN", *folders]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, INSTALLER / "fertgui.spec"], check=True)
    return work
