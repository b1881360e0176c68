//! Variables: a stack slot for each local, and the loads and stores of variables and elements.

use std::fmt::Display;

use inkwell::module::Linkage;
use inkwell::values::{IntValue, PointerValue};

use super::function::{FunctionBuilder, Result};
use crate::back::llvm::ValueNames;
use crate::base::source::Span;
use crate::middle::core_tree::{Frame, GlobalId, Interval, NodeId, Op, Slot, Storage, Type};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn allocate(&mut self) -> Result<()> {
        self.storage.frame = self.shared_frame()?;

        let function = self.function;
        for (index, variable) in function.locals.iter().enumerate() {
            let suffix = if index < function.parameters { ".addr" } else { "" };
            let name = self.name(|| format!("{}{suffix}", variable.name));
            let slot = self.builder.build_alloca(self.module.type_of(variable), &name)?;
            self.storage.locals.push(slot);
        }
        let mut arguments = self.value.get_param_iter().take(function.parameters);
        let needs_zero = self.module.code.needs_initial_value(function);
        for (index, variable) in function.locals.iter().enumerate() {
            let slot = self.storage.locals[index];
            if let Some(argument) = arguments.next() {
                argument.set_name(&self.name(|| variable.name.clone()));
                self.builder.build_store(slot, argument)?;
            } else if needs_zero[index] {
                self.builder.build_store(slot, self.module.type_of(variable).const_zero())?;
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
                let frame =
                    self.value.get_last_param().expect("an outlined function takes the frame");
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

    pub fn load(&mut self, slot: Slot, range: Interval, span: Span) -> Result<IntValue<'ctx>> {
        self.locate(span);
        let address = self.address(slot)?;
        // A local will be in a register, where LLVM follows it by itself.
        let range = matches!(slot, Slot::Global(_)).then_some(range);
        self.load_from(address, self.storage_of(slot), range, &self.name_of(slot, "value"))
    }

    pub fn store(&mut self, slot: Slot, source: NodeId, span: Span) -> Result<IntValue<'ctx>> {
        let value = self.evaluate(source)?;
        let is_new = matches!(
            self.node(source).op,
            Op::Arithmetic(..) | Op::Divide { .. } | Op::Call(..) | Op::Input(..)
        );
        if is_new && !value.is_const() && self.module.names == ValueNames::Kept {
            self.name_after(slot, value);
        }
        self.locate(span);
        self.assign(slot, value)?;
        Ok(value)
    }

    pub fn assign(&mut self, slot: Slot, value: IntValue<'ctx>) -> Result<()> {
        let address = self.address(slot)?;
        self.builder.build_store(address, self.narrow(value, self.storage_of(slot))?)?;
        Ok(())
    }

    pub fn load_element(
        &mut self,
        array: GlobalId,
        indices: &[NodeId],
        range: Interval,
        span: Span,
    ) -> Result<IntValue<'ctx>> {
        let address = self.element(array, indices, span)?;
        let name = self.name_of(Slot::Global(array), "element");
        self.load_from(address, self.storage_of(Slot::Global(array)), Some(range), &name)
    }

    pub fn store_element(
        &mut self,
        array: GlobalId,
        operands: &[NodeId],
        span: Span,
    ) -> Result<IntValue<'ctx>> {
        let (&source, indices) = operands.split_last().expect("a store has a value");
        let address = self.element(array, indices, span)?;
        let value = self.evaluate(source)?;
        self.locate(span);
        let stored = self.narrow(value, self.storage_of(Slot::Global(array)))?;
        self.builder.build_store(address, stored)?;
        Ok(value)
    }

    /// Evaluates the indices, and gives the address of their element. LLVM's arrays count from 0.
    fn element(
        &mut self,
        array: GlobalId,
        indices: &[NodeId],
        span: Span,
    ) -> Result<PointerValue<'ctx>> {
        let variable = &self.module.code.globals[array];
        let mut offsets = vec![self.constant(0)];
        for (&index, &[low, _]) in indices.iter().zip(&variable.dimensions) {
            let index = self.evaluate(index)?;
            self.locate(span);
            offsets.push(match low {
                0 => index,
                _ => self.builder.build_int_sub(index, self.constant(low), "offset")?,
            });
        }
        let start = self.module.global(array).as_pointer_value();
        let ty = self.module.type_of(variable);
        let name = self.name_of(Slot::Global(array), "address");
        // SAFETY: there is one offset for the pointer, and one for each dimension of the type.
        Ok(unsafe { self.builder.build_in_bounds_gep(ty, start, &offsets, &name)? })
    }

    fn load_from(
        &self,
        address: PointerValue<'ctx>,
        storage: Storage,
        range: Option<Interval>,
        name: &str,
    ) -> Result<IntValue<'ctx>> {
        let ty = self.module.integer_of(storage);
        let value = self.builder.build_load(ty, address, name)?.into_int_value();
        let range = range.map_or(Interval::EMPTY, |range| range.meet(storage.values()));
        if range != storage.values() && !range.is_empty() {
            let mask = u64::MAX >> (64 - storage.bits);
            let ends = [range.low, range.high.wrapping_add(1)];
            let ends = ends.map(|end| ty.const_int(end as u64 & mask, false).into());
            self.set_metadata(value.as_instruction().expect("it is a load"), "range", &ends);
        }
        self.widen(value, storage)
    }

    /// Turns an integer into the form in which it is stored or passed.
    pub fn narrow(&self, value: IntValue<'ctx>, storage: Storage) -> Result<IntValue<'ctx>> {
        let ty = self.module.integer_of(storage);
        Ok(self.builder.build_int_truncate_or_bit_cast(value, ty, "narrow")?)
    }

    /// Turns a stored value into an integer.
    pub fn widen(&self, value: IntValue<'ctx>, storage: Storage) -> Result<IntValue<'ctx>> {
        let ty = self.module.integer;
        Ok(self.builder.build_int_cast_sign_flag(value, ty, storage.is_signed, "wide")?)
    }

    fn storage_of(&self, slot: Slot) -> Storage {
        let code = self.module.code;
        match slot {
            Slot::Local(index) => code.storage(&self.function.locals[index as usize]),
            Slot::Global(global) => code.storage(&code.globals[global]),
            // The slots of a frame all have the same size.
            Slot::Shared(_) => code.storage_of(Type::Integer),
        }
    }

    /// Calls a variable's values `x.1`, `x.2` and so on, which outlive its slot in optimized IR.
    fn name_after(&mut self, slot: Slot, value: IntValue) {
        let version = *self.storage.versions.entry(slot).and_modify(|it| *it += 1).or_insert(1);
        value.set_name(&self.name_of(slot, version));
    }

    /// A name such as `x.value`.
    pub fn name_of(&self, slot: Slot, suffix: impl Display) -> String {
        let code = self.module.code;
        let owner = self.function.owner().map_or(self.function, |owner| &code.functions[owner]);
        let variable = match slot {
            Slot::Local(index) => &self.function.locals[index as usize],
            Slot::Global(global) => &code.globals[global],
            Slot::Shared(index) => &owner.shared[index as usize],
        };
        self.name(|| format!("{}.{suffix}", variable.name))
    }

    fn address(&mut self, slot: Slot) -> Result<PointerValue<'ctx>> {
        Ok(match slot {
            Slot::Local(index) => self.storage.locals[index as usize],
            Slot::Global(global) => self.module.global(global).as_pointer_value(),
            Slot::Shared(index) => {
                let frame = self.storage.frame.expect("the function was split");
                let integer = self.module.integer;
                let index = [self.constant(index.into())];
                let name = self.name_of(slot, "address");
                // SAFETY: one integer index suits any pointer, and the frame has this slot.
                unsafe { self.builder.build_in_bounds_gep(integer, frame, &index, &name)? }
            }
        })
    }
}
