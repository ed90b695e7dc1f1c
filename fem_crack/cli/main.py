"""The fem-crack command. Exit status 0 is an answer, 2 is bad input, 1 is a failed solve."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress

from fem_crack.cli.arguments import parser
from fem_crack.cli.messages import say, spell_out_symbols
from fem_crack.core.errors import InputError, SolveError
from fem_crack.core.registry import ANALYSES
from fem_crack.output.scenes.rendering import standing_by

_INTERRUPTED = 130


def program() -> int:
    """Run the command line as a process of its own."""
    # Imports make few cycles, and searching for them takes a tenth of a short run, and of its exit.
    gc.set_threshold(200_000, 10, 10)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # which it seeks in every package
    try:
        return main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status. A known error is printed as one line."""
    for stream in (sys.stdout, sys.stderr):
        spell_out_symbols(stream)
    try:
        try:
            _run(argv)
        finally:
            sys.stdout.flush()
    except InputError as error:
        say("error", error)
        return 2
    except SolveError as error:
        say("failed", error)
        return 1
    except MemoryError:
        say("failed", "out of memory; loosen solve.tolerance or lower solve.max_elements")
        return 1
    except KeyboardInterrupt:
        say("stopped", "interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
    except OSError as error:
        _discard_output()
        what = error.filename or "the output could not be written"
        say("failed", f"{what}: {error.strerror or error}")
        return 1
    return 0


def _run(argv: Sequence[str] | None) -> None:
    """Parse the arguments and run their command, which is imported late for --help's sake."""
    grammar = parser()
    arguments = grammar.parse_args(argv)
    if arguments.command is None:
        grammar.print_help()
        return
    analysis = ANALYSES.get(arguments.command)
    will_draw = analysis and analysis.scene and arguments.out and not arguments.no_pictures
    with standing_by(arguments.command) if will_draw else nullcontext():
        from fem_crack.cli.commands import run

        run(arguments)


def _discard_output() -> None:
    """Drop any output that cannot be written, or Python would try again and complain at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
