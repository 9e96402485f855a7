"""Analyses on users' lattices, beside a worklist written for each job and beside compiled Soufflé.

The folder `analyses` has the languages, the generator of their inputs, the worklists and the Datalog programs. Only
`clap` is looked for under --data: the facts of one function of that crate, from the inputs of Polonius.
"""

import pathlib
import shutil
import statistics
import subprocess
import sys

from harness import Bench, Command, Measurement, measure

WORKLOADS = pathlib.Path(__file__).with_name("analyses")
JOBS = ("paths", "liveness", "constants", "intervals", "closure", "pointers", "energy", "signal", "markov")
WEAK_WORKLISTS = ("energy",)  # left out of the mean
LARGE_JOBS = ("reaching", "consensus")
SECONDS = 20
LARGE_JOB_SECONDS = 40


def input_of(bench: Bench, job: str, scale: float) -> pathlib.Path:
    folder = bench.data / f"{job}-{scale}"
    if not folder.exists():
        partial = bench.data / "partial-analysis"
        shutil.rmtree(partial, ignore_errors=True)
        subprocess.run([sys.executable, WORKLOADS / "generate.py", job, partial, str(scale)], check=True)
        partial.rename(folder)
    return folder


def munu(bench: Bench, command: str, job: str, folder: pathlib.Path, *options: str) -> Command:
    language = WORKLOADS / f"{job}.ops"
    return [bench.munu, command, folder / "system.eq", "--ops", language, "--facts-dir", folder, *options]


def solving(bench: Bench, job: str, folder: pathlib.Path) -> Command:
    """Also brings the language into the cache."""
    command = munu(bench, "solve", job, input_of(bench, job, 0.01), "--timeout", "60")
    for warming in filter(None, (command, bench.for_peer(command))):
        assert measure(warming).answered, job
    return munu(bench, "solve", job, folder, "--format", "csv")


def by_hand(bench: Bench, job: str, folder: pathlib.Path) -> Command:
    program = bench.made("by_hand", ["g++", "-std=c++20", "-O2", WORKLOADS / "by_hand.cpp", "-o", "{}"])
    program.chmod(0o755)
    return [program, job, folder]


def souffle(bench: Bench, job: str, folder: pathlib.Path) -> dict[str, Command]:
    """Empty where the job has no Datalog program, or Soufflé is missing."""
    source, program = WORKLOADS / f"souffle/{job}.dl", bench.data / f"souffle-{job}"
    if not source.exists() or not bench.has_peer("souffle"):
        return {}
    if not program.exists():
        subprocess.run(["souffle", "--no-preprocessor", "-j2", "-o", program, source], check=True)
    return {"souffle": [program, "-j2", "-F", folder, "-D", bench.data]}


def beside_others(bench: Bench, job: str, scale: float, seconds: int = SECONDS) -> tuple[Measurement, Measurement]:
    folder = input_of(bench, job, scale)
    commands = {"munu": solving(bench, job, folder), "by_hand": by_hand(bench, job, folder)}
    if scale == 1:
        commands |= souffle(bench, job, folder)
    results = bench.compare(f"{job}, scale {scale}", commands, seconds)
    own, other = results["munu"], results["by_hand"]
    if own.answered and other.answered and own.stdout != other.stdout:
        raise SystemExit(f"{job}: the answers differ")
    return own, other


def time_jobs(bench: Bench) -> None:
    ratios = []
    for job in JOBS:
        if not bench.wants(f"job {job}"):
            continue
        small, large = (beside_others(bench, job, scale) for scale in (0.1, 1.0))
        if not all(result.answered for result in small + large):
            raise SystemExit(f"{job}: an answer is missing")
        if job not in WEAK_WORKLISTS:
            ratios.append(large[0].seconds / large[1].seconds)
        own, other = (after.seconds / before.seconds for before, after in zip(small, large))
        print(f"  ten times the input: munu x{own:.1f}, by_hand x{other:.1f}")
    if ratios:
        print(f"geometric mean of munu / by_hand over {len(ratios)} jobs: {statistics.geometric_mean(ratios):.2f}")
    for job in LARGE_JOBS:
        if bench.wants(f"large-{job}"):
            beside_others(bench, job, 1.0, LARGE_JOB_SECONDS)


def time_clap(bench: Bench) -> None:
    if bench.wants("clap") and (folder := bench.published("workloads/analyses/clap")):
        commands = {"munu": solving(bench, "liveness", folder)} | souffle(bench, "liveness", folder)
        bench.compare("clap", commands, SECONDS)


def time_evidence(bench: Bench) -> None:
    for job in JOBS:
        if not bench.wants(f"evidence {job}"):
            continue
        folder = input_of(bench, job, 1.0)
        solve = solving(bench, job, folder)
        header, *rows = measure(solve).stdout.splitlines()
        width = len(header.removesuffix(",value").split(","))
        variable = (folder / "system.eq").read_text().splitlines()[-1].split()[0]
        commands: dict[str, Command] = {"solve": solve, "--verify": [*solve, "--verify"]}
        for place, row in ("first", rows[0]), ("middle", rows[len(rows) // 2]), ("last", rows[-1]):
            query = f"{variable}({', '.join(row.split(',')[:width])})"
            commands[f"explain the {place} row"] = munu(bench, "explain", job, folder, "--query", query)
        bench.compare(f"{job}, with evidence", commands)


def time_compiling(bench: Bench) -> None:
    if bench.wants("compile"):
        solver = bench.data / "solver"
        builds: dict[str, Command] = {
            job: [bench.munu, "build", WORKLOADS / f"{job}.ops", "-o", solver] for job in JOBS
        }
        bench.compare("compile and link", builds)


def run(bench: Bench) -> None:
    time_jobs(bench)
    time_clap(bench)
    time_evidence(bench)
    time_compiling(bench)
