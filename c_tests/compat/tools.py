"""gfpf_gmp_tools_decl.h and cpu_timer.h."""

import re
import time
from itertools import permutations

from harness import ANY, FIELDS, RINGS, WORD_PRIMES, expect
from oracle import WORD, Ring, digits, has_order, poly_mul, residues, rng, value

NARROW = [Ring(4, 2), Ring(2**32 - 1, 3), Ring(2**31 + 2**17, 4)]
DOTS = re.compile(r"\.+\n")


def test_words() -> None:
    for z in 0, -1, WORD - 1, rng.getrandbits(300), -rng.getrandbits(300):
        expect("mpz_set_u64", {"z": 7, "a": z % WORD}, z=z % WORD)
        expect("mpz_get_u64", {"z": z}, ret=abs(z) % WORD)
        expect("bigint_to_u64vector_gmp", {"x": [7] * 3, "z": z, "n": 3}, x=digits(z, WORD, 3), z=z >> 192)
        x = digits(z, 2**32, 5)
        expect("bigint_to_u32vector_gmp", {"x": [7] * 5, "z": z, "n": 5}, x=x, z=z >> 160)
        expect(
            "u32vector_to_bigint_gmp u32vector_to_bigint_gmp_via_str", {"z": 7, "x": x, "n": 5}, z=z % 2**160
        )
        expect("vector_to_bigint_radix_based_u32", {"z": 7, "x": x, "r": z, "k": 5}, z=value(x, z))


