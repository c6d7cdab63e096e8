"""A citation of any kind can stand in any kind of block, on either side of the author's labels."""

import base64
import random
import re
from collections import Counter

import pytest

from ...sites import DOI, page

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)
CITATIONS = [
    ":nist:`SP 800-{n}`",
    ":nist:title:`SP 800-{n}`",
    ":nist:control:`AC-{small}`",
    ":nist:`SP 800-53r5, AC-{small}`",
    "NIST SP 800-{n}",
    f"`a link <{DOI}NIST.SP.800-{{n}}>`__",
]
BLOCKS = [
    "See {cited}.",
    "On {cited}\n" + "-" * 70,
    ".. rubric:: {cited}",
    ".. figure:: pixel.png\n\n   Of {cited}",
    ".. table:: Of {cited}\n\n   = =\n   a b\n   = =",
    ".. list-table:: Of {cited}\n   :class: longtable\n\n   * - a",
    ".. code-block:: c\n   :caption: Of {cited}\n\n   x",
    ".. list-table::\n\n   * - {cited}",
    ".. list-table:: Cells\n   :header-rows: 1\n\n   * - {cited}\n   * - a",
    "Term {cited}\n   Its meaning.",
    ".. glossary::\n\n   Term {n} {cited}\n      Its meaning.",
    "A note. [#f{n}]_\n\n.. [#f{n}] On {cited}.",
    ".. admonition:: On {cited}\n\n   Text.",
]


def random_page(chooser):
    pairs = [(block, cited) for block in BLOCKS for cited in CITATIONS]
    chooser.shuffle(pairs)
    pieces = []
    for n, (block, cited) in enumerate(pairs, 100):
        if chooser.random() < 0.7:
            pieces += [f".. _label-{n}-{k}:" for k in range(chooser.randint(1, 2))]
        pieces.append(block.format(cited=cited.format(n=n, small=n % 20 + 2), n=n))
    return "\n\n".join([*pieces, ".. _last:", ".. nist-bibliography::", ".. nist-controls::"])


@pytest.mark.parametrize(("seed", "has_index"), [(0, True), (1, False), (2, True), (3, False)])
def test_every_builder_builds_and_no_label_is_defined_twice(site, seed, has_index):
    site.configure(nist_index=has_index, nist_cite_links=True, nist_cite_mentions=True)
    (site.source / "pixel.png").write_bytes(base64.b64decode(PIXEL))
    site.file("index.rst", page("Index", random_page(random.Random(seed))))
    html, texinfo, latex = (site.build(builder) for builder in ("html", "texinfo", "latex"))
    assert html.warnings == texinfo.warnings == latex.warnings == html.dead_links() == []
    labels = Counter(re.findall(r"\\label\{\\detokenize\{(.*?)\}", latex.text("manual.tex")))
    assert [label for label, count in labels.items() if count > 1] == []
    assert latex.pdf().dead_links == []


@pytest.mark.parametrize(
    ("first", "heading"), [(":nist:control:`AC-2`", ":nist:control:`AC-2`"), ("", "FIPS 197")]
)
def test_a_label_below_a_heading_that_cites(site, first, heading):
    site.configure(nist_cite_mentions=True, nist_index=bool(first))
    site.pages(index=f"{first}\n\n{heading}\n{'-' * 30}\n\n.. _below:\n\nText.")
    assert site.build("latex").text("manual.tex").count("{index:below}") == 1
