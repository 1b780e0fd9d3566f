"""Checks from any system that the Mac's pinned wheels exist and that the oldest promised macOS can load them.

python -m bundle.mac_wheels FOLDER
"""

import sys
import zipfile
from pathlib import Path

from bundle.environment import download_wheels
from bundle.macos import ARCHITECTURES, oldest_system, wheel_platform


def main(folder: Path) -> None:
    for architecture in ARCHITECTURES:
        for wheel in download_wheels("darwin", wheel_platform(architecture), folder / architecture):
            with zipfile.ZipFile(wheel) as archive:
                oldest = oldest_system(((name, archive.read(name)) for name in archive.namelist()), architecture)
            if any(oldest):
                print(f"{architecture:7} macOS {oldest[0]}.{oldest[1]:<3} {wheel.name}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
