"""Resolves the whole project, or reuses the result of the last build.

This is the first of our two caches. We hash everything that the result depends on, and resolve
again only if that hash has changed.
"""

from __future__ import annotations

from collections.abc import Container, Iterable
from contextlib import suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...records.lockfile import as_json
from ..bibtex.citations import shown_labels
from ..bibtex.shared_list import shared_entries
from ..cache import CacheFile, digest
from ..domain import NistDomain
from ..markup import Condition, RoleMarkup
from ..sphinx_internals import Tags, clean_astext, toctree_children
from .checks import CheckResult, check_project
from .content import TEXT_DOMAIN, PlaceholderContent
from .content_maker import ContentMaker
from .project import Project
from .reading_order import markup_in_reading_order, page_paths

_FORMAT_OF_BUILDER = {
    **dict.fromkeys(("html", "dirhtml", "singlehtml", "epub"), "html"),
    **{name: name for name in ("latex", "man", "texinfo", "text")},
}


class Resolution(NamedTuple):
    """The findings and the content of a whole project, which the next build may reuse."""

    inputs_digest: str
    checked: CheckResult
    contents: dict[str, dict[int, PlaceholderContent]]  # The keys are docnames, then positions.
    page_digests: dict[str, str]  # Each docname has a digest of all that we put on its page.


class Resolver:
    """Gathers the inputs from Sphinx's environment, and resolves the project from them."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._domain = NistDomain.of(app.env)
        self._paths = page_paths(app.env)
        self._pages = markup_in_reading_order(app.env, self._paths)
        self._titles = _titles_of(app.env, self._pages)
        self._conditions = sorted(
            {c for page in self._pages.values() for each in page for c in each.conditions}
        )
        self._true_conditions = self._true_conditions_for(app.builder.name, app.tags)
        self.shared_entries = shared_entries(
            app.env, lambda each: _holds(each, app.builder.name, app.tags, app)
        )
        self._bibtex_labels = shown_labels(app.env)
        if self.shared_entries:
            self._bibtex_labels = self._bibtex_labels, self.shared_entries
        self._locale_dirs = [Path(app.srcdir, folder) for folder in app.config.locale_dirs]
        for folder in self._locale_dirs:
            app.add_message_catalog(TEXT_DOMAIN, str(folder))

    @cached_property
    def _project(self) -> Project:
        holds = self._true_conditions.__contains__
        return Project(self._domain.lookup, self._pages, holds, self._paths)

    def _true_conditions_for(self, builder: str, tags: Tags) -> tuple[Condition, ...]:
        """Return the project's conditions that hold for this builder and these tags."""
        return tuple(each for each in self._conditions if _holds(each, builder, tags, self._app))

    def check_for_every_builder(self) -> CheckResult:
        """Return what any of Sphinx's own builders would warn about, for `nistpubid check`."""
        own = [tag for tag in self._app.tags if not tag.endswith("dummy")]
        variants = dict.fromkeys(
            self._true_conditions_for(
                name, Tags([*own, name, kind, f"builder_{name}", f"format_{kind}"])
            )
            for name, kind in _FORMAT_OF_BUILDER.items()
        )
        lookup = self._domain.lookup
        projects = (
            Project(lookup, self._pages, conditions.__contains__) for conditions in variants
        )
        first, *others = (check_project(project, lookup) for project in projects)
        return first._replace(findings=[f for each in (first, *others) for f in each.findings])

    def content_maker(self, present: Container[str]) -> ContentMaker:
        """Return a `ContentMaker` whose links lead only to the docnames in `present`."""
        shared = [entry for entry in self.shared_entries if entry.docname in present]
        return ContentMaker(self._project, self._titles.__getitem__, present, shared)

    def resolve(self) -> Resolution:
        """Return the last build's resolution if its inputs are unchanged, or else a new one."""
        cache, inputs_digest = CacheFile(self._app, "resolution"), self._inputs_digest()
        resolution: Resolution | None = cache.load()
        if resolution is None or resolution.inputs_digest != inputs_digest:
            maker = self.content_maker(self._app.env.found_docs)
            contents = {docname: maker.page(docname) for docname in self._pages}
            digests = self._page_digests(contents)
            checked = check_project(self._project, self._domain.lookup)
            resolution = Resolution(inputs_digest, checked, contents, digests)
            with suppress(OSError):  # The next build then resolves again.
                cache.save(resolution)
        return resolution

    @cached_property
    def _translations_digest(self) -> str:
        """Hash what decides how our own words, such as "Cited in:", are translated."""
        files = (sorted(folder.glob(f"*/*/{TEXT_DOMAIN}.mo")) for folder in self._locale_dirs)
        return digest([self._app.config.language, [p.read_bytes() for each in files for p in each]])

    def _inputs_digest(self) -> str:
        """Hash the inputs. Line numbers are left out, so moving a citation changes nothing."""
        env, lookup, pages = self._app.env, self._domain.lookup, self._domain.pages
        return digest(
            [
                [(name, pages[name].digest, self._titles[name]) for name in self._pages],
                sorted(env.found_docs),
                [(len(path), path[-1:]) for path in self._paths.values()],
                self._true_conditions,
                self._bibtex_labels,
                lookup.settings,
                [lookup.records_path, lookup.records_error],
                lookup.records_file and as_json(lookup.records_file),
                self._translations_digest,
            ]
        )

    def _page_digests(self, contents: dict[str, dict[int, PlaceholderContent]]) -> dict[str, str]:
        """Hash what we put on each page, so that a changed page can be written again."""
        # Any page can show the words of a heading, in its navigation or in a cross-reference.
        quoted = {
            each.wording.link_text
            for page in self._pages.values()
            for each in page
            if isinstance(each, RoleMarkup) and each.is_quoted
        }
        everywhere = ""
        if quoted or self._bibtex_labels:
            everywhere = digest([sorted(quoted), self._bibtex_labels])
        digests = dict.fromkeys(self._app.env.found_docs, everywhere)
        for docname, content in contents.items():
            digests[docname] = digest(
                [everywhere, self._translations_digest, self._domain.pages[docname].digest, content]
            )
        return digests


def _titles_of(env: BuildEnvironment, docnames: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Give each page its title, the title of the page whose toctree has it, and its docname."""
    parents = {c: name for name in sorted(env.found_docs) for c in toctree_children(env, name)}
    title_of = cache(partial(_title_of, env))
    return {name: (title_of(name), title_of(parents.get(name, "")), name) for name in docnames}


def _title_of(env: BuildEnvironment, docname: str) -> str:
    title = clean_astext(env.titles[docname]) if docname in env.titles else ""
    return docname if title in ("", "<no title>") else title


def _holds(condition: Condition, builder: str, tags: Tags, app: Sphinx) -> bool:
    """Tell whether Sphinx will keep the content of an `only` or an `ifconfig` directive."""
    directive, expression = condition
    try:
        if directive == "only":
            return tags.eval_condition(expression)
        # sphinx.ext.ifconfig evaluates the same expression with these names, but later.
        names = {setting.name: setting.value for setting in app.config}
        return bool(eval(expression, {**names, **vars(app.config), "builder": builder}))
    except Exception:  # Sphinx reports the mistake, keeps an `only` and drops an `ifconfig`.
        return directive == "only"
