# Sourced by the other scripts: moves to the project's root, and installs or names what is missing.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
PATH="$PATH:$HOME/.cargo/bin"

fail() {
    echo "$*" >&2
    exit 1
}

# Installs Debian packages if this is root on Debian, and otherwise says what to install.
install_packages() {
    if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
        fail "Please install: $* (these are Debian's names; on Debian, run: sudo apt-get install $*)"
    fi
    echo "Installing $*" >&2
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# need PACKAGE COMMAND...: installs the package unless the command succeeds.
need() {
    local package=$1
    shift
    "$@" >/dev/null 2>&1 || install_packages "$package"
}

# need_rust_component NAME DEBIAN-PACKAGE COMMAND
need_rust_component() {
    cargo "$3" --version >/dev/null 2>&1 || rustup component add "$1" 2>/dev/null || install_packages "$2"
}

need_build_tools() {
    need cargo-web cargo --version
    need build-essential cc --version
    need default-jdk javac -version
    need gradle command -v gradle
}

# The unit tests are small, and optimising a second copy of the library for them takes minutes.
run_unit_tests() {
    cargo test --locked --lib --config profile.dev.package.slpn-native.opt-level=0 "$@"
}

run_gradle() {
    gradle --console=plain "$@"
}
