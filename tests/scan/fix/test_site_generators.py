"""Tests the scan on the pages of Jekyll, Hugo and MkDocs."""

import pytest

URL = "https://csrc.nist.gov/publications/detail/fips/140/3/final"
DOI = "https://doi.org/10.6028/NIST.FIPS.140-3"
IN_TEMPLATE = "left alone: it is in a template's tag or between two of them"
IN_FRONT_MATTER = "left alone: it is in the front matter"
IN_CODE = "left alone: it is in a code block"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("markup", "reason"),
    [
        ("{% highlight sh %}\nwget URL\n{% endhighlight %}", IN_TEMPLATE),
        ("{%- highlight sh -%}\ncd\n\nwget URL\n\nls\n{%- endhighlight -%}", IN_TEMPLATE),
        ("{% raw %}\nURL\n{% raw %}\n{% endraw %}", IN_TEMPLATE),
        ('{% include card.html\n  link="URL" %}', IN_TEMPLATE),
        ('{% include note.html text="{{ x }} [the standard](URL)" %}', IN_TEMPLATE),
        ('See {{ "URL" | escape }}.', "left alone: it is in a"),
        ("{{< highlight sh >}}\nwget URL\n{{< /highlight >}}", IN_TEMPLATE),
        ("{{<highlight sh>}}\ncd\n\nwget URL\n\nls\n{{< / highlight >}}", IN_TEMPLATE),
        ("{{% tabs %}}\n{{% tabs %}}\n{{% /tabs %}}\n\n[x](URL)\n\n{{% /tabs %}}", IN_TEMPLATE),
        ("{{</* highlight */>}}\nwget URL\n{{</* /highlight */>}}", IN_TEMPLATE),
        ("See URL{{ page.anchor }}.", IN_TEMPLATE),
        ("{{< endpoint >}}\n\n[x](URL)\n\n{{< /endpoint >}}", IN_TEMPLATE),
        ('A {{< pdf\n  src="URL" >}}', "left alone: it is in a"),
        ('+++\ntitle = "A"\n\nsource = "URL"\n+++', IN_FRONT_MATTER),
        ('{\n  "source": "URL"\n}', IN_FRONT_MATTER),
        ("---\nsource: URL\n---", IN_FRONT_MATTER),
        ("!!! note\n\n    Fetch it:\n\n        wget URL", IN_CODE),
        ("!!! note\n\n    ```sh\n    wget URL\n    ```", IN_CODE),
    ],
)
def test_what_may_be_code_stays_and_the_link_after_it_is_fixed(
    scan, tmp_path, markup, reason, line_end
):
    def text(last_url):
        whole = f"{markup.replace('URL', URL)}\n\nSee [the standard]({last_url}).\n\n{{{{ x }}}}\n"
        return whole.replace("\n", line_end).encode()

    ran = scan({"post.md": text(URL)}, "--fix")
    assert (tmp_path / "tree" / "post.md").read_bytes() == text(DOI)
    assert reason in ran.out
    assert "1 link rewritten, 1 left" in ran.out


def test_tags_that_enclose_nothing_hold_back_no_link(scan):
    tags = "{% include a.html %} {{< figure >}} {% if a %}b{% endif %}"
    assert "1 link rewritten" in scan({"a.md": f"{tags}\n\n[x]({URL})\n\n{tags}"}, "--fix").out


def test_in_a_myst_page_three_plus_signs_only_break_blocks(fix):
    assert "{nist}" in fix("a.md", f"+++\n\n[x]({URL})\n\n+++\n")[0]


@pytest.mark.parametrize("opening", ["!!! note", '!!! tip "A title"\n', "??? note\n", "???+ a\n"])
def test_the_body_of_an_admonition_is_prose(scan, tmp_path, opening):
    text = f"{opening}\n    We use FIPS 140-2.\n\n    See [the standard]({URL}).\n"
    assert "NIST FIPS 140-2: superseded" in scan({"a.md": text}, "--fix").out
    assert (tmp_path / "tree" / "a.md").read_text() == text.replace(URL, DOI)


def test_prose_that_begins_with_question_marks_is_no_admonition(scan):
    assert "1 finding" in scan({"a.md": "??? FIPS 140-2, still?\n"}).out


def test_myst_has_no_such_admonition(fix):
    assert IN_CODE in fix("a.md", f"!!! note\n\n    wget {URL}\n")[1]


def test_a_block_quote_may_end_the_file_with_an_empty_line(scan):
    assert "1 finding" in scan({"a.md": "> FIPS 140-2\n>\n> a | b\n> -|-\n>"}).out
