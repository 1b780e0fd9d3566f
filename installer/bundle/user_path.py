"""Edits the Windows user's PATH for the installer, because NSIS cuts text off at 1,024 characters."""

import ntpath
import sys


def edited(path: str, folder: str, present: bool) -> str:
    parts = path.split(";") if path else []
    others = [part for part in parts if ntpath.normcase(part).rstrip("\\") != ntpath.normcase(folder).rstrip("\\")]
    if not present:
        return ";".join(others)
    return path if others != parts else ";".join([*parts, folder])


def update(folder: str, present: bool) -> None:
    if sys.platform == "win32":
        import winreg

        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
            try:
                old, kind = winreg.QueryValueEx(key, "Path")
            except FileNotFoundError:
                old, kind = "", winreg.REG_EXPAND_SZ
            if new := edited(old, folder, present):
                winreg.SetValueEx(key, "Path", 0, kind, new)
            elif old:
                winreg.DeleteValue(key, "Path")
