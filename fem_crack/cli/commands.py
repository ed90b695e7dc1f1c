"""Each command: one library call, and its output."""

import json
import warnings
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fem_crack
from fem_crack.analyses.running import Progress
from fem_crack.cli.messages import say
from fem_crack.cli.progress import progress_line
from fem_crack.model import units
from fem_crack.model.case import Case
from fem_crack.model.errors import InputError, SolveError, blaming
from fem_crack.model.schema import reading, to_internal
from fem_crack.readers.case_file import parse_value
from fem_crack.results.base import FilesResult, Result
from fem_crack.writers.folder import staging


def run(arguments: Namespace) -> None:
    _COMMANDS[arguments.command](arguments)


def _sif(arguments: Namespace) -> None:
    case = _case(arguments)
    lengths = None if arguments.lengths is None else _lengths(arguments.lengths, case)
    _analyse(arguments, lambda progress: fem_crack.sif(case, lengths, progress=progress))


def _grow(arguments: Namespace) -> None:
    case = _case(arguments)
    _analyse(arguments, lambda progress: fem_crack.grow(case, progress=progress))


def _closure(arguments: Namespace) -> None:
    case = _case(arguments)
    _analyse(arguments, lambda progress: fem_crack.closure(case, progress=progress))


def _mesh(arguments: Namespace) -> None:
    result = fem_crack.mesh(_case(arguments))
    arguments.out = arguments.out or f"{Path(arguments.case).stem}-mesh"
    _deliver(arguments, result)


def _rainflow(arguments: Namespace) -> None:
    names = ("residue", "gate", "column", "decimal", "sheet", "skip_rows", "max_file_size")
    options = {name: getattr(arguments, name) for name in names}
    _analyse(arguments, lambda _: fem_crack.rainflow(arguments.file, **options))


def _damage(arguments: Namespace) -> None:
    own = ("command", "file", "json", "out", "no_pictures", "curve")
    options = {k: v for k, v in vars(arguments).items() if k not in own and v is not None}
    options |= {"curve": _pairs("--curve", arguments.curve)} if arguments.curve else {}
    _analyse(arguments, lambda _: fem_crack.damage(arguments.file, **options))


def _at_once(arguments: Namespace) -> None:
    """An analysis that is too quick to need progress."""
    case = _case(arguments)
    _analyse(arguments, lambda _: getattr(fem_crack, arguments.command)(case))


def _dadn(arguments: Namespace) -> None:
    names = ("window", "step", "calibrate", "compression", "law", "segments", "fit_to")
    options = _lab_options(arguments, *names) | {"fix": _pairs("--fix", arguments.fix)}
    if arguments.fit_range:
        low, _, high = arguments.fit_range.partition(":")
        with blaming("--fit-range"):
            (start, own), (end, unit) = map(units.split_quantity, (low, high))
        options["fit_range"] = [f"{start} {own or unit}", f"{end} {unit}"]
    case = _case(arguments) if arguments.case or arguments.set else None
    _analyse(arguments, lambda _: fem_crack.dadn(arguments.file, case, **options))


def _jr(arguments: Namespace) -> None:
    case, options = _case(arguments), _lab_options(arguments, "pin_spacing", "gauge_spacing")
    _analyse(arguments, lambda _: fem_crack.jr(arguments.file, case, **options))


def _lab_options(arguments: Namespace, *names: str) -> dict[str, Any]:
    shared = ("method", "gauge", "net_thickness", "decimal", "sheet", "skip_rows", "max_file_size")
    options = {name: getattr(arguments, name) for name in (*shared, *names)}
    roles = {
        "columns": _pairs("--column", arguments.column),
        "units": _pairs("--unit", arguments.unit),
    }
    return {name: value for name, value in options.items() if value is not None} | roles


def _pairs(flag: str, settings: list[str], form: str = "NAME=VALUE") -> dict[str, str]:
    pairs = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (equals and all(key.split("."))):
            raise InputError(f"{flag} {setting}: write it as {form}")
        pairs[key] = value
    return pairs


