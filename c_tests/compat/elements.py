"""gfpf_arithmetic_decl.h and gfpf_six_step_fft_decl.h."""

from itertools import product

from harness import ANY, FIELDS, P1, P2, R2, R4, R8, RINGS, TIMING_LINE, WIDE, expect, library
from oracle import WORD, Ring, check_convolution_globals, convolution_tables, dft, digits, montgomery
from oracle import permuted, poly_mul, residues, rng, root, triple, value


def test_arithmetic() -> None:
    for ring in RINGS:
        r, k = ring.r, ring.k
        library.set_up(r, k, P1, P2)
        for a, b in [*zip(ring.sample(12), ring.sample(12)), *product([0, 1, -1, -2], repeat=2)]:
            given = {"x": ring(a), "y": ring(b), "k": k, "r": r, "p": ring.p}
            expect("addition_big_elements addition_big_elements_v0", given, x=ring(a + b))
            expect("subtraction_big_elements subtraction_big_elements_v0", given, x=ring(a - b))
            expect("subtraction_from_zero_big_elements", given, x=ring(-a))
            expect(
                "addition_subtraction_big_elements DFT2_big_elements_v0", given, x=ring(a + b), y=ring(a - b)
            )
            expect("GFPFMultiplication mult_gmp_big_elements", given, x=ring(a * b))
            expect("GFPFMultiplication mult_gmp_big_elements", given | {"y": "x"}, x=ring(a * a))
            s, flag = rng.choice([0, k, -(2**31), 2**31 - 1, rng.randrange(-3 * k, 3 * k)]), rng.randrange(3)
            shifted = ring(a * pow(r, -s if flag == 1 else s, ring.p))
            expect("mult_pow_R mult_pow_R_v0", given | {"s": s, "compute_inverse": flag}, x=shifted)


def test_digits_out_of_range_count_at_their_value() -> None:
    x, y = [WORD - 1, R4.r, 0, R4.r + 1], [R4.r] * 4
    a, b, given = value(x, R4.r), value(y, R4.r), {"x": x, "y": y, "k": 4, "r": R4.r, "n": 1, "p": R4.p}
    expect("addition_subtraction_big_elements", given, x=R4(a + b), y=R4(a - b))
    expect("convolution_mult", given | {"prime": R4.prime, "fft_mult": 0}, x=R4(a * b), ret=0)
    expect(
        "DFT_8_big_elements",
        given | {"x": (x + y) * 4, "compute_inverse": 0},
        x=R4(*dft([a, b] * 4, R4.r, R4.p)),
    )


def test_digit_steps() -> None:
    for ring in [R2, R4, Ring(5, 3), Ring(2**63, 2)] * 8:
        r, k = ring.r, ring.k
        x, y, z = (rng.choices([0, 1, -1, r - 1, 1 - r, rng.randrange(r)], k=k) for _ in range(3))
        given = {
            "x": [d % WORD for d in x],
            "y": [d % WORD for d in y],
            "z": [d % WORD for d in z],
            "k": k,
            "r": r,
        }
        expect("normalize_positive_negative_vector", given, x=ring(value(x, r)))
        expect("oneShiftRight", given, x=[d % WORD for d in [-x[-1], *x[:-1]]])
        expect("twoShiftRight", given, x=[d % WORD for d in [-x[-2], -x[-1], *x[:-2]]])
        total = value(x, r) + value(y, r) + value(z, r)
        sums = {"x": digits(total, r, k), "y": [d % r for d in y], "z": [d % r for d in z]}
        after = expect("addition_hybrid_big_elements", given | {"c": [5], "b": [5]}, c=ANY, b=ANY, **sums)
        assert after["c"][0] - after["b"][0] == total // r**k and min(after["c"] + after["b"]) >= 5

        x, s = [d % r for d in x], rng.randrange(1, k)
        expect("shift_right_sn", {"x": x, "k": k, "r": r, "s": s}, x=x[-s:] + x[:-s])
        for s in range(k + 1):
            difference = ring(value(x, r) - 2 * value(x[:s], r))
            expect(
                "subtraction_upper_minus_lower_big_elements", {"x": x, "k": k, "r": r, "s": s}, x=difference
            )
        for a, d, plus in product(ring.sample(2), [1, r - 1], [0, 1]):
            given = {"x": ring(a), "d": d, "plus": plus, "k": k, "r": r}
            expect("addition_big_element_with_single_digit", given, x=ring(a + d if plus else a - d))
        parts = {name: residues(r, 3) for name in "abc"}
        expect(
            "add_lhc_ptr", parts | {"r": [r]}, a=digits(sum(value(part, r) for part in parts.values()), r, 3)
        )


