pub use super::calc::Calc as Impcore;
