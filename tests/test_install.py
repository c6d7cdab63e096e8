"""Tests the package as a user installs it, outside the checkout. pip may not use an index."""

import subprocess
import tarfile

import pytest

from .installing import as_wheel, install, python
from .sites import DOI, Built, need
from .tables import ROOT


def as_git_url(checkout):
    need("git")
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (("init",), ("add", "."), (*identity, "commit", "--no-gpg-sign", "-m", "all")):
        subprocess.run(["git", *command], cwd=checkout, check=True, capture_output=True)
    return f"git+{checkout.as_uri()}"


@pytest.mark.parametrize("requirement_of", [as_wheel, as_git_url])
def test_an_installed_copy_builds_a_project(tmp_path, site, requirement_of):
    target = install(tmp_path, requirement_of)
    assert (target / "sphinx_nistpubid" / "py.typed").exists()
    assert (target / "bin" / "nistpubid").exists()

    listing = "\n\n.. nist-bibliography::\n   :no-backlinks:\n   :style: "
    site.pages(index=f":nist:`SP 800-53r5`{listing}full{listing}abbrev")
    site.file("conf.py", 'extensions = ["sphinx_nistpubid"]')
    there = {"cwd": tmp_path, "env": {"PYTHONPATH": str(target)}}
    assert bytes(target) in python("-c", "import sphinx_nistpubid as p; print(p.__file__)", **there)
    python("-m", "sphinx", "-W", site.source, "html", **there)
    built = Built(tmp_path / "html")
    assert built.citations() == [("NIST SP 800-53r5", DOI + "NIST.SP.800-53r5")]
    full, abbreviated = built.entries()
    assert "Technology Special Publication 800-53, Revision 5." in full
    assert "Natl. Inst. Stand. Technol. Spec. Publ. 800-53, Rev. 5." in abbreviated
    assert (built.folder / "_static" / "nistpubid.css").exists()


def test_the_source_archive_has_the_tests_and_the_manual(tmp_path):
    build = "import sys, flit_core.buildapi as api; api.build_sdist(sys.argv[1])"
    python("-c", build, tmp_path, cwd=ROOT)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert {"tests/conftest.py", "tests/cases/links.tsv", "docs/index.md", "Makefile"} <= names
    assert [name for name in names if name.endswith(".pyc")] == []
