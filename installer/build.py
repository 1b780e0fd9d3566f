"""Build this system's installers into dist/, from pinned versions. Needs Python 3.11.

python installer/build.py
"""

import subprocess
import sys

from bundle import environment
from bundle.layout import INSTALLER


def main() -> int:
    if sys.argv[1:]:
        sys.exit(__doc__)
    if ".".join(map(str, sys.version_info[:2])) != environment.PYTHON_VERSION:
        sys.exit(f"The installers' versions are pinned for Python {environment.PYTHON_VERSION}.")
    return subprocess.call([environment.prepare(), "-m", "bundle"], cwd=INSTALLER)


if __name__ == "__main__":
    sys.exit(main())
