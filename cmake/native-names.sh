#!/bin/sh
# Prints the exports of libbpas_native: the functions of bpas/native.h.
set -eu
grep -v '^ *//' "$(dirname "$0")/../include/bpas/native.h" | grep -o 'bpas_[a-z0-9_]*(' | tr -d '('
