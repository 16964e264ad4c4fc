"""gfpf_gmp_fft_decl.h and BigPrimeField_Support.h."""

from harness import ANY, R4, TIMING_LINE, expect
from oracle import dft, permuted, residues, rng, root

PRIMES = [7681, 2**64 - 2**32 + 1, R4.p]


def test_arithmetic() -> None:
    for p in PRIMES * 5:
        x, y = (z + p * rng.randrange(-2, 3) for z in residues(p, 2))
        given = {"x": x, "y": y, "p": p, "z": 7, "aux": 7, "omega": 7}
        expect("add_gmp BigPrimeField_Add_inplace", given, x=(x + y) % p)
        expect("sub_gmp BigPrimeField_Sub_inplace", given, x=(x - y) % p)
        expect(
            "mult_gmp mult_aux_gmp mult_gmp_for_profiling_only BigPrimeField_Multiplication_inplace",
            given,
            x=x * y % p,
        )
        expect("BigPrimeField_Add", given, z=(x + y) % p)
        expect("BigPrimeField_Sub", given, z=(x - y) % p)
        expect("BigPrimeField_Multiplication", given, z=x * y % p)
        expect("BigPrimeField_Multiplication", given | {"y": "x", "z": "p"}, p=x * x % p)
        expect("swap_gmp swap_aux_gmp", given, x=y, y=x)
        expect("DFT2_gmp DFT2_aux_gmp", given, x=(x + y) % p, y=(x - y) % p)
        for s in 0, 5, -3:
            expect("mult_pow_R_gmp", given | {"s": s, "k": 0, "r": 6}, x=x * pow(6, s, p) % p if s else x)
        if y % p:
            inverse = pow(y, -1, p)
            expect("BigPrimeField_Division", given, z=x * inverse % p)
            expect("BigPrimeField_Division_inplace", given, x=x * inverse % p, y=inverse)
            expect("BigPrimeField_Inverse", given | {"x": y}, z=inverse)
            expect("BigPrimeField_Inverse_inplace", given | {"x": y}, x=inverse)


def general_transform(p: int, K: int, e: int, verbose: int = 0) -> None:
    x, omega = [-3, p + 1, *residues(p, K**e - 2)], root(p, K**e)
    given = {"x": x, "K": K, "e": e, "omega": omega, "p": p, "verbose": verbose}
    expect(
        "DFT_general_gmp DFT_general_aux_memory_gmp",
        given,
        x=dft(x, omega, p),
        stdout=TIMING_LINE if verbose else "",
    )


def test_transforms() -> None:
    for p in PRIMES:
        general_transform(p, 8, 3)
        general_transform(p, 16, 2, verbose=1)
        for K in 8, 16, 32, 64, 128, 256:
            x, omega = residues(p, K), root(p, K)
            given = {"x": x, "aux": 7, "omega": 0, "p": p, "w": [pow(omega, i, p) for i in range(K // 2)]}
            expect(f"DFT_{K}_aux_gmp" + f" DFT_{K}_gmp" * (K <= 64), given, x=dft(x, omega, p))


def test_vectors() -> None:
    for p in PRIMES:
        x, y, base = residues(p, 64), residues(p, 64), rng.randrange(p)
        expect("convolution_mult_gmp", {"x": x, "y": y, "n": 64, "p": p}, x=[a * b % p for a, b in zip(x, y)])
        expect("convolution_mult_gmp", {"x": x, "y": "x", "n": 64, "p": p}, x=[a * a % p for a in x])
        given = {"blocks": 2, "x": x, "aux": y, "m": 8, "n": 4, "K": 8, "p": p}
        expect("stride_permutation_gmp stride_permutation_aux_gmp", given, x=permuted(x, 8, 4))
        powers = [pow(base, i, p) for i in range(64)]
        expect(
            "precompute_sequential_powers_of_omega_gmp",
            given | {"table": y, "b": 2, "omega": base},
            table=powers,
        )
        factors = [y[i * j % 4] * powers[i * j // 4] for i in range(8) for j in range(4)] * 2
        given |= {"J": 4, "table": y[:4], "base": powers[:4], "times": [-1, -1], "counts": [1, 2]}
        twiddled = [a * b % p for a, b in zip(x, factors)]
        assert (
            min(expect("twiddle_gmp twiddle_aux_gmp", given, x=twiddled, times=ANY, counts=[65, 66])["times"])
            >= 0
        )
