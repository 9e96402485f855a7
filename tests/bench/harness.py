"""Times whole processes side by side. A suite is a file suite_NAME.py with `def run(bench: Bench) -> None`."""

import dataclasses
import os
import pathlib
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence

ROOT = pathlib.Path(__file__).resolve().parents[2]
GENERATORS = ROOT / "samples" / "generators"
LARGE_SECONDS = 1200
LARGE_MEMORY = "16G"
Command = Sequence[str | int | pathlib.Path]


@dataclasses.dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float  # peak resident memory of the largest process, in MiB
    stdout: str
    stderr: str
    status: int | None  # None when the time ran out

    @property
    def answered(self) -> bool:
        return self.status == 0

    def __str__(self) -> str:
        if self.answered:
            return f"{self.seconds:.3f} s, {self.megabytes:.0f} MiB"
        return f"no answer in {self.seconds:.0f} s" if self.status is None else f"failed with status {self.status}"


def measure(command: Command, timeout: float = 600) -> Measurement:
    """One run. GNU time reports the memory, since a child of Python would inherit Python's own peak."""
    with tempfile.TemporaryDirectory() as folder:
        peak, out, err = (pathlib.Path(folder, name) for name in ("peak", "out", "err"))
        with out.open("wb") as stdout, err.open("wb") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(
                ["time", "-q", "-f", "%M", "-o", str(peak), *map(str, command)],
                stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, start_new_session=True,
            )
            # Popen.wait would poll, which is too coarse for runs of milliseconds.
            signal.signal(signal.SIGALRM, lambda *_: os.killpg(process.pid, signal.SIGKILL))
            signal.setitimer(signal.ITIMER_REAL, timeout)
            try:
                status = process.wait()
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
            seconds = time.perf_counter() - start
        megabytes = int(peak.read_text() or 0) / 1024
        stdout_text, stderr_text = (file.read_text(errors="replace") for file in (out, err))
        return Measurement(seconds, megabytes, stdout_text, stderr_text, None if seconds >= timeout else status)


@dataclasses.dataclass(frozen=True)
class Bench:
    build: pathlib.Path
    data: pathlib.Path  # generated inputs are kept here between runs
    only: Sequence[str]  # a suite runs the cases whose names contain one of these
    repeats: int
    peer: pathlib.Path | None  # another build of munu
    against_peer: dict[str, float] = dataclasses.field(default_factory=dict)  # munu's time over the peer's
    differing: list[str] = dataclasses.field(default_factory=list)  # rows with another status or output

    @property
    def munu(self) -> pathlib.Path:
        return self.build / "munu"

    def wants(self, case: str) -> bool:
        """A case named large-... takes minutes, and runs only where it is asked for by that word."""
        is_large = case.startswith("large")
        return any(part in case and (part.startswith("large") or not is_large) for part in self.only)

    def published(self, shared_path: str) -> pathlib.Path | None:
        """An input that others wrote. It lies in the folder of --data, or else under ../shared."""
        name = pathlib.PurePath(shared_path).name
        for path in self.data / name, ROOT.parent / "shared" / shared_path:
            if path.exists():
                return path
        print(f"{name} is not in {self.data}, so it is left out", file=sys.stderr)
        return None

    def for_peer(self, command: Command) -> Command | None:
        return [self.peer, *command[1:]] if self.peer and command[0] == self.munu else None

    def has_peer(self, *programs: str) -> bool:
        missing = [program for program in programs if shutil.which(program) is None]
        if missing:
            print(f"not on the PATH, so left out: {', '.join(missing)}", file=sys.stderr)
        return not missing

    def made(self, name: str, command: Command) -> pathlib.Path:
        """The file `name`, made once: from the command's output, or by the command where it names {}."""
        path = self.data / name
        if not path.exists():
            partial = self.data / f"partial-{name}"
            with partial.open("wb") as output:
                words = [str(partial if word == "{}" else word) for word in command]
                subprocess.run(words, stdout=subprocess.DEVNULL if "{}" in command else output, check=True)
            partial.rename(path)
        return path

    def generated(self, name: str, script: str, *arguments: str | int) -> pathlib.Path:
        return self.made(name, [sys.executable, GENERATORS / script, *arguments])

    def compare(
        self, case: str, commands: Mapping[str, Command], timeout: float = 600, repeats: int | None = None
    ) -> dict[str, Measurement]:
        """Runs the commands in turn, several times, and prints each median and its ratio to the first."""
        runs: dict[str, list[Measurement]] = {name: [] for name in commands}
        peers_runs: dict[str, list[Measurement]] = {name: [] for name in commands}
        for _ in range(repeats or self.repeats):
            for name, command in commands.items():
                for done, wanted in (runs[name], command), (peers_runs[name], self.for_peer(command)):
                    if wanted and all(run.answered for run in done):
                        done.append(measure(wanted, timeout))
        medians = {name: median_of(measurements) for name, measurements in runs.items()}
        first = next(iter(medians.values()))
        print(case)
        for name, result in medians.items():
            print_row(name, result, first)
            if peers_runs[name]:
                self.note_peer(f"{case}: {name}", result, median_of(peers_runs[name]))
        return medians

    def compare_answering(
        self, answer: str, case: str, commands: Mapping[str, Command], timeout: float = 600
    ) -> None:
        for name, result in self.compare(case, commands, timeout).items():
            if result.answered and result.stdout.split()[-1:] != [answer]:
                raise SystemExit(f"{case}: {name} answered {result.stdout!r}, not {answer}")

    def note_peer(self, row: str, own: Measurement, peers: Measurement) -> None:
        print_row("  the same by the peer", peers, own)
        if own.answered and peers.answered:
            self.against_peer[row] = own.seconds / peers.seconds
        if (own.status, own.stdout) != (peers.status, peers.stdout):
            self.differing.append(row)

    def run_large(self, case: str, arguments: Command, seconds: int = LARGE_SECONDS) -> None:
        """One run of munu if --only names it, with its statistics, or with the message that says how far it came."""
        if self.wants(case):
            command: Command = [self.munu, *arguments, "--stats", "--timeout", seconds, "--memory", LARGE_MEMORY]
            result = self.compare(case, {"munu": command}, seconds + 60, repeats=1)["munu"]
            print(result.stdout + result.stderr, flush=True)


def print_row(name: str, result: Measurement, base: Measurement) -> None:
    ratios = ""
    if result is not base and result.answered and base.answered:
        ratios = f"  (time x{result.seconds / base.seconds:.2f}, memory x{result.megabytes / base.megabytes:.2f})"
    print(f"  {name:<28} {result}{ratios}", flush=True)


def median_of(runs: Sequence[Measurement]) -> Measurement:
    if not runs[-1].answered:
        return runs[-1]
    return dataclasses.replace(
        runs[-1],
        seconds=statistics.median(run.seconds for run in runs),
        megabytes=statistics.median(run.megabytes for run in runs),
    )
