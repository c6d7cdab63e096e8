import pytest
from sphinx.errors import ConfigError


@pytest.mark.parametrize(
    ("name", "value", "fix"),
    [
        ("nist_inline_style", "nist", "short, full, abbrev, mr"),
        ("nist_inline_publisher", "maybe", "True or False"),
        ("nist_bibliography_style", None, "full, abbrev, short, mr, nist"),
        ("nist_link", "pdf", "doi, bibliography"),
        ("nist_series", ["QB"], "{'XYZ'"),
        ("nist_series", {"Q1": "Quantum"}, "letters"),
        ("nist_records", 3, "not a path"),
        ("nist_sources", "csrc", "must be a list"),
        ("nist_allow_outdated", "FIPS 46-3", "must be a list"),
        ("nist_allow_outdated", ["FIPS"], "cannot read 'FIPS'"),
    ],
)
def test_a_bad_setting_is_named_with_its_fix(site, name, value, fix):
    site.pages().configure(**{name: value})
    with pytest.raises(ConfigError) as error:
        site.build()
    assert str(error.value).startswith(f"{name}: ")
    assert fix in str(error.value)


def test_all_bad_settings_are_named_at_once(site):
    site.pages().configure(nist_link=1, nist_index="x")
    with pytest.raises(ConfigError, match=r"nist_link.*\nnist_index"):
        site.build()


def test_settings_from_the_command_line_arrive_as_text(site):
    overrides = {"nist_inline_publisher": "0", "nist_allow_outdated": "FIPS 81,FIPS 46-3"}
    built = site.pages(index=":nist:`FIPS 197`").build(confoverrides=overrides)
    assert built.citations()[0][0] == "FIPS 197"
    assert built.warnings == []
