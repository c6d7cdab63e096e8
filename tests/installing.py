"""Installs the package as a user does, outside the checkout. pip may not use an index."""

import os
import shutil
import subprocess
import sys

from .tables import ROOT

OFFLINE = ("--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir")


def python(*arguments, **options):
    environment = os.environ | {"PIP_DISABLE_PIP_VERSION_CHECK": "1"} | options.pop("env", {})
    return subprocess.check_output([sys.executable, *arguments], env=environment, **options)


def as_wheel(checkout):
    python("-m", "pip", "wheel", *OFFLINE, "--wheel-dir", checkout / "dist", checkout)
    return next(checkout.glob("dist/sphinx_nistpubid-*.whl"))


def install(tmp_path, requirement_of):
    """Install a copy of the project into a folder of its own, and return that folder."""
    checkout, target = tmp_path / "checkout", tmp_path / "installed"
    shutil.copytree(ROOT / "sphinx_nistpubid", checkout / "sphinx_nistpubid")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, checkout)
    python("-m", "pip", "install", *OFFLINE, "--target", target, requirement_of(checkout))
    return target
