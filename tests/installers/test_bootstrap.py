"""The set-up's decisions. Commands are recorded, and never run."""

import os
import sys
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import bootstrap
import system_libraries

PROJECT = tomllib.loads((bootstrap.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="Qt needs system libraries only on Linux")


@pytest.fixture
def shell(monkeypatch):
    shell = SimpleNamespace(commands=[], statuses=[])

    def call(command, **options):
        shell.commands.append(" ".join(map(str, command)))
        return shell.statuses.pop(0) if shell.statuses else 0

    monkeypatch.setattr("subprocess.call", call)
    return shell


@pytest.fixture
def clone(tmp_path, monkeypatch, shell):
    for name in ("pyproject.toml", bootstrap.CONSTRAINTS, "python"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    for name, value in {"ROOT": tmp_path, "STAMP": tmp_path / "stamp", "PYTHON": tmp_path / "python"}.items():
        monkeypatch.setattr(bootstrap, name, value)
    monkeypatch.setattr(bootstrap, "make_environment", lambda folder: tmp_path / "python")
    monkeypatch.setattr(bootstrap, "provide_libraries", lambda window: None)
    return tmp_path


def installs(shell):
    return [command for command in shell.commands if "pip install" in command]


def test_it_installs_once_and_again_when_more_is_needed(clone, shell):
    for arguments in ([], ["run", "a.eframe"]):
        bootstrap.main(arguments)
    assert len(installs(shell)) == 1
    assert shell.commands[-1].endswith("eigenframe run a.eframe")
    for arguments in (["test"], [], ["test"]):
        bootstrap.main(arguments)
    assert len(installs(shell)) == 2
    assert ".[dev]" in installs(shell)[-1]
    (clone / "pyproject.toml").write_text("changed")
    bootstrap.main([])
    assert len(installs(shell)) == 3


def test_the_programs_exit_status_is_passed_on(clone, shell):
    shell.statuses = [0, 2]
    assert bootstrap.main(["run", "missing.eframe"]) == 2


def test_other_versions_are_tried_and_a_failure_is_not_remembered(clone, shell):
    shell.statuses = [1, 1]
    with pytest.raises(SystemExit, match="installation failed"):
        bootstrap.main([])
    assert ["constraints.txt" in command for command in shell.commands] == [True, False]
    assert not (clone / "stamp").exists()


@pytest.fixture
def lacking(monkeypatch, shell):
    """A Debian that lacks one library until something is installed."""
    monkeypatch.setattr(system_libraries, "_loads", lambda name: "cursor" not in name or bool(shell.commands))
    monkeypatch.setattr(system_libraries, "_has_fonts", lambda: True)
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")


@linux_only
def test_a_user_is_given_the_command_for_missing_libraries(lacking, shell, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    assert system_libraries.provide(window=False) == ""
    assert "sudo apt-get install -y --no-install-recommends libxcb-cursor0\n" in system_libraries.provide(window=True)
    assert not shell.commands


@linux_only
def test_root_has_missing_libraries_installed(lacking, shell, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    assert system_libraries.provide(window=True) == ""
    assert shell.commands == ["apt-get update", "apt-get install -y --no-install-recommends libxcb-cursor0"]


def test_every_dependency_is_pinned_within_its_range_and_to_no_address():
    lines = (bootstrap.ROOT / bootstrap.CONSTRAINTS).read_text(encoding="utf-8").splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    versions = {canonicalize_name(name): version for name, version in pins.items()}
    for needed in map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]):
        assert versions[canonicalize_name(needed.name)] in needed.specifier


@pytest.mark.parametrize(
    ("system", "machine", "wheel"),
    [("linux", "aarch64", True), ("win32", "AMD64", True), ("win32", "ARM64", False), ("linux", "ppc64le", False)],
)
def test_rslab_is_required_only_where_it_has_a_wheel(system, machine, wheel):
    (rslab,) = (needed for needed in map(Requirement, PROJECT["dependencies"]) if needed.name == "rslab")
    assert rslab.marker.evaluate({"sys_platform": system, "platform_machine": machine}) == wheel
