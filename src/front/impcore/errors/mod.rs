//! Impcore's diagnostics, and their codes.

pub mod files;
pub mod names;
pub mod syntax;

use crate::base::diagnostic::Code;

const UNCLOSED_BRACKET: Code = Code::Error(301);
const UNOPENED_BRACKET: Code = Code::Error(302);
const MISMATCHED_BRACKETS: Code = Code::Error(303);
const MALFORMED: Code = Code::Error(304);
const NOT_A_NAME: Code = Code::Error(305);
const REPEATED_FORMAL: Code = Code::Error(306);
const NESTED_DEFINITION: Code = Code::Error(307);
const NOT_A_FUNCTION: Code = Code::Error(308);
const UNUSABLE_FILE: Code = Code::Error(309);
const ENDLESS_USE: Code = Code::Error(310);
const UNBOUND_VARIABLE: Code = Code::Warning(301);
const UNDEFINED_FUNCTION: Code = Code::Warning(302);
const WRONG_COUNT: Code = Code::Warning(303);
