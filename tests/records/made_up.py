"""Makes sources with just the publications that one test needs, and asks the commands for them."""

import json

from .. import samples


def current(path, year=2010, *successors, **fields):
    """Make an item of the feed, with its path as its title. Write `_` for `-` in a field."""
    item = samples.item(path, path, year, successors=successors)
    return item | {name.replace("_", "-"): value for name, value in fields.items()}


def withdrawn(path, year=2010, *successors, **fields):
    fate = {"substage": "withdrawn", "obsoleted_date": f"{year + 3}-01-02"}
    return current(path, year, *successors, **fate | fields)


def retired(path, year=2010, **fields):
    return current(path, year, substage="retired", **fields)


def catalogued(suffix, year=1994, title="Weights"):
    """Make a record of the library's catalogue, which gives no status."""
    located = samples.located(suffix)
    return samples.mods("", "", f"<title>{title}</title>", located, year=year)


def write_source(path, entries):
    """Write items as a feed, or records as a catalogue."""
    is_feed = isinstance(entries[0], dict)
    path.write_text(json.dumps(entries) if is_feed else samples.collection(*entries), "utf-8")
    return path


def shown(run, folder, typed, entries):
    """Return the fields that `nistpubid show` prints. There are none for an unknown publication."""
    ran = run("show", typed, "--source", write_source(folder / "source", entries))
    assert ran.out or "no source knows" in ran.err
    lines = ran.out.partition("\nEditions\n")[0].splitlines()[1:]
    return {name.rstrip(":"): value for name, value in (line.split(None, 1) for line in lines)}


def sync_from(site, run, entries, *options):
    """Sync the project from these entries alone. Return the changes that the command prints."""
    source = write_source(site.source.parent / "source", entries)
    ran = run("sync", site.source, "--source", source, *options)
    assert ran.code == 0, ran.err
    return ran.changes


def built_from(site, run, entries, *paragraphs):
    sync_from(site.pages(index="\n\n".join(paragraphs)), run, entries)
    return site.build()
