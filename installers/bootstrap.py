"""Set Eigenframe up in .venv, and start it. Needs only Python 3.11 or newer.

python installers/bootstrap.py [ARGUMENTS]        the window, or whatever `eigenframe ARGUMENTS` does
python installers/bootstrap.py test [ARGUMENTS]   the tests, with no display; the arguments go to pytest
"""

import hashlib
import json
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
INTERPRETER = Path("Scripts", "python.exe") if os.name == "nt" else Path("bin", "python")
PYTHON = VENV / INTERPRETER
STAMP = VENV / "installed.json"
CONSTRAINTS = Path("installers", "constraints.txt")
NEEDS_NO_QT = ("run", "convert", "--help", "-h", "--version")


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this is the check)
        sys.exit(f"Eigenframe needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    if command not in NEEDS_NO_QT:
        provide_libraries(window=command not in ("test", "report"))
    if command == "test":
        install("dev")
        parallel = [] if arguments[1:] else ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
        offscreen = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
        return subprocess.call([PYTHON, "-m", "pytest", *parallel, *arguments[1:]], cwd=ROOT, env=offscreen)
    install()
    return subprocess.call([PYTHON.with_name("eigenframe"), *arguments])


def provide_libraries(window: bool) -> None:
    if sys.platform == "linux":
        import system_libraries

        advice = system_libraries.provide(window)
        if advice:
            sys.exit(advice)


def install(*extras: str) -> None:
    """Make .venv hold the project with these extras. Does nothing if it does already."""
    installed = _installed_extras()
    if installed is not None and installed.issuperset(extras):
        return
    wanted = sorted({*extras, *(installed or ())})
    print("Installing Eigenframe in .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    pip_install(make_environment(VENV), "-e", f".[{','.join(wanted)}]" if wanted else ".")
    STAMP.write_text(json.dumps({"inputs": _inputs(), "extras": wanted}), encoding="utf-8")


def _inputs() -> str:
    """Changes when the installation must be repeated, as after the folder has moved."""
    files = [ROOT / "pyproject.toml", ROOT / CONSTRAINTS]
    return hashlib.sha256(os.fsencode(ROOT) + b"".join(file.read_bytes() for file in files)).hexdigest()


def _installed_extras() -> "set[str] | None":
    try:
        stamp = json.loads(STAMP.read_text(encoding="utf-8"))
        return set(stamp["extras"]) if stamp["inputs"] == _inputs() and PYTHON.exists() else None
    except (OSError, ValueError, KeyError):
        return None


def make_environment(folder: Path) -> Path:
    """Keeps one that works, and replaces one that does not. Returns its interpreter."""
    python = folder / INTERPRETER
    if python.exists() and subprocess.run([python, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return python
    try:
        venv.create(folder, clear=True, symlinks=os.name != "nt", with_pip=True)
    except OSError as error:
        sys.exit(f"Could not make {folder}: {error}")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    return python


def pip_install(python: Path, *arguments: str) -> None:
    """The tested versions if they can be had, else any that fit. Standard output is left to the results."""
    command = [str(python), "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
    command += ["--only-binary", "numpy,scipy,rslab", *arguments]
    if subprocess.call([*command, "-c", str(CONSTRAINTS)], cwd=ROOT, stdout=sys.stderr):
        print("The tested versions could not be installed; trying others.", file=sys.stderr, flush=True)
        if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
            sys.exit("The installation failed: see pip's message above. Check the network, and run this again.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
