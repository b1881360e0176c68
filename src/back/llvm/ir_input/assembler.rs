//! Assembling with LLVM. Its C interface has no assembler, but a module may hold assembly.

use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::targets::{FileType, TargetMachine};

use super::{Interface, IrInput};
use crate::back::llvm::isolate::{self, Crash};
use crate::back::llvm::{CodegenOptions, Level, Library, Syntax, machine};
use crate::base::diagnostic::{Diagnostic, clip, quote};
use crate::base::source::{FileId, SourceFile, Sources};

const MAX_MESSAGE_CHARACTERS: usize = 300;

/// Phrases of LLVM's errors, each with the usual cure.
const CURES: [(&str, &str); 2] = [
    ("Not 64-bit mode", "if this is 32-bit code, add `-m32`"),
    ("only available in 64-bit mode", "if this is 64-bit code, leave out `-m32`"),
];

impl IrInput {
    /// Tries the syntax of `-masm`, and then the other. If neither fits, the error is that of the
    /// one that got further.
    pub fn assemble(
        sources: &Sources,
        file: FileId,
        options: &CodegenOptions,
        _loaded: &Library,
    ) -> Result<IrInput, Box<Diagnostic>> {
        let source = &sources[file];
        let attempt = |syntax| {
            let object = isolate::in_copy(|| {
                let (context, machine) =
                    (Context::create(), machine::create(&options.target, Level::O0));
                let module = wrap_assembly(&context, source, syntax, &machine);
                Interface::of_object(&machine::generate(&machine, &module, FileType::Object))
            });
            let interface = object.map_err(|crash| Box::new(first_error(&crash, source)))?.result;
            Ok(IrInput { file, interface, warnings: Vec::new(), syntax: Some(syntax) })
        };
        let other = if options.syntax == Syntax::Att && !options.target.platform.is_arm() {
            Syntax::Intel
        } else {
            Syntax::Att
        };
        attempt(options.syntax).or_else(|first: Box<Diagnostic>| {
            // An error without a place comes only once all the text has been read.
            let progress =
                |error: &Diagnostic| error.span().map_or(usize::MAX, |it| sources.line(it));
            attempt(other).map_err(|it| if progress(&it) > progress(&first) { it } else { first })
        })
    }
}

/// One line goes before the text, to choose the syntax.
pub fn wrap_assembly<'ctx>(
    context: &'ctx Context,
    file: &SourceFile,
    syntax: Syntax,
    machine: &TargetMachine,
) -> Module<'ctx> {
    let module = machine::new_module(context, file, machine);
    let choice = if syntax == Syntax::Intel { ".intel_syntax noprefix" } else { "" };
    // For Windows, LLVM defines this symbol itself.
    let lines =
        file.text().lines().map(|line| if line.starts_with("@feat.00") { "" } else { line });
    let text = [choice].into_iter().chain(lines).flat_map(|it| [it, "\n"]);
    module.set_inline_assembly(&String::from_iter(text));
    module
}

/// LLVM prints each error as `error: <inline asm>:LINE:COLUMN: message`, or with no place.
fn first_error(crash: &Crash, file: &SourceFile) -> Diagnostic {
    let Crash::Stopped(printed) = crash else { return Diagnostic::error(crash.reason()) };
    let error = |line: &str| {
        let text = line.strip_prefix("error: ")?;
        let placed = text.strip_prefix("<inline asm>:").and_then(|rest| {
            let mut parts = rest.splitn(3, ':');
            let [line, column] = [(); 2].map(|()| parts.next()?.parse::<usize>().ok());
            Some((file.word_at(line? - 1, column?), parts.next()?))
        });
        let (span, message) = placed.unwrap_or((None, text.trim_start_matches("<unknown>:0:")));
        let label = message.strip_prefix(" Undefined temporary symbol ");
        let span = span.or_else(|| super::outline::first_mention(file, label?));
        let error = Diagnostic::error(clip(message.trim().chars(), MAX_MESSAGE_CHARACTERS));
        let cures = CURES.iter().filter(|(phrase, _)| message.contains(phrase));
        Some(cures.fold(error, |error, (_, cure)| error.help(*cure)).at(span))
    };
    printed.lines().find_map(error).unwrap_or_else(|| {
        Diagnostic::error(format!("cannot assemble {}: {}", quote(file.name()), crash.reason()))
    })
}
