"""The manual's commands work, they print what the manual quotes, and its links lead somewhere.

On the pages and sections that are followed, every `sh` block is run. A `text` block quotes lines of
the output of the `sh` block before it, in order, with `...` for anything. A `json` block quotes
part of it. Any other block begins with a comment that names a file, and is added to that file.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from urllib.parse import unquote

import pytest
from click.testing import CliRunner

from app.cli.main import leeway
from app.scheduling.solving import warm_up_everything
from tests.support.processes import environment
from tests.support.projects import EXAMPLES, ROOT
from tests.support.tools import CLIENTS, link_node_packages

README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/**/*.md"))]
RECIPES = [f"docs/recipes/{each.name}" for each in sorted(ROOT.glob("docs/recipes/*.md"))]
SECTIONS = ["docs/forecasts.md#Aiming at being on time", "docs/agendas.md#One person's week"]
FOLLOWED = ["README.md", "docs/tutorial.md", *RECIPES, *SECTIONS]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
INSTALLING = re.compile(
    r"^(make install|make run|python3 -m venv \.venv|(\.venv/bin/pip|npm) install .*)\n",
    re.MULTILINE,
)
SERVICE = "http://127.0.0.1:8000"


def name(source):
    return str(source.relative_to(ROOT))


def prose(source):
    return BLOCK.sub("", source.read_text())


def passage(place):
    """The text of a page, or of the section whose heading follows the `#`."""
    path, _, heading = place.partition("#")
    text = (ROOT / path).read_text()
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0] if heading else text


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The working folder, with as much of an installed clone as the commands use."""
    folder = tmp_path / "clone"
    shutil.copytree(EXAMPLES, folder / "examples")
    (folder / "benchmarks").symlink_to(ROOT / "benchmarks")
    (folder / ".venv").symlink_to(Path(sys.executable).parents[1])
    monkeypatch.chdir(folder)
    return folder


def run(commands):
    """What they print. A lone `leeway` command runs in this process, to spare its imports."""
    commands = INSTALLING.sub("", commands).replace("\\\n", "")
    if commands.startswith(".venv/bin/leeway ") and commands.count("\n") == 1:
        warm_up_everything()  # or loading the kernels could use up the time limit
        result = CliRunner().invoke(leeway, shlex.split(commands)[1:], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.output
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", commands],
        env=environment() | {"no_proxy": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, commands + done.stderr
    return done.stdout


def assert_has_lines(output, quoted):
    lines = (" ".join(line.split()) for line in output.splitlines())
    for line in filter(str.strip, quoted.splitlines()):
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
        assert any(re.fullmatch(pattern, each) for each in lines), f"{line}\nis not in\n{output}"


def cut_to(value, quoted):
    """The value without the fields that the quotation leaves out."""
    if isinstance(quoted, dict):
        return {key: cut_to(value[key], each) for key, each in quoted.items()}
    if isinstance(quoted, list):
        return [cut_to(*pair) for pair in zip(value, quoted, strict=True)]
    return value


def assert_dates_are_shown(text):
    """Each date in a sentence also stands in one of the page's commands or outputs."""
    blocks = "".join(body for _, body in BLOCK.findall(text))
    for day, month in re.findall(r"\b(\d+)\s(March|April)\b(?!\s2027)", BLOCK.sub("", text)):
        date = datetime.strptime(f"{day} {month} 2027", "%d %B %Y")
        assert re.search(rf"{date:%Y-%m-%d}|\b{day} {date:%b}", blocks), f"{day} {month}"


@pytest.mark.slow
@pytest.mark.parametrize("place", FOLLOWED)
def test_a_reader_who_follows_the_page_sees_what_it_quotes(place, clone, request):
    text = passage(place)
    if SERVICE in text:
        for program in ("curl", "jq"):
            if f"{program} " in text and not shutil.which(program):
                pytest.skip(f"{program} is not installed")
        text = text.replace(SERVICE, request.getfixturevalue("sqlite_fleet").serve().ready().url)
    if "npm install " in text:
        link_node_packages(clone)

    output = None
    for language, body in BLOCK.findall(text):
        if language == "sh":
            output = run(body)
        elif language == "json":
            assert cut_to(json.loads(output), json.loads(body)) == json.loads(body)
        elif language == "text":
            assert_has_lines(output, body)
        else:
            with open(re.match(r"(?:#|//) (\w+\.\w+)\n", body)[1], "a") as file:
                file.write(body)

    assert output is not None
    assert_dates_are_shown(text)
    for written in re.findall(r"(?:--report|--export| -o) (\w+[\w-]*\.\w+)", text):
        assert (clone / written).stat().st_size, written
        assert not written.endswith(".html") or "</html>" in (clone / written).read_text()


def test_the_recipes_install_the_versions_that_are_tested():
    text = "".join(map(passage, RECIPES))
    packages = json.loads((CLIENTS / "package.json").read_text())["devDependencies"]
    pinned = set(re.findall(r"\S+==\S+", text))

    assert dict(re.findall(r" ([\w-]+)@([\d.]+)", text)) == packages
    assert set() < pinned <= set((ROOT / "constraints.txt").read_text().split())


def anchors(source):
    """As GitHub makes them from the headings. A repeated one gets a number."""
    found = set()
    for heading in re.findall(r"^#+ (.*)", prose(source), re.MULTILINE):
        anchor = first = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{first}-{repeats}"
        found.add(anchor)
    return found


def links(source):
    """Each link within the repository, as its file and its anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(source))):
        if not re.match(r"\w+:", target):
            path, _, anchor = unquote(target).partition("#")
            yield (source.parent / path).resolve() if path else source, anchor


@pytest.mark.parametrize("source", PAGES, ids=name)
def test_every_link_leads_to_a_file_and_a_heading(source):
    broken = [
        f"{path}#{anchor}"
        for path, anchor in links(source)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]

    assert broken == []


def test_the_readme_links_to_every_page():
    assert set(PAGES) - {path for path, _ in links(README)} == {README}
