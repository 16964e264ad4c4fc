//! The primes that fields are chosen from. They are part of the interface and never change.

/// A prime r^k + 1 between 2^bits and 2^(bits + 1).
#[derive(Clone, Copy)]
pub struct Chosen {
    pub k: usize,
    pub r: u64,
    pub bits: usize,
}

/// By size, which is also by cost. For each k the radices lie just below the steps in the kernel's cost: where
/// a base case starts to need carries, where a digit needs a fourth piece, and 2^64. Each is the first past a
/// round number for which 2^64 divides p - 1, or 2^32 if k is 1.
pub const CHOSEN: [Chosen; 24] = [
    Chosen { k: 1, r: 0x3600_0006_0000_0000, bits: 61 },
    Chosen { k: 2, r: 0x3600_0010_0000_0000, bits: 123 },
    Chosen { k: 2, r: 0xff80_0021_0000_0000, bits: 127 },
    Chosen { k: 4, r: 0x1b00_0000_000d_0000, bits: 243 },
    Chosen { k: 4, r: 0x3600_0000_0003_0000, bits: 247 },
    Chosen { k: 4, r: 0xff80_0000_0078_0000, bits: 255 },
    Chosen { k: 8, r: 0x0d80_0000_0000_3200, bits: 478 },
    Chosen { k: 8, r: 0x3600_0000_0000_7400, bits: 494 },
    Chosen { k: 8, r: 0xff80_0000_0000_9900, bits: 511 },
    Chosen { k: 16, r: 0x0360_0000_0000_06d0, bits: 924 },
    Chosen { k: 16, r: 0x3600_0000_0000_0890, bits: 988 },
    Chosen { k: 16, r: 0xff80_0000_0000_0a80, bits: 1023 },
    Chosen { k: 32, r: 0x0360_0000_0000_0514, bits: 1848 },
    Chosen { k: 32, r: 0x2000_0000_0000_01bc, bits: 1952 },
    Chosen { k: 32, r: 0xff80_0000_0000_0130, bits: 2047 },
    Chosen { k: 64, r: 0x01b0_0000_0000_0210, bits: 3632 },
    Chosen { k: 64, r: 0x0d80_0000_0000_0704, bits: 3824 },
    Chosen { k: 64, r: 0xff80_0000_0000_0684, bits: 4095 },
    Chosen { k: 128, r: 0x0058_0000_0000_0522, bits: 6970 },
    Chosen { k: 128, r: 0x02c0_0000_0000_0162, bits: 7354 },
    Chosen { k: 128, r: 0xff80_0000_0000_05b8, bits: 8191 },
    Chosen { k: 256, r: 0x000d_8000_0000_0336, bits: 13249 },
    Chosen { k: 256, r: 0x00d8_0000_0000_0c0e, bits: 14273 },
    Chosen { k: 256, r: 0xff80_0000_0000_0b8e, bits: 16383 },
];

/// (k, r, the next radix that gives a prime), where a search is slow. At such k any even radix has every length.
pub const SUCCESSORS: [(usize, u64, u64); 5] = [
    (128, 0x0058_0000_0000_0522, 0x0058_0000_0000_0656),
    (128, 0x02c0_0000_0000_0162, 0x02c0_0000_0000_03aa),
    (128, 0xff80_0000_0000_05b8, 0xff80_0000_0000_0d16),
    (256, 0x000d_8000_0000_0336, 0x000d_8000_0000_04fa),
    (256, 0x00d8_0000_0000_0c0e, 0x00d8_0000_0000_0d98),
];
