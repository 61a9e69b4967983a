"""The licence notices of everything that a frozen build holds. Runs in the build's environment."""

import json
import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

LICENCES = Path(__file__).with_name("licences")
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|authors)", re.IGNORECASE)


def notices(modules: Iterable[str]) -> str:
    """For a build that holds these modules."""
    owners = packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())} - {"eigenframe"}
    parts = {f"Python {sys.version.split()[0]}": _python()}
    for package in map(distribution, sorted(names, key=str.lower)):
        parts[f"{package.name} {package.version}"] = _package(package)
    parts["Qt"] = "\n".join(_read(LICENCES / name) for name in ("Qt.txt", "LGPL-3.0.txt", "GPL-3.0.txt"))
    body = "\n\n".join(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}" for title, text in parts.items())
    return f"Third-party software in this build of Eigenframe\n\n{body}\n"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python() -> str:
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    return next((_read(path) for path in places if path.exists()), "See https://docs.python.org/3/license.html")


def _package(package: Distribution) -> str:
    if package.name.lower().startswith(("pyside6", "shiboken6")):
        return "See Qt, below."
    files = [Path(str(file.locate())) for file in package.files or ()]
    texts = [_read(f) for f in files if _LICENCE_FILE.match(f.name) and f.suffix not in (".py", ".pyc")]
    if not texts:
        licence = package.metadata["License-Expression"] or package.metadata["License"]
        if licence != "MIT":
            raise SystemExit(f"{package.name} ships no licence text. Add one to {LICENCES}.")
        texts = [f"MIT License\n\nCopyright (c) {package.metadata['Author']}\n\n{_read(LICENCES / 'MIT.txt')}"]
    texts += [_components(file) for file in files if file.name.endswith(".cyclonedx.json")]
    return "\n\n".join(dict.fromkeys(texts))


def _components(path: Path) -> str:
    """What a compiled package says that it is built from."""
    lines = ["Built from:"]
    for part in json.loads(_read(path))["components"]:
        licence = "; ".join(entry.get("expression", "") for entry in part.get("licenses", ()))
        lines.append(f"  {part['name']} {part['version']} ({licence}) {part.get('author', '')}".rstrip())
    return "\n".join(lines)
