"""The build's step that compiles the taggers with mypyc. Without a C compiler it warns, and they are interpreted."""

import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# A build has none of girsys's dependencies. Ignoring them everywhere makes every build compile the same code.
SETUP = """
import sys
from mypyc.build import mypycify
from setuptools import setup

group, *sources = sys.argv[1:]
options = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
extensions = mypycify([*options, *sources], group_name=group, opt_level="2", debug_level="0")
if sys.platform == "linux":
    # Otherwise no function of a shared library is inlined, and each call goes through a table.
    for extension in extensions:
        extension.extra_compile_args = [*extension.extra_compile_args, "-fno-semantic-interposition", "-fno-plt"]
setup(name=group, packages=[], ext_modules=extensions, script_args=["build_ext", "--build-lib", "out"])
"""


class CompileTaggers(BuildHookInterface):
    def initialize(self, version, build_data):
        compiled = load(Path(self.root, "girsys", "compiled.py"))
        if compiled.is_switched_off():
            return
        folder = compiled.FOLDER
        if not compiled.is_current():
            # It is removed when the build's process ends.
            self.work = tempfile.TemporaryDirectory()
            if version != "editable":
                folder = Path(self.work.name, folder.name)
            if complaint := compile_modules(compiled, Path(self.work.name), folder):
                self.app.display_warning(f"The taggers are left interpreted, as compiling them failed:\n{complaint}")
                return
        if version != "editable":
            build_data["force_include"][str(folder)] = f"girsys/{folder.name}"
            build_data.update(pure_python=False, infer_tag=True)


def load(path):
    """Importing it through the package would put its finder in place."""
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def compile_modules(compiled, work, target):
    """Fill the folder `target`, or return the end of the compiler's complaint."""
    stamp = compiled.stamp()
    shutil.copytree(compiled.PACKAGE, work / "girsys", ignore=shutil.ignore_patterns(target.name, "__pycache__"))
    sources = [str(compiled.source_of(name).relative_to(compiled.PACKAGE.parent)) for name in compiled.MODULES]
    command = [sys.executable, "-P", "-c", SETUP, compiled.GROUP, *sources]
    done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
    if done.returncode:
        return f"{done.stdout[-1000:]}{done.stderr[-2000:]}status {done.returncode}"
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir()
    for name in (compiled.LIBRARY, *compiled.MODULES):
        *packages, last = name.split(".")
        (built,) = work.joinpath("out", *packages).glob(f"{last}.*")
        shutil.copy(built, target / compiled.binary_of(name).name)
    (target / compiled.STAMP).write_text(stamp, "ascii")
    return None
