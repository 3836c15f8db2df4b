# shellcheck shell=bash
# Installs Debian packages for ./dev and .ci/run.

# Installs those of the named packages that are missing, as root or through sudo. Where it cannot,
# it says what to install. On a system without dpkg, CMake will name whatever is lacking.
install_packages() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null || ! sudo true; then
            echo "Some packages are missing. Have them installed with:" >&2
            echo "  apt-get install ${missing[*]}" >&2
            echo "To use a cluster's modules instead, see docs/install.md." >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    # An unreachable mirror need not matter: the install will fail if it does.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}
