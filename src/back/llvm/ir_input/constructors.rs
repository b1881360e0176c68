//! Lays out constructors and destructors as clang does.
//!
//! Through its C interface, LLVM always aims at GCC's old `.ctors` and `.dtors`, which are run
//! backwards. lld and musl pass over those, so on Linux each entry becomes a pointer in
//! `.init_array` or `.fini_array`. MSVC's tables are run forwards, so there the reversal is undone.

use inkwell::module::{Linkage, Module};
use inkwell::values::{AsValueRef, GlobalValue, IntValue, PointerValue, StructValue};
use llvm_sys::comdat::{LLVMGetComdat, LLVMSetComdat};
use llvm_sys::core::{LLVMGetAggregateElement, LLVMIsAGlobalObject};

const DEFAULT_PRIORITY: u64 = 65535;

/// Call this last, since the optimizer can run some constructors while they are still in the list.
pub fn lay_out_constructors(module: &Module) {
    let triple = module.get_triple().as_str().to_string_lossy().into_owned();
    for (list, table) in
        [("llvm.global_ctors", ".init_array"), ("llvm.global_dtors", ".fini_array")]
    {
        match module.get_global(list) {
            Some(list) if triple.contains("-linux") => move_to_table(module, list, table),
            Some(list) if triple.ends_with("-msvc") => reverse(list),
            _ => {}
        }
    }
}

fn move_to_table<'ctx>(module: &Module<'ctx>, list: GlobalValue<'ctx>, table: &str) {
    for Entry { priority, function, owner, .. } in entries(list) {
        // An entry lives or dies with the variable that it sets up, if it names one.
        if owner.is_some_and(|owner| owner.is_declaration()) {
            continue;
        }
        let slot = module.add_global(function.get_type(), None, &table[1..]);
        slot.set_initializer(&function);
        slot.set_linkage(Linkage::Private);
        slot.set_section(Some(&match priority {
            DEFAULT_PRIORITY.. => table.to_owned(),
            _ => format!("{table}.{priority}"),
        }));
        if let Some(owner) = owner {
            // SAFETY: both are global objects.
            unsafe { LLVMSetComdat(slot.as_value_ref(), LLVMGetComdat(owner.as_value_ref())) };
        }
    }
    // SAFETY: the verifier allows no use of the list, and it is not touched again here.
    unsafe { list.delete() };
}

fn reverse(list: GlobalValue) {
    let values = Vec::from_iter(entries(list).iter().rev().map(|entry| entry.whole));
    let Some(first) = values.first() else { return };
    let reversed = first.get_type().const_array(&values);
    // A list that a null entry cuts short keeps its order.
    if list.get_value_type() == reversed.get_type().into() {
        list.set_initializer(&reversed);
    }
}

struct Entry<'ctx> {
    whole: StructValue<'ctx>,
    priority: u64,
    function: PointerValue<'ctx>,
    owner: Option<GlobalValue<'ctx>>,
}

fn entries(list: GlobalValue<'_>) -> Vec<Entry<'_>> {
    let Some(array) = list.get_initializer() else { return Vec::new() };
    // SAFETY: the verifier has seen to it that the list is an array of `{ i32, ptr, ptr }`. An
    // element that is not there is null.
    let entry = |index| unsafe {
        let entry = LLVMGetAggregateElement(array.as_value_ref(), index);
        if entry.is_null() {
            return None;
        }
        let [priority, function, owner] = [0, 1, 2].map(|at| LLVMGetAggregateElement(entry, at));
        Some(Entry {
            whole: StructValue::new(entry),
            priority: IntValue::new(priority).get_zero_extended_constant()?,
            function: Some(PointerValue::new(function)).filter(|it| !it.is_null())?,
            owner: (!LLVMIsAGlobalObject(owner).is_null()).then(|| GlobalValue::new(owner)),
        })
    };
    (0..).map_while(entry).collect()
}
