//! Keeps LLVM's knowledge of the C library from changing what a program means.
//!
//! LLVM assumes that a function with a name from libc is libc's, and turns some loops into calls of
//! such functions. Here there is no libc, and a program may give any of those names its own meaning.

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::module::{Linkage, Module};
use inkwell::values::GlobalValue;

use super::adapt::definitions;
use crate::back::llvm::machine;

/// The optimizer makes calls of these out of loops and comparisons, unless it is told not to.
const IDIOMS: [&str; 7] = ["memcpy", "memmove", "memset", "memcmp", "bcmp", "strlen", "wcslen"];
/// The one of those that the runtime lacks.
const MISSING_IDIOM: &str = "wcslen";

/// The code generator calls these whatever it is told. `size` stands for an integer as wide as a
/// pointer.
pub const LOWERINGS: [(&str, &str); 9] = [
    ("memcpy", "ptr (ptr, ptr, size)"),
    ("memmove", "ptr (ptr, ptr, size)"),
    ("memset", "ptr (ptr, i32, size)"),
    ("fmod", "double (double, double)"),
    ("fmin", "double (double, double)"),
    ("fmax", "double (double, double)"),
    ("fmodf", "float (float, float)"),
    ("fminf", "float (float, float)"),
    ("fmaxf", "float (float, float)"),
];

pub fn assume_no_libc(module: &Module) {
    let context = module.get_context();
    let mut forbidden = vec![MISSING_IDIOM];
    for symbol in machine::symbols(module).filter(|symbol| !symbol.is_declaration()) {
        let name = symbol.get_name().to_string_lossy().into_owned();
        forbidden.extend(IDIOMS.iter().find(|idiom| **idiom == name));
        // The code generator's calls would go to this, which the optimizer is free to reshape.
        if is_local(symbol) && LOWERINGS.iter().any(|(lowering, _)| *lowering == name) {
            symbol.set_name(&format!("{name}.local"));
        }
    }
    let own = context.create_enum_attribute(Attribute::get_named_enum_kind_id("nobuiltin"), 0);
    let forbid = |name| context.create_string_attribute(&format!("no-builtin-{name}"), "");
    let attributes = Vec::from_iter(forbidden.into_iter().map(forbid));
    for function in definitions(module) {
        attributes.iter().for_each(|&it| function.add_attribute(AttributeLoc::Function, it));
        // This also stops LLVM from inferring anything about the function, so it goes only on
        // names that libc could have.
        let name = function.get_name().to_bytes();
        if name != b"main" && !name.contains(&b'.') {
            function.add_attribute(AttributeLoc::Function, own);
        }
    }
}

pub fn is_local(symbol: GlobalValue) -> bool {
    matches!(symbol.get_linkage(), Linkage::Internal | Linkage::Private)
}