def test_conversions() -> None:
    for ring in RINGS + NARROW:
        r, k, p = ring.r, ring.k, ring.p
        narrow = r < 2**32
        expect(
            "gmp_compute_srgfn_u64 compute_srgfn_p_gmp" + " gmp_compute_srgfn" * narrow,
            {"p": 7, "r": r, "k": k},
            p=p,
        )
        x = residues(2**32 if narrow else WORD, k)
        names = "u64vector_to_radix_based_bigint_gmp" + " u32vector_to_radix_based_bigint_gmp" * narrow
        expect(names, {"z": 7, "x": x, "r": r, "k": k}, z=value(x, r))
        for z in [*ring.sample(5), 0, p - 1, p, 1 - p, -1, p**2 + 3]:
            given = {"x": [7] * k, "z": z, "r": r, "k": k, "p": p}
            x = ring(z) if 0 <= z < p else digits(z, r, k)
            expect(
                "bigint_to_u64vector_radixbased_gmp" + " bigint_to_u32vector_radixbased_gmp" * narrow,
                given,
                x=x,
            )
            if narrow:
                expect("gmp_bigint_to_radix_based_vec_u32", given, x=x, z=z // r**k)
                expect("bigint_to_bigprime_field_element_u32_gmp", given, x=ring(z), z=z % p)


def test_arithmetic() -> None:
    for ring in FIELDS:
        for a in ring.sample(6):
            p, c = ring.p, rng.randrange(-3 * ring.p, 3 * ring.p)
            given = {"inv": ring(7), "x": ring(a), "c": c, "r": ring.r, "k": ring.k, "p": p}
            expect("gmp_inv_radix_based_bigint_modp_u64", given, inv=ring(pow(a, p - 2, p)), ret=0)
            expect("gmp_mult_radix_based_bigint_by_scalar_modp_u64", given, x=ring(a * c), ret=0)
            expect("gmp_inv_mod_p", {"inv": 7, "x": a - p, "p": p}, inv=pow(a, p - 2, p))
    for p in *WORD_PRIMES, WORD - 59:
        for x in 0, 1, p, p - 1, WORD - 1:
            expect("gmp_inv_mod_p_u64", {"inv": [7], "x": x, "p": p}, inv=[pow(x, p - 2, p)])
    for ring in NARROW * 10:
        (a, b), s = ring.sample(2), rng.getrandbits(32)
        given = {"x": ring(a), "y": ring(b), "s": s, "r": ring.r, "k": ring.k, "p": ring.p}
        expect("gmp_add_modp_u32", given, x=ring(a + b))
        expect("gmp_sub_modp_u32", given, x=ring(a - b))
        expect("gmp_mult_modp_u32 gmp_mult_modp_u32_specific", given, x=ring(a * b))
        expect("gmp_mult_pow_r_modp_u32", given, x=ring(a * pow(ring.r, s, ring.p)))


def test_polynomials() -> None:
    for ring in [*RINGS, *NARROW, Ring(WORD_PRIMES[1] - 1, 1)]:
        for n in 0, 4, 20:
            x, y = ring.sample(n), ring.sample(n // 2)
            given = {"x": ring(*x), "y": ring(*y), "n": n, "r": ring.r, "k": ring.k}
            product = ring(*poly_mul(x[: n // 2], y))
            expect("gmp_karatsuba_poly_mult_u64", given, x=product, stdout="******")
            narrow = " gmp_plain_poly_mult_u32 gmp_karatsuba_poly_mult_u32" * (ring.r < 2**32)
            expect("gmp_plain_poly_mult_u64" + narrow, given, x=product, stdout=DOTS)


def fermat_root(ring: Ring, n: int) -> None:
    given = {"prime": ring.prime, "omega": ring(7), "n": n}
    omega = expect("compute_nth_root_of_unity_for_srgfn", given, omega=ANY, ret=0)["omega"]
    assert (
        omega == ring(value(omega, ring.r)) and pow(value(omega, ring.r), n // (2 * ring.k), ring.p) == ring.r
    )


def test_roots() -> None:
    for ring in FIELDS:
        fermat_root(ring, 2 * ring.k)
        fermat_root(ring, 16 * ring.k)
    for n in 1, 2, 15, 512, 7680:
        after = expect(
            "compute_nth_root_of_unity_for_small_prime", {"p": 7681, "omega": [0], "n": n}, omega=ANY, ret=0
        )
        assert has_order(after["omega"][0], n, 7681)
    for n in 0, -2, 7:
        given = {"p": 7681, "omega": [5], "n": n}
        expect("compute_nth_root_of_unity_for_small_prime", given, ret=0, stdout=re.compile("ERROR.*\n"))


def test_sundries() -> None:
    for a, b, c in permutations([-5, 0, 3]):
        expect("min_three", {"a": a, "b": b, "c": c}, ret=-5)
    primes = [2, 3, 5, 7, 65537, 4294967291]
    given = {"res": [9] * 6, "primes": primes, "n": 3, "m": 2}
    expect("cpu_generate_single_0xff_residue_list_vector_u32", given, res=[(2**32 - 1) % q for q in primes])
    expect("cpu_generate_big_0xff_residue_list_vector_u32", given, res=[(2**96 - 1) % q for q in primes])
    expect("gmp_print_mpz", {"z": -(3**20000), "name": "z", "base": 16}, stdout=f"[z]={-(3**20000):x}\n")
    expect("print_big_field_element_u32", {"x": [4, 2**32 - 1], "k": 2}, stdout="[0] = 4\n[1] = 4294967295\n")


def test_timer() -> None:
    t = {"start_sec": 10, "start_usec": 900000, "stop_sec": 12, "stop_usec": 150500, "elapsed_time": 3}
    label, elapsed = "[ab]" + "." * 38, t | {"elapsed_time": 1250.5}
    expect(
        "timer_get_elapsed_time",
        {"t": t, "msg": "ab", "n": 4},
        t=elapsed,
        stdout=label + "[312.62500000 (ms)] \n",
    )
    expect("timer_get_elapsed_time", {"t": t, "msg": None, "n": 4}, t=elapsed)
    expect("timer_print_time", {"ms": 0.5, "msg": "%s" * 21}, stdout=f"[{'%s' * 21}][0.50000000 (ms)] \n")
    expect(
        "timer_print_time_percentage",
        {"ms": 2, "msg": "ab", "total": 3},
        stdout=label + "[2.00000000 (ms)] (66.6%) \n",
    )
    expect("print_quantity", {"q": -7, "msg": "ab"}, stdout=label + "[-7] \n")
    for end, cleared in {"start": {"elapsed_time": 0}, "stop": dict[str, int]()}.items():
        after = expect(f"timer_record_{end}", {"t": t}, t=ANY)["t"]
        clock = {key: after[key] for key in (f"{end}_sec", f"{end}_usec")}
        assert after == t | clock | cleared and abs(after[f"{end}_sec"] - time.time()) < 3600
