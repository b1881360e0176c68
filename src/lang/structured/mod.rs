pub use super::calc::Calc as Structured;
