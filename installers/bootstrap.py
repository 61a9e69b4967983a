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
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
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
    return subprocess.call([SCRIPTS / "eigenframe", *arguments])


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
    _make_environment()
    wanted = sorted({*extras, *(installed or ())})
    print("Installing Eigenframe in .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    project = f".[{','.join(wanted)}]" if wanted else "."
    if not _pip("-c", str(CONSTRAINTS), "-e", project):
        print("The tested versions could not be installed; trying others.", file=sys.stderr, flush=True)
        if not _pip("-e", project):
            sys.exit("The installation failed: see pip's message above. Check the network, and run this again.")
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


def _make_environment() -> None:
    if PYTHON.exists() and subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return
    try:
        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
    except OSError as error:
        sys.exit(f"Could not make {VENV}: {error}")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit(
            "This Python cannot make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv"
        )


def _pip(*arguments: str) -> bool:
    """Progress goes to standard error, which leaves standard output to the results. Nothing is compiled."""
    options = ["--disable-pip-version-check", "--prefer-binary", "--only-binary", "numpy,scipy,rslab"]
    return subprocess.call([PYTHON, "-m", "pip", "install", *options, *arguments], cwd=ROOT, stdout=sys.stderr) == 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
