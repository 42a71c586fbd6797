#!/usr/bin/env bash
# Installs what the editor tests need: Chromium, Neovim, and VS Code (as code-server) into $1.
# Does nothing when they are there. System packages come from apt, so the first run needs root.
set -euo pipefail
target=$1
wanted="code-server@4.100.3 playwright-core@1.64.1"

missing=()
for pair in chromium:chromium nvim:neovim rg:ripgrep g++:g++ make:make ip:iproute2 unshare:util-linux; do
  command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
done
if ((${#missing[@]})); then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    "${missing[@]}" fonts-dejavu-core >/dev/null
fi

[[ $(cat "$target/installed" 2>/dev/null) == "$wanted" ]] && exit
mkdir -p "$target" && cd "$target"
rm -rf node_modules package-lock.json
echo '{"private": true}' >package.json
export npm_config_fund=false npm_config_audit=false npm_config_loglevel=error JOBS=2
# Native modules compile against this Node's headers; install scripts would download binaries.
npm_config_nodedir=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
export npm_config_nodedir
# shellcheck disable=SC2086
npm install --ignore-scripts --save-exact $wanted
npm_config_build_from_source=true npm rebuild argon2
cd node_modules/code-server/lib/vscode
npm install --ignore-scripts --omit=dev
ln -s node_modules node_modules.asar
(cd extensions && npm install --ignore-scripts --omit=dev)
npm rebuild @vscode/spdlog native-watchdog
mkdir -p node_modules/@vscode/ripgrep/bin
ln -s "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
echo "$wanted" >"$target/installed"