def wide(z: int, low: str, high: str) -> dict[str, list[int]]:
    return {low: [z % WORD], high: [z // WORD % WORD]}


def test_double_words() -> None:
    for a, x, y in zip(residues(WORD, 30), residues(WORD**2, 30), residues(WORD**2, 30)):
        n, out = rng.choice([2, 3, 2**61, P1, WORD - 1]), wide(7, "s0", "s1")
        expect("mult_u64_u64", {"a": [a], "b": [n]} | out, **wide(a * n, "s0", "s1"))
        expect("mult_u64_u128", {"a": [a]} | wide(x, "b0", "b1") | out, **wide(a * x, "s0", "s1"))
        expect("sub_u128_u128", wide(x, "x0", "x1") | wide(y, "y0", "y1"), **wide(x - y, "x0", "x1"))
        expect("inv_p_mod_u128", {"p": [n]} | wide(7, "lo", "hi"), **wide(WORD**2 // n, "lo", "hi"))
        expect("u64_mod_u64", {"a": [a], "n": n}, a=[a % n])
        x %= n * WORD
        given = {**wide(x, "x0", "x1"), **wide(WORD**2 // n, "r0", "r1"), "q": [7], "m": [7], "r": n}
        expect("div_by_const_R", given, q=[x // n], m=[x % n])
        library.set_up(n, 4, P1, P2)
        expect("div_by_const_R_ptr", {"v": digits(x, WORD, 2)}, v=[x % n, x // n])
        expect("div_by_const_R_ptr_single_digit", {"v": [a, 7]}, v=[a % n, a // n])


def test_set_up() -> None:
    expect("get_proper_conv_p1p2", {"p1": [0], "p2": [0], "prime": R4.prime}, p1=[P1], p2=[P2])
    for r, k, p1, p2 in (R4.r, 4, P1, P2), (2**61, 256, P2, P1), (WORD - 1, 3, 7, 13):
        expect("init_fft_based_bigint_mult", {"p1": p1, "p2": p2, "k": k})
        check_convolution_globals(library, k, p1, p2)
        named = {
            "m1_mont": pow(p2, -1, p1) * WORD % p1,
            "m2_mont": pow(p1, -1, p2) * WORD % p2,
            "p1": p1,
            "p2": p2,
        }
        for z, names in [
            (WORD**2 // p1, "p1_inv_m p1_inv_q"),
            (WORD**2 // p2, "p2_inv_m p2_inv_q"),
            (p1 * p2, "p1p2_m p1p2_q"),
            (p1 * p2 // 2, "p1p2_a0 p1p2_a1"),
            (p1 * p2 - 1, "p1p2_b0 p1p2_b1"),
        ]:
            named.update(zip(names.split(), digits(z, WORD, 2)))
        lhc = dict(
            zip("r_inv_0 r_inv_1 radix qb mb".split(), [*digits(WORD**2 // r, WORD, 2), r, *divmod(WORD, r)])
        )
        expect("init_gfpf_mult_data", {"crt": {}, "lhc": {}, "r": r, "p1": p1, "p2": p2}, crt=named, lhc=lhc)
        expect(
            "clear_gfpf_mult_data",
            {"crt": named, "lhc": lhc},
            crt=dict.fromkeys(named, 0),
            lhc=dict.fromkeys(lhc, 0),
        )
        expect("clear_fft_based_bigint_mult_data", {})
        assert library.variable("global_P1") is None and library.variable("global_conv_omega2_inv") is None


def test_product_steps() -> None:
    for k in 4, 32, 64:
        theta, x, y = root(P1, 2 * k), residues(P1, k), residues(P1, k)
        tables, whole = convolution_tables(P1, k, theta), poly_mul(x, y)
        given = {"x": montgomery(P1, *x), "y": montgomery(P1, *y), "k": k, "k_inv": None, "P": triple(P1)}
        spectrum = dft([z * pow(theta, i, P1) for i, z in enumerate(y)], theta**2, P1)
        folded = montgomery(P1, *(low - high for low, high in zip(whole, whole[k:])))
        given |= {"w": tables.pop("omega"), "w_inv": tables.pop("omega_inv"), **tables}
        expect("conv_k", given, x=folded, y=montgomery(P1, *spectrum))

        library.set_up(R4.r, k, P1, P2)
        values = [z - P1 * P2 // 2 for z in residues(P1 * P2, k)]
        low, high = [abs(z) % WORD for z in values], [abs(z) // WORD for z in values]
        signs = digits(value([z < 0 for z in values], 2), 2**32, -(-k // 32))
        given = {
            "a1": montgomery(P1, *values),
            "a2": montgomery(P2, *values),
            "k": k,
            "sign": [2**31] * len(signs),
        }
        expect("crt_mult_sub_u192_with_reduction", given, a1=low, a2=high, sign=[s | 2**31 for s in signs])
        parts = [[(-d if z < 0 else d) % WORD for d in digits(abs(z), R4.r, 3)] for z in values]
        given = {"l": low, "h": high, "c": [7] * k, "k": k, "sign": [s | 2**31 * (k < 32) for s in signs]}
        rest = [2**31 >> k] * len(signs)
        expect(
            "lhc_by_R_u128_ptr",
            given,
            sign=rest,
            **{name: [part[i] for part in parts] for i, name in enumerate("lhc")},
        )


def general_transform(ring: Ring, e: int, omega: int, x: list[int], flag: int = 0, verbose: int = 0) -> None:
    given = {"x": ring(*x), "K": 2 * ring.k, "e": e, "r": ring.r, "p": ring.p, "omega": ring(omega)}
    given |= {"fft_mult": rng.randrange(2), "compute_inverse": flag, "verbose": verbose}
    expect(
        "DFT_general_big_elements",
        given,
        x=ring(*dft(x, omega, ring.p)),
        stdout=TIMING_LINE if verbose else "",
    )


def test_transforms() -> None:
    for ring, e in [(R2, 1), (R2, 5), (R4, 3), (R8, 2), (Ring(16, 1), 4), *((ring, 2) for ring in WIDE)]:
        n = (2 * ring.k) ** e
        general_transform(ring, e, root(ring.p, n), ring.sample(n))
        general_transform(ring, e, pow(root(ring.p, n), -1, ring.p), ring.sample(n), flag=1, verbose=1)
    for ring in [*RINGS, Ring(7, 32), Ring(6, 64), Ring(6, 128)]:
        general_transform(ring, 1, ring.r, ring.sample(2 * ring.k))
        for K, flag in product(
            [K for K in (4, 8, 16, 32, 64, 128, 256) if ring.k <= K <= 2 * ring.k], [1, 2]
        ):
            x, omega = ring.sample(2 * K), pow(ring.r, (-1 if flag == 1 else 1) * 2 * ring.k // K, ring.p)
            given = {"n": 2, "x": ring(*x), "k": ring.k, "r": ring.r, "compute_inverse": flag}
            expect(f"DFT_{K}_big_elements", given, x=ring(*dft(x, omega, ring.p, K)))


def test_vectors() -> None:
    for ring in RINGS:
        r, k, K, p = ring.r, ring.k, 2 * ring.k, ring.p
        x, y = ring.sample(4 * K), ring.sample(4 * K)
        given = {
            "x": ring(*x),
            "y": ring(*y),
            "n": 4 * K,
            "prime": ring.prime,
            "p": p,
            "fft_mult": 1,
            "r": r,
            "K": K,
        }
        products = ring(*(a * b for a, b in zip(x, y)))
        expect("convolution_mult", given, x=products, ret=0)
        expect("test_fft_based_arbitrary_mult", given, x=products, stdout=TIMING_LINE)
        shifted = ring(*(z * r ** (i % k) for i, z in enumerate(x[:K])), *x[K:])
        expect("test_mult_pow_R_big_elements", given | {"e": 1}, x=shifted, stdout=TIMING_LINE)
        for flag, radix in (0, r), (1, pow(r, -1, p)):
            factors = [y[i * j % 2] * pow(radix, i * j // 2, p) for i in range(K) for j in range(2)] * 2
            given |= {"J": 2, "blocks": 2, "table": ring(*y[:2]), "k": k, "compute_inverse": flag}
            given |= {"times": [-1, -1], "counts": [1, 2]}
            twiddled = ring(*(a * b for a, b in zip(x, factors)))
            after = expect(
                "twiddle_big_elements", given, x=twiddled, times=ANY, counts=[1 + 4 * K, 2 + 4 * K]
            )
            assert min(after["times"]) >= 0
    for ring in FIELDS:
        K, omega = 2 * ring.k, rng.randrange(-ring.p, 2 * ring.p)
        given = {"table": [7] * (K * K * ring.k), "K": K, "b": 2, "r": ring.r, "omega": omega, "p": ring.p}
        table = ring(*(pow(omega, i, ring.p) for i in range(K * K)))
        expect("precompute_sequential_powers_of_omega_big_elements", given, table=table)
    for m, n, k in (4, 2, 2), (17, 33, 3), (1, 5, 1), (0, 3, 1):
        x = list(range(2 * m * n * k))
        given = {"A": x, "B": [0] * len(x), "m": m, "n": n, "blocks": 2, "k": k}
        expect("stride_permutation_big_elements", given, B=x and permuted(x, m, n, k))
