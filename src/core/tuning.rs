//! The sizes that fit the kernels and transforms to the caches. No result depends on them.
//!
//! They are constants, and not read from the CPU, so that the loops are compiled for them and all ranks of a distributed
//! transform agree. A word has 8 bytes.

/// The data that stays in the first-level cache beside its twiddle factors: half of 32 KiB.
pub const L1_WORDS: usize = 1 << 11;
/// The data that stays in the second-level cache: 512 KiB.
pub const L2_WORDS: usize = 1 << 16;

// Blocks that stay in a cache.

/// The most words in a bundle of several columns.
pub const BUNDLE_WORDS: usize = L2_WORDS / 2;
/// The words that are converted to or from a twin at once.
pub const TWIN_RUN_WORDS: usize = L1_WORDS / 2;
/// From this length on, bit reversal moves several cache lines of each row at once, since rows miss the second-level cache.
pub const WIDE_REVERSAL_WORDS: usize = L2_WORDS / 2;
/// The most words in a message between ranks, which stays in the cache from packing to sending.
pub const MESSAGE_WORDS: usize = L2_WORDS;
/// In one round of exchanges, a rank transforms about ROUND_WORDS * max(ranks, 8 * threads - 7) words.
pub const ROUND_WORDS: usize = L2_WORDS / 2;

// Bursts: the adjacent words that a strided access moves from each row.

/// The burst of the four-step transform. It shrinks to as little as a quarter if there would be too few tasks.
pub const FOUR_STEP_BURST_WORDS: usize = 128;
/// The burst of the three-step transform: a page.
pub const THREE_STEP_BURST_WORDS: usize = 512;
/// The burst of the mixed-radix transforms.
pub const SMOOTH_BURST_WORDS: usize = 256;

// Prefetching.

/// How far ahead of a strided access its rows are prefetched.
pub const ROW_PREFETCH_WORDS: usize = 256;
/// How much of the next twiddle factors is prefetched, over all lanes. The hardware prefetches the rest.
pub const TWIDDLE_PREFETCH_WORDS: usize = 1152;

// Memory.

/// A twiddle table of up to this size is always affordable. A larger one may be replaced by two small tables, at the cost
/// of a second product.
pub const TABLE_WORDS: usize = 1 << 19;
/// A longer vector is transformed in place, and never copied whole.
pub const MAX_TEMPORARY_WORDS: usize = 1 << 23;

// Tasks for threads.

/// Threads share the butterflies of a larger node of a word NTT, in tasks of this size. A smaller node is one task.
pub const TREE_TASK_WORDS: usize = 1 << 13;
/// A plane of up to this size is transposed by one thread. All threads share a larger plane, and one copy of it.
pub const OWN_PLANE_WORDS: usize = 1 << 17;
/// In a batch, a vector of up to this size is one task. Threads share longer vectors one at a time, which needs less memory.
pub const WHOLE_VECTOR_TASK_WORDS: usize = 1 << 17;
