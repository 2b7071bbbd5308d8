"""What include/quadrel.h declares, and the Fortran that binds to it."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

NUMBERS = {
    "char": "character(kind=c_char)",
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "uint64_t": "integer(c_int64_t)",
}
# The structs that programs see. The others are the modules' own, and take the prefix c_.
PUBLIC_STRUCTS = ("quadrel_report",)
OPAQUE = ("void", "quadrel_partition")
# C does not tell a pointer to one number from an array. Arguments with these names are the former.
SCALARS = ("value", "error", "evals", "lower", "upper")
# Pure procedures call these.
PURE = ("quadrel_estimator_count", "quadrel_partition_count")


def private_name(c_name: str) -> str:
    return "c_" + c_name.removeprefix("quadrel_")


def struct_name(c_name: str) -> str:
    return c_name if c_name in PUBLIC_STRUCTS else private_name(c_name)


@dataclass
class Variable:
    """An argument, a field, or a function's name with its result."""

    name: str
    base: str
    is_pointer: bool
    is_const: bool
    # Of an array in a struct, as Fortran writes it.
    shape: str

    @staticmethod
    def parse(text: str) -> "Variable":
        pattern = r"(const )?(?:struct )?(\w+) (\*?)(\w+)(?:\[(\d+)\])?"
        parts = re.fullmatch(pattern, " ".join(text.split()))
        if not parts:
            raise ValueError(f"no Fortran for '{text}'")
        const, base, star, name, length = parts.groups()
        shape = f"({length})" if length else ""
        return Variable(name, base, is_pointer=bool(star), is_const=bool(const), shape=shape)

    def as_value(self) -> tuple[str, str]:
        """The type, and its zero."""
        if self.is_pointer:
            return "type(c_ptr)", "c_null_ptr"
        if self.base.endswith("_fn"):
            return "type(c_funptr)", "c_null_funptr"
        return NUMBERS[self.base], "0"

    def as_dummy(self) -> tuple[str, str]:
        """The type with its attributes, and the name with its shape."""
        if not self.is_pointer or self.base in OPAQUE:
            return f"{self.as_value()[0]}, value", self.name
        intent = "intent(in)" if self.is_const else "intent(inout)"
        if self.base not in NUMBERS:
            return f"type({struct_name(self.base)}), {intent}", self.name
        shape = "" if self.name in SCALARS else "(*)"
        return f"{NUMBERS[self.base]}, {intent}", self.name + shape


class Header:
    def __init__(self, path: Path) -> None:
        self.code = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)

    def statuses(self) -> list[str]:
        return parameters(re.findall(r"^ +(QUADREL_\w+) = (\d+),$", self.code, re.MULTILINE))

    def constants(self, pattern: str) -> list[str]:
        found = re.findall(r"^#define (\w+) (\d+)$", self.code, re.MULTILINE)
        return parameters([pair for pair in found if fnmatchcase(pair[0], pattern)])

    def struct(self, name: str) -> list[str]:
        (body,) = re.findall(rf"typedef struct {name} {{(.*?)}}", self.code, re.DOTALL)
        fields = [Variable.parse(text) for text in body.split(";")[:-1]]
        return [
            f"type, bind(c), public :: {struct_name(name)}",
            *(f"  {f.as_value()[0]} :: {f.name}{f.shape} = {f.as_value()[1]}" for f in fields),
            "end type",
        ]

    def bindings(self, fortran: str) -> list[str]:
        """The interfaces of the functions that this code calls, each as c_NAME."""
        lines = []
        for head, inside in re.findall(r"^(?!typedef)(\w[\w *]+)\(([^)]*)\);", self.code, re.M):
            function = Variable.parse(head)
            if f"{private_name(function.name)}(" in fortran:
                arguments = [] if inside == "void" else map(Variable.parse, inside.split(","))
                lines += interface(function, list(arguments))
        return ["interface", *(f"  {line}" for line in lines), "end interface"]


def parameters(pairs: list[tuple[str, str]]) -> list[str]:
    if not pairs:
        raise ValueError("the header has no such constants")
    return [f"integer, parameter, public :: {name} = {value}" for name, value in pairs]


def interface(function: Variable, arguments: list[Variable]) -> list[str]:
    is_subroutine = function.base == "void" and not function.is_pointer
    kind = "subroutine" if is_subroutine else "function"
    prefix = "pure " if function.name in PURE else ""
    prefix += "" if is_subroutine else f"{function.as_value()[0]} "
    groups: dict[str, list[str]] = {}
    for declaration, dummy in map(Variable.as_dummy, arguments):
        groups.setdefault(declaration, []).append(dummy)
    names = ", ".join(argument.name for argument in arguments)
    return [
        f'{prefix}{kind} {private_name(function.name)}({names}) bind(c, name="{function.name}")',
        "  import",
        *(f"  {declaration} :: {', '.join(dummies)}" for declaration, dummies in groups.items()),
        f"end {kind}",
    ]
