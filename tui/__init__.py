"""The terminal app and the commands. Not a public API."""

import os

# The matrices here are small, and BLAS threads only spin on them. This must precede numpy's import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
