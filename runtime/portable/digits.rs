//! Decimal conversion of many digits at once: sixteen with SSE2, which every x86-64 has, and
//! otherwise four in a 32-bit word (SIMD within a register).

/// The digits of any `u64`, most significant first.
pub type Digits = [u8; 20];

cfg_select! {
    all(target_arch = "x86_64", not(platform = "linux32")) => { pub use in_vectors::*; }
    _ => { pub use in_words::*; }
}

const EIGHT_DIGITS: u64 = 100_000_000;
const SIXTEEN_DIGITS: u64 = EIGHT_DIGITS * EIGHT_DIGITS;

/// A mask that clears all but the last `count` bytes, and turns `'7'` into 7.
#[inline(always)]
fn mask(count: usize) -> &'static Digits {
    static MASKS: [Digits; 2] = [[0; 20], [0x0F; 20]];
    MASKS.as_flattened()[count..].first_chunk().unwrap_or(&MASKS[1])
}

/// The value of the first four digits. Each multiplication combines neighbouring groups.
#[inline(always)]
fn parse_four(text: &[u8], mask: &[u8]) -> u32 {
    let word = |bytes: &[u8]| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
    let twos = (word(text) & word(mask)).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
    twos.wrapping_mul(100 << 16 | 1) >> 16
}

/// The digits of a number below 10,000. Each step halves the groups, dividing by multiplication
/// with a reciprocal.
#[inline(always)]
fn format_four(number: u32) -> [u8; 4] {
    let high = (number * 5_243) >> 19;
    let twos = high | (number - high * 100) << 16;
    let high = (twos * 103) >> 10 & 0x000F_000F;
    (high | (twos - high * 10) << 8 | u32::from_le_bytes(*b"0000")).to_le_bytes()
}

#[allow(dead_code, reason = "a processor needs only one of the two modules")]
mod in_words {
    use super::*;

    /// Index of the first non-digit from `start`, which is 0 or 1.
    #[inline(always)]
    pub fn end(text: &[u8; 32], start: usize) -> usize {
        let others = text.as_chunks().0.iter().rev().fold(0, |others, &four| {
            // A byte's top bit is set if it is above 9. The product lines up those four bits.
            let values = u32::from_le_bytes(four) ^ u32::from_le_bytes(*b"0000");
            let above_nine = (((values & 0x7F7F_7F7F) + 0x7676_7676) | values) & 0x8080_8080;
            others << 4 | above_nine.wrapping_mul(0x0020_4081) >> 28
        });
        (others & !(start as u32)).trailing_zeros() as usize
    }

    /// The value of the last `count` digits, at most 19.
    #[inline(always)]
    pub fn parse(text: &Digits, count: usize) -> u64 {
        let four = |at: usize| parse_four(&text[at..], &mask(count)[at..]);
        let eight = |at| u64::from(four(at) * 10_000 + four(at + 4));
        u64::from(four(0)) * SIXTEEN_DIGITS + eight(4) * EIGHT_DIGITS + eight(12)
    }

    /// The digits of a number, padded with leading zeros.
    #[inline(always)]
    pub fn format(number: u64) -> Digits {
        let front = number / EIGHT_DIGITS;
        // 10^8 is 2^8 times 5^8. That brings the second division within 32 bits, where it is quick.
        let head = (front >> 8) as u32 / 5u32.pow(8);
        let middle = (front - u64::from(head) * EIGHT_DIGITS) as u32;
        let last = (number as u32).wrapping_sub((front as u32).wrapping_mul(EIGHT_DIGITS as u32));
        let fours = [head, middle / 10_000, middle % 10_000, last / 10_000, last % 10_000];
        let mut text = [0; 20];
        for (place, four) in text.as_chunks_mut().0.iter_mut().zip(fours) {
            *place = format_four(four);
        }
        text
    }
}

/// The functions of `in_words`, with the last sixteen digits in one vector.
#[cfg(all(target_arch = "x86_64", not(platform = "linux32")))]
mod in_vectors {
    use core::arch::x86_64::*;
    use core::mem::transmute;

    use super::*;

