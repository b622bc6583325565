"""A wheel and a git URL, each installed the light way into a clean environment outside the checkout.

The wheel has compiled taggers. The other install finds no C compiler, and must work without.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from girsys.models.pinned import DEFAULT_READER
from girsys.models.source import find

pytestmark = pytest.mark.manual

ROOT = Path(__file__).parents[1]
SHIPPED = """
import girsys, pathlib
from girsys.locations import bundled
from girsys.settings import NAMED_CONFIGS
package = pathlib.Path(girsys.__file__).parent
assert "site-packages" in package.parts, package
for name in NAMED_CONFIGS:
    girsys.load_settings(name)
run = girsys.Index.demo().run(bundled("topics/demo.xml"), "paper-a")
assert len(girsys.evaluate(bundled("qrels/demo.qrels"), run).by_topic) == 25
print(girsys.compiled.in_use())
"""


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "JAVA_HOME")}
    done = subprocess.run(
        command, cwd=cwd, env=environment | {"GIRSYS_CACHE": str(cwd / "cache")}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(home, *arguments):
    call(home / "env/bin/pip", "install", "--quiet", "--no-deps", "--no-compile", *arguments, cwd=home)


def size(*paths):
    """In bytes. A link to a file counts as that file, as the hub's cache is made of them."""
    return sum(file.stat().st_size for path in paths for file in path.rglob("*") if file.is_file())


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    call(sys.executable, "-m", "venv", "env", cwd=folder)
    install(folder, "--requirement", ROOT / "requirements.txt")
    return folder


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_it_works_outside_the_checkout(home, way, monkeypatch):
    if way == "wheel":
        call(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT, cwd=home)
    else:
        monkeypatch.setenv("CC", str(home / "no-compiler"))
    install(home, "--force-reinstall", next(home.glob("girsys-*.whl")) if way == "wheel" else f"git+{ROOT.as_uri()}")
    printed = call(home / "env/bin/gir", "search", "a volcano in Africa in January 2002", "--json", cwd=home)
    assert json.loads(printed)["answer"]["where"][0]["name"] == "Goma"
    assert call(home / "env/bin/python", "-c", SHIPPED, cwd=home).strip() == str(way == "wheel")

    package = next((home / "env").glob("lib/*/site-packages/girsys"))
    tracked = call("git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD", "girsys", "configs", "demo", cwd=home)
    shipped = [
        package.parent / name if name.startswith("girsys/") else package / "bundled" / name
        for name in tracked.splitlines()
    ]
    assert len(shipped) > 100
    assert [path for path in shipped if not path.is_file()] == []

    assert f"Reader          {DEFAULT_READER}@" in call(home / "env/bin/gir", "doctor", cwd=home)
    assert size(home / "env", find(DEFAULT_READER).folder, home / "cache" / "models") < 1.5e9
