"""After any series of edits, a rebuild, a clean build and `check` all agree."""

import json
import random
import re
import shutil
import sys

import pytest

from ...sites import page, toctree

SNIPPETS = [
    *(f":nist:`{text}`" for text in ("FIPS 197", "FIPS 197-upd1", "SP 800-53r5; IR 8228", "QB 1")),
    ":nist:title:`SP 800-172`",
    "Prose on FIPS 140 and SP 800-53 Rev. 4.",
    ":nist:latest:`SP 800-57`",
    "`A link <https://csrc.nist.gov/pubs/sp/800/53/r4/final>`__",
    "Sub :nist:`FIPS 203`\n--------------------",
    ".. only:: latex\n\n   :nist:`TN 1297`",
    ".. nist-cite:: SP 800-172\n   :title: Own\n   :url: https://example.org/",
    ".. nist-bibliography::\n   :sort: cited",
    ".. nist-bibliography::\n   :scope: page\n\n   TN 1297",
    ":nist:control-title:`AC-2; AC-2(10)`",
    "Rules\n-----\n\n:nist:control:`AC-2` and :nist:`SP 800-53r5 IA-5`",
    ".. nist-controls::",
    ".. nist-controls::\n   :baseline: moderate",
    ":nist:control:`AC-2b.1 through AC-11`",
    ".. nist-controls::\n   :statements:\n\n   IR-4",
]
# These can also stand in an included file and in a docstring.
PARAGRAPHS = [snippet for snippet in SNIPPETS if "\n" not in snippet] + [".. index:: inner"]
ACTIONS = [
    *("add", "add", "prose", "prose", "remove", "delete", "new", "reorder", "set", "set"),
    *("sync", "record", "include", "include", "docstring", "docstring"),
]
SETTINGS = {
    "nist_link": ["doi", "bibliography"],
    "nist_inline_style": ["short", "abbrev"],
    "nist_inline_publisher": [True, False],
    "nist_bibliography_style": ["full", "nist"],
    "nist_cite_links": [True, False],
    "nist_cite_mentions": [True, False],
    "nist_default_edition": ["first", "latest"],
    "nist_controls": ["SP 800-53r5", "SP 800-53r4"],
    "nist_control_urls": [{}, {"SP 800-53r5": None}],
    "nist_control_link": ["nist", "local"],
    "nist_index": [True, False],
    "nist_series": [{}, {"QB": "Quantum Brief"}],
}


class Editor:
    def __init__(self, site, sync, seed, sources):
        self.site, self.sync, self.random = site, sync, random.Random(seed)
        self.pages = {f"p{n}": self.random.sample(SNIPPETS, 3) for n in range(4)}
        self.pages["p0"].append(".. include:: part.inc")
        self.pages["p1"].append(".. autofunction:: edited.sign")
        self.order = list(self.pages)
        self.settings = {"nist_cite_links": seed % 2 == 0, "nist_sync": seed % 3 == 0}
        self.settings |= {"nist_sources": sources, "nist_cite_mentions": seed > 1}
        self.on_disk = {}
        self.write_include()
        self.write_docstring()
        self.save()

    def write_include(self):
        self.site.file("part.inc", "\n\n".join(self.random.sample(PARAGRAPHS, 2)))

    def write_docstring(self):
        text = "\n\n".join(self.random.sample(PARAGRAPHS, 2))
        self.site.file("edited.py", f"def sign():\n    {text!r}\n")
        sys.modules.pop("edited", None)

    def save(self):
        files = {name: page(name, "\n\n".join(body)) for name, body in self.pages.items()}
        files["index"] = page("Index", toctree(*self.order))
        for name in self.on_disk.keys() - files.keys():
            (self.site.source / f"{name}.rst").unlink()
        for name, text in files.items() - self.on_disk.items():
            self.site.file(f"{name}.rst", text)
        self.on_disk = files
        self.site.configure(["sphinx.ext.autodoc"], **self.settings)

    def edit(self):
        name = self.random.choice(self.order)
        body = self.pages[name]
        action = self.random.choice(ACTIONS)
        if action == "add":
            body.insert(self.random.randint(0, len(body)), self.random.choice(SNIPPETS))
        elif action == "prose":
            body.insert(0, self.random.choice(["Words.", "Part\n----", ".. index:: word"]))
        elif action == "remove" and body:
            body.pop(self.random.randrange(len(body)))
        elif action == "delete" and len(self.order) > 2:
            del self.pages[name]
            self.order.remove(name)
        elif action == "new":
            self.order.append(f"n{self.random.getrandbits(32)}")
            self.pages[self.order[-1]] = self.random.sample(SNIPPETS, 2)
        elif action == "reorder":
            self.random.shuffle(self.order)
        elif action == "include":
            self.write_include()
        elif action == "docstring":
            self.write_docstring()
        elif action == "set":
            setting = self.random.choice(list(SETTINGS))
            self.settings[setting] = self.random.choice(SETTINGS[setting])
        elif action == "record" and self.site.records.exists():
            data = self.site.kept()
            for record in (data["records"] | data.get("controls", {})).values():
                record["title"] = f"{record.get('title')} again"
            self.site.records.write_text(json.dumps(data))
        elif action in ("sync", "record"):
            self.sync()
        self.save()

    def bodies(self, built):
        # Sphinx leaves other pages' sidebars stale after a toctree edit, with or without us.
        return {name: str(built.body(f"{name}.html")) for name in [*self.on_disk, "genindex"]}


@pytest.mark.parametrize("seed", range(4))
def test_random_edits(
    site, sync_controls, run, seed, feed, catalogue, control_sources, monkeypatch
):
    monkeypatch.syspath_prepend(site.source)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.chdir(site.source)
    sources = list(map(str, (feed, catalogue, *control_sources[1::2])))
    editor = Editor(site, sync_controls, seed, sources)
    site.build()
    for _ in range(12):
        editor.edit()
        if editor.random.random() < 0.3:
            site.build(interrupt_after=editor.random.randint(1, 3))
            editor.edit()
        incremental, clean = site.build(), site.build(folder="clean")
        assert editor.bodies(incremental) == editor.bodies(clean)
        assert incremental.warnings == clean.warnings
        assert clean.dead_links() == []
        warned = [re.sub("WARNING: ", "", line) for line in clean.warnings]
        assert [line for line in run("check", ".").out.splitlines() if "[nist." in line] == warned
        if editor.settings["nist_sync"]:
            assert "unchanged" in sync_controls().out
        shutil.rmtree(clean.folder.parent)


def test_parallel_gives_the_same_bytes(site, sync_controls):
    chooser = random.Random(0)
    site.pages(**{f"p{n}": "\n\n".join(chooser.sample(SNIPPETS, 4)) for n in range(24)})
    sync_controls()
    serial, parallel = site.build(), site.build(folder="parallel", parallel=3)
    assert parallel.read == set()  # The worker processes read the pages.
    assert parallel.warnings == serial.warnings
    for path in serial.folder.glob("*.html"):
        assert parallel.text(path.name) == serial.text(path.name)
