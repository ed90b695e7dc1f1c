"""Each command: one library call, and its output."""

import re
from argparse import Namespace
from pathlib import Path

import fem_crack
from fem_crack.analyses.common.flags import parse_pairs
from fem_crack.analyses.common.input_files import case_files
from fem_crack.case.case import Case
from fem_crack.cli.messages import say
from fem_crack.cli.output import (
    check_picture_flags,
    check_writable,
    deliver,
    print_warnings,
    save,
    show,
)
from fem_crack.cli.progress import progress_line
from fem_crack.core.errors import InputError, SolveError
from fem_crack.core.jit import on_compiling
from fem_crack.core.registry import ANALYSES, Analysis
from fem_crack.output.write_data import check_inputs_are_safe
from fem_crack.readers.case_file import parse_value
from fem_crack.results.base import FilesResult


def run(arguments: Namespace) -> None:
    """Carry out the command that the parsed arguments name."""
    if arguments.command in ANALYSES:
        _analyse(ANALYSES[arguments.command], arguments)
    else:
        {"report": _report, "view": _view, "example": _example}[arguments.command](arguments)


def _analyse(analysis: Analysis, arguments: Namespace) -> None:
    """Run an analysis with its progress, then save and print what it gives, whole or partial."""
    case = _case(arguments)
    if analysis.always_saves and not arguments.out:
        arguments.out = f"{Path(arguments.case).stem}-{analysis.name}"
    check_picture_flags(arguments)
    if arguments.out:
        check_inputs_are_safe(analysis, Path(arguments.out), _inputs(arguments, case))
        check_writable(Path(arguments.out))
    with on_compiling(_say_compiling):
        _solve_and_deliver(analysis, arguments, case)


def _say_compiling() -> None:
    say("compiling", "this takes some seconds, and only on first use")


def _solve_and_deliver(analysis: Analysis, arguments: Namespace, case: Case | None) -> None:
    try:
        with print_warnings(), progress_line() as progress:
            result = analysis.module("cli").run(arguments, case, progress)
    except (KeyboardInterrupt, InputError, SolveError) as halt:
        if partial := getattr(halt, "partial", None):
            arguments.no_pictures = True
            if isinstance(halt, KeyboardInterrupt):
                # Each state's field is a solve of its own, and the user has asked to stop.
                del partial.attachments.frames[:-1]
            deliver(arguments, partial)
        raise
    deliver(arguments, result)


def _case(arguments: Namespace) -> Case | None:
    """Return the command's case with the changes that its flags make, if it was given one."""
    if not hasattr(arguments, "case"):
        return None
    settings = parse_pairs("--set", arguments.set, "dotted.key=VALUE") | arguments.key_flags
    values = {key: parse_value(value) if value else None for key, value in settings.items()}
    if arguments.case is None:
        return Case().with_values(values) if values else None
    trust = {"trust_code": arguments.trust_code, "trust_geo": arguments.trust_geo}
    return fem_crack.load_case(arguments.case, values, **trust)


def _inputs(arguments: Namespace, case: Case | None) -> set[Path]:
    """Return the files that the command or its case names, which no output may replace."""
    named = getattr(arguments, "file", [])
    files = {Path(name).absolute() for name in ([named] if isinstance(named, str) else named)}
    return files | case_files(case) if case else files


def _report(arguments: Namespace) -> None:
    """Write the report of a saved result."""
    with print_warnings(), progress_line() as progress:
        progress("drawing")
        path = fem_crack.report(arguments.folder, arguments.out)
    show(arguments, FilesResult(analysis="report", files=[str(path)]))


def _view(arguments: Namespace) -> None:
    """Open a saved result in a window or, with --out, draw it to files."""
    check_picture_flags(arguments)
    result, files = fem_crack.load_result(arguments.folder), []
    look = {name: getattr(arguments, name) for name in ("field", "size", "limits", "warp", "step")}
    if arguments.out:
        files = save(result, arguments, **look)
    else:
        fem_crack.view(result, **look)
    show(arguments, FilesResult(analysis="view", files=[str(path) for path in files]))


def _example(arguments: Namespace) -> None:
    """Write a starter case and say what to run next or, without a name, list them all."""
    from fem_crack.examples import example_texts

    if arguments.name is None:
        lines = [f"{n:16} {text.splitlines()[0][2:]}" for n, text in example_texts().items()]
        result = FilesResult(analysis="example", files=[], notes=lines)
    else:
        with print_warnings():
            path = fem_crack.example(arguments.name, arguments.out or ".")
        usual = re.search(r"^# Run: (fem-crack .*)$", example_texts()[arguments.name], re.M)
        command = usual[1] if usual else "fem-crack grow CASE --out results"
        hint = f"Next: {command.replace('CASE', str(path))}"
        result = FilesResult(analysis="example", files=[str(path)], notes=[hint])
    show(arguments, result)
