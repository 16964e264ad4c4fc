// FLINT's integers, rings and vectors, with owners.

#ifndef BENCH_FLINT_HPP
#define BENCH_FLINT_HPP

#include "fields.hpp"
// FLINT's headers go last: they define short macros.
#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/gr.h>
#include <flint/gr_poly.h>
#include <flint/gr_vec.h>
#include <flint/mpn_mod.h>
#include <flint/nmod_poly.h>

#if !FLINT_HAVE_FFT_SMALL
#error "FLINT was built without fft_small, so it would be an unfairly slow peer"
#endif

struct FlintIntegers {
  fmpz_poly_t poly;
  explicit FlintIntegers(const Integers &z) {
    fmpz_poly_init2(poly, z.size());
    for (size_t i = 0; i < z.size(); i++) fmpz_set_mpz(poly->coeffs + i, z[i].get_mpz_t());
    _fmpz_poly_set_length(poly, z.size());
  }
  FlintIntegers(const FlintIntegers &) = delete;
  ~FlintIntegers() { fmpz_poly_clear(poly); }
};

// FLINT's words, its fixed-size residues where they reach, which is 16 limbs, and its general ones otherwise.
struct FlintRing {
  gr_ctx_t context;
  FlintRing(const mpz_class &p, bool fixed_size) {
    const FlintIntegers modulus({p});
    if (p.fits_ulong_p()) gr_ctx_init_nmod(context, p.get_ui());
    else if (!fixed_size || gr_ctx_init_mpn_mod(context, modulus.poly->coeffs) != GR_SUCCESS)
      gr_ctx_init_fmpz_mod(context, modulus.poly->coeffs);
  }
  FlintRing(const FlintRing &) = delete;
  ~FlintRing() { gr_ctx_clear(context); }
};

inline void succeed(int status) {
  if (status != GR_SUCCESS) require(false, "a FLINT call succeeds");
}

struct FlintVector {
  gr_ctx_struct *ring;
  slong n;
  gr_ptr items;
  FlintVector(FlintRing &over, const Integers &z)
      : ring(over.context), n(z.size()), items(gr_heap_init_vec(n, ring)) {
    const FlintIntegers integers(z);
    for (slong i = 0; i < n; i++) succeed(gr_set_fmpz(at(i), integers.poly->coeffs + i, ring));
  }
  FlintVector(const FlintVector &) = delete;
  ~FlintVector() { gr_heap_clear_vec(items, n, ring); }

  gr_ptr at(size_t i) const { return GR_ENTRY(items, i, ring->sizeof_elem); }

  bool operator==(const FlintVector &other) const {
    return _gr_vec_equal(items, other.items, n, ring) == T_TRUE;
  }
};

#endif
