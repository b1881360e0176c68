//! Each function here builds one error about the text of a listing.

use crate::base::diagnostic::{Code, Diagnostic, closest, quote};
use crate::base::source::Span;
use crate::front::common::errors::did_you_mean;
use crate::front::common::scan::is_integer;
use crate::semantics::stack_code::Form;
use crate::semantics::stack_machine::errors::{BAD_SLOT, NO_STOP};

const UNKNOWN_OPCODE: Code = Code::Error(401);
const BAD_OPERAND: Code = Code::Error(402);
const BAD_LABEL: Code = Code::Error(403);
const BAD_JUMP: Code = Code::Error(404);

/// A word is a label, an opcode or an operand.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub fn unknown_opcode(Word { text, span }: Word) -> Diagnostic {
    let opcodes = Form::ALL.map(Form::opcode);
    let diagnostic =
        Diagnostic::new(UNKNOWN_OPCODE, format!("there is no instruction {}", quote(text)))
            .label(span, "not an opcode");
    let translated = match text {
        "push" | "const" => Some("lit"),
        "store" => Some("save"),
        "sub" => Some("subtract"),
        "neg" => Some("negate"),
        "eq" => Some("equal"),
        "jump" | "jmp" => Some("goto"),
        "write" | "output" => Some("print"),
        "halt" | "end" => Some("stop"),
        _ => None,
    };
    let number = text.trim_end_matches(['.', ')']);
    match translated.or_else(|| closest(text, opcodes)) {
        None if is_integer(number) => {
            diagnostic.repair("a label ends in `:`", span, format!("{number}:"))
        }
        None => diagnostic.note(format!("the instructions are {}", opcodes.join(", "))),
        similar => did_you_mean(diagnostic, span, similar),
    }
}

pub fn missing_operand(opcode: Word, form: Form) -> Diagnostic {
    Diagnostic::new(BAD_OPERAND, usage(form)).label(opcode.span.end_point(), "expected it here")
}

pub fn bad_operand(operand: Word, form: Form) -> Diagnostic {
    Diagnostic::new(BAD_OPERAND, usage(form)).label(operand.span, "not an integer")
}

pub fn extra_text(extra: Word, form: Form) -> Diagnostic {
    Diagnostic::new(BAD_OPERAND, usage(form))
        .label(extra.span, "expected the end of the line here")
        .note("each instruction has a line of its own, and a comment starts with `#`")
}

fn usage(form: Form) -> String {
    let operand = match form {
        Form::Bare(_) => "no operand",
        Form::Number => "one integer",
        Form::Slot(_) => "the number of one slot",
        Form::Jump(_) => "the label of one instruction",
    };
    format!("`{}` takes {operand}", form.opcode())
}

pub fn wrong_number(label: Word, number: usize) -> Diagnostic {
    let advice = "renumber it and those that follow, and check the jumps";
    Diagnostic::new(BAD_LABEL, format!("instruction {number} is labelled {}", label.text))
        .label(label.span, format!("expected {number}"))
        .note("instructions count from 1, and jumps go by that count")
        .repair(advice, label.span, number.to_string())
}

pub fn bad_label(label: Word) -> Diagnostic {
    Diagnostic::new(BAD_LABEL, format!("{} is not a valid label", quote(label.text)))
        .label(label.span, "expected the instruction's number, or a name")
}

pub fn repeated_label(label: Word, first: Span) -> Diagnostic {
    Diagnostic::new(BAD_LABEL, format!("the label {} is defined twice", quote(label.text)))
        .label(label.span, "defined again here")
        .label(first, "first defined here")
}

pub fn jump_outside(target: Word, count: usize) -> Diagnostic {
    Diagnostic::new(BAD_JUMP, format!("there is no instruction at {}", quote(target.text)))
        .label(target.span, format!("the instructions go from 1 to {count}"))
}

pub fn unknown_label<'a>(target: Word, labels: impl Iterator<Item = &'a str>) -> Diagnostic {
    let diagnostic = Diagnostic::new(BAD_JUMP, format!("there is no label {}", quote(target.text)))
        .label(target.span, "no instruction has this label");
    did_you_mean(diagnostic, target.span, closest(target.text, labels))
}

pub fn impossible_slot(slot: Word) -> Diagnostic {
    Diagnostic::new(BAD_SLOT, format!("no stack has a slot {}", quote(slot.text)))
        .label(slot.span, "slots count from 1, at the bottom of the stack")
}

pub fn empty(start: Span) -> Diagnostic {
    Diagnostic::new(NO_STOP, "the listing has no instructions")
        .label(start, "expected at least `stop`")
}
