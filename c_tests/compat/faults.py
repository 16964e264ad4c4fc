"""Inputs on which BPAS is wrong, with the right values.

The leaks, the last entry of prime64_ptr and the inline product are tested in compat_users.c and
compat_headers.c.
"""

import os
import re

import elements
import integers
import tools
import words
from harness import ANY, P1, P2, R2, R4, R8, R128, R256, WIDE, WORD_PRIMES, expect, library
from library import HEADERS, libc
from oracle import WORD, Ring, has_order, montgomery, permuted, triple, value

r, p = R4.r, R4.p


def listed_primes() -> list[Ring]:
    entries = re.findall(r"\{(\d+), ([^}]*)\}", (HEADERS / "srgfn_primes.h").read_text())
    assert len(entries) == 80
    return [
        Ring(sum(1 << int(bit) for bit in re.findall(r"<< (\d+)", radix)), int(k)) for k, radix in entries
    ]


def check_product(ring: Ring, a: int, b: int) -> None:
    library.set_up(ring.r, ring.k, P1, P2)
    given = {"x": ring(a), "y": ring(b), "k": ring.k, "n": 1, "prime": ring.prime, "p": ring.p, "fft_mult": 1}
    expect("GFPFMultiplication", given, x=ring(a * b))
    expect("convolution_mult", given, x=ring(a * b), ret=0)


def test_carries_of_the_product() -> None:
    for ring in listed_primes():
        check_product(ring, -2, -2)
    given = {"x": [0, 1], "y": [WORD - 1, 0], "z": [WORD - 1, 0], "k": 2, "r": r, "c": [0], "b": [0]}
    expect("addition_hybrid_big_elements", given, x=[r - 2, 0], y=[r - 1, 0], z=[r - 1, 0])


def test_difference_of_minus_one() -> None:
    expect("addition_subtraction_big_elements", {"x": R4(1), "y": R4(2), "k": 4, "r": r}, x=R4(3), y=R4(-1))
    given = {"n": 1, "x": R4(1, 0, 0, 0, 2, 0, 0, 0), "k": 4, "r": r, "compute_inverse": 0}
    expect("DFT_8_big_elements", given, x=R4(3, -1) * 4)


def test_negative_multiple_of_a_word() -> None:
    check_product(R4, 2**32 * r**3, 2**32 * r)
    given = {"a1": montgomery(P1, -WORD), "a2": montgomery(P2, -WORD), "k": 1, "sign": [0]}
    expect("crt_mult_sub_u192_with_reduction", given, a1=[0], a2=[1], sign=[1])


def test_result_of_minus_one() -> None:
    top = [0, 0, 0, r]
    given = {"x": R4(r * r), "y": R4(r * r), "z": p - 1, "c": r * r, "r": r, "k": 4, "p": p}
    expect("bigint_to_u64vector_radixbased_gmp mult_gmp_big_elements", given, x=top)
    expect("gmp_mult_radix_based_bigint_by_scalar_modp_u64", given, x=top, ret=0)
    expect("convolution_mult", given | {"n": 1, "prime": R4.prime, "fft_mult": 0}, x=top, ret=0)
    expect("gmp_inv_radix_based_bigint_modp_u64", given | {"x": top, "inv": R4(0)}, inv=top, ret=0)
    given = {"table": R4(0) * 8, "K": 8, "b": 1, "r": r, "omega": r, "p": p}
    expect("precompute_sequential_powers_of_omega_big_elements", given, table=R4(*(r**i for i in range(8))))
    given = {"x": [4, 0, 0, 0], "y": [4, 0], "n": 4, "r": 16, "k": 1}
    expect("gmp_karatsuba_poly_mult_u64 gmp_plain_poly_mult_u64", given, x=[16, 0, 0, 0], stdout=ANY)
    expect(
        "bigint_to_bigprime_field_element_u32_gmp", {"x": [0, 0], "z": 16, "p": 17, "r": 4, "k": 2}, x=[0, 4]
    )


def test_large_radices() -> None:
    for ring in *WIDE, Ring(2**61, 4):
        check_product(ring, ring.r - 1, ring.r - 1)
        given = {"x": ring(ring.r - 1), "y": ring(ring.r - 1), "k": ring.k, "r": ring.r}
        twice = [ring.r - 2, 1] + [0] * (ring.k - 2)
        expect("addition_big_elements addition_big_elements_v0", given, x=twice)
        expect("addition_subtraction_big_elements", given, x=twice, y=ring(0))


def test_third_digit_of_a_coefficient() -> None:
    library.set_up(r, 4, P1, P2)
    expect("lhc_by_R_u128_ptr", {"l": [0], "h": [r], "c": [0], "sign": [0], "k": 1}, h=[WORD % r], c=[21])
    for ring in *listed_primes()[60:63], R256:
        check_product(ring, value([ring.r - 5] * ring.k, ring.r), value([ring.r - 7] * ring.k, ring.r))


def test_two_digits() -> None:
    check_product(R2, 2, 3)
    elements.general_transform(R2, 1, R2.r, [0, 1, 0, 0])
    given = {"n": 1, "x": R2(0, 1, 0, 0), "k": 2, "r": R2.r, "compute_inverse": 0}
    expect("DFT_4_big_elements", given, x=R2(1, R2.r, -1, -R2.r))


