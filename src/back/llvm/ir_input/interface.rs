//! What the user's IR or assembly expects of the target and of the runtime, and whether it will get that.

use inkwell::module::{Linkage, Module};
use inkwell::targets::TargetData;
use inkwell::values::{BasicValue, GlobalValue};
use llvm_sys::core::{LLVMGetFirstGlobalAlias, LLVMGetModuleInlineAsm, LLVMGetNextGlobalAlias};
use object::{Object, ObjectSymbol};
use serde::{Deserialize, Serialize};

use super::library::{self, LOWERINGS};
use super::outline;
use crate::back::link::{self, LinkError, PAGE_BYTES, RuntimeSymbols};
use crate::back::llvm::machine;
use crate::back::target::{Platform, Runtime};
use crate::base::diagnostic::{Diagnostic, closest, quote};
use crate::base::source::SourceFile;

/// The functions of the runtime that any IR may call, with their types. `docs/inside-llvm.md` says
/// what each does.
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
    symbols: Vec<Symbol>,
    /// Assembly at the top level may define names that only the linker gets to see.
    has_assembly: bool,
    /// The size of all its variables.
    data_bytes: u64,
}

#[derive(Serialize, Deserialize)]
struct Symbol {
    name: String,
    /// As LLVM prints it. Assembly has no types.
    ty: Option<String>,
    role: Role,
    alignment: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Role {
    /// The module needs a definition from elsewhere.
    Import,
    /// The module's definition must be the only one.
    Export,
    /// The module's definition gives way to any other.
    WeakExport,
    /// The linker need not find it, or never sees it.
    Other,
}

impl Interface {
    pub(super) fn of(module: &Module) -> Interface {
        let triple = module.get_triple().as_str().to_string_lossy().into_owned();
        let objects = machine::symbols(module).map(|it| Symbol::of(it, it.get_alignment()));
        let symbols = objects.chain(aliases(module).map(|it| Symbol::of(it, 0))).collect();
        let mut assembly_bytes = 0;
        // SAFETY: the module is alive.
        unsafe { LLVMGetModuleInlineAsm(module.as_mut_ptr(), &mut assembly_bytes) };
        let layout = TargetData::create(&module.get_data_layout().as_str().to_string_lossy());
        let variables = module.get_globals().filter(|global| !global.is_declaration());
        let sizes = variables.map(|global| layout.get_abi_size(&global.get_value_type()));
        let data_bytes = sizes.fold(0, u64::saturating_add);
        Interface { triple, symbols, has_assembly: assembly_bytes > 0, data_bytes }
    }

    pub(super) fn of_object(object: &[u8]) -> Interface {
        let object = object::File::parse(object).expect("LLVM has made it");
        let symbols = object.symbols().filter_map(|symbol| {
            let role = match (symbol.is_undefined(), symbol.is_weak()) {
                (true, false) => Role::Import,
                (false, true) => Role::WeakExport,
                (false, false) if symbol.is_global() => Role::Export,
                _ => Role::Other,
            };
            let name = link::plain_name(&object, &symbol)?.into();
            Some(Symbol { name, ty: None, role, alignment: 0 })
        });
        let symbols = symbols.collect();
        Interface { triple: String::new(), symbols, has_assembly: false, data_bytes: 0 }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().filter(|it| it.role != Role::Import).map(|it| &*it.name)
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

    /// The reasons why the module and the runtime would not make a program.
    pub fn link_errors(&self, runtime: &RuntimeSymbols, file: &SourceFile) -> Vec<Diagnostic> {
        let items = outline::items(file.text());
        let at = |symbol: &Symbol, error: Diagnostic| {
            error.at(match symbol.ty {
                Some(_) => items.get(&*symbol.name).and_then(|item| file.trimmed_line(item.line)),
                None => outline::first_mention(file, &symbol.name),
            })
        };
        let mut errors = Vec::new();
        for symbol in &self.symbols {
            let error = match symbol.role {
                Role::Import => symbol.import_error(runtime, self.has_assembly),
                Role::Export | Role::WeakExport => symbol.export_error(runtime),
                Role::Other => None,
            };
            let windows_error =
                symbol.windows_error().filter(|_| runtime.runtime == Runtime::Windows);
            errors.extend(error.or(windows_error).map(|error| at(symbol, error)));
        }
        // The other formats have 32 bits for a section's size, and LLVM would drop the rest.
        if !matches!(runtime.runtime, Runtime::Linux64 | Runtime::Hosted)
            && self.data_bytes > u32::MAX.into()
        {
            errors.push(LinkError::too_large(runtime.runtime).into());
        }
        let exports =
            || self.symbols.iter().filter(|it| matches!(it.role, Role::Export | Role::WeakExport));
        let export = |name| exports().find(|symbol| symbol.name == name);
        let is_ir =
            self.symbols.iter().any(|symbol| symbol.ty.is_some()) || self.symbols.is_empty();
        let start = match is_ir {
            true => "the runtime starts the program at `define i32 @main()`",
            false => {
                "the runtime calls `main`, which needs both `.globl main` and the label `main:`"
            }
        };
        // In code that tinyc made, `tiny_main` may start the program and give `main` another job.
        match export("tiny_main").or(export("main")) {
            None if !self.has_assembly => {
                errors.push(Diagnostic::error("the file offers no `main`").help(start));
            }
            Some(main @ Symbol { ty: Some(ty), .. }) if ty != "i32 ()" => {
                let message = format!("`{}` has the type {}", main.name, quote(ty));
                errors.push(at(main, Diagnostic::error(message).help(start)));
            }
            _ => {}
        }
        errors
    }
}

fn aliases<'ctx>(module: &Module<'ctx>) -> impl Iterator<Item = GlobalValue<'ctx>> {
    let present = |alias: llvm_sys::prelude::LLVMValueRef| (!alias.is_null()).then_some(alias);
    // SAFETY: the module is alive, its list of aliases ends in null, and an alias is a global value.
    unsafe {
        let first = present(LLVMGetFirstGlobalAlias(module.as_mut_ptr()));
        std::iter::successors(first, move |&alias| present(LLVMGetNextGlobalAlias(alias)))
            .map(|alias| GlobalValue::new(alias))
    }
}

