"""The manual's examples print what it shows, its links work, and generated pages are current."""

import re
import shlex
from decimal import Decimal
from pathlib import Path

import nbformat
import pytest

import fem_crack
from docs import notebooks, reference
from fem_crack.cli.arguments import parser
from studies import index
from tests.shown_output import NUMBER, matches, own_error, value_of

pytestmark = pytest.mark.usefixtures("without_scenes")
ROOT = Path(__file__).parents[1]
PAGES = [
    *sorted(ROOT.glob("*.md")),
    *sorted(ROOT.glob("docs/**/*.md")),
    *sorted(ROOT.glob("studies/**/*.md")),
]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def fenced(language, page):
    return re.findall(f"```{language}\n(.*?)```", read(page), re.S)


def examples(language, page):
    """Return each block of code with the block of output that follows it, or else with ""."""
    return re.findall(f"```{language}\n(.*?)```(?:\n\n```output\n(.*?)```)?", read(page), re.S)


def slow_if_dear(language, found):
    return (
        [pytest.mark.slow]
        if language == "python"
        and re.search(r'"3d"|"pin"|continuing|"solid"|(plastic|closure|report)\(', found[0])
        else []
    )


def on_every_page(find, language):
    return [
        pytest.param(found, id=f"{page.stem}-{number}", marks=slow_if_dear(language, found))
        for page in PAGES
        for number, found in enumerate(find(language, page))
    ]


@pytest.mark.parametrize("example", on_every_page(examples, "python"))
def test_python_examples_print_what_they_show(example, tmp_path, monkeypatch, capsys):
    code, shown = example
    assert NUMBER.search(shown), "follow the example with an `output` block that shows a number"
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    printed = capsys.readouterr().out
    assert matches(shown, printed), f"The page shows\n{shown}but the example prints\n{printed}"


@pytest.mark.parametrize("text", on_every_page(fenced, "toml"))
def test_case_examples(text, tmp_path):
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert fem_crack.load_case(tmp_path / "case.toml").to_dict()


@pytest.mark.parametrize("page", [p for p in PAGES if fenced("sh", p)], ids=lambda page: page.stem)
@pytest.mark.slow
def test_a_pages_commands_print_what_it_shows(cli, page):
    for commands, shown in examples("sh", page):
        printed = ""
        for line in commands.splitlines():
            program, *arguments = shlex.split(line, comments=True)
            done = cli(*arguments)
            assert (program, done.status) == ("fem-crack", 0), f"{line}\n{done.err}"
            printed += done.out + "".join(re.findall(r"^warning: .*\n", done.err, re.M))
        if shown:
            assert matches(shown, printed), f"The page shows\n{shown}but they print\n{printed}"


def test_all_output_follows_the_code_that_prints_it():
    for page in PAGES:
        checked = [shown for kind in ("python", "sh") for _, shown in examples(kind, page) if shown]
        assert sorted(checked) == sorted(fenced("output", page)), page.name


@pytest.mark.parametrize("shown", on_every_page(fenced, "output"))
def test_any_wrong_number_on_a_page_would_fail(shown):
    assert matches(shown, shown)
    for number in NUMBER.finditer(shown):
        value = value_of(number)
        # Half a per cent or two in the last digit; more for an error, or for a gap in per cent.
        wrong = value + max(abs(value) / 200, 2 * Decimal(10) ** value.as_tuple().exponent)
        wrong = max(wrong, value * (1 + Decimal("1.2") * own_error(number)))
        if number[1]:
            wrong = 4 * value
        elif number[3]:
            wrong += Decimal("0.2")
        planted = f"{shown[: number.start(2)]}{wrong:f}{shown[number.end(2) :]}"
        assert not matches(planted, shown), planted


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ("K = 5.351 ± 0.07%\nfracture after 84,200 cycles", True),
        ("...\nfracture   after 84,108 cycles\n...", True),
        ("K = 5.352 ± 0.04%", False),
        ("...\narrest after 84,108 cycles", False),
        ("K = -5.352 ± 0.04%\n...", False),
        ("fracture after 84,108 cycles\n...\nK = 5.352 ± 0.04%", False),
    ],
)
def test_the_comparison_of_output(shown, expected):
    assert matches(shown, "K = 5.352 ± 0.04%\nfracture after 84,108 cycles\n") == expected


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r'(?:\]\(|src=")([^)"#]*)#?([^)"]*)', read(page)):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            headings = re.findall(r"^#+ (.*)", read(path), re.M) if anchor else [""]
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, f"{page.name}: {target}#{anchor}"


def test_generated_pages_are_current():
    assert read(reference.PAGE) == reference.page(), "run make docs"
    assert all(block in read("studies/README.md") for block in index.blocks().values())


def test_every_command_and_public_name_is_described():
    commands = parser()._subparsers._group_actions[0].choices
    assert [
        name for name in commands if f"`fem-crack {name} " not in read("docs/commands.md")
    ] == []
    assert [name for name in dir(fem_crack) if f"`{name}" not in read("docs/library.md")] == []


@pytest.mark.slow
@pytest.mark.parametrize("path", notebooks.NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_gives_the_output_that_it_holds(path):
    def shown(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
        pictures = sum("image/png" in output.get("data", {}) for output in outputs)
        return "".join(output.get("text", "") for output in outputs), pictures

    saved, fresh = shown(nbformat.read(path, as_version=4)), shown(notebooks.executed(path))
    assert NUMBER.search(saved[0]) and matches(saved[0], fresh[0]), fresh[0]
    assert fresh[1] == saved[1] > 0
