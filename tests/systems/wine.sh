#!/bin/sh
# Runs a Windows program, in the Wine folder that build/out/windows holds.
out=$(cd "$(dirname "$0")/../../build/out/windows" && pwd)
# NumPy needs the real C runtime, which lies beside Python. Nothing needs .NET or a browser.
export WINEDLLOVERRIDES='ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe='
export WINEPREFIX="$out/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
exec wine "$@"