def test_every_base_case() -> None:
    given = {"n": 1, "x": R128(5, *[0] * 255), "k": 128, "r": R128.r, "compute_inverse": 0}
    expect("DFT_256_big_elements", given, x=R128(5) * 256)
    for ring in R128, R256:
        K, point, values = 2 * ring.k, 1, []
        for _ in range(K):
            values.append(5 - 2 * point)
            point = point * ring.r % ring.p
        given = {
            "x": ring(5, -2) + ring(0) * (K - 2),
            "K": K,
            "e": 1,
            "r": ring.r,
            "p": ring.p,
            "omega": ring(ring.r),
        }
        given |= {"fft_mult": 1, "compute_inverse": 0, "verbose": 0}
        expect("DFT_general_big_elements", given, x=ring(*values))
    for K in 2, 4, 128, 256, 512:
        integers.general_transform(p, K, 1)
    for K, e in (512, 1), (2, 1), (2, 11):
        words.general_transform(WORD_PRIMES[1], K, e)


def test_any_primitive_root() -> None:
    elements.general_transform(R4, 1, r**3, [0, 5, 0, 0, 0, 0, 0, 0])
    omega = expect(
        "compute_nth_root_of_unity_for_srgfn", {"prime": R4.prime, "omega": R4(0), "n": 64}, omega=ANY, ret=0
    )
    elements.general_transform(R4, 2, value(omega["omega"], r) ** 3, R4.sample(64))


def test_base_case_shorter_than_2k() -> None:
    given = {"n": 1, "x": R4(0, 5, 0, 0), "k": 4, "r": r, "compute_inverse": 0}
    expect("DFT_4_big_elements", given, x=R4(5, 5 * r * r, -5, -5 * r * r))


def test_any_strides() -> None:
    x, right = list(range(6)), [0, 3, 1, 4, 2, 5]
    given = {"A": x, "B": x, "x": x, "y": x, "aux": x, "m": 3, "n": 2, "blocks": 1, "k": 1}
    expect("stride_permutation_big_elements", given, B=right)
    expect("stride_permutation_gmp stride_permutation_aux_gmp", given, x=right)
    expect("stride_permutation_small_elements", given, y=right)
    x = list(range(16))
    expect(
        "stride_permutation_small_elements_L_J_K",
        {"blocks": 2, "x": x, "J": 4, "K": 2, "y": x},
        y=permuted(x, 4, 2),
    )


def test_remainder_near_a_multiple() -> None:
    expect("u64_mod_u64", {"a": [49], "n": 49}, a=[0])
    expect("u64_mod_u64", {"a": [P1 - 1], "n": P1}, a=[P1 - 1])


def test_exponents_and_orders() -> None:
    for suffix, R in ("", WORD), ("32", 2**32):
        expect(
            "smallprimefield_exp" + suffix,
            {"a": 2 * R % 257, "e": -1, "P": words.constants(257, R)},
            ret=129 * R % 257,
        )
        after = expect(
            "smallprimefield_PrimitiveRootofUnity" + suffix, {"n": 3, "P": words.constants(13, R)}, ret=ANY
        )
        assert after["ret"] in (3, 9)
    expect("exponent_mod_p_SPF", {"a": 3 * WORD % 257, "n": 2**40 + 1, "P": triple(257)}, ret=3 * WORD % 257)
    after = expect(
        "compute_nth_root_of_unity_for_small_prime", {"p": 13, "omega": [0], "n": 3}, omega=ANY, ret=0
    )
    assert has_order(after["omega"][0], 3, 13)


def test_roots_of_every_order() -> None:
    expect(
        "compute_nth_root_of_unity_for_srgfn",
        {"prime": R4.prime, "omega": R4(0), "n": 4},
        omega=R4(r * r),
        ret=0,
    )
    tools.fermat_root(R128, 2**16)
    tools.fermat_root(R256, 2**18)


def test_constants_of_32_bits() -> None:
    assert words.constants(19, 2**32)["prime_inv"] == 3616814565
    for q in (q for q in range(3, 2000, 2) if all(q % d for d in range(3, q, 2))):
        expect("smallprimefield_get_prime_constants32", {"p": q}, ret=words.constants(q, 2**32))


def test_missing_root_ends_the_process() -> None:
    ring = listed_primes()[11]
    child = os.fork()
    if child == 0:
        try:
            library.call(
                "compute_nth_root_of_unity_for_srgfn", {"prime": ring.prime, "omega": ring(0), "n": 64}
            )
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 1


def test_silence() -> None:
    elements.general_transform(R4, 1, r, R4.sample(8), verbose=0)
    check_product(R4, 2, 3)
    expect("convolution_mult_gmp", {"x": [2], "y": [3], "n": 1, "p": 5}, x=[1], stdout="")


def test_rand_is_left_alone() -> None:
    libc.srand(5)
    expected = libc.rand()
    libc.srand(5)
    library.set_up(R8.r, 8, P1, P2)
    tools.test_roots()
    test_exponents_and_orders()
    assert libc.rand() == expected


def test_clearing_twice() -> None:
    library.set_up(r, 4, P1, P2)
    expect("clear_fft_based_bigint_mult_data clear_fft_based_bigint_mult_data", {})


def test_small_slips() -> None:
    expect("bigint_to_u32vector_radixbased_gmp", {"x": [7, 7], "z": 0, "r": 4, "k": 2}, x=[0, 0])
    expect("precompute_pow_omega", {"w": [7, 7], "omega": 3, "n": 1, "P": triple(257)}, w=[WORD % 257, 7])
    expect("BigPrimeField_Division", {"x": 8, "y": 2, "p": 17, "z": "x"}, x=4)
    expect(
        "cpu_generate_big_0xff_residue_list_vector_u32",
        {"res": [0, 0], "primes": [7, 11], "n": 2, "m": 1},
        res=[1, 4],
    )
