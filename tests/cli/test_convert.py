import json
import subprocess
import sys

import pytest

from sphinx_nistpubid import __version__, parse


def test_several_identifiers_in_a_style(run):
    ran = run("convert", "-s", "mr", "NIST SP 800-53a", "fips197")
    assert ran == (0, "NIST.SP.800-53A\nNIST.FIPS.197\n", "")


@pytest.mark.parametrize(
    "typed", ["Handbook 44 (2024)", "Handbook 44 (1985)", "SP 811 (2008)", "HB 135, 2022"]
)
def test_a_year_picks_the_edition_that_a_role_links(run, site, typed):
    ((text, url),) = site.pages(index=f":nist:`{typed}`").build().citations()
    assert run("convert", "-s", "mr", typed) == (0, url.rpartition("/")[2] + "\n", "")
    assert parse(typed).url == url
    assert text.startswith(str(parse(typed)))


def test_a_year_that_picks_no_edition_is_not_dropped_silently(run):
    ran = run("convert", "SP 800-88 (2014)")
    assert ran.code == 0
    assert ran.out == "NIST SP 800-88\n"
    assert "the year 2014 picks no edition of SP 800-88" in ran.err
    assert run("convert", "SP 800-88r1 (2014)", "CSF 2.0 (2024)").err == ""


def test_json_is_one_object_a_line(run):
    lines = run("convert", "-f", "json", "FIPS 140-3", "SP 800-57pt1r5").out.splitlines()
    assert [json.loads(line)["code"] for line in lines] == ["140-3", "800-57"]


def test_json_has_the_gems_keys_and_the_elements(run):
    described = json.loads(run("convert", "--format=JSON", "NIST SP 800-53a rev 5").out)
    assert described == {
        "styles": {
            "short": "NIST SP 800-53Ar5",
            "abbrev": "Natl. Inst. Stand. Technol. Spec. Publ. 800-53A, Rev. 5",
            "long": "National Institute of Standards and Technology Special Publication 800-53A,"
            " Revision 5",
            "mr": "NIST.SP.800-53Ar5",
        },
        "publisher": "NIST",
        "serie": "NIST SP",
        "code": "800-53A",
        "doi": "10.6028/NIST.SP.800-53Ar5",
        "url": "https://doi.org/10.6028/NIST.SP.800-53Ar5",
        "series": "SP",
        "number": "800-53",
        "parts": ["A"],
        "edition": "r5",
        **dict.fromkeys(("update", "stage", "translation")),
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bad_line_is_numbered_and_the_rest_convert(spawn, encoding):
    process = spawn("convert", "-")
    out, err = process.communicate("fips197\r\n\r\nnonsense\r\nSP 800–53r5".encode(encoding))
    assert process.returncode == 1
    assert out == b"NIST FIPS 197\nNIST SP 800-53r5\n"
    assert err.startswith(b"nistpubid: line 3: cannot read 'nonsense'")
    assert err.count(b"\n") == 1


def test_a_closed_pipe_is_no_traceback(spawn):
    process = spawn("convert", "-")
    process.stdout.close()
    process.stdin.write(b"FIPS 197\n" * 5000)
    process.stdin.close()
    assert process.stderr.read() == b""
    assert process.wait() == 1


def test_version_help_and_wrong_calls(run):
    assert run("--version") == (0, f"nistpubid {__version__}\n", "")
    assert "--style" in run("convert", "--help").out
    assert [run(*call).code for call in ([], ["convert"], ["convert", "-s", "apa", "x"])] == [2] * 3


@pytest.mark.parametrize("call", [["convert", "FIPS 197"], ["show", "FIPS 197"], ["scan", "."]])
def test_sphinx_is_not_imported(tmp_path, call):
    program = (
        f"import sys; from sphinx_nistpubid import parse, cli; cli.main({call});"
        "print({'sphinx', 'docutils'} & sys.modules.keys())"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path)
    assert output.endswith(b"set()\n")
