"""The frozen program as a Debian package. dpkg's triggers refresh the menu, the icons and the file types."""

import platform
import shutil
import subprocess
from pathlib import Path
from string import Template

import system_libraries

LINUX = Path(__file__).with_name("linux")
_ICON = "_internal/eigenframe_data/icons/eigenframe.svg"


def package(program: Path, version: str, stage: Path, folder: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    shutil.rmtree(stage, ignore_errors=True)
    _lay_out(program, stage)
    libraries = system_libraries.ALWAYS | system_libraries.FOR_A_WINDOW
    depends = [f"libc6 (>= {platform.libc_ver()[1]})", "libstdc++6", "libzstd1", "zlib1g"]
    depends += [*(names[0] for names in libraries.values()), system_libraries.FONTS["apt-get"]]
    size = sum(path.lstat().st_size for path in stage.rglob("*")) // 1024
    control = Template((LINUX / "control").read_text(encoding="utf-8"))
    (stage / "DEBIAN").mkdir()
    (stage / "DEBIAN" / "control").write_text(
        control.substitute(version=version, architecture=architecture, size=size, depends=", ".join(depends)), "utf-8"
    )
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", stage], check=True)
    target = folder / f"eigenframe_{version}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", stage, target], check=True)
    return target


def _lay_out(program: Path, stage: Path) -> None:
    shutil.copytree(program, stage / "usr/lib/eigenframe", symlinks=True)
    (stage / "usr/bin").mkdir()
    (stage / "usr/bin/eigenframe").symlink_to("../lib/eigenframe/eigenframe")
    for place, source in {
        "applications/eigenframe.desktop": LINUX / "eigenframe.desktop",
        "mime/packages/eigenframe.xml": LINUX / "eigenframe.xml",
        "icons/hicolor/scalable/apps/eigenframe.svg": program / _ICON,
        "doc/eigenframe/copyright": program / "LICENSE.txt",
        "doc/eigenframe/NOTICE-third-party.txt": program / "NOTICE-third-party.txt",
    }.items():
        target = stage / "usr/share" / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
