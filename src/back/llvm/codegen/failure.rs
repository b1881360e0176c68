//! Run-time errors. A check jumps to a cold block, which hands the runtime a message and a place.
//! Both are constants, so code that does not fail never touches them.

use inkwell::GlobalVisibility;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::BuilderError;
use inkwell::module::Linkage;
use inkwell::values::{AsValueRef, BasicMetadataValueEnum, GlobalValue, IntValue, PointerValue};

use super::function::{FunctionBuilder, Result, Stop};
use super::imports::{FAIL_AT, Import};
use super::module::ModuleBuilder;
use crate::middle::core_tree::{Bounds, Entry, Failure, Op, Site, SiteId};

/// The runtime looks in this variable for the place of a read that has failed.
const PLACE_VARIABLE: &str = "tiny_place";

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    /// Raises an error if `is_wrong` holds. The blocks are called `NAME.error` and `NAME.ok`.
    pub fn check(&mut self, name: &str, is_wrong: IntValue<'ctx>, failure: Failure) -> Result<()> {
        self.unless(name, is_wrong, |this| {
            let known = this.failures.get(&failure).copied();
            let block = known.unwrap_or_else(|| this.block_of(name, "error"));
            this.failures.insert(failure, block);
            Ok(block)
        })
    }

    /// Raises an error that shows `value`, unless the value lies between the bounds.
    pub fn check_bounds(
        &mut self,
        value: IntValue<'ctx>,
        bounds: Bounds,
        failure: Failure,
    ) -> Result<()> {
        self.unless("range", self.is_outside(value, bounds)?, |this| {
            let checking = this.current_block();
            let block = this.block("range.error");
            this.builder.position_at_end(block);
            let long = this.module.context.i64_type();
            let value = this.builder.build_int_cast_sign_flag(value, long, true, "wide")?;
            let message = this.module.text("message", failure.message);
            let nowhere = this.module.pointer.const_null();
            let place = failure.site.map_or(nowhere, |site| this.module.place(site));
            this.stop(Import::FailWith, &[message.into(), place.into(), value.into()])?;
            this.builder.position_at_end(checking);
            Ok(block)
        })
    }

    /// Fills the blocks that the checks jump to.
    pub fn raise_failures(&mut self) -> Result<()> {
        for (failure, block) in std::mem::take(&mut self.failures) {
            if let Some(debug) = &self.module.debug {
                debug.locate_at_branch_to(&self.builder, block);
            }
            self.builder.position_at_end(block);
            self.raise(failure)?;
        }
        Ok(())
    }

    /// Ends the current block with a run-time error.
    pub fn raise(&mut self, Failure { message, site }: Failure) -> Result<()> {
        let message = self.module.text("message", message).into();
        match site.map(|site| self.module.place(site)) {
            Some(place) => self.stop(Import::FailAt, &[message, place.into()]),
            None => self.stop(Import::Fail, &[message]),
        }
    }

    /// Tells the runtime where the next read is. The place is no argument, because `tiny_input`
    /// must stay the function that a course's own runtime defines.
    pub fn announce_read(&mut self, site: SiteId) -> Result<()> {
        let variable = self.module.place_variable().as_pointer_value();
        let store = self.builder.build_store(variable, self.module.place(site))?;
        // Unless the store is volatile it may be dropped, since a read is declared to look at none
        // of the program's variables.
        // SAFETY: the instruction is a store. inkwell's safe wrapper would check that by its
        // opcode, whose number differs between the versions of LLVM.
        unsafe { llvm_sys::core::LLVMSetVolatile(store.as_value_ref(), true.into()) };
        Ok(())
    }

    /// Goes on unless `is_wrong` holds. `error_block` gives the block to jump to if it does.
    fn unless(
        &mut self,
        name: &str,
        is_wrong: IntValue<'ctx>,
        error_block: impl FnOnce(&mut Self) -> Result<BasicBlock<'ctx>>,
    ) -> Result<()> {
        if is_wrong.get_zero_extended_constant() == Some(0) {
            return Ok(());
        }
        let error = error_block(self)?;
        // What follows a sure error gets no code. It might hold an address far outside an array.
        if is_wrong.get_zero_extended_constant().is_some() {
            self.builder.build_unconditional_branch(error)?;
            return Err(Stop::Unreachable);
        }
        let fine = self.block_of(name, "ok");
        self.builder.build_conditional_branch(is_wrong, error, fine)?;
        self.enter(fine)
    }

    fn stop(&mut self, import: Import, arguments: &[BasicMetadataValueEnum<'ctx>]) -> Result<()> {
        self.builder.build_call(self.module.import(import), arguments, "")?;
        self.builder.build_unreachable()?;
        Ok(())
    }
}

impl<'ctx> ModuleBuilder<'_, 'ctx> {
    /// The constant that says where a site is. `runtime/constants.rs` reads it.
    fn place(&mut self, id: SiteId) -> PointerValue<'ctx> {
        if let Some(&known) = self.places.get(&id) {
            return known;
        }
        let Site { span, function } = self.code.sites[id];
        let file = self.input.sources.file_of(span);
        let position = self.input.sources[file].position(span.start);
        let int = self.context.i32_type();
        let fields = [
            self.file_name(file).into(),
            function.map_or(self.pointer.const_null(), |name| self.text("function", name)).into(),
            int.const_int(position.line as u64, false).into(),
            int.const_int(position.column as u64, false).into(),
        ];
        let name = format!("place.{}.{}", position.line, position.column);
        let place = self.constant(&name, self.context.const_struct(&fields, false).into());
        // Left to itself, LLVM would pad a constant of this size to a multiple of 16 bytes.
        place.set_alignment(8);
        self.places.insert(id, place.as_pointer_value());
        place.as_pointer_value()
    }

    /// Declares the variable on first use. Like a function, it counts as another partition's at first.
    fn place_variable(&self) -> GlobalValue<'ctx> {
        self.module.get_global(PLACE_VARIABLE).unwrap_or_else(|| {
            let variable = self.module.add_global(self.pointer, None, PLACE_VARIABLE);
            // The runtime can see it, and yet the program needs no table of addresses to reach it.
            variable.set_visibility(GlobalVisibility::Protected);
            variable
        })
    }

    /// The program defines the variable, so that it also links with a course's own runtime.
    pub fn define_place_variable(&self) {
        if self.code.nodes.values().any(|node| matches!(node.op, Op::Input(_, Some(_)))) {
            self.place_variable().set_initializer(&self.pointer.const_null());
        }
    }

    /// A course's own runtime has only `tiny_input`, `tiny_print` and `tiny_fail`. So a module that
    /// calls `tiny_fail_at` brings a fallback, which drops the place.
    pub fn define_fallback(&self) -> std::result::Result<(), BuilderError> {
        // A script needs tinyc's runtime anyway.
        let is_script = matches!(self.input.program.entry, Entry::Script(_));
        let Some(function) = self.module.get_function(FAIL_AT).filter(|_| !is_script) else {
            return Ok(());
        };
        // tinyc's runtime overrides such a definition, and LLVM drops it with its last call.
        function.set_linkage(Linkage::LinkOnceAny);

        let [message, place] = function.get_params()[..] else { unreachable!("it has two") };
        message.set_name("message");
        place.set_name("place");
        let builder = self.start_body(function);
        builder.build_call(self.import(Import::Fail), &[message.into()], "")?;
        builder.build_unreachable().map(drop)
    }
}
