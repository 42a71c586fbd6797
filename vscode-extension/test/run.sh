#!/usr/bin/env bash
# Tests the packages that `make vsix` has built: their parts, the server in Neovim, then all in real VS Code.
# `make test-editors` runs it. The screenshots land in vscode-extension/build/screenshots.
set -euo pipefail
cd "$(dirname "$0")/.."

npm test
node --test --test-reporter=spec test/editors/neovim.test.mjs
# In a network of its own, which has nothing but loopback.
if ((EUID)); then as_root=--map-root-user; fi
unshare --net ${as_root:-} sh -c 'ip link set lo up && exec node --test --test-reporter=spec test/editors/vscode.test.mjs'
