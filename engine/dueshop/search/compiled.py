"""How kernels are compiled, and where the machine code is kept."""

import atexit
import hashlib
import os
import shutil
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent


def _cache_folder() -> Path:
    """A writable folder for this version of the kernels, filled from a read-only one if there is one.

    numba checks only a kernel's own file for changes, not the files of the kernels compiled into it,
    so the folder is named after all of them.
    """
    sources = b"".join(path.read_bytes() for path in sorted((_PACKAGE / "kernels").glob("*.py")))
    name = f"kernels-{hashlib.sha256(sources).hexdigest()[:16]}"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    homes = [os.environ.get("NUMBA_CACHE_DIR"), _PACKAGE / "__pycache__", f"{user_cache}/dueshop"]
    folders = [Path(home, name) for home in homes if home and Path(home).is_absolute()]
    chosen = next(filter(_is_writable, folders), None) or _private_temporary_folder() / name
    chosen.mkdir(exist_ok=True)
    for folder in folders:
        if os.access(folder, os.R_OK) and not any(chosen.iterdir()):
            for file in folder.glob("*/*.nb[ic]"):
                (chosen / file.parent.name).mkdir(exist_ok=True)
                shutil.copyfile(file, chosen / file.relative_to(folder))
    return chosen


def _private_temporary_folder() -> Path:
    """The same one each time, unless another user could write there: a cache is code that will be run."""
    folder = Path(tempfile.gettempdir(), f"dueshop-{os.getuid()}")
    with suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        if found.st_uid == os.getuid() and found.st_mode == stat.S_IFDIR | 0o700:
            return folder
    folder = Path(tempfile.mkdtemp(prefix="dueshop-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


_CACHE = _cache_folder()

# Kernels allocate nothing, so reference counting (_nrt), which would cost more than their work, is off.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached, and runs without the interpreter lock."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)  # type: ignore[attr-defined]
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = theirs  # type: ignore[attr-defined]


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call."""
    return cast(Function, numba.njit(**_INNER)(function))


def inlined(function: Function) -> Function:
    """A kernel of the innermost loops, where passing the arrays would cost more than the work."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))
