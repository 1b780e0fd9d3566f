import os

import pytest
from hypothesis import settings

from fertgui.threads import use_one_blas_thread

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
use_one_blas_thread()
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=int(os.environ.get("FERTGUI_EXAMPLES", 150))
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test sees or touches the user's preferences and recovery files."""
    monkeypatch.setenv("FERTGUI_HOME", str(tmp_path / "home"))