impl Symbol {
    fn of(global: GlobalValue, alignment: u32) -> Symbol {
        let name = global.get_name().to_string_lossy().into_owned();
        let is_used = global.as_pointer_value().get_first_use().is_some();
        let role = match global.get_linkage() {
            _ if name.starts_with("llvm.") || library::is_local(global) => Role::Other,
            Linkage::ExternalWeak | Linkage::AvailableExternally => Role::Other,
            _ if global.is_declaration() && is_used => Role::Import,
            _ if global.is_declaration() => Role::Other,
            Linkage::External => Role::Export,
            _ => Role::WeakExport,
        };
        let ty = Some(global.get_value_type().print_to_string().to_string_lossy().into());
        Symbol { name, ty, role, alignment }
    }

    fn import_error(&self, runtime: &RuntimeSymbols, has_assembly: bool) -> Option<Diagnostic> {
        let name = quote(&self.name);
        if let Some(own) = &self.ty
            && let Some((_, ty)) = RUNTIME.iter().find(|(name, ty)| *name == self.name && ty != own)
        {
            let message = format!("the runtime's {name} has the type `{ty}`, not {}", quote(own));
            return Some(Diagnostic::error(message));
        }
        if runtime.defined.contains(&&*self.name)
            || link::is_linkers_own(&self.name)
            || has_assembly
            // The C library may have it, which only the linker knows.
            || runtime.runtime == Runtime::Hosted
        {
            return None;
        }
        let offered = RUNTIME.map(|(name, _)| name);
        let help = match closest(&self.name, offered) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!(
                "there is no C library without `--runtime=hosted`; the runtime has {}",
                offered.join(", ")
            ),
        };
        Some(Diagnostic::error(format!("nothing defines {name}")).help(help))
    }

    fn export_error(&self, runtime: &RuntimeSymbols) -> Option<Diagnostic> {
        let name = quote(&self.name);
        let size = if runtime.runtime == Runtime::Linux32 { "i32" } else { "i64" };
        let lowering = LOWERINGS.iter().find(|(name, _)| *name == self.name);
        let message = match lowering.map(|(_, ty)| ty.replace("size", size)) {
            Some(ty) if self.ty.as_ref().is_some_and(|own| *own != ty) => {
                format!("LLVM calls {name} by itself, as `{ty}`")
            }
            // Such as `__udivdi3`. The runtime's own code calls these too.
            _ if self.name.starts_with("__") && runtime.defined.contains(&&*self.name) => {
                format!("the runtime needs the name {name}")
            }
            // The runtime's definition takes the place of a weak one.
            _ if self.role == Role::WeakExport && runtime.defined.contains(&&*self.name) => {
                return None;
            }
            _ if runtime.reserved.contains(&&*self.name) => {
                format!("the runtime needs the name {name}")
            }
            _ => return None,
        };
        Some(Diagnostic::error(message).help(match self.ty {
            Some(_) => "give yours another name, or make it `internal`",
            None if self.name == "_start" => "name it `main`, which the runtime calls",
            None => "give yours another name, or delete its `.globl`",
        }))
    }

    fn windows_error(&self) -> Option<Diagnostic> {
        if u64::from(self.alignment) > PAGE_BYTES {
            let message =
                format!("Windows cannot align {} to {} bytes", quote(&self.name), self.alignment);
            return Some(
                Diagnostic::error(message).help(format!("the most is `align {PAGE_BYTES}`")),
            );
        }
        (self.name == "llvm.init.trampoline").then(|| {
            Diagnostic::error("a trampoline needs an executable stack, which Windows does not give")
                .help("call the inner function directly, with its `nest` argument")
        })
    }
}