def _view(arguments: Namespace) -> None:
    result, files = fem_crack.load_result(arguments.folder), []
    if arguments.out:
        files = _save(result, arguments.out, pictures=True, field=arguments.field)
    else:
        fem_crack.view(result, field=arguments.field)
    _show(arguments, FilesResult(analysis="view", files=[str(path) for path in files]))


def _example(arguments: Namespace) -> None:
    from fem_crack.analyses.example import example_texts

    if arguments.name is None:
        lines = [f"{n:16} {text.splitlines()[0][2:]}" for n, text in example_texts().items()]
        result = FilesResult(analysis="example", files=[], notes=lines)
    else:
        path = fem_crack.example(arguments.name, arguments.out or ".")
        hint = f"Next: fem-crack grow {path} --out results"
        result = FilesResult(analysis="example", files=[str(path)], notes=[hint])
    _show(arguments, result)


_COMMANDS = {
    "sif": _sif,
    "grow": _grow,
    "mesh": _mesh,
    "damage": _damage,
    "weld": _at_once,
    "surface": _at_once,
    "dadn": _dadn,
    "jr": _jr,
    "closure": _closure,
    "rainflow": _rainflow,
    "view": _view,
    "example": _example,
}


def _case(arguments: Namespace) -> Case:
    settings = _pairs("--set", arguments.set, "dotted.key=VALUE")
    values = {key: parse_value(value) if value else None for key, value in settings.items()}
    if arguments.case is None:
        return Case().with_values(values)
    trust = {"trust_code": arguments.trust_code, "trust_geo": arguments.trust_geo}
    return fem_crack.load_case(arguments.case, values, **trust)


def _lengths(text: str, case: Case) -> list[str]:
    with blaming(f"--lengths {text}"), reading(case._tables.units.bare()):
        *ends, count = text.split(":")
        if len(ends) != 2 or not count.strip().isdecimal() or int(count) < 1:
            raise InputError("write START:STOP:COUNT, such as 15:45:7")
        start, stop = (to_internal(end, units.LENGTH)[0] for end in ends)
        if int(count) > (most := case._tables.solve.max_steps):
            raise InputError(f"is past the limit of {most} solves; raise solve.max_steps")
        if stop < start or (stop > start) != (int(count) > 1):
            raise InputError("STOP must be above START, with a COUNT of at least 2")
    step = (stop - start) / max(int(count) - 1, 1)
    return [f"{start + index * step:.14g} mm" for index in range(int(count))]


def _analyse(arguments: Namespace, analysis: Callable[[Progress], Result]) -> None:
    if arguments.out:
        with staging(Path(arguments.out)):
            pass  # find out now, not after the run, that the folder cannot be written
    try:
        with progress_line() as progress:
            result = analysis(progress)
    except (KeyboardInterrupt, InputError, SolveError) as halt:
        if partial := getattr(halt, "partial", None):
            arguments.no_pictures = True
            _deliver(arguments, partial)
        raise
    _deliver(arguments, result)


def _deliver(arguments: Namespace, result: Result) -> None:
    try:
        if arguments.out:
            _save(result, arguments.out, pictures=not arguments.no_pictures)
    finally:
        _show(arguments, result)


def _save(result: Result, folder: str, pictures: bool, field: str = "von_mises") -> list[Path]:
    with warnings.catch_warnings(record=True) as caught, progress_line() as progress:
        progress("saving and drawing")
        files = fem_crack.save(result, folder, pictures=pictures, field=field)
    for warning in caught:
        say("warning", warning.message)
    names = dict.fromkeys(path.relative_to(folder).parts[0] for path in files)
    say("saved", f"{folder}: {', '.join(names)}")
    return files


def _show(arguments: Namespace, result: Result) -> None:
    if arguments.json:
        print(json.dumps(result.model_dump(mode="json"), indent=2, allow_nan=False))
    else:
        from fem_crack.cli.printing import print_result

        print_result(result)
    for warning in result.warnings:
        say("warning", warning)
