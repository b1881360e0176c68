//! Writing and reading decimal numbers. No branch depends on the length of a number, since a
//! processor could not predict it.

use super::digits;

/// Room for any `i64`, and for the bytes that are read or written past its end.
pub const ROOM: usize = 32;
/// `parse` looks at this many bytes before a number too.
pub const LOOK_BACK: usize = 20;
const MAX_DIGITS: usize = 19;

static POWERS_OF_TEN: [u64; MAX_DIGITS + 1] = {
    let mut powers = [1; MAX_DIGITS + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// Writes `value` at the start of `out`, and returns its length.
#[inline(always)]
pub fn format(value: i64, out: &mut [u8; ROOM]) -> usize {
    out[0] = b'-';
    let magnitude = value.unsigned_abs();
    let (start, count) = (usize::from(value < 0), digit_count(magnitude).min(MAX_DIGITS));
    // Scaling moves the digits to the front. The next write covers the trailing zeros.
    let text = digits::format(magnitude * POWERS_OF_TEN[MAX_DIGITS - count]);
    out[start..start + MAX_DIGITS].copy_from_slice(&text[1..]);
    start + count
}

#[inline(always)]
fn digit_count(number: u64) -> usize {
    // A bit is worth 1233/4096 of a digit, which gives the count or one less.
    let guess = ((((number | 1).ilog2() + 1) * 1233) >> 12) as usize;
    guess + usize::from(number | 1 >= POWERS_OF_TEN[guess])
}

/// `format` out of line, for callers where size matters more than speed.
#[inline(never)]
pub fn text(value: i64, room: &mut [u8; ROOM]) -> &[u8] {
    let length = format(value, room);
    &room[..length]
}

/// Parses a sign and 1 to 19 digits at `LOOK_BACK` into a value and its length. Anything else,
/// valid or not, is left to the slow path.
#[inline(always)]
pub fn parse(text: &[u8; LOOK_BACK + ROOM]) -> Option<(i64, usize)> {
    let negative = text[LOOK_BACK] == b'-';
    let length = digits::end(text.last_chunk()?, negative.into());
    let count = length - usize::from(negative);
    if !matches!(count, 1..=MAX_DIGITS) {
        return None;
    }
    let value = i64::try_from(digits::parse(text[length..].first_chunk()?, count)).ok()?;
    Some((if negative { -value } else { value }, length))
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
            let mut text = [b'7'; LOOK_BACK + ROOM];
            let number = text.last_chunk_mut().unwrap();
            let length = format(value, number);
            assert_eq!(&number[..length], value.to_string().as_bytes());
            number[length] = b'\n';
            assert_eq!(parse(&text), Some((value, length)));
        }
    }
}
