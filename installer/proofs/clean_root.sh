#!/usr/bin/env bash
# Builds the .deb, installs it in a minimal Debian with no Python, tries it as an ordinary user, and removes it.
# Run as root on Debian. Downloads are kept in build/clean-root.
# shellcheck disable=SC2031 # start_screen runs in this shell
# shellcheck source=installer/proofs/common.sh
source "$(dirname "$0")/common.sh"
((EUID == 0)) || fail "making a root needs root"
need_packages mmdebstrap xvfb xdotool desktop-file-utils binutils
work=$PWD/build/clean-root
root=$work/root
mkdir -p "$work/archives"

# The mounts are private to the command, so none can be left behind in the build folder.
inside() {
    # shellcheck disable=SC2016
    exec unshare --mount sh -ec 'mount -t proc proc "$1/proc"; mount -t tmpfs shm "$1/dev/shm"; exec chroot "$@"' - \
        "$root" env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive "$@"
}
as_student() { inside setpriv --reuid 1000 --regid 1000 --clear-groups env -C /home/student HOME=/home/student "$@"; }

step "Build"
rm -f dist/*.deb
python3 installer/build.py

step "Make a clean root"
if [[ ! -f $work/base.tar ]]; then
    # shellcheck disable=SC1091
    mmdebstrap --quiet --variant=apt "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$work/partial.tar"
    mv "$work/partial.tar" "$work/base.tar"
fi
rm -rf "$root"
mkdir "$root"
tar -xf "$work/base.tar" -C "$root"
cp /etc/resolv.conf /etc/hosts "$root/etc"

step "Install"
cp dist/*.deb "$root/tmp/fertgui.deb"
cp -a "$work/archives" "$root/var/cache/apt"
(inside sh -c 'apt-get update && apt-get install -y --no-install-recommends /tmp/fertgui.deb') >"$work/apt.log" 2>&1 ||
    fail "see $work/apt.log"
cp -au "$root"/var/cache/apt/archives/*.deb "$work/archives"
[[ -z $(find "$root/usr" -name 'python3*' -path '*/bin/*' -o -name 'libpython*') ]] || fail "the root has a Python"
desktop-file-validate "$root/usr/share/applications/fertgui.desktop"
(inside useradd --create-home --uid 1000 student)
echo "installed size: $(du -sm --si "$root/opt/fertgui" | cut -f1)"

step "Self-test, with no display"
(as_student fertgui --self-test)

step "Open a project on X11"
start_screen
trap 'kill "$screen"' EXIT
cp tests/project/versions/1.fertproj "$root/home/student/fécondité à 20 ans.fertproj"
(as_student DISPLAY="$DISPLAY" QT_QPA_PLATFORM=xcb fertgui "fécondité à 20 ans.fertproj" --screenshot window.png)
cp "$root/home/student/window.png" "$work"
time_first_window kill as_student DISPLAY="$DISPLAY" fertgui

step "The desktop's databases know the file type"
(inside apt-get install -y --no-install-recommends shared-mime-info desktop-file-utils) >>"$work/apt.log" 2>&1
cp -au "$root"/var/cache/apt/archives/*.deb "$work/archives"
type=$(grep -F '*.fertproj' "$root/usr/share/mime/globs" | cut -d: -f1)
grep -F "$type=fertgui.desktop" "$root/usr/share/applications/mimeinfo.cache"

step "Remove"
(inside dpkg --purge fertgui) >>"$work/apt.log" 2>&1
[[ -z $(find "$root/opt" "$root/usr" -name '*fertgui*') ]] || fail "files were left behind"
step "Passed. Look at $work/window.png"
