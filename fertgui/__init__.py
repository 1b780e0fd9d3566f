"""Fit models of fertility to age-specific data.

The names in ``__all__`` are the public interface; every submodule is internal.
"""

from fertgui._api import fit, read
from fertgui.data.schedule import Schedule
from fertgui.errors import InputError
from fertgui.fitting.result import FitResult

__version__ = "0.1.0"
__all__ = ["FitResult", "InputError", "Schedule", "fit", "read"]
