"""The fem-crack command. Exit status 0 is an answer, 2 is bad input, 1 is a failed solve."""

import os
import sys
from collections.abc import Sequence

from fem_crack.cli.arguments import parser
from fem_crack.cli.messages import say
from fem_crack.model.errors import InputError, SolveError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        grammar = parser()
        arguments = grammar.parse_args(argv)
        if arguments.command is None:
            grammar.print_help()
            return 0
        from fem_crack.cli.commands import run

        run(arguments)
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
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
