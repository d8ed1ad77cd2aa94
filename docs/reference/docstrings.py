"""Python's functions and classes as Markdown. A field's docstring exists only in the source."""

import ast
import inspect
import itertools
import re
import textwrap
from typing import Any


def escaped(text: str) -> str:
    """So that Markdown shows the text as it is, apart from code between backticks."""
    return re.sub(r"(`[^`]*`)|([*<])", lambda found: found[1] or "\\" + found[2], text)


def description(thing: Any) -> str:
    """The docstring, after a function's signature without its types."""
    text = escaped(inspect.getdoc(thing) or "") + "\n"
    if inspect.isclass(thing):
        return text
    signature = inspect.signature(thing)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    call = thing.__name__ + str(
        signature.replace(parameters=bare, return_annotation=signature.empty)
    )
    return f"```python\n{textwrap.fill(call, 80, subsequent_indent='    ')}\n```\n\n{text}"


def fields(thing: Any) -> dict[str, str]:
    """The public fields of a class, each with its docstring."""
    (definition,) = ast.parse(inspect.getsource(thing)).body
    found = {}
    if isinstance(definition, ast.ClassDef):
        for line, after in itertools.pairwise([*definition.body, None]):
            if isinstance(line, ast.AnnAssign) and not ast.unparse(line.target).startswith("_"):
                if not isinstance(after, ast.Expr):
                    raise ValueError(f"{thing.__name__}.{ast.unparse(line)} has no docstring")
                text = " ".join(ast.literal_eval(after.value).split())
                found[ast.unparse(line.target)] = escaped(text)
    return found
