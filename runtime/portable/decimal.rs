//! Decimal numbers, eight digits at a time: a `u64` holds one digit in each byte, first digit lowest.

/// This leaves room for any `i64`, and for the whole words that are read or written past its end.
pub const ROOM: usize = 32;

const EIGHT_DIGITS: u64 = 100_000_000;
const POWERS_OF_TEN: [u32; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];

const fn in_each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Writes `value` at the start of `out`, and gives its length.
#[inline(always)]
pub fn format(value: i64, out: &mut [u8; ROOM]) -> usize {
    out[0] = b'-';
    let mut length = usize::from(value < 0);
    let mut put = |digits: u64, skipped: u32| {
        let text = (digits | in_each_byte(b'0')) >> (8 * skipped);
        out[length..length + 8].copy_from_slice(&text.to_le_bytes());
        length += 8 - skipped as usize;
    };
    // The last digit stays even if it is a zero.
    let leading_zeros = |digits: u64| (digits | 1 << 56).trailing_zeros() / 8;

    let magnitude = value.unsigned_abs();
    if magnitude < EIGHT_DIGITS {
        let digits = spread(magnitude);
        put(digits, leading_zeros(digits));
        return length;
    }
    let upper = magnitude / EIGHT_DIGITS;
    let first = spread(if upper < EIGHT_DIGITS { upper } else { upper / EIGHT_DIGITS });
    put(first, leading_zeros(first));
    if upper >= EIGHT_DIGITS {
        put(spread(upper % EIGHT_DIGITS), 0);
    }
    put(spread(magnitude % EIGHT_DIGITS), 0);
    length
}

/// Calls `format` where speed does not matter, so that its code is not copied there.
#[inline(never)]
pub fn text(value: i64, room: &mut [u8; ROOM]) -> &[u8] {
    let length = format(value, room);
    &room[..length]
}

/// Reads a sign and 1 to 19 digits from the start of `text`, and gives the value and the length.
/// Anything else, valid or not, is left to a slower reader.
#[inline]
pub fn parse(text: &[u8; ROOM]) -> Option<(i64, usize)> {
    let negative = text[0] == b'-';
    let start = usize::from(negative);
    let (mut magnitude, mut end) = (0u64, start);
    for _ in 0..3 {
        let digits = u64::from_le_bytes(*text.get(end..)?.first_chunk()?) ^ in_each_byte(b'0');
        let above_nine = (digits.wrapping_add(in_each_byte(0x76)) | digits) & in_each_byte(0x80);
        if above_nine != 0 {
            let count = above_nine.trailing_zeros() / 8;
            let last = gather(digits << (56 - 8 * count) << 8);
            magnitude =
                magnitude.wrapping_mul(POWERS_OF_TEN[count as usize].into()).wrapping_add(last);
            end += count as usize;
            break;
        }
        magnitude = magnitude.wrapping_mul(EIGHT_DIGITS).wrapping_add(gather(digits));
        end += 8;
    }
    let value = i64::try_from(magnitude).ok().filter(|_| matches!(end - start, 1..=19))?;
    Some((if negative { -value } else { value }, end))
}

/// Gives the eight digits of a number below 10^8. It cuts the number into halves, then quarters,
/// then single digits, and each of those has its own lane of bits in the result.
fn spread(number: u64) -> u64 {
    let number = number as u32;
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    // Each multiplication and shift divides all the lanes at once, by 100 and then by 10.
    let hundreds = (fours * 10_486) >> 20 & 0x7F_0000_007F;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
    tens | (twos - tens * 10) << 8
}

/// Undoes `spread`: makes a number of eight digits.
fn gather(digits: u64) -> u64 {
    // Each multiplication adds to every second lane its weighted neighbour.
    let twos = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = (0..19).flat_map(|power| [10i64.pow(power) - 1, 10i64.pow(power)]);
        let others = (0..200_000).map(|_| random.i64(0..) >> random.u32(..63));
        for value in edges.chain([i64::MAX]).chain(others).flat_map(|value| [value, -value]) {
            let mut text = [0; ROOM];
            let length = format(value, &mut text);
            assert_eq!(&text[..length], value.to_string().as_bytes());
            text[length] = b'\n';
            assert_eq!(parse(&text), Some((value, length)));
        }
    }
}
