import pytest


@pytest.fixture
def scan(tmp_path, run, feed, monkeypatch):
    folder = tmp_path / "tree"
    folder.mkdir()
    monkeypatch.chdir(folder)

    def scan(files, *options):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return run("scan", ".", "--source", feed, *options)

    return scan


@pytest.fixture
def fix(site, run, feed):
    site.configure(["myst_parser"])

    def fix(name, text):
        path = site.file(name, text)
        ran = run("scan", path, "--fix", "--source", feed)
        fixed = path.read_text("utf-8")
        assert "0 links rewritten" in run("scan", path, "--fix", "--source", feed).out
        assert path.read_text("utf-8") == fixed
        return fixed, ran.out

    return fix
