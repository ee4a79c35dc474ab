"""Programs that some tests need and pip does not bring."""

import os
import shutil
import subprocess

import pytest

from tests.service import ROOT


def tool(name: str, package: str) -> str:
    """Its path. Without it the test is skipped, except in CI, where that would hide a check."""
    if path := shutil.which(name):
        return path
    give_up = pytest.fail if os.environ.get("CI", "").lower() in ("true", "1") else pytest.skip
    return give_up(f"{name} is not on PATH; install {package} to run this test")


def output_of(*command: object, **options) -> str:
    done = subprocess.run(
        list(map(str, command)), cwd=ROOT, capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
