"""The service's manual: each page's examples run in order on a new server, and its tables agree with the routes."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from calls import CALLS
from processes import ADMIN_KEY, environment, serving

DOCS = Path(__file__).parents[2] / "docs"
PAGES = {path.name: path.read_text("utf-8") for path in sorted(DOCS.glob("service*.md"))}
DEFINE_API = re.search(r"^\$ (api\(\) .*)", PAGES["service.md"], re.MULTILINE)[1]
BLOCK = re.compile(r"^```(shell-session|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def shortened(reply, shown):
    """The reply, with an ellipsis wherever the manual has one."""
    if isinstance(shown, str) and shown.endswith("…") and str(reply).startswith(shown[:-1]):
        return shown
    if isinstance(reply, dict) and isinstance(shown, dict):
        return {name: shortened(value, shown.get(name)) for name, value in reply.items()}
    if isinstance(reply, list) and isinstance(shown, list) and len(reply) == len(shown):
        return list(map(shortened, reply, shown))
    return reply


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_give_what_they_show(tmp_path, page):
    if not shutil.which("curl"):
        pytest.skip("needs curl on PATH")
    script, shown = [DEFINE_API], []
    for number, (kind, source) in enumerate(BLOCK.findall(PAGES[page])):
        if kind == "python":
            (tmp_path / f"example{number}.py").write_text(source, "utf-8")
            script.append(f'"$PYTHON" example{number}.py')
        for command, reply in COMMAND.findall(source):
            script.append(f"{command}; echo" if reply else command)
            shown += [json.loads(reply)] if reply else []
    with serving(f"sqlite:///{tmp_path / 'hansieve.db'}") as server:
        variables = environment(URL=server.url, KEY=ADMIN_KEY, PYTHON=sys.executable, no_proxy="127.0.0.1")
        command = ["bash", "-ec", "\n".join(script)]
        ran = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, encoding="utf-8")
    assert ran.returncode == 0, ran.stderr
    assert shown
    assert shortened([json.loads(line) for line in ran.stdout.splitlines()], shown) == shown


def test_every_route_is_named_with_its_role():
    rows = re.findall(
        r"^\| `([A-Z]+ /\S+)` \| (check|review|admin) \|", "".join(PAGES.values()), re.MULTILINE
    )
    assert sorted(rows) == sorted((str(call), call.role) for call in CALLS)
