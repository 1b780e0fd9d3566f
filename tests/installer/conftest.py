import sys
from pathlib import Path

# The build's scripts find their package beside them.
sys.path.append(str(Path(__file__).resolve().parents[2] / "installer"))
