//! Variables: a stack slot for each local, and the loads and stores.

use inkwell::module::Linkage;
use inkwell::values::{IntValue, PointerValue};

use super::function::{FunctionBuilder, Result};
use crate::back::llvm::ValueNames;
use crate::base::source::Span;
use crate::middle::core_tree::{Frame, NodeId, Op, Slot};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn allocate(&mut self) -> Result<()> {
        self.storage.frame = self.shared_frame()?;
        self.allocate_locals()
    }

    fn allocate_locals(&mut self) -> Result<()> {
        let function = self.function;
        let integer = self.module.integer;
        for (index, variable) in function.locals.iter().enumerate() {
            let suffix = if index < function.parameters { ".addr" } else { "" };
            let name = self.name(|| format!("{}{suffix}", variable.name));
            self.storage.locals.push(self.builder.build_alloca(integer, &name)?);
        }
        let mut arguments = self.value.get_param_iter().take(function.parameters);
        let needs_zero = self.module.code.needs_initial_value(function);
        for (index, variable) in function.locals.iter().enumerate() {
            let slot = self.storage.locals[index];
            if let Some(argument) = arguments.next() {
                argument.set_name(&self.name(|| variable.name.clone()));
                self.builder.build_store(slot, argument)?;
            } else if needs_zero[index] {
                self.builder.build_store(slot, integer.const_zero())?;
            }
            if let Some(debug) = &mut self.module.debug {
                let position = (index < function.parameters).then_some(index);
                debug.describe_local(&self.builder, slot, variable, position);
            }
        }
        Ok(())
    }

    fn shared_frame(&mut self) -> Result<Option<PointerValue<'ctx>>> {
        let slots = match self.function.frame {
            Frame::None => return Ok(None),
            Frame::Borrowed(_) => {
                let frame = self.value.get_last_param().expect("a part takes the frame");
                frame.set_name("frame");
                return Ok(Some(frame.into_pointer_value()));
            }
            Frame::Own => self.module.integer.array_type(self.function.shared.len() as u32),
        };
        // `main` runs once, and may have more variables than a stack would hold.
        if self.is_main {
            let frame = self.module.module.add_global(slots, None, "main.frame");
            frame.set_initializer(&slots.const_zero());
            frame.set_linkage(Linkage::Internal);
            if let Some(debug) = &mut self.module.debug {
                for (index, variable) in self.function.shared.iter().enumerate() {
                    debug.describe_global(frame, index, variable);
                }
            }
            return Ok(Some(frame.as_pointer_value()));
        }
        let frame = self.builder.build_alloca(slots, "frame")?;
        let bytes = u64::from(slots.len()) * u64::from(self.module.integer.get_bit_width() / 8);
        let context = self.module.context;
        let bytes = context.i64_type().const_int(bytes, false);
        self.builder.build_memset(frame, 1, context.i8_type().const_zero(), bytes)?;
        Ok(Some(frame))
    }

    pub fn load(&mut self, slot: Slot, span: Span) -> Result<IntValue<'ctx>> {
        self.locate(span);
        let address = self.address(slot)?;
        Ok(self.builder.build_load(self.module.integer, address, "")?.into_int_value())
    }

    pub fn store(&mut self, slot: Slot, source: NodeId, span: Span) -> Result<IntValue<'ctx>> {
        let value = self.evaluate(source)?;
        let is_new = matches!(
            self.node(source).op,
            Op::Arithmetic(..) | Op::Divide { .. } | Op::Call(..) | Op::Input(_)
        );
        if is_new && self.module.names == ValueNames::Kept {
            self.name_after(slot, value);
        }
        self.locate(span);
        let address = self.address(slot)?;
        self.builder.build_store(address, value)?;
        Ok(value)
    }

    /// Calls a variable's values `x.1`, `x.2` and so on, which outlive its slot in optimized IR.
    fn name_after(&mut self, slot: Slot, value: IntValue) {
        let variable = match slot {
            Slot::Local(index) => &self.function.locals[index as usize],
            Slot::Global(global) => &self.module.code.globals[global],
            Slot::Shared(_) => return,
        };
        let version =
            self.storage.versions.entry(slot).and_modify(|count| *count += 1).or_insert(1);
        value.set_name(&format!("{}.{version}", variable.name));
    }

    fn address(&mut self, slot: Slot) -> Result<PointerValue<'ctx>> {
        Ok(match slot {
            Slot::Local(index) => self.storage.locals[index as usize],
            Slot::Global(global) => self.module.global(global).as_pointer_value(),
            Slot::Shared(index) => {
                let frame = self.storage.frame.expect("the function was split");
                let integer = self.module.integer;
                let index = [self.constant(index.into())];
                // SAFETY: one integer index suits any pointer, and the frame has this slot.
                unsafe { self.builder.build_in_bounds_gep(integer, frame, &index, "")? }
            }
        })
    }

    fn name(&self, name: impl FnOnce() -> String) -> String {
        if self.module.names == ValueNames::Kept { name() } else { String::new() }
    }
}
