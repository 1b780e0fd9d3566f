"""Keeping the linear algebra library to one thread: its matrices here are tiny, and processes use the cores."""

import os


def use_one_blas_thread() -> None:
    """Takes effect where NumPy is imported afterwards, in this process or a new one."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
