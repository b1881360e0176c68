//! Arithmetic on integers of two words: 64 bits on a 32-bit processor, and 128 on a 64-bit one.
//!
//! LLVM always calls a function to divide them, and at `-Oz` also to shift them. `asm/library*.s`
//! gives these functions libgcc's names.

use crate::Word;

#[cfg(platform = "linux32")]
type Unsigned = u64;
#[cfg(platform = "linux32")]
type Signed = i64;
#[cfg(not(platform = "linux32"))]
type Unsigned = u128;
#[cfg(not(platform = "linux32"))]
type Signed = i128;

unsafe extern "C" {
    /// Divides with the processor's instruction, which traps unless the quotient fits in a word.
    fn tiny_divide_narrow(low: Word, high: Word, divisor: Word) -> Word;
}

#[unsafe(no_mangle)]
extern "C" fn tiny_shl(value: Unsigned, count: u32) -> Unsigned {
    value.wrapping_shl(count)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_lshr(value: Unsigned, count: u32) -> Unsigned {
    value.wrapping_shr(count)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_ashr(value: Signed, count: u32) -> Signed {
    value.wrapping_shr(count)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_mul(left: Signed, right: Signed) -> Signed {
    left.wrapping_mul(right)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_mulo(left: Signed, right: Signed, overflowed: &mut i32) -> Signed {
    let product = left.wrapping_mul(right);
    // `overflowing_mul` is no use here, since LLVM could turn it into a call of this function.
    let is_exact = match left {
        0 => true,
        -1 => right != Signed::MIN,
        _ => sdiv(product, left) == right,
    };
    *overflowed = (!is_exact).into();
    product
}

#[inline(never)]
fn udiv(mut dividend: Unsigned, divisor: Unsigned) -> Unsigned {
    if let Ok(divisor) = Word::try_from(divisor) {
        // Long division with two digits of one word each.
        let (high, low) = ((dividend >> Word::BITS) as Word, dividend as Word);
        // SAFETY: each upper half is less than the divisor, so the quotient fits. A divisor of 0
        // traps, as it does at any other width.
        let (high, low) = unsafe {
            let quotient = tiny_divide_narrow(high, 0, divisor);
            (quotient, tiny_divide_narrow(low, high - quotient * divisor, divisor))
        };
        return Unsigned::from(high) << Word::BITS | Unsigned::from(low);
    }
    let mut quotient = 0;
    for bit in (0..=divisor.leading_zeros().saturating_sub(dividend.leading_zeros())).rev() {
        if dividend >= divisor << bit {
            dividend -= divisor << bit;
            quotient |= 1 << bit;
        }
    }
    quotient
}

fn urem(dividend: Unsigned, divisor: Unsigned) -> Unsigned {
    dividend - udiv(dividend, divisor) * divisor
}

fn sdiv(dividend: Signed, divisor: Signed) -> Signed {
    let magnitude = udiv(dividend.unsigned_abs(), divisor.unsigned_abs()) as Signed;
    if (dividend < 0) == (divisor < 0) { magnitude } else { magnitude.wrapping_neg() }
}

fn srem(dividend: Signed, divisor: Signed) -> Signed {
    dividend.wrapping_sub(sdiv(dividend, divisor).wrapping_mul(divisor))
}

macro_rules! export_division {
    ($name:ident, $divide:ident, $integer:ty) => {
        #[cfg(not(platform = "windows"))]
        #[unsafe(no_mangle)]
        extern "C" fn $name(dividend: $integer, divisor: $integer) -> $integer {
            $divide(dividend, divisor)
        }

        /// On Windows the operands come by reference, and the result leaves in a vector register.
        #[cfg(platform = "windows")]
        #[unsafe(no_mangle)]
        #[expect(improper_ctypes_definitions, reason = "only LLVM's own calls come here")]
        extern "C" fn $name(
            dividend: &$integer,
            divisor: &$integer,
        ) -> core::arch::x86_64::__m128i {
            // SAFETY: both types are any 128 bits.
            unsafe { core::mem::transmute($divide(*dividend, *divisor)) }
        }
    };
}

export_division!(tiny_udiv, udiv, Unsigned);
export_division!(tiny_urem, urem, Unsigned);
export_division!(tiny_sdiv, sdiv, Signed);
export_division!(tiny_srem, srem, Signed);
