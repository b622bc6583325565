"""The platforms that the Makefile accepts, and the compiling that `make demo` puts off."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from girsys.cli import platforms
from girsys.index.ingest import deferred_compile

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("machine", "said"),
    [
        (((3, 14), "Linux", "x86_64", "2.28", False), ""),
        (((3, 11), "Linux", "aarch64", "2.36", True), ""),
        (((3, 12), "Darwin", "arm64", "14", False), ""),
        (((3, 15), "Linux", "x86_64", "2.41", True), "Python 3.11 to 3.14, and this is 3.15"),
        (((3, 9), "Darwin", "arm64", "15.1", True), "this is 3.9"),
        (((3, 13), "Darwin", "x86_64", "15.1", True), "(Darwin, x86_64, 15.1)"),
        (((3, 13), "Darwin", "arm64", "13.6", True), "macOS 14"),
        (((3, 13), "Linux", "x86_64", "2.17", True), "glibc 2.28"),
        (((3, 13), "Linux", "x86_64", "", True), "no glibc"),
        (((3, 13), "Linux", "aarch64", "2.36", False), "g++"),
    ],
)
def test_a_platform_without_wheels_is_named(machine, said):
    obstacle = platforms.obstacle(*machine)
    assert said in obstacle and bool(said) == bool(obstacle)


@pytest.mark.wheels
@pytest.mark.parametrize("python", [platforms.OLDEST_PYTHON, platforms.NEWEST_PYTHON])
@pytest.mark.parametrize(("system", "processor"), platforms.OLDEST_SYSTEM)
def test_every_pin_has_a_wheel_on_each_platform_that_is_accepted(tmp_path, python, system, processor):
    major, minor = platforms.OLDEST_SYSTEM[system, processor]
    linux = ["manylinux2014", *(f"manylinux_{major}_{older}" for older in range(5, minor + 1))]
    tags = linux if system == "Linux" else [f"macosx_{major}_{minor}"]
    built = ("pyserini==", "pytrec_eval") if processor == "aarch64" else ("pyserini==",)
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith(built)]
    (tmp_path / "pins").write_text("\n".join(pins))
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:", "-r", "pins"]
    command += ["--python-version={}.{}".format(*python), *(f"--platform={tag}_{processor}" for tag in tags)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    for wheel in tmp_path.glob("*.whl"):
        wheel.unlink()
    assert done.returncode == 0, done.stderr


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.delenv("GIRSYS_COMPILE", raising=False)
    monkeypatch.setattr(deferred_compile, "MARK", tmp_path / "to-compile")
    deferred_compile.MARK.touch()
    return deferred_compile.MARK


def test_whoever_comes_second_waits_and_does_not_compile_again(mark, monkeypatch):
    builds, begun = [], threading.Event()
    monkeypatch.setattr(
        deferred_compile, "_build", lambda: (begun.set(), threading.Event().wait(0.2), builds.append(1))
    )
    background = threading.Thread(target=deferred_compile.finish_compiling)
    background.start()
    begun.wait()
    deferred_compile.finish_compiling()
    assert builds == [1] and not mark.exists()
    background.join()


def test_without_a_network_it_is_left_for_later(mark, monkeypatch, caplog):
    monkeypatch.setattr(deferred_compile, "_build", lambda: subprocess.run(["false"], check=True))
    deferred_compile.finish_compiling()
    assert mark.exists() and "stay interpreted" in caplog.text
    monkeypatch.setenv("GIRSYS_COMPILE", "0")
    assert not deferred_compile.is_deferred()
