"""Follows the tutorial step by step with an installed wheel, and compares what the page shows.

A code block after "Create `FILE`" or "Add to `FILE`" goes into that file, and "In `FILE`, change
`A` to `B`" is an edit. Each console block is run. Each quotation must be on the built page.
"""

import doctest
import os
import re
import subprocess
import sysconfig

from pypdf import PdfReader

from .installing import as_wheel, install, python
from .manual import DOCS, rendered, text_and_links
from .sites import DOI, Built, need, words
from .tables import corpus_folder


def run_session(session, folder, environment):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", session, re.M):
        done = subprocess.run(
            command,
            shell=True,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), (
            f"$ {command}\n{done.stdout}"
        )
        assert done.returncode == int("1 finding" in shown), done.stdout


def test_the_tutorial(tmp_path):
    need("make", "latexmk", "pdflatex")
    feed = corpus_folder() / "pubs-export.zip"
    target = install(tmp_path, as_wheel)
    folder = tmp_path / "empty"
    folder.mkdir()
    environment = os.environ | {
        "PATH": os.pathsep.join(
            [str(target / "bin"), sysconfig.get_path("scripts"), os.environ["PATH"]]
        ),
        "PYTHONPATH": str(target),
        "NISTPUBID_CSRC_URL": str(feed),
        "NO_COLOR": "1",
    }
    imported = python("-c", "import sphinx_nistpubid as p; print(p)", cwd=folder, env=environment)
    assert bytes(target) in imported

    quotations = 0
    for step in rendered(DOCS / "tutorial.md").find_all(recursive=False):
        if file := re.match(r"(?:Create|Add to) (\S+\.\w+)", words(step)):
            with (folder / file[1]).open("a") as opened:
                print(step.find_next_sibling("pre").get_text(), file=opened)
        elif edit := re.search(r"In (\S+), change (.+) to (.+)\.$", words(step)):
            path = folder / edit[1]
            path.write_text(path.read_text().replace(edit[2], edit[3]))
        elif step.select(".language-console"):
            run_session(step.get_text(), folder, environment)
        elif step.name == "blockquote":
            paragraphs = Built(folder / "build" / "html").body().select("p")
            assert text_and_links(step) in list(map(text_and_links, paragraphs))
            quotations += 1
    assert quotations == 4

    pages = PdfReader(folder / "build" / "latex" / "notes.pdf").pages
    actions = [
        link.get_object().get("/A", {}) for page in pages for link in page.get("/Annots", ())
    ]
    assert DOI + "NIST.SP.800-53r5" in [action.get("/URI") for action in actions]
