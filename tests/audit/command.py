"""Runs quadrel-audit as a user would. mk/audit.mk puts the compilers in the environment."""

import json
import math
import os
import shlex
import shutil
import signal
import subprocess
import unittest
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
BUILD = Path("build").resolve()
COMMAND = BUILD / "bin/quadrel-audit"
WORK = BUILD / "audit/runs/command"
SOURCE = HERE / "command.c"
PROGRAM = WORK / "program"
# It only turns a hang into a failure.
TIMEOUT_SECONDS = 120
# The integral of exp(|x - 0.499|) from 0 to 1.
KINK = math.exp(0.499) + math.exp(0.501) - 2

Argument = str | Path


def build(name: str, *arguments: Argument, compiler: str = "COMPILE_C") -> Path:
    command = [*shlex.split(os.environ[compiler]), *arguments, "-lm", "-o", WORK / name]
    subprocess.run(command, check=True)
    return WORK / name


def run(*arguments: Argument, command: Path = COMMAND) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [command, *arguments], capture_output=True, text=True, timeout=TIMEOUT_SECONDS
    )


def refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not JSON")


def report(*arguments: Argument) -> Any:
    run("--json", WORK / "report.json", *arguments)
    return json.loads((WORK / "report.json").read_text(), parse_constant=refuse)


def counts(**classes: int) -> dict[str, int]:
    zeros = dict.fromkeys(["right", "wrong", "undecided", "failed_openly", "unchecked"], 0)
    return {"calls": sum(classes.values())} | zeros | classes


def line_of(text: str) -> int:
    return next(n for n, line in enumerate(SOURCE.read_text().splitlines(), 1) if text in line)


class Page(HTMLParser):
    def __init__(self, *arguments: Argument) -> None:
        super().__init__()
        self.elements: list[tuple[str, dict[str, str]]] = []
        self.text = ""
        run("--html", WORK / "page.html", *arguments)
        self.source = (WORK / "page.html").read_text()
        self.feed(self.source)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.elements.append((tag, {name: value or "" for name, value in attrs}))

    def handle_data(self, data: str) -> None:
        self.text += data

    def drawn(self, kind: str) -> list[list[tuple[float, float]]]:
        """The points of each curve, or of each set of classic samples."""
        shapes = [it for tag, it in self.elements if tag != "span" and it.get("class") == kind]
        lists = [it.get("points") or it["d"].replace("M", "").replace("h0", " ") for it in shapes]
        pairs = [[pair.split(",") for pair in text.split()] for text in lists]
        return [[(float(x), float(y)) for x, y in points] for points in pairs]


def setUpModule() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    (WORK / "tmp").mkdir(parents=True)
    for name in [name for name in os.environ if name.startswith("QUADREL_")]:
        del os.environ[name]
    os.environ["TMPDIR"] = str(WORK / "tmp")
    build("program", "-g", SOURCE, "-lgsl")


