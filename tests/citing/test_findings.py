"""Tests which citations get a finding, and what advice the finding gives."""

import pytest

from ..records.made_up import built_from, current, withdrawn
from ..sites import kinds

FIRST, R1, R2 = (f"sp/800/300/{edition}final" for edition in ("", "r1/", "r2/"))
OTHER, DRAFT = "sp/800/301/final", "sp/800/300/ipd"
OWN_LINK = ".. nist-cite:: {}\n   :url: https://example.org/copy"


@pytest.mark.parametrize(
    ("item", "typed", "kind"),
    [
        (current(DRAFT), "SP 800-300", "nist.unknown"),
        (current(OTHER), "SP 800-300", "nist.unknown"),
        (current(FIRST), "SP 800-300 (2015)", "nist.date"),
    ],
    ids=["only a draft", "no record", "another year"],
)
def test_a_publication_with_its_own_link_need_not_agree_with_the_sources(
    site, run, item, typed, kind
):
    cited = f":nist:`{typed}`"
    assert kinds(built_from(site, run, [item], cited).warnings) == [kind]
    assert kinds(built_from(site, run, [item], cited, OWN_LINK.format("SP 800-300")).warnings) == []


def test_an_own_link_for_an_unreadable_identifier_excuses_nothing(site, run):
    built = built_from(site, run, [current(OTHER)], ":nist:`SP 800-300`", OWN_LINK.format("oops"))
    assert kinds(built.warnings) == ["nist.unknown", "nist.syntax"]


@pytest.mark.parametrize(
    ("item", "text", "expected"),
    [
        (current(DRAFT), "NIST SP 800-300", []),
        (current(OTHER), "NIST SP 800-300 ipd", []),
        (current(OTHER), ":nist:`SP 800-300 ipd`", ["nist.unknown"]),
        (current(OTHER), "NIST SP 800-300", ["nist.unknown"]),
    ],
)
def test_prose_may_be_loose_about_drafts(site, run, item, text, expected):
    site.configure(nist_cite_mentions=True)
    assert kinds(built_from(site, run, [item], text).warnings) == expected


@pytest.mark.parametrize(
    ("allowed", "expected"),
    [("SP 800-300v2", []), ("SP 800-300r2", []), ("SP 800-300r1", ["nist.withdrawn"])],
)
def test_an_outdated_edition_is_allowed_by_its_own_name_or_as_it_was_typed(
    site, run, allowed, expected
):
    site.configure(nist_allow_outdated=[allowed])
    built = built_from(site, run, [withdrawn(R2)], ":nist:`SP 800-300v2`")
    assert kinds(built.warnings) == expected


@pytest.mark.parametrize(
    ("role", "name"),
    [
        (":nist:`SP 800-300v2`", "SP 800-300r2"),
        (":nist:latest:`SP 800-300`", "SP 800-300r2"),
        (":nist:`SP 800-300r2-upd1`", "SP 800-300r2-upd1"),
    ],
)
def test_a_warning_names_the_edition_that_is_outdated(site, run, role, name):
    feed = [withdrawn(R2), withdrawn("sp/800/300/r2/upd1/final")]
    (warning,) = built_from(site, run, feed, role).warnings
    assert f"add '{name}' to" in warning


@pytest.mark.parametrize(
    ("feed", "typed", "advice"),
    [
        ([withdrawn(FIRST, 2010, R1), current(R1)], "SP 800-300", {"instead", ":nist:latest:"}),
        (
            [withdrawn(FIRST, 2010, R1, OTHER), current(R1), current(OTHER)],
            "SP 800-300",
            {"instead", ":nist:latest:"},
        ),
        ([withdrawn(FIRST, 2010, OTHER), current(OTHER)], "SP 800-300", {"instead"}),
        ([withdrawn(R1, 2010, R2), current(R2)], "SP 800-300r1", {"instead"}),
        ([withdrawn(FIRST, 2010, R1), withdrawn(R1)], "SP 800-300", {"also withdrawn"}),
        ([withdrawn(FIRST)], "SP 800-300", {"no successor"}),
    ],
)
def test_a_warning_advises_only_what_would_help(site, run, feed, typed, advice):
    (warning,) = built_from(site, run, feed, f":nist:`{typed}`").warnings
    phrases = ("instead", ":nist:latest:", "also withdrawn", "no successor")
    assert {phrase for phrase in phrases if phrase in warning} == advice
