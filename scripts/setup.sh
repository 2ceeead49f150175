# Sourced by the other scripts: goes to the project's root and provides what they need.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export NUXT_TELEMETRY_DISABLED=1

# Nuxt 4.7 and Vitest need a newer Node than many machines have.
node_is_recent() {
  node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a >= 26 || (a === 24 && b >= 15) || (a === 22 && b >= 22) ? 0 : 1)' 2>/dev/null
}

need_node() {
  node_is_recent && return
  export PATH="$PWD/.tools/node/bin:$PATH"
  node_is_recent && return
  local conda
  conda=$(command -v micromamba || command -v mamba || command -v conda) || {
    echo "This needs Node 24.15 or later (or 22.22). Install it from https://nodejs.org, or install micromamba, and run this again." >&2
    exit 1
  }
  echo "Installing Node 24 into .tools/node"
  "$conda" create -y -q -p "$PWD/.tools/node" --override-channels -c conda-forge nodejs=24
  hash -r
}

need_packages() {
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then npm ci; fi
}

# With no Firefox, its test fails and says so, and the other targets still run.
need_firefox() {
  export FIREFOX_PATH=${FIREFOX_PATH:-$(command -v firefox-esr || command -v firefox || true)}
  if [ -z "$FIREFOX_PATH" ] && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    echo "Installing Firefox"
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq firefox-esr >/dev/null
    FIREFOX_PATH=$(command -v firefox-esr || true)
  fi
}

need_browser() {
  node test/support/find-browser.mjs >/dev/null 2>&1 && return
  if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    echo "Installing Chromium"
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >/dev/null
  fi
  node test/support/find-browser.mjs >/dev/null
}
