"""small_prime_field_fft.h, SmallPrimeField_Support.h and the two symbols that no header declares."""

import ctypes
import re
from itertools import product

from harness import ANY, WORD_PRIMES, expect, library
from library import Values, libc
from oracle import WORD, dft, has_order, montgomery, permuted, residues, rng, root, triple


def test_arithmetic() -> None:
    for p in [3, *WORD_PRIMES, WORD - 59] * 6:
        P, back, n = triple(p), pow(WORD, -1, p), residues(WORD, 1)[0]
        a, b = residues(p, 2)
        expect("init_montgomery_triple", {"P": {}, "p": p}, P=P)
        expect("mult_ab_mod_p", {"a": a, "b": b, "P": P}, ret=a * b * back % p)
        expect("mult_ab_mod_p_ptr", {"a": [a], "b": [n], "P": P}, a=[a * n * back % p])
        expect("convertIn_GLOBAL_ptr", {"a": [n], "P": P}, a=montgomery(p, n))
        expect("convertOut_GLOBAL_ptr", {"a": [a], "P": P}, a=[a * back % p])
        expect("exponent_mod_p_SPF", {"a": a * WORD % p, "n": n, "P": P}, ret=pow(a, n, p) * WORD % p)
        for name, x in ("DFT_2_double", residues(p, 4)), ("DFT_2_x4", residues(p, 8)):
            before, after = ({f"a{i}": [z] for i, z in enumerate(values)} for values in (x, dft(x, -1, p, 2)))
            expect(name, {"P": P, **before}, **after)
    expect("swap", {"a": [1], "b": [2]}, a=[2], b=[1])
    for bit in 0, 1:
        expect("swap_ptr", {"x": [8], "y": [16], "bit": [bit]}, x=[16], y=[8], bit=[1 - bit])


def general_transform(p: int, K: int, e: int) -> None:
    x, omega = residues(p, K**e), root(p, K**e)
    given = {"x": x, "K": K, "e": e, "P": triple(p), "omega": omega * WORD % p}
    expect("DFT_general_small_elements", given, x=dft(x, omega, p))


def test_transforms() -> None:
    for p in WORD_PRIMES:
        general_transform(p, 8, 3)
        for K in 4, 8, 16, 32, 64, 128, 256:
            x, omega = residues(p, 3 * K), root(p, K)
            w = montgomery(p, *(pow(omega, i, p) for i in range(K // 2)))
            expect(
                "precompute_pow_omega", {"w": [7] * len(w), "omega": w[1], "n": len(w), "P": triple(p)}, w=w
            )
            expect(f"DFT_{K}", {"n": 3, "x": x, "w": w, "P": triple(p)}, x=dft(x, omega, p, K))


def twiddles(p: int, K: int, b: int, omega: int) -> list[int]:
    return montgomery(p, *(pow(omega, i * j, p) for i in range(K) for j in range(K ** (b - 1))))


def test_vectors() -> None:
    for p in WORD_PRIMES:
        x, y, omega = residues(p, 64), residues(p, 32) * 2, root(p, 256)
        given = {"x": x, "y": y, "n": 64, "P": triple(p), "blocks": 2, "K": 4, "J": 8}
        products = [a * b * pow(WORD, -1, p) % p for a, b in zip(x, y)]
        expect("convolution_mult_small_elements", given, x=products, ret=0)
        expect("twiddle_small_elements", given | {"table": y[:32]}, x=products)
        expect("stride_permutation_small_elements", given | {"m": 16, "n": 2}, y=permuted(x, 16, 2))
        expect("stride_permutation_small_elements_L_J_K", given, y=permuted(x, 8, 4))
        expect("stride_permutation_small_elements_L_K_J", given, y=permuted(x, 4, 8))
        given |= {"table": y, "b": 3, "omega": omega * WORD % p, "e": 4, "tables": [8] * 5}
        expect("precompute_sequential_powers_of_omega_small_elements", given, table=twiddles(p, 4, 3, omega))
        tables = expect("precompute_pow_omega_for_all_levels", given, tables=ANY)["tables"]
        assert tables[:2] == [8, 8]
        for b in 2, 3, 4:
            assert (ctypes.c_uint64 * 4**b).from_address(tables[b])[:] == twiddles(
                p, 4, b, pow(omega, 4 ** (4 - b), p)
            )
            libc.free(ctypes.c_void_p(tables[b]))


def constants(p: int, R: int = WORD) -> Values:
    return {"prime": p, "prime_inv": pow(-p, -1, R), "rsquare": R * R % p}


def test_small_prime_field() -> None:
    for suffix, R, primes in ("", WORD, [3, 257, 2**63 - 25]), ("32", 2**32, [3, 19, 2**31 - 1]):
        for p, e in product(primes, [0, 1, -1, 5, R // 2 - 1, -R // 2] * 2):
            (a, b), P = residues(p, 2), constants(p, R)
            expect("smallprimefield_get_prime_constants" + suffix, {"p": p}, ret=P)
            expect("smallprimefield_convert_in" + suffix, {"a": e, "P": P}, ret=e * R % p)
            given = {"a": a * R % p, "b": b * R % p, "e": e, "P": P}
            expect("smallprimefield_convert_out" + suffix, given, ret=a)
            results = {"add": a + b, "sub": a - b, "mul": a * b, "exp": a and pow(a, e, p)}
            for name, z in (results | {"inv": pow(a, p - 2, p), "div": a * pow(b, p - 2, p)}).items():
                expect(f"smallprimefield_{name}{suffix}", given, ret=z * R % p)
        name, P = "smallprimefield_PrimitiveRootofUnity" + suffix, constants(7681, R)
        for n in 1, 2, 15, 512, 7680:
            assert has_order(expect(name, {"n": n, "P": P}, ret=ANY)["ret"], n, 7681)
        expect(name, {"n": rng.choice([7, 1024]), "P": P}, ret=0, stdout=re.compile("ERROR.*\n"))


def test_root_whose_order_has_large_factors() -> None:
    for q1, q2 in (100000007, 167772161), (1031, 1031), (1031, 1033):
        p = next(
            p
            for p in range(2 * q1 * q2 + 1, 2**63, 2 * q1 * q2)
            if all(pow(g, p - 1, p) == 1 for g in (2, 3))
        )
        after = expect("smallprimefield_PrimitiveRootofUnity", {"n": q1 * q2, "P": constants(p)}, ret=ANY)
        assert has_order(after["ret"], q1 * q2, p, [q1, q2])


def test_undeclared_symbols() -> None:
    for name, key in ("getPp", "prime_inv"), ("getRsquare", "rsquare"):
        symbol = library.handle[name]
        symbol.restype = ctypes.c_uint64
        assert all(symbol(ctypes.c_int64(p)) == constants(p)[key] for p in WORD_PRIMES)
