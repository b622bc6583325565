"""The README's install in a clean clone; then a wheel and a git URL, each installed in its place and used elsewhere.

The wheel has compiled taggers. The install from git finds no C compiler, and must work without.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from girsys.engines.jars import TERRIER
from girsys.models.pinned import DEFAULT_READER
from girsys.models.source import find

pytestmark = pytest.mark.wheels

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


def call(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "JAVA_HOME")}
    environment |= {"GIRSYS_CACHE": str(cwd / "cache"), **variables}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def size(*paths):
    """In bytes. A link to a file counts as that file, as the hub's cache is made of them."""
    return sum(file.stat().st_size for path in paths for file in (path, *path.rglob("*")) if file.is_file())


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Compiling is left out, as the checkout's own install has done it."""
    folder = tmp_path_factory.mktemp("clean")
    call("git", "clone", "--quiet", ROOT, "clone", cwd=folder)
    printed = call("make", "-C", "clone", "demo", f"PYTHON={sys.executable}", cwd=folder, GIRSYS_COMPILE="0")
    (folder / "printed").write_text(printed, "utf-8")
    return folder


def test_make_demo_fetches_the_reader_answers_and_stays_small(home):
    printed = (home / "printed").read_text("utf-8")
    assert f"Reader          {DEFAULT_READER}@" in printed
    assert "Goma, North Kivu" in printed
    assert size(home / "clone" / ".venv", home / "cache", find(DEFAULT_READER).folder, TERRIER.path) < 1.5e9


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_it_works_outside_the_checkout(home, way):
    programs = home / "clone" / ".venv" / "bin"
    install = (programs / "pip", "install", "--quiet", "--no-deps", "--force-reinstall")
    if way == "wheel":
        call(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT, cwd=home)
        call(*install, next(home.glob("girsys-*.whl")), cwd=home)
    else:
        call(*install, f"git+{ROOT.as_uri()}", cwd=home, CC=str(home / "no-compiler"))
    printed = call(programs / "gir", "search", "a volcano in Africa in January 2002", "--json", cwd=home)
    assert json.loads(printed)["answer"]["where"][0]["name"] == "Goma"
    assert call(programs / "python", "-c", SHIPPED, cwd=home).strip() == str(way == "wheel")

    package = next(programs.parent.glob("lib/*/site-packages/girsys"))
    tracked = call("git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD", "girsys", "configs", "demo", cwd=home)
    shipped = [
        package.parent / name if name.startswith("girsys/") else package / "bundled" / name
        for name in tracked.splitlines()
    ]
    assert len(shipped) > 100
    assert [path for path in shipped if not path.is_file()] == []
