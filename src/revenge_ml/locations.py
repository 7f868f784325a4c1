"""Where the package keeps things on disk."""

import os
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parent


def cache_folder() -> Path:
    """The folder for whatever can be computed again. It may not exist, or be writable."""
    chosen = os.environ.get("REVENGE_ML_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else user_cache_path("revenge-ml")


def shipped(name: str) -> Path:
    """A folder such as ``conf`` or ``lexicons``: in the wheel, else at the top of the checkout."""
    packaged = _PACKAGE / "_shipped" / name
    return packaged if packaged.is_dir() else _PACKAGE.parents[1] / name


def sample_folder() -> Path:
    """The bundled, model-written sample, laid out as a ``data_dir``."""
    return _PACKAGE / "corpus" / "sample"
