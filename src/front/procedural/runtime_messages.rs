//! The interpreter and compiled programs share the text of these run-time errors.
//!
//! A `{}` stands for the value at fault, which only the run can know.

use super::typed::{Array, Conversion, Program, Type};

pub const DIVISION_BY_ZERO: &str = "division by zero";
pub const NEGATIVE_EXPONENT: &str = "negative exponent: {}";
/// The least integer has been divided by -1, which is an error even where other results wrap.
pub const QUOTIENT_OVERFLOW: &str = "arithmetic overflow: the quotient does not fit in 64 bits";

/// The value is the `ord` of the index, and `dimension` counts from 0.
pub fn index_out_of_range(program: &Program, array: &Array, dimension: usize) -> String {
    let name = &program.names[array.name.name];
    let bounds = array.dimensions[dimension].bounds;
    format!("index {{}} is out of range {}..{} for {name}", bounds.low, bounds.high)
}

/// The value is the `ord` that the result of type `ty` would have had.
pub fn conversion_out_of_range(program: &Program, conversion: Conversion, ty: Type) -> String {
    let function = match conversion {
        Conversion::Chr => "chr",
        Conversion::Succ => "succ",
        Conversion::Pred => "pred",
    };
    let bounds = ty.bounds(&program.enumerations);
    format!("{function} gives {{}}, which is out of range {}..{}", bounds.low, bounds.high)
}
