#!/bin/sh
# Prints the exports of libbpas_native: the functions of bpas/native.h and bpas/distributed.h.
set -eu
cd "$(dirname "$0")/../include/bpas"
grep -hv '^ *//' native.h distributed.h | grep -o 'bpas_[a-z0-9_]*(' | tr -d '('
