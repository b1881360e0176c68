"""Measures how many of the faults that students make a suite from `tinyc generate` catches.

    python3 tests/grade/mutants/run.py PATH_TO_TINYC [--seeds N]

A mutant is an interpreter with one fault switched on, and is caught when it fails a test. The exit
status is 1 if some seed catches under 95%, and 2 if nothing could be measured, as when an
interpreter with no fault fails a test.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import calc
import impcore
import procedural
import structured
from common import Action, Failed, Fault, Machine, Refused, Stage, TooLong

Load = Callable[[str, Fault | None, Machine], Action]

LANGUAGES: dict[str, tuple[Load, type[Fault]]] = {
    "calc": (calc.load, calc.Calc),
    "structured": (structured.load, structured.Structured),
    "procedural": (procedural.load, procedural.Procedural),
    "impcore": (impcore.load, impcore.Impcore),
}
COUNT = 30
PERCENT_NEEDED = 95


@dataclass
class Test:
    name: str
    text: str
    input: bytes
    # A wrong program has no output, since it must be refused.
    output: bytes | None
    limit: int = 2_000_000


def give_up(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


def generate(tinyc: str, language: str, seed: int, rejected: bool) -> list[Test]:
    with tempfile.TemporaryDirectory() as folder:
        command = [tinyc, "generate", f"--lang={language}", f"--seed={seed}", f"--count={COUNT}"]
        command += ["--rejected"] if rejected else []
        try:
            done = subprocess.run([*command, "-o", folder], capture_output=True, check=False)
        except OSError as error:
            give_up(f"cannot run {tinyc}: {error.strerror}")
        paths = sorted(p for p in Path(folder).iterdir() if p.suffix in (".tiny", ".imp"))
        if done.returncode != 0 or len(paths) != COUNT:
            errors = done.stderr.decode(errors="replace")
            give_up(f"`{' '.join(command)}` did not write {COUNT} programs\n{errors}".rstrip())
        return [
            Test(
                path.name,
                path.read_text(encoding="utf-8-sig"),
                b"" if rejected else path.with_suffix(".in").read_bytes(),
                None if rejected else path.with_suffix(".out").read_bytes(),
            )
            for path in paths
        ]


def complaint(load: Load, fault: Fault | None, test: Test, machine: Machine) -> str | None:
    """Says how the interpreter fails the test, if it does."""
    try:
        program = load(test.text, fault, machine)
    except Refused as error:
        return None if test.output is None else f"refuses it: {error}"
    if test.output is None:
        return "accepts it"
    try:
        program()
    except (Failed, TooLong, RecursionError) as error:
        return f"stops: {error}"
    return None if machine.output == test.output else "writes other output"


def missed_faults(tinyc: str, language: str, seed: int) -> list[Fault]:
    load, faults = LANGUAGES[language]
    right = generate(tinyc, language, seed, rejected=False)
    wrong = generate(tinyc, language, seed, rejected=True)
    for test in right + wrong:
        machine = Machine(test.input, test.limit)
        if reason := complaint(load, None, test, machine):
            give_up(f"{test.name}: the interpreter with no fault {reason}")
        # A mutant that needs far more steps than this is taken to loop for ever.
        test.limit = 10 * machine.steps + 1000
    return [
        fault
        for fault in faults
        if not any(
            complaint(load, fault, test, Machine(test.input, test.limit))
            for test in (wrong if fault.stage is Stage.LAX else right)
        )
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description="Count the faults that generated tests catch.")
    parser.add_argument("tinyc", help="the path of the tinyc to measure")
    parser.add_argument("--seeds", type=int, default=10, metavar="N", help="try seeds 1 to N")
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    # One call in a test program takes several calls in Python.
    sys.setrecursionlimit(10_000)
    total = sum(len(faults) for _, faults in LANGUAGES.values())
    status = 0
    for seed in range(1, arguments.seeds + 1):
        missed = [
            f"{language}.{fault.name}"
            for language in LANGUAGES
            for fault in missed_faults(arguments.tinyc, language, seed)
        ]
        caught = total - len(missed)
        tail = f"; missed: {', '.join(missed)}" if missed else ""
        print(f"seed {seed}: {caught} of {total} faults caught{tail}", flush=True)
        if 100 * caught < PERCENT_NEEDED * total:
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
