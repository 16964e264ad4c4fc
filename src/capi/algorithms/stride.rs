//! The stride permutation of the six-step algorithm. Plans do without it.

use crate::field::fermat::plain::with_length;

/// The rows of a tile, which stays in the first cache along with its transpose.
const TILE: usize = 16;

/// Writes out[j*n + i] = input[i*m + j] for i < n and j < m, on elements of `words` words.
pub fn permute(out: &mut [u64], input: &[u64], m: usize, n: usize, words: usize) {
    /// `W` is `words`, or 0. A copy of a constant length is no call.
    fn sized<const W: usize>(out: &mut [u64], input: &[u64], m: usize, n: usize, words: usize) {
        let words = if W == 0 { words } else { W };
        for first in (0..n).step_by(TILE) {
            let rows = TILE.min(n - first);
            for j in 0..m {
                let mut from = (first * m + j) * words;
                for element in out[(j * n + first) * words..][..rows * words].chunks_exact_mut(words) {
                    element.copy_from_slice(&input[from..from + words]);
                    from += m * words;
                }
            }
        }
    }
    with_length!(words, W => sized::<W>(out, input, m, n, words), 1 2 4 8 16)
}

/// Transposes in place an n by n matrix of elements of `words` words.
pub fn transpose(x: &mut [u64], n: usize, words: usize) {
    fn sized<const W: usize>(x: &mut [u64], n: usize, words: usize) {
        let words = if W == 0 { words } else { W };
        for first in (0..n).step_by(TILE) {
            for i in first + 1..n {
                let (above, row) = x.split_at_mut(i * n * words);
                for j in first..i.min(first + TILE) {
                    row[j * words..][..words].swap_with_slice(&mut above[(j * n + i) * words..][..words]);
                }
            }
        }
    }
    with_length!(words, W => sized::<W>(x, n, words), 1 2 4 8 16)
}
