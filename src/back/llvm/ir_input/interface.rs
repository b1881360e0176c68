//! What a module of IR expects of the target and of the runtime, and whether it will get that.

use inkwell::module::{Linkage, Module};
use inkwell::values::{BasicValue, GlobalValue};
use serde::{Deserialize, Serialize};

use super::outline;
use crate::back::llvm::machine;
use crate::back::target::Platform;
use crate::base::diagnostic::{Diagnostic, closest, quote};
use crate::base::source::SourceFile;

/// The functions of the runtime that any IR may call, with their types. `docs/llvm-ir.md` says what
/// each does.
const RUNTIME: [(&str, &str); 10] = [
    ("tiny_input", "i64 ()"),
    ("tiny_input_integer", "i64 ()"),
    ("tiny_input_byte", "i8 ()"),
    ("tiny_at_end", "i8 ()"),
    ("tiny_print", "void (i64)"),
    ("tiny_print_bare", "void (i64)"),
    ("tiny_print_byte", "void (i32)"),
    ("tiny_print_character", "void (i32)"),
    ("tiny_write", "void (ptr, i32)"),
    ("tiny_fail", "void (ptr)"),
];

#[derive(Serialize, Deserialize)]
pub struct Interface {
    triple: String,
    /// The module uses these, but does not define them.
    imports: Vec<Symbol>,
    exports: Vec<Symbol>,
}

#[derive(Serialize, Deserialize)]
struct Symbol {
    name: String,
    /// The type is written as LLVM prints it.
    ty: String,
}

impl Interface {
    pub(super) fn of(module: &Module) -> Interface {
        let triple = module.get_triple().as_str().to_string_lossy().into_owned();
        let mut interface = Interface { triple, imports: Vec::new(), exports: Vec::new() };
        for global in machine::symbols(module) {
            let symbol = Symbol::of(global);
            let is_used = global.as_pointer_value().get_first_use().is_some();
            if global.is_declaration() && is_used && !symbol.name.starts_with("llvm.") {
                interface.imports.push(symbol);
            } else if !global.is_declaration()
                && !matches!(global.get_linkage(), Linkage::Internal | Linkage::Private)
            {
                interface.exports.push(symbol);
            }
        }
        interface
    }

    /// The flags choose the target. IR for another may have that one's sizes built into it.
    pub fn target_warning(&self, platform: Platform, file: &SourceFile) -> Option<Diagnostic> {
        if self.triple.is_empty() || platform.has_layout_of(&self.triple) {
            return None;
        }
        let triple = quote(&self.triple);
        let warning = Diagnostic::warning(format!("IR for {triple} is compiled for `{platform}`"))
            .note("the result is wrong if the IR depends on the size or alignment of a type")
            .help("choose its target with `--target`, or delete the line if any target will do");
        let line = file.text().lines().position(|line| line.starts_with("target triple"));
        Some(warning.at(line.and_then(|index| file.trimmed_line(index + 1))))
    }

    /// Gives the reasons why the module and a runtime that `defines` these would not make a program.
    pub fn link_errors(&self, defines: &[&str], file: &SourceFile) -> Vec<Diagnostic> {
        let items = outline::items(file.text());
        let at = |symbol: &Symbol, error: Diagnostic| {
            error.at(items.get(&*symbol.name).and_then(|item| file.trimmed_line(item.line)))
        };
        let mut errors = Vec::new();
        errors.extend(self.imports.iter().filter_map(|it| Some(at(it, it.import_error(defines)?))));
        let export = |name| self.exports.iter().find(|symbol| symbol.name == name);
        let start = "the runtime starts the program at `define i32 @main()`";
        // In IR that tinyc made, `tiny_main` may start the program and give `main` another job.
        match export("tiny_main").or(export("main")) {
            None => errors.push(Diagnostic::error("the IR offers no `main`").help(start)),
            Some(main) if main.ty != "i32 ()" => {
                let message = format!("`{}` has the type {}", main.name, quote(&main.ty));
                errors.push(at(main, Diagnostic::error(message).help(start)));
            }
            Some(_) => {}
        }
        for list in ["llvm.global_ctors", "llvm.global_dtors"].into_iter().filter_map(export) {
            let error = Diagnostic::error("the runtime calls no constructors or destructors");
            errors.push(at(list, error.help("call them from `main`")));
        }
        errors
    }
}

impl Symbol {
    fn of(global: GlobalValue) -> Symbol {
        let name = global.get_name().to_string_lossy().into_owned();
        Symbol { name, ty: global.get_value_type().print_to_string().to_string_lossy().into() }
    }

    fn import_error(&self, defines: &[&str]) -> Option<Diagnostic> {
        let name = quote(&self.name);
        if let Some((_, ty)) =
            RUNTIME.iter().find(|(name, ty)| *name == self.name && *ty != self.ty)
        {
            let message =
                format!("the runtime's {name} has the type `{ty}`, not {}", quote(&self.ty));
            return Some(Diagnostic::error(message));
        }
        if defines.contains(&&*self.name) {
            return None;
        }
        let offered = RUNTIME.map(|(name, _)| name);
        let help = match closest(&self.name, offered) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("there is no C library; the runtime has {}", offered.join(", ")),
        };
        Some(Diagnostic::error(format!("nothing defines {name}")).help(help))
    }
}
