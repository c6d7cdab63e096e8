from pathlib import Path

from sphinx_nistpubid import parse
from sphinx_nistpubid.pubid.well_known import KNOWN, newest_known
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.sources import Freshness, Sources


def test_the_table_agrees_with_the_sources(real_sources):
    with Sources(list(map(str, real_sources[1::2])), Path.cwd(), Freshness.SYNC) as sources:
        for known in KNOWN.values():
            pubid = parse(known.number)
            found = sources.look_up(Request(pubid, latest=True)).answer.found
            assert [each.pubid.without("update") for each in found] == newest_known(pubid)
