"""Writes the Fortran modules in include from quadrel.h and the templates in this folder.

With --check it fails if a committed module differs, and writes nothing.

A template is Fortran with lines of any length, in which these stand for generated code:

    @statuses           the status codes
    @constants PATTERN  the integer macros whose names match
    @struct NAME        a struct, as a derived type
    @bindings           an interface for each function quadrel_NAME that is called as c_NAME
    @generics           a public generic name for each call below
    @call KIND NAME(f, ...)
      ...
    @end                a function that returns `status`, once for an f that is a procedure and
                        once for an object. Its body has `bridge`, which points to f.
"""

import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

from c_header import Header

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
WIDTH = 100

# For each kind of integrand, its declaration as a procedure and the type that it may extend. The
# bridge has the components KIND_procedure and KIND_object.
KINDS = {
    "scalar": ("real(dp), external", "quadrel_integrand"),
    "complex": ("complex(dp), external", "quadrel_complex_integrand"),
    "batch": ("procedure(batch_procedure)", "quadrel_batch_integrand"),
    "vector": ("procedure(vector_procedure)", "quadrel_vector_integrand"),
    "nested": ("procedure(nested_function)", "quadrel_nested_integrand"),
}
# The kinds whose procedure comes with a second, NAME, which an object has as a binding instead. It
# has the interface NAME_procedure, and the bridge has a component of that name.
COMPANIONS = {"nested": "limits"}
# The arguments that a call need not declare.
USUAL = {
    "real(dp), intent(in)": ("a", "b"),
    "real(dp), intent(out)": ("value",),
    "real(dp), intent(in), optional": ("epsabs", "epsrel"),
    "real(dp), intent(out), optional": ("error",),
    "type(quadrel_options), intent(in), optional, target": ("options",),
    "type(quadrel_report), intent(out), optional": ("report",),
}
CALL = re.compile(r"^((?:  !.*\n)*)  @call (\w+) (\w+)\((.*)\)\n((?:.*\n)*?)  @end\n", re.MULTILINE)


def specific(generic: str, form: str) -> str:
    return f"{generic.removeprefix('quadrel_')}_{form}"


def arguments_of(form: str, kind: str, arguments: str) -> str:
    dropped = COMPANIONS.get(kind) if form == "object" else None
    return ", ".join(name for name in arguments.split(", ") if name != dropped)


def twins(call: re.Match[str]) -> str:
    _, kind, generic, arguments, body = call.groups()
    declarations = [line for line in body.splitlines() if "::" in line]
    statements = [line for line in body.splitlines() if "::" not in line]
    declared = re.findall(r"\w+", " ".join(line.split("::")[1] for line in declarations))
    undeclared = set(arguments.split(", ")) - set(declared)
    usual = {kind: [name for name in names if name in undeclared] for kind, names in USUAL.items()}
    procedure, parent = KINDS[kind]
    functions = []
    # An object has no intent, so that it may be a temporary, or a variable that counts its calls.
    for form, integrand in (("procedure", procedure), ("object", f"class({parent}), target")):
        dummies = arguments_of(form, kind, arguments)
        companions = [COMPANIONS[kind]] if form == "procedure" and kind in COMPANIONS else []
        lines = [
            f"  recursive integer function {specific(generic, form)}({dummies}) result(status)",
            f"    {integrand} :: f",
            *(f"    procedure({name}_procedure) :: {name}" for name in companions),
            *(f"    {kind} :: {', '.join(names)}" for kind, names in usual.items() if names),
            *declarations,
            "    type(quadrel_bridge), target :: bridge",
            f"    bridge%{kind}_{form} => f",
            *(f"    bridge%{name}_procedure => {name}" for name in companions),
            *statements,
            "  end function\n",
        ]
        functions.append("\n".join(lines))
    return "\n".join(functions)


def generics(template: str) -> Iterator[str]:
    for comment, kind, generic, arguments, _ in CALL.findall(template):
        yield from textwrap.dedent(comment).splitlines()
        yield f"! status = {generic}({arguments})"
        if kind in COMPANIONS:
            yield f"! status = {generic}({arguments_of('object', kind, arguments)})"
        yield f"public :: {generic}"
        yield f"interface {generic}"
        yield f"  module procedure {specific(generic, 'procedure')}, {specific(generic, 'object')}"
        yield "end interface"


def fold(line: str) -> str:
    """Continues a long statement or comment on further lines."""
    if len(line) <= WIDTH:
        return line
    indent = " " * (len(line) - len(line.lstrip()))
    if line.lstrip().startswith("!"):
        return textwrap.fill(line, WIDTH, subsequent_indent=f"{indent}!     ")
    lines = textwrap.wrap(
        line, WIDTH - 2, subsequent_indent=f"{indent}    ", break_on_hyphens=False
    )
    return " &\n".join(lines)


def module(path: Path, header: Header) -> str:
    template = path.read_text()

    def expand(directive: re.Match[str]) -> str:
        match directive[1].split():
            case ["statuses"]:
                lines = header.statuses()
            case ["constants", pattern]:
                lines = header.constants(pattern)
            case ["struct", name]:
                lines = header.struct(name)
            case ["bindings"]:
                lines = header.bindings(template)
            case ["generics"]:
                lines = list(generics(template))
            case _:
                sys.exit(f"{path.name}: what is '{directive[0].strip()}'?")
        return textwrap.indent("\n".join(lines), "  ")

    code = re.sub(r"^  @(.*)", expand, CALL.sub(twins, template), flags=re.MULTILINE)
    notice = f"! Generated from quadrel.h and tools/fortran/{path.name}. Do not edit.\n"
    return notice + "".join(f"{fold(line)}\n" for line in code.splitlines())


if __name__ == "__main__":
    for source in sorted(HERE.glob("*.f90.in")):
        target, text = INCLUDE / source.stem, module(source, Header(INCLUDE / "quadrel.h"))
        if "--check" not in sys.argv:
            target.write_text(text)
        elif target.read_text() != text:
            sys.exit(f"{target.name} is stale: run `make header`")
