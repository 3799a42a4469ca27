//! A parallel sort of 64-bit keys, most significant digit first.
//!
//! Each thread distributes a part of the input by the leading digit. Then each takes a value of that
//! digit, gathers its keys from all parts, and distributes them by the next digit as it goes. On
//! well-spread keys that leaves runs so short that insertion finishes them. Digits start at the highest
//! bit in which the keys differ, and long runs are sorted the same way, so skew costs little.
//!
//! Why not a crate: on 0.2 to 1 million keys and two threads, rayon's sort took 1.1 to 1.2 times as
//! long, and `radsort` 0.1 about twice. `rdst` 0.20 took 0.9 times as long on uniform keys but 1.2
//! to 1.5 on the bits of times, and `voracious_radix_sort` 1 took 1.0 to 1.6 (at 4 million keys it
//! won, with 0.5 to 0.9). The last starts thread pools of its own, where this sort uses the caller's.

use crate::map;

/// Up to this length, a comparison sort is quicker.
const SHORT: usize = 2048;

/// If there are few keys to a digit, runs up to this length are left to one pass of insertions.
const TINY: usize = 8;

/// Sorts `keys`, in O(n) time and with 8 bytes a key to spare.
///
/// To sort records, put their indices in the low bits:
///
/// ```
/// let heights = [170u32, 155, 182];
/// let mut keys = Vec::from_iter((0..).zip(heights).map(|(at, it)| u64::from(it) << 32 | at));
/// outgrow_threads::radix_sort(&mut keys);
/// assert!(keys.iter().map(|&key| key as u32).eq([1, 0, 2]));
/// ```
pub fn radix_sort(keys: &mut [u64]) {
    if keys.len() <= SHORT {
        return keys.sort_unstable();
    }
    sort_with(keys, &mut vec![0; keys.len()]);
}

/// Sorts more than [`SHORT`] `keys`, with a `scratch` that is at least as long.
fn sort_with(keys: &mut [u64], scratch: &mut [u64]) {
    let part = (keys.len() / 16).max(1 << 15);
    let widen = |(min, max): (u64, u64), (low, high): (u64, u64)| (min.min(low), max.max(high));
    let ranges = map(keys.chunks(part), |keys| {
        keys.iter()
            .map(|&key| (key, key))
            .fold((u64::MAX, 0), widen)
    });
    let (min, max) = ranges.into_iter().fold((u64::MAX, 0), widen);
    if min == max {
        return;
    }
    let bits = (keys.len() / 1024).ilog2().min(11);
    let first = Digit::leading(min, (max - min).ilog2() + 1, bits);

    let parts = keys.chunks(part).zip(scratch.chunks_mut(part));
    let parts = map(parts, |(keys, sorted)| {
        (first.distribute(&[keys], sorted), &*sorted)
    });

    let mut rest = keys;
    let buckets = (0..first.values()).filter_map(|value| {
        let len = parts.iter().map(|(at, _)| at[value + 1] - at[value]).sum();
        Some((value, rest.split_off_mut(..len)?)).filter(|_| len > 0)
    });
    let long = map(buckets, |(value, bucket)| {
        let pieces = parts
            .iter()
            .map(|(at, keys)| &keys[at[value]..at[value + 1]]);
        if bucket.len() > 2 * part {
            // So many keys are worth all threads, and a digit of their own range.
            pieces.fold(0, |start, piece| {
                bucket[start..][..piece.len()].copy_from_slice(piece);
                start + piece.len()
            });
            return Some(bucket);
        }
        let bits = (2 * bucket.len()).ilog2().min(14);
        let sparse = bucket.len() <= 2 << bits;
        let second = Digit::leading(min + ((value as u64) << first.shift), first.shift, bits);
        for run in second
            .distribute(&pieces.collect::<Vec<_>>(), bucket)
            .windows(2)
        {
            if !sparse || run[1] - run[0] > TINY {
                radix_sort(&mut bucket[run[0]..run[1]]);
            }
        }
        if sparse {
            insertion_sort(bucket);
        }
        None
    });
    for bucket in long.into_iter().flatten() {
        sort_with(bucket, scratch);
    }
}

/// Takes linear time if no key is far from its place.
fn insertion_sort(keys: &mut [u64]) {
    for next in 1..keys.len() {
        let (key, mut place) = (keys[next], next);
        while place > 0 && keys[place - 1] > key {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
    }
}

/// Some bits of the difference between a key and `base`.
struct Digit {
    base: u64,
    shift: u32,
    bits: u32,
}

impl Digit {
    /// The leading `bits` bits, for keys less than `2^width` above `base`.
    fn leading(base: u64, width: u32, bits: u32) -> Self {
        let bits = bits.min(width);
        let shift = width - bits;
        Self { base, shift, bits }
    }

    fn values(&self) -> usize {
        1 << self.bits
    }

    /// Copies the keys of `pieces` to `sorted`, in order of this digit. Returns where each value
    /// starts, and then the total.
    fn distribute(&self, pieces: &[&[u64]], sorted: &mut [u64]) -> Vec<usize> {
        let value = |key: u64| ((key - self.base) >> self.shift) as usize;
        let keys = || pieces.iter().copied().flatten();
        let mut places = vec![0; self.values() + 1];
        let next = &mut places[1..];
        keys().for_each(|&key| next[value(key)] += 1);
        let mut total = 0;
        for place in next.iter_mut() {
            total += std::mem::replace(place, total);
        }
        keys().for_each(|&key| {
            let place = &mut next[value(key)];
            sorted[*place] = key;
            *place += 1;
        });
        places
    }
}
