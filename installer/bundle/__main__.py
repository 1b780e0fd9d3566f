"""Freeze and pack for this system, inside the environment that build.py prepares."""

import sys

from bundle import debian, macos, windows
from bundle.freeze import freeze
from bundle.layout import DIST

pack = {"win32": windows.pack, "darwin": macos.pack, "linux": debian.pack}[sys.platform]
DIST.mkdir(exist_ok=True)
for product in pack(freeze(), DIST):
    print(f"{product}: {product.stat().st_size / 1e6:.1f} MB")
