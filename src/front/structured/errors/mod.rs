//! These modules build structured Tiny's diagnostics, and the codes for them all are listed here.

pub mod habits;
pub mod pairing;
pub mod semantic;
pub mod syntax;

use crate::base::diagnostic::Code;

const UNEXPECTED_TOKEN: Code = Code::Error(201);
const BAD_HEADING_OR_ENDING: Code = Code::Error(202);
const SEMICOLON: Code = Code::Error(203);
const BAD_ASSIGNMENT: Code = Code::Error(204);
const UNPAIRED_KEYWORD: Code = Code::Error(205);
const UNBALANCED_PARENTHESES: Code = Code::Error(206);
const UNKNOWN_OPERATOR: Code = Code::Error(207);
const CHAINED_EQUALS: Code = Code::Error(208);
const BAD_NAME: Code = Code::Error(209);
const BAD_NUMBER: Code = Code::Error(210);
const UNASSIGNED_VARIABLE: Code = Code::Error(211);
const BOOLEAN_WANTED: Code = Code::Error(212);
const INTEGER_WANTED: Code = Code::Error(213);
const TYPE_CLASH: Code = Code::Error(214);
const NAMES_DIFFER: Code = Code::Error(215);
const UNUSED_VARIABLE: Code = Code::Warning(201);
const ENDLESS_LOOP: Code = Code::Warning(202);
