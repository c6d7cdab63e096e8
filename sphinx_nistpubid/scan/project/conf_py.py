"""Reads the values of a conf.py as far as that is possible without running the file."""

from __future__ import annotations

import ast
import warnings
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import Any


class ConfValues:
    """The values that a conf.py assigns, as its syntax tree shows them."""

    def __init__(self, source: bytes) -> None:
        self.is_complete = False  # This stays False after a syntax error or an import with a star.
        self._statements: list[ast.stmt] = []
        self.error = ""  # This says why Python cannot parse the file.
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                module = ast.parse(source)
        except (SyntaxError, ValueError) as error:
            self.error = str(error).replace("<unknown>, ", "")
        else:
            self._statements = module.body
            imported = (node.name for node in ast.walk(module) if isinstance(node, ast.alias))
            self.is_complete = "*" not in imported
        self.literals: dict[str, Any] = {}
        # This maps each name that is not set to a plain literal to the first line that does so.
        self.computed: dict[str, int] = {}
        for statement in self._statements:
            self._note(statement)

    def _note(self, statement: ast.stmt) -> None:
        """Add the names that a statement sets to `literals` or to `computed`."""
        if (name := _assigned_name(statement)) and (value := getattr(statement, "value", None)):
            with suppress(ValueError, TypeError):
                self.literals[name] = ast.literal_eval(value)
                self.computed.pop(name, None)
                return
        for node in ast.walk(statement):
            if name := _changed_name(node):
                self.computed.setdefault(name, getattr(node, "lineno", statement.lineno))

    def certain_items(self, name: str) -> set[object]:
        """Return the constants that the list `name` has, however the file runs."""
        items: set[object] = set()
        for statement in self._statements:
            if _assigned_name(statement) == name:
                items = _constants(getattr(statement, "value", None))
                continue
            if isinstance(statement, (ast.AugAssign, ast.Expr)):  # Such a statement always runs.
                for node in ast.walk(statement):
                    items |= _constants(_addition(node, name))
            if self._may_remove(statement, name):
                items = set()
        return items

    def possible_items(self, name: str) -> set[object] | None:
        """Return every constant that the list `name` may have, or None if others are possible."""
        items: set[object] = set()
        for node in self._nodes():
            is_set = isinstance(node, ast.stmt) and _assigned_name(node) == name
            value = getattr(node, "value", None) if is_set else _addition(node, name)
            if value is not None:
                if any(isinstance(part, (ast.Name, ast.JoinedStr)) for part in ast.walk(value)):
                    return None
                items |= _constants(value)
        return items

    def lines_that_set(self, names: Container[str]) -> set[int]:
        """Return the lines of each simple statement that sets or changes one of these names."""
        lines: set[int] = set()
        for node in self._nodes():
            if not isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr)):
                continue
            if any(_changed_name(part) in names for part in ast.walk(node)):
                lines.update(range(node.lineno, (node.end_lineno or node.lineno) + 1))
        return lines

    def _nodes(self) -> Iterator[ast.AST]:
        for statement in self._statements:
            yield from ast.walk(statement)

    @staticmethod
    def _may_remove(statement: ast.stmt, name: str) -> bool:
        """Tell whether the statement changes the list `name` other than by adding to it."""
        nodes = list(ast.walk(statement))
        changes = sum(_changed_name(node) == name for node in nodes)
        return changes > sum(_addition(node, name) is not None for node in nodes)


def _assigned_name(statement: ast.stmt) -> str:
    """Return the name that a simple assignment sets, or "" for any other statement."""
    target: ast.expr | None = None
    if isinstance(statement, ast.Assign) and len(statement.targets) == 1:
        target = statement.targets[0]
    elif isinstance(statement, ast.AnnAssign):
        target = statement.target
    return target.id if isinstance(target, ast.Name) else ""


def _changed_name(node: ast.AST) -> str:
    """Return the name that this node binds, or that it may change by a method or an index."""
    if isinstance(node, ast.alias):
        return node.asname or node.name
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        node = node.func.value
    elif isinstance(node, ast.Subscript) and not isinstance(node.ctx, ast.Load):
        node = node.value
    elif not isinstance(node, ast.Name) or isinstance(node.ctx, ast.Load):
        return ""
    return node.id if isinstance(node, ast.Name) else ""


def _addition(node: ast.AST, name: str) -> ast.expr | None:
    """Return what `+=`, `append`, `extend` or `insert` adds to the list `name`."""
    if isinstance(node, ast.AugAssign) and _changed_name(node.target) == name:
        return node.value
    if isinstance(node, ast.Call) and _changed_name(node) == name and node.args:
        is_adding = getattr(node.func, "attr", "") in ("append", "extend", "insert")
        return node.args[-1] if is_adding else None
    return None


def _constants(value: ast.expr | None) -> set[object]:
    """Return the constants in a literal collection, in a sum of those, or in a single value."""
    if isinstance(value, ast.BinOp):
        return _constants(value.left) | _constants(value.right)
    members = value.elts if isinstance(value, (ast.List, ast.Tuple, ast.Set)) else [value]
    return {member.value for member in members if isinstance(member, ast.Constant)}