    #[inline(always)]
    pub fn end(text: &[u8; 32], start: usize) -> usize {
        // SAFETY: the processor has SSE2, and any sixteen bytes are a vector.
        let [front, back] = unsafe {
            transmute::<[u8; 32], [__m128i; 2]>(*text).map(|half| {
                // The sum moves the digits to the ten least values of a signed byte.
                let moved = _mm_add_epi8(half, _mm_set1_epi8(0x50));
                _mm_movemask_epi8(_mm_cmplt_epi8(moved, _mm_set1_epi8(i8::MIN + 10))) as u64
            })
        };
        (back << 16 | front | start as u64).trailing_ones() as usize
    }

    #[inline(always)]
    pub fn parse(text: &Digits, count: usize) -> u64 {
        let head = parse_four(text, mask(count));
        // SAFETY: the processor has SSE2.
        let eights = unsafe {
            let ones = _mm_and_si128(tail(text), tail(mask(count)));
            let twos = _mm_srli_epi16(_mm_mullo_epi16(ones, _mm_set1_epi16(10 << 8 | 1)), 8);
            let fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
            let fours = _mm_packs_epi32(fours, fours);
            _mm_cvtsi128_si64(_mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10_000))) as u64
        };
        u64::from(head) * SIXTEEN_DIGITS + (eights & 0xFFFF_FFFF) * EIGHT_DIGITS + (eights >> 32)
    }

    #[inline(always)]
    pub fn format(number: u64) -> Digits {
        let (head, front) = (number / SIXTEEN_DIGITS, number / EIGHT_DIGITS);
        let (middle, last) = (front - head * EIGHT_DIGITS, number - front * EIGHT_DIGITS);
        // SAFETY: the processor has SSE2, and a vector is any sixteen bytes.
        let tail: [u8; 16] = unsafe {
            let eights = _mm_set_epi64x(last as i64, middle as i64);
            let high = _mm_srli_epi64(_mm_mul_epu32(eights, _mm_set1_epi64x(109_951_163)), 40);
            let low = _mm_sub_epi32(eights, _mm_mul_epu32(high, _mm_set1_epi64x(10_000)));
            let fours = _mm_or_si128(high, _mm_slli_epi64(low, 32));
            let high = _mm_srli_epi16(_mm_mulhi_epu16(fours, _mm_set1_epi32(5_243)), 3);
            let low = _mm_sub_epi16(fours, _mm_mullo_epi16(high, _mm_set1_epi32(100)));
            let twos = _mm_or_si128(high, _mm_slli_epi32(low, 16));
            let high = _mm_mulhi_epu16(twos, _mm_set1_epi16(6_554));
            let low = _mm_sub_epi16(twos, _mm_mullo_epi16(high, _mm_set1_epi16(10)));
            let ones = _mm_or_si128(high, _mm_slli_epi16(low, 8));
            transmute(_mm_or_si128(ones, _mm_set1_epi8(b'0' as i8)))
        };
        let mut text = [0; 20];
        text[..4].copy_from_slice(&format_four(head as u32));
        text[4..].copy_from_slice(&tail);
        text
    }

    #[inline(always)]
    fn tail([_, _, _, _, tail @ ..]: &Digits) -> __m128i {
        // SAFETY: any sixteen bytes are a vector.
        unsafe { transmute::<[u8; 16], __m128i>(*tail) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let number = random.u64(..) >> random.u32(..64);
            let text: Digits = format!("{number:020}").as_bytes().try_into().unwrap();
            assert_eq!([format(number), in_words::format(number)], [text; 2]);
            let count = random.usize(..20);
            let value = number % 10u64.pow(count as u32);
            assert_eq!([parse(&text, count), in_words::parse(&text, count)], [value; 2]);

            let (mut line, place, start) = ([b'9'; 32], random.usize(..32), random.usize(..2));
            line[place] = random.u8(..);
            let stop = if line[place].is_ascii_digit() || place < start { 32 } else { place };
            assert_eq!([end(&line, start), in_words::end(&line, start)], [stop; 2]);
        }
    }
}
