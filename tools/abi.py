"""Compares the ABI of the built libraries and their headers with tests/abi/record.txt.

Each line of the record is one fact that compiled programs rely on. The types come from the C
compiler's debugging information, so comments, layout and parameter names do not count.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

OURS = re.compile(r"(quadrel|quadpack|gsl)_|(QUADREL|GSL)_")
PROBE = "probe_"
QUALIFIERS = {"const_type": "const", "volatile_type": "volatile", "restrict_type": "restrict"}
AGGREGATES = {"structure_type": "struct", "union_type": "union", "enumeration_type": "enum"}


@dataclass
class Entry:
    """A node of the DWARF tree."""

    tag: str
    name: str = ""
    type: "Entry | None" = None
    numbers: dict[str, int] = field(default_factory=dict)
    children: list["Entry"] = field(default_factory=list)


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def parse(dump: str) -> list[Entry]:
    """The top-level entries in readelf's dump of one compilation unit."""
    by_offset: dict[int, Entry] = {}
    path: list[Entry] = []
    for line in dump.splitlines():
        if node := re.match(r" <(\d+)><(\w+)>.*\(DW_TAG_(\w+)\)", line):
            entry = by_offset.setdefault(int(node[2], 16), Entry(""))
            entry.tag = node[3]
            path[int(node[1]) :] = [entry]
            if len(path) > 1:
                path[-2].children.append(entry)
        elif attribute := re.match(r" +<\w+> +DW_AT_(\w+) *: (?:\(.*\): )?(.*)", line):
            key, value = attribute[1], attribute[2].strip()
            if key == "name":
                path[-1].name = value
            elif key == "type":
                path[-1].type = by_offset.setdefault(int(value.strip("<>"), 16), Entry(""))
            elif re.fullmatch(r"-?\d+|0x[0-9a-f]+", value):
                path[-1].numbers[key] = int(value, 0)
    return path[0].children


def spell(entry: Entry | None) -> str:
    """A type, read from left to right: `double const*` is a pointer to a constant double."""
    if entry is None:
        return "void"
    if entry.tag == "pointer_type":
        return spell(entry.type) + "*"
    if entry.tag in QUALIFIERS:
        return f"{spell(entry.type)} {QUALIFIERS[entry.tag]}"
    if entry.tag == "array_type":
        lengths = (child.numbers["upper_bound"] + 1 for child in entry.children)
        return spell(entry.type) + "".join(f"[{length}]" for length in lengths)
    if entry.tag == "subroutine_type":
        return f"{spell(entry.type)}({', '.join(spell(child.type) for child in entry.children)})"
    return entry.name


def layout(entry: Entry) -> Iterator[str]:
    name, members = entry.name, entry.children
    # A struct that tells the library its size may grow at the end.
    may_grow = name.startswith("quadrel_") and members and members[0].name == "size"
    if members and not may_grow:
        yield f"struct {name}: {entry.numbers['byte_size']} bytes"
    for member in members:
        offset = member.numbers["data_member_location"]
        yield f"struct {name} +{offset:03}: {spell(member.type)} {member.name}"


def type_facts(entries: list[Entry]) -> Iterator[str]:
    for entry in entries:
        if entry.tag == "typedef" and entry.type and entry.type.tag in AGGREGATES:
            entry.type.name = entry.type.name or entry.name
    for entry in entries:
        if entry.tag == "enumeration_type":
            for item in entry.children:
                if OURS.match(item.name):
                    yield f"constant {item.name} = {item.numbers['const_value']}"
        elif entry.tag == "structure_type" and OURS.match(entry.name):
            yield from layout(entry)
        elif entry.tag == "typedef" and OURS.match(entry.name):
            yield f"typedef {entry.name}: {spell(entry.type)}"


def facts(include: Path, libraries: Path, work: Path) -> Iterator[str]:
    owners: dict[str, str] = {}
    for library in libraries.glob("libquadrel*.so"):
        for soname in re.findall(r"soname: \[(.*)\]", run("readelf", "-d", library)):
            yield f"soname {soname}"
        symbols = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
        owners |= dict.fromkeys(symbols.split(), library.stem)

    # GSL exports this variable, but no header of its declares it.
    source = [f'#include "{header.resolve()}"' for header in sorted(include.rglob("*.h"))]
    source.append("extern gsl_error_handler_t *gsl_error_handler;")
    source += [f"__typeof__({symbol}) *{PROBE}{symbol};" for symbol in owners]
    probe, compiled = work / "probe.c", work / "probe.o"
    probe.write_text("\n".join(source) + "\n")
    run("gcc", "-c", "-g", "-fno-eliminate-unused-debug-types", probe, "-o", compiled)

    entries = parse(run("readelf", "--debug-dump=info", compiled))
    yield from type_facts(entries)
    for entry in entries:
        if entry.name.startswith(PROBE) and entry.type:
            symbol = entry.name.removeprefix(PROBE)
            yield f"{owners[symbol]} {symbol}: {spell(entry.type.type)}"
    macros = run("gcc", "-E", "-dM", probe)
    for name, value in re.findall(r"^#define (QUADREL_\w+) (-?[\d.]+)$", macros, re.MULTILINE):
        if not name.startswith("QUADREL_VERSION_"):
            yield f"constant {name} = {value}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", help="add new facts to the record")
    parser.add_argument("--include", type=Path, default="include")
    parser.add_argument("--libraries", type=Path, default="build/lib")
    parser.add_argument("--file", type=Path, default="tests/abi/record.txt")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as work:
        found = set(facts(options.include, options.libraries, Path(work)))
    recorded = set(options.file.read_text().splitlines())
    lost, added = recorded - found, found - recorded
    if options.record and not lost:
        options.file.write_text("".join(f"{fact}\n" for fact in sorted(found)))
    elif lost or added:
        print(*(f"- {fact}" for fact in sorted(lost)), sep="\n")
        print(*(f"+ {fact}" for fact in sorted(added)), sep="\n")
        if lost:
            print("abi: changed or removed. Compiled programs rely on the lines marked -.")
        else:
            print("abi: not yet recorded. If these are to be kept for good, run `make abi`.")
        return 1
    print(f"abi: {len(found)} facts match the record")
    return 0


if __name__ == "__main__":
    sys.exit(main())
