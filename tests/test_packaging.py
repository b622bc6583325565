"""A wheel and a git URL, each installed the light way into a clean environment outside the checkout.

The wheel has compiled taggers. The other install finds no C compiler, and must work without.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.manual

ROOT = Path(__file__).parents[1]
SHIPPED = """
import girsys, pathlib
from girsys.locations import bundled
from girsys.settings import NAMED_CONFIGS
package = pathlib.Path(girsys.__file__).parent
assert "site-packages" in package.parts, package
for name in ("py.typed", "formats/schema/filters.xsd", "formats/schema/queries.xsd", "web/static/index.html"):
    assert (package / name).is_file(), name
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
    assert sum(path.lstat().st_size for path in (home / "env").rglob("*")) < 1.2e9
