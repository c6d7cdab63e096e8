"""Tests the forms that the value of a setting may take."""

import pytest
from sphinx.errors import ConfigError


@pytest.mark.parametrize(
    ("value", "text"), [("true", "NIST FIPS 197"), ("1", "NIST FIPS 197"), ("False", "FIPS 197")]
)
def test_a_switch_may_be_text(site, value, text):
    site.pages(index=":nist:`FIPS 197`").configure(nist_inline_publisher=value)
    assert site.build().citations()[0][0] == text


@pytest.mark.parametrize("value", [" ", "a\0b"])
def test_text_that_can_name_no_file_is_refused(site, value):
    site.pages().configure(nist_records=value)
    with pytest.raises(ConfigError, match=r"nist_records: .* not a path"):
        site.build()


def test_the_records_file_may_be_in_folders_that_do_not_exist_yet(site, sync):
    site.pages(index=":nist:`SP 800-38D`").configure(nist_records="data/nist/records.json")
    sync()
    assert "Résumé" in (site.source / "data/nist/records.json").read_text("utf-8")