class Reports(unittest.TestCase):
    def test_text(self) -> None:
        result = run(PROGRAM, "wrong")
        self.assertEqual(result.stdout, "1.29744319\n")
        for phrase in [
            "1. gsl_integration_qags missed its tolerance in 1 of 1 call\n",
            f"qags at tests/audit/command.c:{line_of('/* the call')}\n",
            f"kink at tests/audit/command.c:{line_of('double kink(')}\n",
            "7700 times the tolerance",
            "a break point at x = 0.499, with gsl_integration_qagp",
            "1 integral at 1 site: 0 right, 1 wrong",
        ]:
            self.assertIn(phrase, result.stderr)
        self.assertNotIn("quadrel[", result.stderr)
        self.assertEqual(list((WORK / "tmp").iterdir()), [])

    def test_json(self) -> None:
        found = report(PROGRAM, "wrong", "7", 'a "\\\n')
        self.assertEqual((found["format"], found["version"]), ("quadrel-audit", 1))
        self.assertEqual(found["command"][1:], ["wrong", "7", 'a "\\\n'])
        self.assertEqual((found["exit_status"], found["verdict"]), (7, "wrong"))
        [site] = found["sites"]
        self.assertEqual(site["caller"]["file"], str(SOURCE))
        worst = site["worst"]
        self.assertEqual([worst[key] for key in ("a", "b", "epsabs", "epsrel")], [0, 1, 0, 1e-10])
        self.assertAlmostEqual(worst["reliable"]["value"], KINK, delta=1e-10)
        self.assertAlmostEqual(site["impact"], 1 - worst["classic"]["value"] / KINK, delta=1e-10)

    def test_manual_defines_every_member(self) -> None:
        def names(value: Any) -> set[str]:
            if isinstance(value, dict):
                return set(value).union(*map(names, value.values()))
            return set().union(*map(names, value)) if isinstance(value, list) else set()

        manual = Path("docs/audit.md").read_text().split("## The JSON")[1].split("\n## ")[0]
        missing = [name for name in names(report(PROGRAM, "wrong")) if f"`{name}`" not in manual]
        self.assertEqual(missing, [])

    def test_ranking(self) -> None:
        sites = report(PROGRAM, "ranked")["sites"]
        names = [site["integrand"]["function"] for site in sites]
        self.assertEqual(names, ["pole", "line", "kink", "fading", "smooth"])
        self.assertEqual((sites[0]["impact"], sites[0]["worst"]["reliable"]), ("Infinity", None))
        self.assertEqual((sites[2]["counts"], sites[2]["worst"]["call"]), (counts(wrong=3), 2))

    def test_reliable_mode_is_suggested_only_where_it_helps(self) -> None:
        for options in [[], ["--isolate"]]:
            [mended] = report(*options, PROGRAM, "wrong")["sites"]
            self.assertIn("MODE=reliable", mended["fixes"][0])
            [missed] = report(*options, PROGRAM, "narrow")["sites"]
            self.assertRegex("|".join(missed["fixes"]), "^a break point at x = 0.73[^|]*.quadrel_")
        in_mode = run("env", "QUADREL_MODE=reliable", PROGRAM, "narrow").stdout
        self.assertEqual(in_mode, run(PROGRAM, "narrow").stdout)

    def test_page_shows_what_was_missed(self) -> None:
        page = Page(PROGRAM, "gallery")
        self.assertEqual(sum(tag == "figure" for tag, _ in page.elements), 6)
        curves, samples = page.drawn("curve"), page.drawn("classic")
        for x, y in sum(curves + samples, []):
            self.assertTrue(0 <= x <= 480 and 0 <= y <= 250)
        self.assertTrue(all(len(curve) > 1 for curve in curves))
        for fix in ["x = 0.75, with", "side of x = 800.0", "MODE=reliable", "quadrel_integrate"]:
            self.assertIn(fix, page.text)

        # The line stands well above each of the 21 samples, which lie on the curve.
        page = Page(PROGRAM, "ranked")
        pairs = zip(page.drawn("curve"), page.drawn("classic"), strict=True)
        curve, dots = [pair for pair in pairs if len(pair[1]) == 21][-1]
        self.assertLess(min(y for _, y in curve) + 50, min(y for _, y in dots))
        self.assertLessEqual(set(dots), set(curve))

    def test_names_stay_text(self) -> None:
        name = '<b id="x">&amp;\'\x1b[2J'
        source = shutil.copy(SOURCE, WORK / f"{name}.c")
        program = build(name, "-g", source, "-lgsl")
        page = Page(program, "wrong")
        self.assertIn(f"{name}.c:", page.text)
        self.assertFalse([tag for tag, it in page.elements if tag in ("b", "script", "link")])
        self.assertFalse([it for _, it in page.elements if {"src", "href"} & set(it)])
        self.assertNotIn("\x1b", run(program, "wrong").stderr)
        self.assertEqual(report(program, "wrong")["sites"][0]["caller"]["file"], str(source))


