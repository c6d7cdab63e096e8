"""An incremental build gives the pages of a clean one, and writes no others than it must."""

import json
import random
import shutil

import pytest

from ... import samples
from ...sites import page, toctree

BIBLIOGRAPHY = "\n\n.. nist-bibliography::"


@pytest.fixture
def manual(site, sync):
    site.pages(
        aes=":nist:`FIPS 197`", titled=":nist:title:`SP 800-172`", plain="None.", refs=BIBLIOGRAPHY
    )
    sync()
    site.build()
    return site


def rewritten(built):
    """Sphinx itself adds the page whose toctree holds a page that is written."""
    return built.written - {"index"}


def test_no_change_writes_nothing(manual):
    built = manual.build()
    assert (built.read, built.written) == (set(), set())


def test_an_edit_rewrites_the_bibliography_only_if_it_shows_there(manual):
    manual.file("aes.rst", page("Aes", "More words, :nist:`fips197` and :nist:`FIPS 197`."))
    assert rewritten(manual.build()) == {"aes"}
    manual.file("plain.rst", page("Plain", ":nist:`FIPS 197`"))
    assert rewritten(manual.build()) == {"plain", "refs"}
    manual.file("plain.rst", page("Renamed", ":nist:`FIPS 197`"))
    built = manual.build()
    assert (built.read, rewritten(built)) == ({"plain"}, {"plain", "refs"})


def test_an_edit_to_prose_moves_the_warnings_and_leaves_the_index_alone(manual):
    manual.file("aes.rst", page("Aes", ":nist:`FIPS 197; oops`"))
    index = manual.build().folder / "genindex.html"
    written_at = index.stat().st_mtime_ns
    manual.file("aes.rst", page("Aes", "Words.\n\n:nist:`FIPS 197; oops`"))
    built = manual.build()
    assert (rewritten(built), built.warnings[0][:10]) == ({"aes"}, "aes.rst:6:")
    assert built.citations("aes.html")[0][1].endswith("197-upd1")
    assert index.stat().st_mtime_ns == written_at
    manual.file("plain.rst", page("Plain", ".. index:: tangent"))
    assert {"tangent", "FIPS"} <= set(manual.build().body("genindex.html").get_text().split())


def test_damage_to_what_a_build_keeps_costs_only_time(manual):
    before = manual.build().text("refs.html")
    for path in manual.source.parent.glob("build/doctrees/nistpubid-*"):
        path.write_bytes(path.read_bytes()[:50])
    built = manual.build()
    assert (built.warnings, "refs" in built.written, built.text("refs.html")) == ([], True, before)


def test_a_changed_record_refreshes_the_pages_that_show_it(manual):
    manual.records.write_text(manual.records.read_text().replace("Enhanced", "Reworded"))
    built = manual.build()
    assert (built.read, rewritten(built)) == ({"titled"}, {"titled", "refs"})
    assert built.citations("titled.html")[0][0] == "Reworded Requirements"


def test_a_withdrawal_warns_though_no_page_changed(manual, sync, feed):
    feed.write_bytes(samples.feed_zip(samples.LATER_FEED))
    sync("--upgrade")
    built = manual.build()
    assert (built.read, rewritten(built)) == (set(), {"refs"})
    assert "cite SP 800-172r3" in built.warnings[0]


@pytest.mark.parametrize(
    ("setting", "pages"),
    [
        ({"nist_bibliography_style": "nist"}, {"refs"}),
        ({"nist_inline_publisher": False}, {"aes"}),
        ({"nist_link": "bibliography"}, {"aes", "titled"}),
        ({"nist_allow_outdated": ["FIPS 81"]}, set()),
    ],
)
def test_a_setting_rewrites_the_pages_that_it_changes(manual, setting, pages):
    manual.configure(**setting)
    assert rewritten(manual.build()) == pages


