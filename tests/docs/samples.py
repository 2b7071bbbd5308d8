"""Compiles and runs every C, C++, Fortran and Rust block in the Markdown files named.

mk/docs.mk runs this from the project's root, with the compilers' command lines in the environment.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = {"c": "c", "cpp": "cpp", "fortran": "f90", "rust": "rs"}
# Any other tag is an error, so that a misspelt one cannot hide a sample.
NOT_PROGRAMS = {"sh", "text", "cmake", "toml"}
WORK = Path("build/docs").resolve()
LIB = Path("build/lib").resolve()
# Far beyond any sample's needs: it only turns a hang into a failure.
TIMEOUT_SECONDS = 120


@dataclass
class Sample:
    page: Path
    line: int
    tag: str
    code: str


def samples(page: Path) -> Iterator[Sample]:
    text = page.read_text()
    fenced = re.compile(r"^( *)(```+|~~~+)([^\n]*)\n(.*?)(?:^ *\2 *$|\Z)", re.MULTILINE | re.DOTALL)
    for block in fenced.finditer(text):
        if (tag := block[3].strip()) not in NOT_PROGRAMS:
            yield Sample(page, text.count("\n", 0, block.start()) + 1, tag, block[4])


def words(variable: str) -> list[str]:
    return shlex.split(os.environ[variable])


def libraries(code: str) -> list[str]:
    """The flags for what the code includes or calls."""
    flags = [f"-L{LIB}", f"-Wl,-rpath,{LIB}"]
    if gsl_headers := re.findall(r"#include <(gsl/\w+\.h)>", code):
        stand_ins = Path("include/gsl-compat")
        is_enough = all((stand_ins / header).exists() for header in gsl_headers)
        flags += ["-lquadrel_gsl", f"-I{stand_ins}" if is_enough else "-lgsl"]
    if re.search(r"quadrel_quadpack\.h|\bcall +d?q[acknm]|\buse +quadpack", code, re.IGNORECASE):
        flags.append("-lquadrel_quadpack")
    if re.search(r"quadrel\.h|\buse +quadrel", code, re.IGNORECASE):
        flags.append("-lquadrel")
    if re.search(r"#pragma omp|!\$omp", code, re.IGNORECASE):
        flags.append("-fopenmp")
    return [*flags, "-lm", "-pthread"]


def build_command(sample: Sample, source: Path) -> list[str]:
    if sample.tag == "rust":
        return [*words("COMPILE_RUST"), str(source)]
    if sample.tag == "fortran":
        compiler = [*words("COMPILE_FORTRAN"), f"-J{source.parent}"]
        return [*compiler, str(source), os.environ["MODULE_ARCHIVE"], *libraries(sample.code)]
    compiler = words("COMPILE_C" if sample.tag == "c" else "COMPILE_CXX")
    return [*compiler, str(source), *libraries(sample.code)]


def fault(sample: Sample) -> str | None:
    if sample.tag not in SUFFIXES:
        return f"tag this block with one of {sorted([*SUFFIXES, *NOT_PROGRAMS])}"
    folder = WORK / f"{sample.page.stem}-{sample.line}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    source, program = folder / f"sample.{SUFFIXES[sample.tag]}", str(folder / "sample")
    # Padded, so that the compiler's line numbers are the page's.
    source.write_text("\n" * sample.line + sample.code)
    for command, place in (
        ([*build_command(sample, source), "-o", program], None),
        ([program], folder),
    ):
        done = subprocess.run(
            command, cwd=place, capture_output=True, text=True, timeout=TIMEOUT_SECONDS
        )
        if done.returncode:
            return f"{shlex.join(command)} gave {done.returncode}\n{done.stdout}{done.stderr}"
    return None


def main() -> int:
    found = [sample for page in sys.argv[1:] for sample in samples(Path(page))]
    faults = [f"{s.page}:{s.line}: {reason}" for s in found if (reason := fault(s))]
    print(*faults, f"docs: {len(found) - len(faults)} passed, {len(faults)} failed", sep="\n")
    return 1 if faults or not found else 0


if __name__ == "__main__":
    sys.exit(main())
