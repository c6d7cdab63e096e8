import pytest

from sphinx_nistpubid import PubIDError, parse
from tests.tables import cases

CSRC = "https://csrc.nist.gov"
OLD = "http://csrc.nist.gov/publications"

MORE = [
    ("NIST SP 800 63A (December 2017)", "NIST SP 800-63A"),
    ("NISTIR 6885 2003 Edition (February 2003)", "NIST IR 6885e2003"),
    ("NIST ITL Bulletin August 2020", "NIST ITLB 2020-08"),
    ("NIST Monograph 125, Supp. 1", "NIST MONO 125sup1"),
    ("NIST .IR .8204 .u1–2019", "NIST IR 8204-upd1"),
    ("NIST SP 800-53r4 (20152201)", "NIST SP 800-53r4-20152201"),
    ("NBS CSM v9n10", "NBS CSM v9n10"),
    ("NIST.SP.IPD.800-53r5", "NIST SP 800-53r5 ipd"),
    ("NIST SP WD 1800-90", "NIST SP 1800-90 iwd"),
    ("sp_800_63_3", "NIST SP 800-63-3"),
    ("FIPS 140 2", "NIST FIPS 140-2"),
    ("FIPS 186 Rev. 5", "NIST FIPS 186-5"),
    ("SP 800-81 Rev. 2", "NIST SP 800-81-2"),
    ("SP 800-81-3", "NIST SP 800-81r3"),
    ("SP 800-56 A Rev. 3", "NIST SP 800-56Ar3"),
    ("SP 800-57 Rev 5 Part 1", "NIST SP 800-57pt1r5"),
    ("SP 1800-13 Volume B", "NIST SP 1800-13B"),
    ("Second Public Draft SP 800-63B-4", "NIST SP 800-63B-4 2pd"),
    ("SP 800-53r5 final draft", "NIST SP 800-53r5 fpd"),
    ("SP 800-53r5 (Final)", "NIST SP 800-53r5"),
    ("\ufeffSP\u00a0800\u221253\u202fRev.\n5\u200b", "NIST SP 800-53r5"),
    ("ＳＰ ８００－５３", "NIST SP 800-53"),
    ("sp800-38a.pdf", "NIST SP 800-38A"),
    ("https://doi.org/10.6028%2FNIST.SP.800-53r5", "NIST SP 800-53r5"),
    (f"{CSRC}/pubs/ai/100/2/e2023/final", "NIST AI 100-2e2023"),
    (f"{CSRC}/pubs/sp/800/73/pt1/5/final/", "NIST SP 800-73pt1-5"),
    (f"{CSRC}/pubs/sp/800/38/a/sup/final", "NIST SP 800-38A Addendum"),
    (f"{CSRC}/files/pubs/fips/46-3/final/docs/fips46-3.pdf", "NIST FIPS 46-3"),
    (f"{CSRC}/publications/detail/sp/800-60/vol-1-rev-1/final", "NIST SP 800-60v1r1"),
    (f"{OLD}/fips/fips140-2/fips1402.pdf", "NIST FIPS 140-2"),
    (f"{OLD}/nistpubs/800-57/sp800-57_part1_rev3_general.pdf", "NIST SP 800-57pt1r3"),
    (f"{OLD}/nistpubs/800-57/sp800-57-Part1-revised2_Mar08-2007.pdf", "NIST SP 800-57pt1r2"),
    (f"{OLD}/nistpubs/800-38C/SP800-38C_updated-July20_2007.pdf", "NIST SP 800-38C"),
    (f"{OLD}/drafts/800-90/draft_sp800_90a_rev1.pdf", "NIST SP 800-90Ar1 ipd"),
    ("https://nvlpubs.nist.gov/nistpubs/Legacy/BH/nbsbuildinghousing18.pdf", "NBS BH 18"),
    ("", "error: empty"),
    ("SP 800-53xyz", "error: 'xyz'"),
    ("10.6028/NIST.SP.800-53r5-foo", "error: 'foo'"),
    ("SP 800-53r", "error: revision"),
    ("SP 800-57pt", "error: part"),
    ("SP 800-53²", "error: '²'"),
    ("SP 800-53-", "error: '-'"),
    ("SP 800-53r4 Rev. 5", "error: more than one edition"),
    ("SP 800-53 Revison 5", "error: 'Revision'"),
    ("SP 800-53 Section 3", "error: a place in the publication"),
    ("SP 80053", "error: SP 800-53"),
    ("SP IR 8228", "error: more than one series"),
    ("FIPS 197 (2001)", "NIST FIPS 197"),
    ("FIPS 203, FIPS 204", "error: ';'"),
    ("NIST Report 8062", "error: IR"),
    ("10.1000/182", "error: not one of NIST's"),
    ("https://nvlpubs.nist.gov.example.org/NIST.FIPS.197.pdf", "error: example.org"),
    (f"{CSRC}/projects/post-quantum-cryptography", "error: does not name a publication"),
    (f"{OLD}/nistpubs/800-38a/sp800-38b.pdf", "error: a file beside the publication"),
    ("SP 800-53" + " " * 492, "error: 500 characters"),
]


@pytest.mark.parametrize(
    ("typed", "short"), [*cases("identifiers"), *cases("typed"), *cases("links"), *MORE]
)
def test_reading(typed, short):
    if short.startswith("error: "):
        with pytest.raises(PubIDError) as caught:
            parse(typed)
        assert short.removeprefix("error: ") in f"{caught.value.problem} {caught.value.fix}"
    else:
        assert str(parse(typed)) == short
        assert parse(typed) == parse(short)


@pytest.mark.parametrize(
    ("typed", "doi"),
    [
        *cases("dois"),
        ("NBS BMS 17sup2", "10.6028/NBS.BMS.17supp2"),
        ("IR 8228 spa", "10.6028/NIST.IR.8228es"),
        ("IR 8374 spa", "10.6028/NIST.IR.8374.spa"),
        ("SP 800-57p1r5", "10.6028/NIST.SP.800-57pt1r5"),
        ("SP 800-57pt1r2", "10.6028/NIST.SP.800-57p1r2007"),
        ("SP 800-53r5 fpd", "10.6028/NIST.SP.800-53r5-draft"),
        ("SP 800-53r4 (20140115)", "10.6028/NIST.SP.800-53r4"),
        ("IR 7298/Upd 1:2019", "10.6028/NIST.IR.7298"),
        ("Handbook 44, 2024 Edition", "10.6028/NIST.HB.44-2024"),
        ("NIST NSRDS 49", "10.6028/NIST.NSRDS.49"),
        ("NBS NSRDS 49", "10.6028/NBS.NSRDS.49"),
    ],
)
def test_doi(typed, doi):
    assert parse(typed).doi.lower() == doi.lower()
    assert parse(typed).url.lower() == f"https://doi.org/{doi}".lower()


def test_no_doi_is_made_up():
    bulletin, des = parse("ITL Bulletin May 2020"), parse("FIPS 46-3")
    assert bulletin.doi is None
    assert bulletin.url is None
    assert des.doi is None
    assert des.url == "https://csrc.nist.gov/pubs/fips/46-3/final"