def test_each_builder_that_shares_the_doctrees_catches_up(manual):
    manual.file("aes.rst", page("On :nist:`FIPS 197`"))
    manual.build("dirhtml")
    manual.configure(nist_inline_publisher=False)
    manual.records.unlink()
    manual.build("html")
    built = manual.build("dirhtml")
    assert built.citations("titled/index.html")[0][0] == "SP 800-172"
    assert "plain" in built.written  # its navigation may have the heading


def test_one_application_builds_again(manual, make_app):
    app = make_app(srcdir=manual.source)
    app.build()
    manual.records.write_text(manual.records.read_text().replace("Enhanced", "Reworded"))
    app.build()
    assert "Reworded" in (app.outdir / "titled.html").read_text("utf-8")


def test_deleting_a_page_that_is_in_no_toctree(site):
    orphan = site.pages().file("orphan.rst", ":orphan:\n\n:nist:`FIPS 197`")
    assert "FIPS 197" in site.build().text("genindex.html")
    orphan.unlink()
    assert "FIPS 197" not in site.build().text("genindex.html")


SNIPPETS = [
    *(f":nist:`{text}`" for text in ("FIPS 197", "FIPS 197-upd1", "SP 800-53r5; IR 8228", "QB 1")),
    ":nist:title:`SP 800-172`",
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
]
ACTIONS = [
    "add",
    "prose",
    "prose",
    "add",
    "remove",
    "delete",
    "new",
    "reorder",
    "set",
    "set",
    "sync",
    "record",
]
SETTINGS = {
    "nist_link": ["doi", "bibliography"],
    "nist_inline_style": ["short", "abbrev"],
    "nist_inline_publisher": [True, False],
    "nist_bibliography_style": ["full", "nist"],
    "nist_cite_links": [True, False],
    "nist_default_edition": ["first", "latest"],
    "nist_controls": ["SP 800-53r5", "SP 800-53r4"],
    "nist_control_urls": [{}, {"SP 800-53r5": None}],
    "nist_index": [True, False],
    "nist_series": [{}, {"QB": "Quantum Brief"}],
}


class Editor:
    def __init__(self, site, sync, seed):
        self.site, self.sync, self.random = site, sync, random.Random(seed)
        self.pages = {f"p{n}": self.random.sample(SNIPPETS, 3) for n in range(4)}
        self.order = list(self.pages)
        self.settings = {"nist_cite_links": seed % 2 == 0}
        self.on_disk = {}
        self.save()

    def save(self):
        files = {name: page(name, "\n\n".join(body)) for name, body in self.pages.items()}
        files["index"] = page("Index", toctree(*self.order))
        for name in self.on_disk.keys() - files.keys():
            (self.site.source / f"{name}.rst").unlink()
        for name, text in files.items() - self.on_disk.items():
            self.site.file(f"{name}.rst", text)
        self.on_disk = files
        self.site.configure(**self.settings)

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
        elif action == "set":
            setting = self.random.choice(list(SETTINGS))
            self.settings[setting] = self.random.choice(SETTINGS[setting])
        elif action == "record" and self.site.records.exists():
            data = json.loads(self.site.records.read_text())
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
def test_random_edits(site, sync_controls, run, seed):
    editor = Editor(site, sync_controls, seed)
    site.build()
    for _ in range(12):
        editor.edit()
        incremental, clean = site.build(), site.build(folder="clean")
        assert editor.bodies(incremental) == editor.bodies(clean)
        assert incremental.warnings == clean.warnings
        assert clean.dead_links() == []
        assert run("check", site.source) == run("check", site.source, "-E", "-t", "apart")
        shutil.rmtree(clean.folder.parent)


def test_parallel_gives_the_same_bytes(site, sync_controls):
    chooser = random.Random(0)
    site.pages(**{f"p{n}": "\n\n".join(chooser.sample(SNIPPETS, 4)) for n in range(24)})
    sync_controls()
    serial, parallel = site.build(), site.build(folder="parallel", parallel=3)
    assert parallel.read == set()  # the workers read them
    assert parallel.warnings == serial.warnings
    for path in serial.folder.glob("*.html"):
        assert parallel.text(path.name) == serial.text(path.name)
