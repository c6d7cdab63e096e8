"""An address of NIST's gives a mention its edition, with or without "https://"."""

import pytest

from ...sites import DOI

FILE = "nistpubs/SpecialPublications/NIST.SP.800-56Ar2.pdf"


@pytest.mark.parametrize(
    ("address", "linked"),
    [
        (f"nvlpubs.nist.gov/{FILE}", "SP.800-56Ar2"),
        ("(csrc.nist.gov/pubs/sp/800/56/a/r2/final)", "SP.800-56Ar2"),
        ("csrc.nist.gov/publications/detail/sp/800-56a/rev-2/final", "SP.800-56Ar2"),
        ("doi.org/10.6028/NIST.SP.800-56Ar2", "SP.800-56Ar2"),
        (f"not-nvlpubs.nist.gov/{FILE}", "SP.800-56Ar3"),
    ],
)
def test_an_address_beside_a_mention(site, address, linked):
    site.configure(nist_cite_mentions=True)
    built = site.pages(index=f"SP 800-56A, {address}").build()
    assert built.citations()[0] == ("SP 800-56A", f"{DOI}NIST.{linked}")
