#!/usr/bin/env bash
# Runs the CLI and LSP tests under Wine, on the Python and the owltally of the Windows .vsix.
# Arguments replace the tests to run. Wine comes from apt, so the first run needs root.
set -euo pipefail
cd "$(dirname "$0")/../.."
place=$PWD/build/windows
runtime=$place/vsix/extension/runtime
(($#)) || set -- tests/server/cli tests/server/lsp

if ! command -v wine >/dev/null || ! command -v ld >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends wine wine64 binutils >/dev/null
fi

rm -rf "$place/vsix"
"$PYTHON" -m zipfile -e vscode-extension/owltally-win32-x64.vsix "$place/vsix"
# After the package's own folders, so that the tools fill no gap in it unnoticed.
"$PYTHON" -m pip install --quiet --disable-pip-version-check --root-user-action=ignore --no-warn-conflicts \
  --only-binary=:all: --platform win_amd64 --python-version 3.13 --constraint constraints.txt \
  --target "$runtime/tools" colorama hypothesis pytest pytest-asyncio pytest-lsp
echo tools >>"$runtime"/python*._pth

# Windows has this library, which pyoxigraph loads; Wine 8 does not.
printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$place/shim.def"
ld -m i386pep -shared -e 0 -o "$runtime/bcryptprimitives.dll" "$place/shim.def"

export WINEPREFIX=$place/prefix WINEDEBUG=-all LANG=C.UTF-8
# "n" is native only: a Windows without the Visual C++ runtime has just the package's own copy.
export WINEDLLOVERRIDES="mscoree,mshtml=;msvcp140,msvcp140_1,msvcp140_2,msvcp140_atomic_wait,vcruntime140,vcruntime140_1=n"
[[ -d $WINEPREFIX ]] || wine winecfg -v win10 2>/dev/null
# Python does not start under Wine unless its streams are pipes.
echo | wine "$runtime/python.exe" -m pytest -p no:cacheprovider "$@" 2>&1 | cat
