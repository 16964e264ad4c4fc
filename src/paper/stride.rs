//! The stride permutation of the six-step algorithm. Plans do without it.

/// Writes out[j*n + i] = input[i*m + j] for i < n and j < m, on elements of `words` words.
pub fn permute(out: &mut [u64], input: &[u64], m: usize, n: usize, words: usize) {
    /// A tile's rows and columns both stay in the first cache.
    const TILE: usize = 16;
    for first_i in (0..n).step_by(TILE) {
        for j in 0..m {
            for i in first_i..n.min(first_i + TILE) {
                let (to, from) = ((j * n + i) * words, (i * m + j) * words);
                match words {
                    1 => out[to] = input[from],
                    _ => out[to..][..words].copy_from_slice(&input[from..][..words]),
                }
            }
        }
    }
}
