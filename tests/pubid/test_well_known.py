from pathlib import Path

from sphinx_nistpubid import parse
from sphinx_nistpubid.pubid.well_known import KNOWN, newest_known
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.sources import Freshness, Sources

NEWER_THAN_THE_CATALOGUE = (
    *("AI 100-2", "HB 44", "HB 130", "HB 133", "HB 135", "IR 8259", "IR 8286", "IR 8374"),
    *("HB 150-3", "SP 365", "SP 1181"),
)


def test_the_table_agrees_with_the_sources(real_sources):
    with Sources(list(map(str, real_sources[1::2])), Path.cwd(), Freshness.SYNC) as sources:
        for known in KNOWN.values():
            pubid = parse(known.number)
            found = sources.look_up(Request(pubid, latest=True)).answer.found
            listed = [each.pubid.without("update") for each in found]
            if known.number in NEWER_THAN_THE_CATALOGUE:
                assert listed[0].sort_key() < newest_known(pubid)[0].sort_key()
            else:
                assert listed == newest_known(pubid)
