"""Tests what is said of a publication that no source knows."""

import pytest

NEWER = "it may be newer than the sources, whose last number is"


@pytest.mark.parametrize("number", ["SP 800-290", "IR 8600", "TN 2350", "FIPS 230 ipd"])
def test_a_number_after_the_last_is_no_slip(site, run, real_sources, number):
    site.pages(index=f":nist:`{number}`")
    assert NEWER in run("sync", site.source, *real_sources).out
    assert "unchanged" in run("sync", site.source, *real_sources).out
    for ran in (
        run("check", site.source),
        run("scan", site.source, *real_sources),
        run("show", number, *real_sources),
    ):
        assert ran.code == 1
        assert NEWER in ran.out + ran.err
        assert "did you mean" not in ran.out + ran.err


@pytest.mark.parametrize("number", ["SP 800-533", "SP 800-53r9", "FIPS 930"])
def test_other_numbers_get_suggestions(run, real_sources, number):
    assert "did you mean" in run("show", number, *real_sources).err


def test_only_what_has_a_link_is_told_that_it_may_be_dead(site, sync, run):
    site.configure(nist_cite_mentions=True)
    site.pages(index="NIST SP 800-35r2 says so.\n\n:nist:`SP 800-36r2`")
    sync()
    mention, role, _ = run("check", site.source).out.splitlines()
    assert "no source knows SP 800-35r2;" in mention
    assert "no source knows SP 800-36r2, so its link may be dead;" in role
    assert [url for _, url in site.build().citations() if url] == [
        "https://doi.org/10.6028/NIST.SP.800-36r2"
    ]
