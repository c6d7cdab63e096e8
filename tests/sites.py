"""Builds real Sphinx projects in a temporary folder, and reads their output."""

import json
import re
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from textwrap import dedent
from urllib.parse import unquote, urlsplit

import pytest
from babel.messages import Catalog
from babel.messages.pofile import write_po
from bs4 import BeautifulSoup
from pypdf import PdfReader
from sphinx.util.console import strip_escape_sequences

DOI = "https://doi.org/10.6028/"
NIST = "National Institute of Standards and Technology"
# Without a `source_suffix`, Sphinx adds MyST-NB's suffixes to a default that later builds share.
NOTEBOOK_SETTINGS = {"nb_execution_mode": "off", "source_suffix": {".rst": "restructuredtext"}}


def page(title, body=""):
    return f"{title}\n{'=' * len(title)}\n\n{dedent(body)}\n"


def toctree(*docnames):
    return "\n.. toctree::\n\n" + "".join(f"   {docname}\n" for docname in docnames)


def bibliography(*options, listed=()):
    lines = [*options, "", *listed]
    return "\n\n.. nist-bibliography::\n" + "".join(f"   {line}\n" for line in lines)


def listing(*options):
    return "\n   ".join(["\n\n.. nist-controls::", *options]) + "\n"


def baseline_listing(baseline="moderate", *options):
    return listing(f":baseline: {baseline}", *options)


class Interrupt(KeyboardInterrupt):
    pass


class Site:
    def __init__(self, source, make_app):
        self.source = source
        self.records = source / "nist-records.json"
        self._make_app = make_app
        self.configure()

    def configure(self, extensions=(), **settings):
        usual = {"project": "manual", "copyright": "none", "version": "1"}
        # Sphinx 7 hides the types of warnings by default.
        settings = usual | {"show_warning_types": True} | settings
        lines = [f"{name} = {value!r}" for name, value in settings.items()]
        self.file(
            "conf.py", "\n".join([f"extensions = {['sphinx_nistpubid', *extensions]}", *lines])
        )

    def file(self, name, text):
        path = self.source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    def pages(self, **bodies):
        """Each page gets its name as its title, and the index page a toctree of the others."""
        others = [name for name in bodies if name != "index"]
        index = dedent(bodies.get("index", "")) + "\n" + (toctree(*others) if others else "")
        for name, body in (bodies | {"index": index}).items():
            self.file(f"{name}.rst", page(name.title(), body))
        return self

    def kept(self):
        """Return the content of the records file."""
        return json.loads(self.records.read_text("utf-8"))

    def as_synced_by_an_earlier_release(self):
        self.records.write_text(re.sub(r" of release \S+\. ", ". ", self.records.read_text()))

    def translate(self, domain, messages, language="de"):
        catalog = Catalog(locale=language)
        for original, translation in messages.items():
            catalog.add(original, translation)
        with self.file(f"locales/{language}/LC_MESSAGES/{domain}.po", "").open("wb") as file:
            write_po(file, catalog)

    def build(self, builder="html", folder="build", interrupt_after=None, **options):
        """With `interrupt_after`, Ctrl-C stops the build once that many pages are written."""
        app = self._make_app(
            builder, srcdir=self.source, builddir=self.source.parent / folder, **options
        )
        built = Built(Path(app.outdir))
        app.connect("source-read", lambda _, docname, __: built.read.add(docname))
        app.connect("doctree-resolved", lambda _, __, docname: built.written.add(docname))

        def interrupt(*_):
            if interrupt_after is not None and len(built.written) > interrupt_after:
                raise Interrupt

        app.connect("doctree-resolved", interrupt)
        try:
            with suppress(Interrupt):
                app.build()
        finally:
            app.cleanup()
        built.status = strip_escape_sequences(app.status.getvalue())
        warnings = strip_escape_sequences(app.warning.getvalue())
        status = built.status.replace(f"{self.source}/", "").splitlines()
        built.notes = [line for line in status if ": note: " in line]
        built.warnings = warnings.replace(f"{self.source}/", "").splitlines()
        return built


class Built:
    def __init__(self, folder):
        self.folder = folder
        self.read, self.written = set(), set()

    def text(self, name):
        return (self.folder / name).read_text("utf-8")

    def soup(self, name="index.html"):
        return BeautifulSoup(self.text(name), "html.parser")

    def body(self, name="index.html"):
        return self.soup(name).select_one("[role=main]")

    def citations(self, name="index.html"):
        return [(words(a), a.get("href")) for a in self.body(name).select(".nist-citation")]

    def entries(self, name="index.html"):
        return [words(entry) for entry in self.body(name).select(".nist-entry")]

    def labels(self, name="index.html"):
        return [words(label).strip("[]") for label in self.body(name).select(".nist-label")]

    def rows(self, name="index.html"):
        rows = self.body(name).select(".nist-controls tbody tr")
        return [[words(cell) for cell in row.select("td")] for row in rows]

    def warnings_on(self, docname):
        return [warning for warning in self.warnings if warning.startswith(f"{docname}.")]

    def dead_links(self):
        """Return our internal links that lead nowhere, and our ids that a page has twice."""
        paths = [path for path in self.folder.rglob("*html") if path.is_file()]
        soups = {path.resolve(): self.soup(path) for path in paths}
        ids = {path: [tag["id"] for tag in soup.select("[id]")] for path, soup in soups.items()}
        dead = [i for found in ids.values() for i in found if "nist-" in i and found.count(i) > 1]
        for path, soup in soups.items():
            for link in soup.select("a[href*='#nist-']"):
                url = urlsplit(link["href"])
                target = (path.parent / unquote(url.path)).resolve() if url.path else path
                target = target / "index.html" if target.is_dir() else target
                if url.fragment not in ids.get(target, ()):
                    dead.append(f"{path.name}: {link['href']}")
        return dead

    def pdf(self):
        return Pdf(self.folder)


def words(tag):
    return " ".join(tag.get_text().split())


def kinds(warnings):
    """Return the type of each warning, such as "nist.unknown"."""
    return [warning.rpartition("[")[2].rstrip("]") for warning in warnings]


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


class Pdf:
    def __init__(self, folder):
        need("latexmk", "pdflatex", "pdftotext")
        (source,) = folder.glob("*.tex")
        command = ["latexmk", "-pdf", "-interaction=nonstopmode", "-halt-on-error", source.name]
        done = subprocess.run(command, cwd=folder, capture_output=True)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-3000:]
        path = source.with_suffix(".pdf")
        self.log = source.with_suffix(".log").read_text(errors="replace")
        text = subprocess.check_output(["pdftotext", "-raw", path, "-"], encoding="utf-8")
        self.lines = text.splitlines()
        self.text = " ".join(text.split())
        reader = PdfReader(path)
        actions = [
            annotation.get_object().get("/A", {})
            for page in reader.pages
            for annotation in page.get("/Annots", ())
        ]
        self.urls = {action["/URI"] for action in actions if "/URI" in action}
        self.jumps = [action["/D"] for action in actions if "/D" in action]
        self.dead_links = [jump for jump in self.jumps if jump not in reader.named_destinations]
        self.dead_links += re.findall(r".*(?:undefined on input|multiply defined).*", self.log)
