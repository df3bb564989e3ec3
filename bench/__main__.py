"""Measure selfimprove beside its peers, and print each figure beside its target, as Markdown."""

import argparse
import shlex
import sys

from . import machine, peers
from .sections import SECTIONS, Settings
from .timing import FEWEST_LAPS

SMALLEST_SIZE = 100

RULES = """\
A time is the median of whole Python calls, on one thread unless stated. Contenders take turns on
the same instances, each new to the model, and our answers to one of them are checked. A brief call
follows an untimed one on another instance. *general* is our own method that learns nothing. The
*floor* is a gather in a random order plus writing the output, done by NumPy. "vs" is the rival's
time over ours, so below 1× we lose. It is the median over the instances that both solved, which
cancels slow spells of the machine, and so may differ from the ratio of the times shown. Targets are
in brackets."""


def parse() -> tuple[list[str], Settings]:
    """Return the sections and settings that the command line asks for."""
    parser = argparse.ArgumentParser(
        prog="python -m bench",
        description=__doc__,
        epilog="sections:\n"
        + "\n".join(f"  {name:18}{section.__doc__}" for name, section in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="section", help="what to run (default: all)")
    for name, meaning in {
        "size": "the base n, which some sections multiply by 10 or 100",
        "laps": "the most timed calls of each contender",
        "seed": "the seed of the simulated data",
    }.items():
        parser.add_argument(
            f"--{name}", type=int, default=getattr(Settings, name), help=f"{meaning} (%(default)s)"
        )
    options = parser.parse_intermixed_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]!r}: choose from {', '.join(SECTIONS)}")
    if options.size < SMALLEST_SIZE or options.laps < FEWEST_LAPS or options.seed < 0:
        parser.error(f"the least --size is {SMALLEST_SIZE}, --laps {FEWEST_LAPS} and --seed 0")
    if "scipy" not in peers.DELAUNAY:
        parser.error("the benchmark needs SciPy")
    return options.sections or list(SECTIONS), Settings(options.size, options.laps, options.seed)


def main() -> None:
    """Run the sections, printing each table as soon as it is measured."""
    names, settings = parse()
    command = shlex.join(["python", "-m", "bench", *sys.argv[1:]])
    print(f"## Benchmark\n\n{machine.describe()}\n- Command: `{command}`\n\n{RULES}\n")
    if settings.size != Settings.size:
        print(f"The targets are meant for `--size {Settings.size}`.\n")
    verdicts = []
    for name in names:
        for table in SECTIONS[name](settings):
            print(table, end="\n\n", flush=True)
            verdicts += table.verdicts
    met = sum(verdict.met for verdict in verdicts)
    print(f"Targets: {met} met, {len(verdicts) - met} missed.")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")  # Windows would give a file its own code page.
    main()
