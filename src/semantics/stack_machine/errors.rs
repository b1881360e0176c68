//! The stack machine's run-time errors.

use crate::base::diagnostic::{Code, Diagnostic, counted};
use crate::semantics::stack_code::{Instruction, Line};
use crate::semantics::stuck::Stuck;

pub const BAD_SLOT: Code = Code::Error(405);
const UNDERFLOW: Code = Code::Error(406);
const RUNAWAY: Code = Code::Error(407);
pub const NO_STOP: Code = Code::Error(408);

pub fn no_such_slot(line: Line, slot: u32, height: usize) -> Stuck {
    let when = match line.instruction {
        Instruction::Save(_) => "once the value to save is taken off, ",
        _ => "",
    };
    Diagnostic::new(BAD_SLOT, format!("slot {slot} is above the top of the stack"))
        .label(line.span, format!("{when}the stack holds {}", values(height)))
        .help("a variable's slot must be pushed before it is used, say by `lit 0`")
        .into()
}

pub fn underflow(line: Line, needed: usize, height: usize) -> Stuck {
    let message =
        format!("stack underflow: `{}` needs {}", line.instruction.opcode(), values(needed));
    Diagnostic::new(UNDERFLOW, message)
        .label(line.span, format!("the stack holds {}", values(height)))
        .into()
}

pub fn runaway(line: Line, limit: usize) -> Stuck {
    Diagnostic::new(RUNAWAY, format!("the stack has grown past the limit of {limit} values"))
        .label(line.span, "this pushes one more")
        .help("look for a loop that pushes more than it pops")
        .into()
}

pub fn past_the_end(last: Line) -> Stuck {
    Diagnostic::new(NO_STOP, "the machine ran past the last instruction")
        .label(last.span, "nothing follows this")
        .help("end the listing with `stop`")
        .into()
}

fn values(count: usize) -> String {
    if count == 0 { "nothing".into() } else { counted(count, "value") }
}
