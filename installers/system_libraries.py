"""The Linux libraries that Qt needs, and the packages that hold them."""

import ctypes
import os
import shlex
import shutil
import subprocess
from pathlib import Path

# Library: (Debian and Ubuntu, Arch). Fedora and openSUSE install a library by its own name.
ALWAYS = {
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
}
FOR_A_WINDOW = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
FONTS = {"apt-get": "fonts-dejavu-core", "dnf": "dejavu-sans-fonts", "zypper": "dejavu-fonts", "pacman": "ttf-dejavu"}
_INSTALL = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["--non-interactive", "install"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}


def provide(window: bool) -> str:
    """Install what is missing if this is root. Returns advice for the user, or nothing if all is there."""
    libraries = ALWAYS | FOR_A_WINDOW if window else ALWAYS
    missing, fonts = _missing(libraries), _has_fonts()
    if fonts and not missing:
        return ""
    manager = next(filter(shutil.which, _INSTALL), None)
    if manager is None:
        return "Install these with your package manager: " + ", ".join(missing + ([] if fonts else ["a font"]))
    packages = [_package(manager, library) for library in missing] + ([] if fonts else [FONTS[manager]])
    commands = [["apt-get", "update"]] if manager == "apt-get" else []
    commands.append([manager, *_INSTALL[manager], *dict.fromkeys(packages)])
    if os.geteuid() == 0:
        print("Installing the system libraries that Qt needs.", flush=True)
        for command in commands:
            subprocess.call(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
        if _has_fonts() and not _missing(libraries):
            return ""
    line = " && ".join("sudo " + shlex.join(command) for command in commands)
    return f"Qt needs system libraries that are missing. Install them with:\n\n    {line}\n"


def _package(manager: str, library: str) -> str:
    debian, arch = (ALWAYS | FOR_A_WINDOW)[library]
    return {"apt-get": debian, "pacman": arch}.get(manager, f"{library}()(64bit)")


def _missing(libraries: dict[str, tuple[str, str]]) -> list[str]:
    return [library for library in libraries if not _loads(library)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_fonts() -> bool:
    if shutil.which("fc-list"):
        return bool(subprocess.run(["fc-list"], capture_output=True).stdout.strip())
    return any(Path("/usr/share/fonts").rglob("*.[ot]tf"))
