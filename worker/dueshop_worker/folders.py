"""Folders that no other user of the machine can open."""

import hashlib
import os
import stat
import tempfile
from pathlib import Path


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    found = path.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid():
        raise PermissionError(f"{path} must be a folder that belongs to this user. Remove it, or chown it.")
    path.chmod(0o700)
    return path


def scratch_folder(subject: str, parent: str | None = None) -> Path:
    """A temporary folder that is the same for each of this user's processes that names the same subject."""
    digest = hashlib.sha256(os.fsencode(f"{os.geteuid()} {subject}")).hexdigest()[:16]
    return private_folder(Path(parent or tempfile.gettempdir(), f"dueshop-{digest}"))
