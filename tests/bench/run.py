#!/usr/bin/env python3
"""Run benchmark suites. Peers are taken from the PATH; `parts` is the Google Benchmark program."""

import argparse
import importlib
import pathlib
import statistics
import subprocess

from harness import ROOT, Bench


def print_comparison_with_peer(bench: Bench) -> None:
    ratios = bench.against_peer
    if ratios:
        print(f"\nmunu's time over the peer's; the geometric mean is {statistics.geometric_mean(ratios.values()):.2f}")
    for row in sorted(ratios, key=ratios.__getitem__):
        print(f"  {ratios[row]:5.2f}  {row}")
    for row in bench.differing:
        print(f"the peer's status or output differs: {row}")


def main() -> None:
    here = pathlib.Path(__file__).parent
    suites = ["parts", *sorted(file.stem.removeprefix("suite_") for file in here.glob("suite_*.py"))]
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"some of: {', '.join(suites)}; by default all")
    parser.add_argument("--only", default="", help="run the cases whose names contain this, or one of A,B,...")
    parser.add_argument("--peer", type=pathlib.Path, help="another build's munu, which runs each command too")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command; the median counts")
    parser.add_argument("--build", type=pathlib.Path, default=ROOT / "build")
    parser.add_argument("--data", type=pathlib.Path, help="where generated inputs are kept")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(suites):
        parser.error(f"no suite {', '.join(sorted(unknown))}")
    build = options.build.resolve()
    data = (options.data or build / "bench-data").resolve()
    bench = Bench(build, data, options.only.split(","), options.repeats, options.peer and options.peer.resolve())
    bench.data.mkdir(parents=True, exist_ok=True)
    for suite in options.suites or suites:
        if suite == "parts":
            subprocess.run([build / "bench_parts", f"--benchmark_filter={'|'.join(bench.only) or '.'}"], check=True)
        else:
            importlib.import_module(f"suite_{suite}").run(bench)
    print_comparison_with_peer(bench)


if __name__ == "__main__":
    main()
