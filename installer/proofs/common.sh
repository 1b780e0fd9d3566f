# shellcheck shell=bash
# What the proofs share. Each is run from anywhere and works in the checkout's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
export LC_ALL=C.UTF-8 PYTHONPATH=$PWD/installer

step() { printf '[%4d s] %s\n' "$SECONDS" "$*"; }

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

need_packages() {
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || fail "first run: apt-get install ${missing[*]}"
}

# Xvfb picks a display that is free. The caller's exit trap ends $screen.
start_screen() {
    exec {number}< <(exec Xvfb -displayfd 1 -screen 0 1600x1000x24 -nolisten tcp -noreset 2>/dev/null)
    # shellcheck disable=SC2034
    screen=$!
    read -r -u "$number" DISPLAY
    export DISPLAY=:$DISPLAY
}

await_window() {
    local give_up=$((SECONDS + 90))
    until xdotool search --onlyvisible --name "$1" >/dev/null 2>&1; do
        ((SECONDS < give_up)) || fail "no window has a title like '$1'"
        sleep 0.05
    done
}

# Five starts of a command, each timed to its visible window. The first argument ends the process whose id it is given.
time_first_window() {
    local stop=$1 began
    shift
    for _ in 1 2 3 4 5; do
        began=$(date +%s%3N)
        "$@" >/dev/null 2>&1 &
        await_window fertgui
        echo "first window after $(($(date +%s%3N) - began)) ms"
        "$stop" $!
        wait $! 2>/dev/null || true
        while xdotool search --onlyvisible --name fertgui >/dev/null 2>&1; do sleep 0.1; done
    done
}
