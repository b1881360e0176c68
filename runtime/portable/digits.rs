//! These functions work on many decimal digits at once. Every x86-64 processor has the vector
//! instructions of SSE2, which take sixteen in a few steps. Others take one digit at a time.

/// Any `u64` fits in these digits, of which the first is the highest.
pub type Digits = [u8; 20];

cfg_select! {
    all(target_arch = "x86_64", not(platform = "linux32")) => { pub use together::*; }
    _ => { pub use one_by_one::*; }
}

const EIGHT_DIGITS: u64 = 100_000_000;
const SIXTEEN_DIGITS: u64 = EIGHT_DIGITS * EIGHT_DIGITS;

/// Cuts a number into parts of four, eight and eight digits.
#[inline(always)]
fn thirds(number: u64) -> [u64; 3] {
    let (first, first_two) = (number / SIXTEEN_DIGITS, number / EIGHT_DIGITS);
    [first, first_two - first * EIGHT_DIGITS, number - first_two * EIGHT_DIGITS]
}

#[allow(dead_code, reason = "a processor needs only one of the two modules")]
mod one_by_one {
    use super::{Digits, thirds};

    /// Finds the first byte from `start` on that is no digit. `start` is 0 or 1.
    pub fn end(text: &[u8; 32], start: usize) -> usize {
        start + text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    /// Gives the number that the last `count` bytes spell. They are at most 19.
    pub fn gather(text: &Digits, count: usize) -> u64 {
        text[20 - count..].iter().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'))
    }

    /// Spells a number, with zeros before it.
    pub fn spread(number: u64) -> Digits {
        let mut parts = thirds(number).map(|part| part as u32);
        let mut text = [b'0'; 20];
        for (place, digit) in text.iter_mut().enumerate().rev() {
            let part = &mut parts[(place + 4) / 8];
            *digit += (*part % 10) as u8;
            *part /= 10;
        }
        text
    }
}

#[cfg(all(target_arch = "x86_64", not(platform = "linux32")))]
mod together {
    use core::arch::x86_64::*;
    use core::mem::transmute;

    use super::{Digits, EIGHT_DIGITS, SIXTEEN_DIGITS, thirds};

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
    pub fn gather(text: &Digits, count: usize) -> u64 {
        // A window into this table clears the bytes before the digits, and turns `'7'` into 7.
        static MASKS: [Digits; 2] = [[0; 20], [0x0F; 20]];
        let mask = MASKS.as_flattened()[count..].first_chunk().unwrap_or(&MASKS[1]);
        let ((text_head, text_tail), (mask_head, mask_tail)) =
            (head_and_tail(text), head_and_tail(mask));
        // Each multiplication joins neighbours, into numbers of twice as many digits.
        let twos = (text_head & mask_head).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
        let head = twos.wrapping_mul(100 << 16 | 1) >> 16;
        // SAFETY: the processor has SSE2.
        let eights = unsafe {
            let ones = _mm_and_si128(text_tail, mask_tail);
            let twos = _mm_srli_epi16(_mm_mullo_epi16(ones, _mm_set1_epi16(10 << 8 | 1)), 8);
            let fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
            let fours = _mm_packs_epi32(fours, fours);
            _mm_cvtsi128_si64(_mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10_000))) as u64
        };
        u64::from(head) * SIXTEEN_DIGITS + (eights & 0xFFFF_FFFF) * EIGHT_DIGITS + (eights >> 32)
    }

    /// Each step cuts every number in two. It divides by multiplying with a reciprocal.
    #[inline(always)]
    pub fn spread(number: u64) -> Digits {
        let [head, middle, last] = thirds(number);
        let high = (head as u32 * 5_243) >> 19;
        let twos = high | (head as u32 - high * 100) << 16;
        let high = (twos * 103) >> 10 & 0x000F_000F;
        let head = high | (twos - high * 10) << 8 | u32::from_le_bytes(*b"0000");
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
        text[..4].copy_from_slice(&head.to_le_bytes());
        text[4..].copy_from_slice(&tail);
        text
    }

    /// Gives the first four digits as a word, and the other sixteen as a vector.
    #[inline(always)]
    fn head_and_tail(&[a, b, c, d, ref tail @ ..]: &Digits) -> (u32, __m128i) {
        // SAFETY: any sixteen bytes are a vector.
        (u32::from_le_bytes([a, b, c, d]), unsafe { transmute::<[u8; 16], __m128i>(*tail) })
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
            assert_eq!([spread(number), one_by_one::spread(number)], [text; 2]);
            let count = random.usize(..20);
            let value = number % 10u64.pow(count as u32);
            assert_eq!([gather(&text, count), one_by_one::gather(&text, count)], [value; 2]);

            let (mut line, place, start) = ([b'9'; 32], random.usize(..32), random.usize(..2));
            line[place] = random.u8(..);
            let stop = if line[place].is_ascii_digit() || place < start { 32 } else { place };
            assert_eq!([end(&line, start), one_by_one::end(&line, start)], [stop; 2]);
        }
    }
}
