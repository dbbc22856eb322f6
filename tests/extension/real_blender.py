"""Debian 13's Blender, with a window on a virtual screen, in a folder of its own. It needs Linux and root."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HOME = Path(os.environ.get("FLOORPLAN_WINDOW_ROOT", Path.home() / ".cache" / "floorplan" / "debian-13"))
PACKAGES = (
    "blender xvfb xauth x11-apps netpbm libgl1-mesa-dri libglx-mesa0 libegl1 python3-numpy python3-requests".split()  # noqa: SIM905
)
SETUP_TIMEOUT_S = 900
SHARED = "/shared"
"""Where the test's folder is, seen from inside."""
# The namespaces end every process and mount with the command, however that ends.
ISOLATED = ("unshare", "--mount", "--pid", "--fork", "--kill-child")
ENTER = f"""
root=$1; mkdir -p "$root{SHARED}"
mount -t proc proc "$root/proc"; mount --rbind /dev "$root/dev"; mount --bind "$2" "$root{SHARED}"; shift 2
chroot "$root" env -i HOME={SHARED} LANG=C.UTF-8 PATH=/usr/bin BLENDER_USER_RESOURCES={SHARED}/profile "$@"
exit $?  # The shell stays process 1: as that, xvfb-run would wait for ever.
"""


def obstacle():
    """Set Blender up if that has not been done, and say why it cannot run here, if it cannot."""
    if sys.platform != "linux" or os.geteuid() != 0:
        return "it needs Linux and root"
    if not shutil.which("unshare") or subprocess.call([*ISOLATED, "--mount-proc", "true"]):
        return "this machine does not allow namespaces"
    stamp = HOME / "floorplan-packages"
    if stamp.exists() and stamp.read_text().split() == PACKAGES:
        return None
    install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends"]
    steps = [] if shutil.which("debootstrap") else [["apt-get", "update", "-qq"], [*install, "debootstrap"]]
    if not (HOME / "usr/bin/apt-get").exists() or (HOME / "debootstrap").exists():
        steps.append([*ISOLATED, "debootstrap", "--variant=minbase", "trixie", HOME])
    inside = [*ISOLATED, "chroot", HOME]
    steps += [
        [*inside, "dpkg", "--configure", "-a"],
        [*inside, "apt-get", "update", "-qq"],
        [*inside, *install, *PACKAGES],
    ]
    HOME.mkdir(parents=True, exist_ok=True)
    try:
        for step in steps:
            environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            subprocess.run(step, env=environment, check=True, capture_output=True, timeout=SETUP_TIMEOUT_S)
    except (OSError, subprocess.SubprocessError) as error:
        return f"Debian 13 could not be installed into {HOME}: {error} {(getattr(error, 'stderr', b'') or b'')[-300:]}"
    stamp.write_text(" ".join(PACKAGES))
    return None


def run(folder, *command, timeout=300):
    return subprocess.run(
        [*ISOLATED, "sh", "-ec", ENTER, "sh", HOME, folder, *command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=timeout,
    )
