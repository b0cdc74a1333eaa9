#!/bin/sh
# Installs the Tillwire agent and starts its setup. Usage: install.sh RELAY_URL PAIRING_CODE [options of setup]
# Everything is in functions, so that a download that was cut short runs nothing.
set -eu

fail() { printf '\n%s\n' "$@" >&2; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }
fetch() { if has curl; then curl -fsS --connect-timeout 20 -o "$2" "$1"; else wget -q -T 20 -O "$2" "$1"; fi; }
sha256() { if has sha256sum; then sha256sum; else shasum -a 256; fi <"$1" | cut -c1-64; }
node_is_new() { "$1" -e 'const [a, b] = process.versions.node.split("."); process.exit(a > 20 || (a == 20 && b >= 12) ? 0 : 1)' 2>/dev/null; }

# A private copy beside the agent: it needs no password, and changes nothing else on the computer.
install_node() {
  by_hand="Install Node.js from https://nodejs.org/en/download and then paste the line again."
  case $(uname -m) in x86_64) cpu=x64 ;; aarch64 | arm64) cpu=arm64 ;; armv7l) cpu=armv7l ;; *) cpu=unknown ;; esac
  echo "Tillwire runs on a free program called Node.js (version 20.12 or later), which this computer lacks."
  [ "$terminal" = /dev/tty ] || fail "$by_hand"
  printf 'Download it now? Press Enter for yes, or type n and Enter for no: '
  read -r answer </dev/tty
  case $answer in [nN]*) fail "$by_hand" ;; esac
  echo "Downloading Node.js. This can take a few minutes..."
  site=${TILLWIRE_NODE_MIRROR:-https://nodejs.org/dist}/latest-v22.x
  fetch "$site/SHASUMS256.txt" "$work/sums" || fail "Node.js could not be downloaded." "$by_hand"
  line=$(grep -- "-$(uname -s | tr LD ld)-$cpu.tar.gz\$" "$work/sums") || fail "There is no ready-made Node.js for this computer." "$by_hand"
  fetch "$site/${line##* }" "$work/node.tgz" || fail "Node.js could not be downloaded." "$by_hand"
  [ "$(sha256 "$work/node.tgz")" = "${line%% *}" ] || fail "The download of Node.js was damaged. Paste the line again."
  rm -rf "$data/node" && mkdir "$data/node" && tar -xzf "$work/node.tgz" -C "$data/node" --strip-components=1
  node_is_new "$node" || fail "That Node.js does not run on this computer." "$by_hand"
}

main() {
  [ $# -ge 1 ] || fail "This needs the relay's address and a pairing code. Copy the whole line from the dashboard."
  relay=${1%/}
  # Anyone on the way could replace a program that comes over plain http.
  local_host='localhost|\[::1\]|[a-z][a-z0-9-]*(\.(local|lan|internal|home\.arpa))?|((10|127)\.[0-9]+|192\.168|169\.254|172\.(1[6-9]|2[0-9]|3[01]))\.[0-9]+\.[0-9]+'
  printf '%s\n' "$relay" | grep -Eiq "^(https://.+|http://($local_host)(:[0-9]+)?(/.*)?)\$" ||
    fail "The relay's address must start with https:// unless the relay is on this network. It was: $relay"

  data=${XDG_STATE_HOME:-$HOME/.local/state}/tillwire
  [ "$(uname -s)" != Darwin ] || data="$HOME/Library/Application Support/Tillwire"
  data=${TILLWIRE_DATA:-$data}
  previous=
  for word; do
    case $previous,$word in --data,*) data=$word ;; *,--data=*) data=${word#*=} ;; esac
    previous=$word
  done
  umask 077
  mkdir -p "$data" || fail "The folder $data could not be made."
  work=$(mktemp -d "$data/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' INT TERM HUP
  # Standard input is this script, so questions go to the terminal itself.
  if (: </dev/tty) 2>/dev/null; then terminal=/dev/tty; else terminal=/dev/null; fi

  node=$data/node/bin/node
  node_is_new "$node" || if node_is_new node; then node=node; else install_node; fi

  echo "Downloading Tillwire..."
  for file in tillwire-agent.mjs tillwire-agent.mjs.sha256; do
    fetch "$relay/agent/$file" "$work/$file" || fail "Tillwire could not be downloaded from $relay." "Check that this computer is on the internet, then paste the line again."
  done
  [ "$(sha256 "$work/tillwire-agent.mjs")" = "$(cut -c1-64 "$work/tillwire-agent.mjs.sha256")" ] ||
    fail "The download was damaged, so nothing was installed. Paste the line again."
  "$node" "$work/tillwire-agent.mjs" --version >/dev/null || fail "The download does not start, so nothing was installed."
  mv "$work/tillwire-agent.mjs" "$data/"
  rm -rf "$work"
  exec "$node" "$data/tillwire-agent.mjs" setup --data "$data" "$@" <"$terminal"
}

main "$@"