class Names(unittest.TestCase):
    def integrand(self, program: Path) -> tuple[str | None, int | None]:
        place = report(program, "wrong")["sites"][0]["integrand"]
        self.assertEqual(place["object"], str(program))
        return place["function"], place["line"]

    def test_less_and_less_information(self) -> None:
        program, debug = WORK / "stripped", WORK / "stripped.debug"
        subprocess.run(["objcopy", "--only-keep-debug", PROGRAM, debug], check=True)
        for options, expected in [
            (["--strip-all", f"--add-gnu-debuglink={debug}"], ("kink", line_of("double kink("))),
            (["--compress-debug-sections"], ("kink", line_of("double kink("))),
            (["--strip-debug"], ("kink", None)),
            (["--strip-symbol=kink", "--strip-debug"], (None, None)),
            (["--strip-all"], (None, None)),
        ]:
            subprocess.run(["objcopy", *options, PROGRAM, program], check=True)
            self.assertEqual(self.integrand(program), expected)

    def test_cpp_at_a_fixed_address(self) -> None:
        arguments: list[Argument] = ["-g0", "-no-pie", "-x", "c++", SOURCE, "-x", "none", "-lgsl"]
        program = build("cpp", *arguments, compiler="COMPILE_CXX")
        self.assertEqual(self.integrand(program), ("kink(double, void*)", None))

    def test_quadpack_is_relinked_and_never_preloaded(self) -> None:
        source = WORK / "legacy.f90"
        source.write_text(
            "real function f(x)\nreal x\nf = 1 + exp(-((x - 0.75) / 0.003)**2)\nend\n"
            "real, external :: f\nreal v, e\ninteger n, ier\n"
            "call qng(f, 0., 1., 0., 1e-4, v, e, n, ier)\nend\n"
        )
        archive = BUILD / "lib/libquadrel_quadpack.a"
        [site] = report(build("legacy", source, archive, compiler="COMPILE_FORTRAN"))["sites"]
        self.assertEqual((site["routine"], site["caller"]["line"]), ("qng", 8))
        self.assertEqual((site["worst"]["epsrel"], site["counts"]), (1e-4, counts(wrong=1)))
        self.assertNotIn("quadpack", run("cat", "/proc/self/maps").stdout)


class Processes(unittest.TestCase):
    def test_workers_that_never_exit_are_counted(self) -> None:
        found = report(PROGRAM, "workers")
        self.assertEqual(
            [it["counts"] for it in found["sites"]], [counts(wrong=4), counts(right=5)]
        )
        self.assertTrue(found["complete"])

    def test_programs_of_a_script_are_merged(self) -> None:
        found = report("sh", "-c", 'cd / && "$0" wrong && "$0" wrong', PROGRAM)
        self.assertEqual([site["counts"] for site in found["sites"]], [counts(wrong=2)])

    def test_a_worker_left_running_is_noted(self) -> None:
        pipe = subprocess.PIPE
        with subprocess.Popen([COMMAND, PROGRAM, "lingering"], stdin=pipe, stderr=pipe) as command:
            assert command.stderr
            self.assertIn(b"still running", command.stderr.read())

    def test_a_signal_reaches_the_program_and_the_report_follows(self) -> None:
        pipe = subprocess.PIPE
        with subprocess.Popen([COMMAND, PROGRAM, "waiting"], stdout=pipe, stderr=pipe) as command:
            assert command.stdout
            command.stdout.readline()
            # The program can get this far before the command has begun to listen.
            while len(os.listdir(f"/proc/{command.pid}/task")) < 2:
                self.assertIsNone(command.poll())
            command.terminate()
            self.assertIn(b"1 wrong", command.communicate(timeout=TIMEOUT_SECONDS)[1])
        self.assertEqual(command.returncode, 128 + signal.SIGTERM)

    def test_a_parent_that_ignores_sigchld_gets_its_report(self) -> None:
        result = run("--ignore-signal=CHLD", COMMAND, PROGRAM, "wrong", command=Path("env"))
        self.assertIn("1 wrong", result.stderr)

    def test_the_program_starts_with_the_same_signals(self) -> None:
        probe = ["grep", "-E", "^Sig(Blk|Ign)", "/proc/self/status"]
        self.assertEqual(run(*probe).stdout, run(*probe, command=Path("env")).stdout)

    def test_a_finding_without_details_still_counts(self) -> None:
        found = report(PROGRAM, "starved")
        self.assertEqual((found["verdict"], found["sites"][0]["worst"]), ("wrong", None))
        self.assertIn("not recorded", Page(PROGRAM, "starved").text)

    def test_a_process_that_cannot_reach_the_folder_reports_by_itself(self) -> None:
        said = run("env", f"QUADREL_AUDIT_FOLDER={WORK}/elsewhere", PROGRAM, "wrong").stderr
        self.assertRegex(said, "(?s)cannot reach quadrel-audit.*summary: calls 1, right 0, wrong 1")

    def test_options_reach_the_library(self) -> None:
        self.assertEqual(report("--every=2", PROGRAM, "ranked")["counts"]["unchecked"], 4)
        self.assertEqual(run("--isolate", "printenv", "QUADREL_AUDIT_ISOLATE").stdout, "1\n")
        plain, isolated = Page(PROGRAM, "wrong"), Page("--isolate", PROGRAM, "wrong")
        self.assertEqual(isolated.drawn("curve"), plain.drawn("curve"))

    def test_other_preloads_and_sanitizers(self) -> None:
        nested = run("LD_PRELOAD=libm.so.6", COMMAND, "printenv", "LD_PRELOAD", command=Path("env"))
        self.assertRegex(nested.stdout, "^libm.so.6:.*libquadrel_gsl")
        program = build("sanitized", "-fsanitize=address", SOURCE, "-lgsl")
        self.assertEqual(report(program, "wrong")["counts"], counts(wrong=1))

    def test_installed_under_a_path_with_a_space(self) -> None:
        folder = WORK / "my tools/quadrel"
        folder.mkdir(parents=True)
        command = Path(shutil.copy(COMMAND, folder))
        self.assertIn("libquadrel_gsl.so.1 is not in", run("true", command=command).stderr)
        shutil.copy(BUILD / "lib/libquadrel_gsl.so.1", folder.parent)
        self.assertIn("1 wrong", run(PROGRAM, "wrong", command=command).stderr)


