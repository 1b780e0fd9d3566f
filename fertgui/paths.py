"""Where the bundled files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def manual_folder() -> Path:
    packaged = _PACKAGE / "_docs"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "docs"


def resource(*parts: str) -> Path:
    """A file under ``resources``, which a wheel carries inside the package and a checkout beside it."""
    packaged = _PACKAGE / "_resources"
    return (packaged if packaged.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)
