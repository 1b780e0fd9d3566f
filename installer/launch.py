"""Where the frozen program starts."""

import importlib.util
import sys
from pathlib import Path

from bundle import user_path

from fertgui.cli import main


def use_one_icon_font() -> None:
    """The bundle has one of QtAwesome's fonts. Given no folder, QtAwesome would also install it into Windows."""
    spec = importlib.util.find_spec("qtawesome")
    if not (spec and spec.loader and spec.origin):
        return
    # Lazily, so that commands and worker processes do not load Qt. What is set before the load outlasts it.
    spec.loader = importlib.util.LazyLoader(spec.loader)
    module = sys.modules["qtawesome"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    folder = Path(spec.origin).parent / "fonts"
    font, names = (next(folder.glob(f"materialdesignicons6*.{ending}")).name for ending in ("ttf", "json"))
    setattr(module, "_BUNDLED_FONTS", [("mdi6", font, names, str(folder))])  # noqa: B010


if __name__ == "__main__":
    if sys.platform == "win32" and sys.argv[1:] in (["--add-to-path"], ["--remove-from-path"]):
        user_path.update(str(Path(sys.executable).parent), present=sys.argv[1] == "--add-to-path")
        sys.exit()
    use_one_icon_font()
    sys.exit(main())
