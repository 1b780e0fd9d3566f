"""The .deb."""

import platform
import re
import shutil
import subprocess
from pathlib import Path

from bundle.layout import PROJECT_ENDING, PROJECT_MIME_TYPE, PUBLISHER, ROOT, SUMMARY, VERSION

DESKTOP_ENTRY = f"""[Desktop Entry]
Type=Application
Name=fertgui
Comment={SUMMARY}
Exec=fertgui %F
Icon=fertgui
Terminal=false
Categories=Science;DataVisualization;
Keywords=demography;fertility;marriage;
MimeType={PROJECT_MIME_TYPE};
StartupWMClass=fertgui
"""
FILE_TYPE = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{PROJECT_MIME_TYPE}">
    <comment>fertgui project</comment>
    <icon name="fertgui"/>
    <glob pattern="*.{PROJECT_ENDING}"/>
  </mime-type>
</mime-info>
"""


def pack(work: Path, output: Path) -> list[Path]:
    stage, frozen = work / "deb", work / "frozen" / "fertgui"
    shutil.rmtree(stage, ignore_errors=True)
    shutil.copytree(frozen, stage / "opt" / "fertgui", symlinks=True)
    architecture = _output("dpkg", "--print-architecture").strip()
    files = {
        "DEBIAN/control": _control(frozen, architecture).encode(),
        "usr/share/applications/fertgui.desktop": DESKTOP_ENTRY.encode(),
        "usr/share/mime/packages/fertgui.xml": FILE_TYPE.encode(),
        "usr/share/icons/hicolor/256x256/apps/fertgui.png": (work / "icons" / "fertgui.png").read_bytes(),
        "usr/share/icons/hicolor/scalable/apps/fertgui.svg": (ROOT / "resources/icons/fertgui.svg").read_bytes(),
        "usr/share/doc/fertgui/copyright": (ROOT / "LICENSE").read_bytes(),
    }
    for name, content in files.items():
        (stage / name).parent.mkdir(parents=True, exist_ok=True)
        (stage / name).write_bytes(content)
    (stage / "usr/bin").mkdir()
    (stage / "usr/bin/fertgui").symlink_to("/opt/fertgui/fertgui")
    # Whatever the builder's umask, every user must be able to run it.
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", stage], check=True)
    package = output / f"fertgui_{VERSION}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zxz", "--build", stage, package], check=True)
    return [package]


def _control(frozen: Path, architecture: str) -> str:
    depends = [f"libc6 (>= {platform.libc_ver()[1]})", *sorted(_linked_packages(frozen) - {"libc6"})]
    fields = {
        "Package": "fertgui",
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": PUBLISHER,
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": _output("du", "-sk", str(frozen)).split()[0],
        "Depends": ", ".join(depends),
        "Description": f"{SUMMARY}\n A desktop program and a command, with their own copies of Python and Qt.",
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def _linked_packages(frozen: Path) -> set[str]:
    """The packages that own the libraries which the bundle links to and does not hold."""
    binaries = [frozen / "fertgui", *frozen.rglob("*.so"), *frozen.rglob("*.so.*")]
    linked = set(re.findall(r"NEEDED +(\S+)", _output("objdump", "-p", *map(str, binaries))))
    patterns = [f"*/{platform.machine()}-linux-gnu/{name}" for name in linked - {path.name for path in binaries}]
    # This fails, naming the library, if the builder lacks one.
    return {line.partition(":")[0] for line in _output("dpkg-query", "--search", *patterns).splitlines()}


def _output(*command: str) -> str:
    return subprocess.check_output(command, text=True)
