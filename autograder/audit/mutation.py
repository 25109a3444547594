"""Mechanical changes to a function's source, one at a time."""

import ast
import copy
import difflib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div, ast.Add),
    ast.Div: (ast.Mult, ast.FloorDiv),
    ast.FloorDiv: (ast.Mod,),
    ast.Mod: (ast.FloorDiv,),
    ast.Pow: (ast.Mult,),
    ast.MatMult: (ast.Mult,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
DROPPABLE = (ast.Assign, ast.AugAssign, ast.Expr, ast.If, ast.Break, ast.Continue)


@dataclass(frozen=True)
class Mutant:
    """The whole module's `text` after the change. `label` is short, and unique in a solution."""

    text: str
    diff: str
    label: str = ""


def mutants_of(text: str, name: str) -> list[Mutant]:
    """The distinct mutants of the function `name`, and of the module's functions that it uses.

    Examples
    --------
    >>> [each.text.split("return ")[1] for each in mutants_of("def f(x): return x - 1", "f")]
    ['x + 1', '1 - x', 'x - 2', 'x - 0']
    """
    module = ast.parse(text)
    found = {}
    for function in _used_by(module, name):
        before = ast.unparse(function)
        for _ in _changes_within(function):
            if (after := ast.unparse(function)) != before:
                lines = difflib.unified_diff(
                    before.split("\n"), after.split("\n"), n=1, lineterm=""
                )
                diff = [line for line in list(lines)[2:] if not line.startswith("@@")]
                found[ast.unparse(module)] = "\n".join(diff), _label(function.name, before, after)
    return [Mutant(text, *each) for text, each in found.items()]


def _label(function: str, before: str, after: str) -> str:
    """The first line that differs, counted without comments, blank lines or line breaks."""
    pairs = enumerate(zip(before.split("\n"), after.split("\n"), strict=False), start=1)
    number, (old, new) = next((n, pair) for n, pair in pairs if pair[0] != pair[1])
    is_dropped = new.strip() in ("pass", "else:")
    return f"{function}:{number}: {'without ' + old.strip() if is_dropped else new.strip()}"


def _used_by(module: ast.Module, name: str) -> list[ast.FunctionDef]:
    functions = {each.name: each for each in module.body if isinstance(each, ast.FunctionDef)}
    used = [functions.pop(name)]
    for function in used:
        names = [node.id for node in ast.walk(function) if isinstance(node, ast.Name)]
        used += [functions.pop(each) for each in names if each in functions]
    return used


def _changes_within(parent: ast.AST) -> Iterator[None]:
    """Change the tree in place, pause, and change it back."""
    for field, value in ast.iter_fields(parent):
        if field in ("annotation", "returns", "decorator_list"):
            continue
        holder: Any = value if isinstance(value, list) else vars(parent)
        for key in range(len(value)) if isinstance(value, list) else [field]:
            if isinstance(node := holder[key], ast.AST):
                for other in _alternatives(node):
                    holder[key] = other
                    yield
                holder[key] = node
                yield from _changes_within(node)


def _alternatives(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=float(value)):
            yield from map(ast.Constant, (value + 1, value / 2))
        case ast.BinOp(op=op):
            yield from (_with(node, op=other()) for other in OPERATORS.get(type(op), ()))
            if isinstance(op, ast.Sub | ast.Div | ast.Pow | ast.MatMult):
                yield _with(node, left=node.right, right=node.left)
        case ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (_with(node, op=other()) for other in OPERATORS.get(type(op), ()))
        case ast.Compare(ops=[first, *rest]):
            yield from (_with(node, ops=[x(), *rest]) for x in OPERATORS.get(type(first), ()))
        case ast.UnaryOp(operand=operand) | ast.Attribute(value=operand, attr="T"):
            yield operand
        case ast.Call(args=[first, second, *rest]):
            yield _with(node, args=[second, first, *rest])
        case ast.Subscript(slice=ast.Tuple(elts=[first, second, *rest])):
            yield _with(node, slice=ast.Tuple([second, first, *rest]))
        case ast.Subscript(slice=ast.Name() as index):
            for op in (ast.Add(), ast.Sub()):
                yield _with(node, slice=ast.BinOp(index, op, ast.Constant(1)))
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if isinstance(node, DROPPABLE) and not is_docstring:
        yield ast.Pass()


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
