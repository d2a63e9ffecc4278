"""Which of a chapter's cells its solutions need, judged from the names that they use.

The judgement errs on the safe side: a cell is kept if it may bind or change any name
that a kept cell reads.
"""

import ast
import symtable
from collections.abc import Iterator
from dataclasses import dataclass, field

from IPython.core.inputtransformer2 import TransformerManager


@dataclass
class _Names:
    read: set[str] = field(default_factory=set)
    bound: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)
    imported: set[str] = field(default_factory=set)


def _read_in_functions(table: symtable.SymbolTable) -> Iterator[str]:
    for child in table.get_children():
        yield from (s.get_name() for s in child.get_symbols() if s.is_global())
        yield from _read_in_functions(child)


def _root(node: ast.expr) -> Iterator[str]:
    """Yield the name at the start of ``name.attribute[index]``."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    if isinstance(node, ast.Name):
        yield node.id


def _changed(statement: ast.stmt) -> Iterator[str]:
    """Yield the names of things that are assigned into, or called for their effect."""
    for node in ast.walk(statement):
        match node:
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                yield from _root(node)
            case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
                yield from _root(method)


def _names(source: str) -> _Names:
    names = _Names()
    for statement in ast.parse(TransformerManager().transform_cell(source)).body:
        table = symtable.symtable(ast.unparse(statement), "cell", "exec")
        symbols = table.get_symbols()
        read = {s.get_name() for s in symbols if s.is_referenced()}
        for node in ast.walk(statement):
            if isinstance(node, ast.AugAssign):
                read.update(_root(node.target))
        if isinstance(statement, ast.For):
            own = {
                n.id for n in ast.walk(statement.target) if isinstance(n, ast.Name)
            }
            read -= own - _names(ast.unparse(statement.iter)).read
        names.read |= (read - names.bound) | set(_read_in_functions(table))
        names.imported |= {s.get_name() for s in symbols if s.is_imported()}
        names.bound |= {s.get_name() for s in symbols if s.is_assigned()}
        names.bound |= names.imported
        names.changed.update(_changed(statement))
    return names


def needed(sources: list[str], wanted: set[int]) -> set[int]:
    """Return the indices of the cells that must run if the wanted ones are to."""
    cells = [_names(source) for source in sources[: max(wanted, default=-1) + 1]]
    # A call such as plt.show() does not change the module.
    modules = {name for cell in cells for name in cell.imported}
    kept = set(wanted)
    while True:
        read = {name for index in kept for name in cells[index].read}
        more = {
            index
            for index, cell in enumerate(cells)
            if read & (cell.bound | (cell.changed - modules))
        }
        if more <= kept:
            return kept
        kept |= more
