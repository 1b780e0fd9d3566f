"""Reads the oldest macOS that a binary says it runs on."""

import struct

_PROCESSORS = {0x01000007: "x86_64", 0x0100000C: "arm64"}
_THIN, _UNIVERSAL = b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"
# Where the version lies in LC_VERSION_MIN_MACOSX and in LC_BUILD_VERSION.
_VERSION_AT = {0x24: 8, 0x32: 12}


def declared_minimums(content: bytes) -> dict[str, tuple[int, int]]:
    """By architecture; empty if ``content`` is not a 64-bit Mac binary."""
    if content.startswith(_UNIVERSAL):
        (count,) = struct.unpack_from(">I", content, 4)
        slices = [content[at : at + size] for _, _, at, size, _ in struct.iter_unpack(">5I", content[8:][: 20 * count])]
        return {name: version for part in slices for name, version in declared_minimums(part).items()}
    if not content.startswith(_THIN):
        return {}
    processor, _, _, commands = struct.unpack_from("<4I", content, 4)
    at = 32
    for _ in range(commands):
        command, size = struct.unpack_from("<2I", content, at)
        if command in _VERSION_AT:
            _, minor, major = struct.unpack_from("<2BH", content, at + _VERSION_AT[command])
            return {_PROCESSORS[processor]: (major, minor)}
        at += size
    return {}