class Silence(unittest.TestCase):
    def reason(self, program: Argument) -> str:
        found = report(program, "wrong")
        self.assertEqual(found["verdict"], "nothing_checked")
        return "|".join(found["reasons"])

    def test_it_is_no_pass(self) -> None:
        self.assertIn("NOTHING WAS CHECKED", run("true").stderr)
        self.assertIn("Nothing was checked", Page("true").text)
        self.assertIn("NOTHING WAS SHOWN RIGHT", run(PROGRAM, "undecided").stderr)
        self.assertRegex(self.reason("true"), "QUADPACK.*GSL.*another integrator")

    def test_the_reason_fits_the_program(self) -> None:
        static = build("static", "-static", SOURCE, "-lgsl")
        self.assertRegex(self.reason(static), "^it is linked statically")
        self.assertRegex(self.reason(build("own_gsl", SOURCE, "-l:libgsl.a")), "^GSL is [^|]*$")
        source = WORK / "own_quadpack.c"
        source.write_text("void dqagse_(void) {}\nint main(void) { return 0; }\n")
        self.assertRegex(self.reason(build("own_quadpack", source)), "^it calls QUADPACK[^|]*$")


class ExitStatus(unittest.TestCase):
    def test_of_the_program(self) -> None:
        for scenario, plain, strict in [
            (["right"], 0, 0),
            (["right", "7"], 7, 7),
            (["wrong"], 0, 42),
            (["wrong", "7"], 7, 42),
            (["undecided"], 0, 42),
            (["nothing"], 0, 42),
        ]:
            self.assertEqual(run("--", PROGRAM, *scenario).returncode, plain)
            self.assertEqual(run("--error-exitcode=42", PROGRAM, *scenario).returncode, strict)

    def test_of_misuse(self) -> None:
        cases: list[tuple[list[Argument], int, str]] = [
            ([], 125, "name a program"),
            (["--json"], 125, "needs a value"),
            (["--every", "0", "true"], 125, "from 1 up"),
            (["--error-exitcode=256", "true"], 125, "from 1 to 255"),
            (["--isolate=no", "true"], 125, "no option --isolate=no"),
            (["--html", WORK / "missing/page.html", "echo", "ran"], 125, "missing/page.html"),
            ([SOURCE], 126, "cannot run"),
            ([WORK / "missing"], 127, "cannot run"),
        ]
        for arguments, status, phrase in cases:
            result = run(*arguments)
            self.assertEqual((result.returncode, result.stdout), (status, ""))
            self.assertIn(phrase, result.stderr)
        self.assertRegex(run("--help").stdout, "^usage: quadrel-audit")
        self.assertEqual(run("printf", "%s", "--help").stdout, "--help")


if __name__ == "__main__":
    unittest.main()
