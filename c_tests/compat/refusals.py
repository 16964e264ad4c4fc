"""Bad arguments reach the error handler, and leave the data as it was."""

from harness import P1, P2, R4, expect, library, refused
from library import Mpz, Values
from oracle import triple
from words import constants


def test_null_pointers() -> None:
    """With every pointer NULL, and plausible numbers."""
    numbers: Values = {
        "k": 128,
        "K": 4,
        "prime": R4.prime,
        "n": 4,
        "p": 257,
        "r": 4,
        "p1": P1,
        "p2": P2,
        "base": 10,
    }
    for name, (_, parameters) in library.prototypes.items():
        if any(parameter.is_pointer and not parameter.is_text for parameter in parameters):
            given = {it.name: None if it.is_pointer else numbers.get(it.name, 1) for it in parameters}
            refused(name, "is NULL", given)


def test_zero_modulus() -> None:
    for name, (_, parameters) in library.prototypes.items():
        if all(it.is_integer for it in parameters) and any(it.name == "p" for it in parameters):
            refused(
                name, "not positive", {it.name: int(it.name != "p") for it in parameters if it.kind is Mpz}
            )
    refused("u64_mod_u64", "zero", {"a": [1], "n": 0})
    refused("mult_ab_mod_p", "p = 0", {"a": 1, "b": 1, "P": dict.fromkeys(triple(3), 0)})
    refused("init_montgomery_triple", "p = 256", {"P": triple(3), "p": 256})
    refused("smallprimefield_get_prime_constants", "negative", {"p": -7})
    refused(
        "cpu_generate_single_0xff_residue_list_vector_u32",
        "zero",
        {"res": [1, 1], "primes": [3, 0], "n": 2, "m": 1},
    )


def test_transforms() -> None:
    given = {"x": [R4.r + 1] * 256, "K": 8, "e": 1, "r": R4.r, "p": R4.p, "omega": R4(R4.r)}
    given |= {"fft_mult": 1, "compute_inverse": 0, "verbose": 0}
    changes: list[tuple[str, Values]] = [
        ("order 64", {"e": 2}),
        ("K = 6", {"K": 6}),
        ("e = -1", {"e": -1}),
        ("8^11", {"e": 11}),
        ("p is not r^k + 1", {"p": R4.p + 2}),
        ("order 8", {"r": 5, "p": 626, "omega": [2, 0, 0, 0]}),
    ]
    for cause, change in changes:
        refused("DFT_general_big_elements", cause, given | change)
    refused("DFT_16_big_elements", "order 16", given | {"n": 1, "k": 4})
    refused("DFT_8_big_elements", "n = -1", given | {"n": -1, "k": 4})
    given = {"x": [1, 2, 3, 4], "K": 4, "e": 1, "omega": 3, "verbose": 0}
    refused("DFT_general_gmp", "composite", given | {"p": 561})
    refused("DFT_general_gmp", "order 4", given | {"p": 257})
    refused("DFT_general_small_elements", "order 4", given | {"P": triple(257)})


def test_set_up() -> None:
    expect("clear_gfpf_mult_data", {})
    refused("GFPFMultiplication", "set-up", {"x": R4(1), "y": R4(1), "k": 4})
    refused("div_by_const_R_ptr", "set-up", {"v": [1, 0]})
    refused("crt_mult_sub_u192_with_reduction", "set-up", {"a1": [1], "a2": [1], "k": 1, "sign": [0]})
    refused("init_fft_based_bigint_mult", "does not divide", {"p1": P1, "p2": 7, "k": 4})
    refused("init_fft_based_bigint_mult", "composite", {"p1": P1, "p2": 561, "k": 4})
    refused("init_gfpf_mult_data", "r = 1", {"r": 1, "p1": P1, "p2": P2})


def test_operands() -> None:
    refused("BigPrimeField_Division_inplace", "no inverse", {"x": 1, "y": 34, "p": 17})
    refused("gmp_inv_mod_p_u64", "shares a factor", {"inv": [7], "x": 3, "p": 15})
    refused("smallprimefield_PrimitiveRootofUnity", "composite", {"n": 2, "P": constants(561)})
    refused("addition_subtraction_big_elements", "overlap", {"x": R4(1), "y": "x", "k": 4, "r": R4.r})
    refused(
        "div_by_const_R",
        "does not fit",
        {"x0": [0], "x1": [5], "r0": [0], "r1": [0], "q": [7], "m": [7], "r": 5},
    )
    refused("gmp_plain_poly_mult_u64", "odd", {"x": [1, 2, 3], "y": [1, 2, 3], "n": 3, "r": 16, "k": 1})
    refused("gmp_print_mpz", "base 1", {"z": 1, "name": "z", "base": 1})
