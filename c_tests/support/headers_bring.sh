#!/bin/sh
# Usage: headers_bring.sh INCLUDE_DIR CC CXX
# Each of BPAS's headers, included alone, declares what BPAS's programs count on it for.
set -eu
cd "$1"
cc="$2" cxx="$3"

# Usage: brings c|c++ HEADER EXPRESSION...
brings() {
  language=$1 header=$2 compiler=$cc
  shift 2
  [ "$language" = c ] || compiler=$cxx
  { printf '#include "%s"\nint main(void) {\n' "$header" && printf '(void)sizeof(%s);\n' "$@" && echo '}'; } |
    "$compiler" -I. -fsyntax-only -x "$language" - || { echo "$header lacks a name in $language"; exit 1; }
}

for header in bpas.h FiniteFields/GFPF_Support.h; do
  for language in c c++; do
    brings "$language" "$header" '&printf' '&malloc' '&memcpy' M_PI '&clock' mpz_t '&gettimeofday'
  done
done
brings c bpas.h '&sysconf' uint64_t
brings c FiniteFields/cpu_timer.h '&gettimeofday'
brings c FiniteFields/SmallPrimeField_Support.h '&sysconf' uint64_t '&memcpy' '&clock'
for header in small_prime_field_fft small_prime_field_fft_decl; do
  brings c FiniteFields/$header.h '&DFT_general_small_elements' fourier_primes_u64_table subset_fourier_primes_u64_table
done
for ending in .h _decl.h; do
  brings c FiniteFields/gfpf_arithmetic$ending '&addition_big_elements' t_crt_data_global
  brings c FiniteFields/gfpf_gmp_fft$ending '&DFT_general_gmp'
  brings c FiniteFields/gfpf_gmp_tools$ending '&compute_srgfn_p_gmp'
  brings c FiniteFields/gfpf_six_step_fft$ending '&DFT_general_big_elements' p_list_1
done
for class in SmallPrimeField BigPrimeField GeneralizedFermatPrimeField; do
  brings c++ FiniteFields/$class.hpp mpz_class std::cin std::stringstream 'std::vector<int>' '&(cout << endl)'
done
brings c++ FiniteFields/GeneralizedFermatPrimeField.hpp usfixn64
