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
