//! Parsing and verifying IR, and placing LLVM's complaint at its line.

use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::values::{AnyValue, FunctionValue};
use serde::{Deserialize, Serialize};

use super::adapt::definitions;
use super::calls::{self, BadCall};
use super::{Interface, IrInput, outline};
use crate::back::llvm::{Library, global_state, isolate, machine};
use crate::base::diagnostic::{Diagnostic, clip, quote};
use crate::base::source::{FileId, SourceFile, Sources};

const MAX_MESSAGE_CHARACTERS: usize = 300;

/// LLVM's complaint, in a form that can leave the copy of the process.
#[derive(Serialize, Deserialize)]
enum Mistake {
    Syntax {
        message: String,
        line: usize,
        column: usize,
    },
    /// The verifier names the instructions that are involved. The last is the one at fault.
    Invalid {
        message: String,
        lines: Vec<usize>,
    },
}

impl IrInput {
    /// Bad IR can crash LLVM, so it is first read in a copy of the process.
    pub fn check(
        sources: &Sources,
        file: FileId,
        _loaded: &Library,
    ) -> Result<IrInput, Box<Diagnostic>> {
        let source = &sources[file];
        let finished = isolate::in_copy(|| read(source.text())).map_err(|crash| {
            let name = quote(source.name());
            Diagnostic::error(format!("LLVM cannot read {name}: {}", crash.reason()))
        })?;
        let (interface, bad_calls) =
            finished.result.map_err(|mistake| mistake.diagnostic(source))?;
        let warnings = bad_calls.into_iter().map(|call| call.warning(source)).collect();
        // Otherwise `unreachable` gets no code, and a program that reaches it runs on into whatever
        // lies next.
        global_state::set_options(&[c"-trap-unreachable", c"-no-trap-after-noreturn"]);
        Ok(IrInput { file, interface, warnings, syntax: None })
    }
}

/// Otherwise LLVM verifies a module with debug information as it reads it, and aborts if it is bad.
pub fn leave_verifying_to_us() {
    global_state::set_options(&[c"-disable-auto-upgrade-debug-info"]);
}

fn read(text: &str) -> Result<(Interface, Vec<BadCall>), Mistake> {
    leave_verifying_to_us();
    let context = Context::create();
    let module = machine::parse_module(&context, text.as_bytes()).map_err(|it| syntax(&it))?;
    module.verify().map_err(|report| invalid(&report.to_string_lossy(), &module, text))?;
    Ok((Interface::of(&module), calls::mismatched(&module, text)))
}

/// The report has the form `name:3:5: error: message`, and then quotes the line.
fn syntax(report: &str) -> Mistake {
    let first = report.lines().next().unwrap_or_default();
    let (place, message) = first.split_once(": error: ").unwrap_or(("", first));
    let mut numbers = place.split(':').skip(1).map(|number| number.parse().unwrap_or(0));
    let [line, column] = [(); 2].map(|()| numbers.next().unwrap_or(0));
    Mistake::Syntax { message: message.to_owned(), line, column }
}

/// The report has a message, and below it the values that it is about. Instructions are indented.
fn invalid(report: &str, module: &Module, text: &str) -> Mistake {
    let mut report = report.lines();
    let message = report.next().unwrap_or_default().trim_end_matches('!').to_owned();
    let items = outline::items(text);
    let lines = match definitions(module).find(|function| !function.verify(false)) {
        Some(function) => {
            let is_instruction = |line: &&str| line.starts_with(' ');
            let named = report.skip_while(|it| !is_instruction(it)).take_while(is_instruction);
            let item = items.get(&*function.get_name().to_string_lossy());
            item.map(|item| lines_of(named, function, item))
        }
        None => report.find_map(outline::first_name).and_then(|it| Some(vec![items.get(it)?.line])),
    };
    Mistake::Invalid { message, lines: lines.unwrap_or_default() }
}

/// LLVM quotes instructions in its own spelling. We find each in its printing of the function, and
/// take the instruction with the same index in the user's text. Failing that, we give the heading.
fn lines_of<'a>(
    named: impl Iterator<Item = &'a str>,
    function: FunctionValue,
    written: &outline::Item,
) -> Vec<usize> {
    let printed = function.print_to_string().to_string_lossy().into_owned();
    let lines: Vec<_> = printed.lines().collect();
    let item = outline::items(&printed).into_values().next();
    let instructions = item.map(|item| item.instructions).unwrap_or_default();
    // The numbers of metadata and of attributes depend on how much is printed.
    let line_of = |quoted: &str| {
        let is_same = |line: &str| line.split(['!', '#']).next() == quoted.split(['!', '#']).next();
        let index = instructions.iter().position(|&line| is_same(lines[line - 1]))?;
        (instructions.len() == written.instructions.len()).then(|| written.instructions[index])
    };
    let mut found: Vec<_> = named.filter_map(line_of).collect();
    found.dedup();
    if found.is_empty() { vec![written.line] } else { found }
}

impl Mistake {
    fn diagnostic(self, file: &SourceFile) -> Diagnostic {
        let (message, spans): (_, Vec<_>) = match self {
            Mistake::Syntax { message, line, column } => {
                (message, file.word_at(line, column).into_iter().collect())
            }
            Mistake::Invalid { message, lines } => {
                let spans = lines.into_iter().rev().filter_map(|line| file.trimmed_line(line));
                (format!("invalid IR: {message}"), spans.collect())
            }
        };
        let mut error = Diagnostic::error(clip(message.chars(), MAX_MESSAGE_CHARACTERS));
        if message.contains("does not dominate") {
            error = error.help(
                "every path to a use must pass the definition; where paths join, use a `phi`, or \
                 keep the value in an `alloca`",
            );
        }
        error.at(spans)
    }
}
