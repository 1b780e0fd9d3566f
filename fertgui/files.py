"""Writing a file so that a crash or a full disk cannot leave half of it."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from fertgui.errors import InputError


def write_atomically(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Write beside the file, then rename over it."""
    target = Path(os.path.realpath(path))
    beside = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        # Renaming would get round a file's own protection.
        if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
            raise PermissionError(0, "the file is read-only")
        if target.exists() and not target.is_file():
            raise PermissionError(0, "it is not an ordinary file")
        with beside.open("xb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with suppress(OSError):
                shutil.copymode(target, beside)
        os.replace(beside, target)
    except OSError as error:
        raise InputError(
            f"{path.name} could not be saved in {target.parent}: {error.strerror or error}. "
            "Nothing was overwritten. Try another folder or name."
        ) from error
    finally:
        with suppress(OSError):
            beside.unlink(missing_ok=True)
