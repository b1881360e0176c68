//! Input and output, which are calls of the runtime.

use inkwell::values::IntValue;

use super::function::{FunctionBuilder, Result, returned};
use super::imports::Import;
use crate::base::source::Span;
use crate::middle::core_tree::{Format, NodeId, Reading, SiteId, TextId, Type};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn input(
        &mut self,
        reading: Reading,
        site: Option<SiteId>,
        span: Span,
    ) -> Result<IntValue<'ctx>> {
        self.locate(span);
        site.map_or(Ok(()), |site| self.announce_read(site))?;
        let import = match reading {
            Reading::Word => Import::Input,
            Reading::Integer => Import::InputInteger,
            Reading::Byte => Import::InputByte,
            Reading::AtEnd => Import::AtEnd,
        };
        let call = self.builder.build_call(self.module.import(import), &[], "input")?;
        // A result that is narrower than an integer is a byte.
        self.widen(returned(call), self.module.code.storage_of(Type::Character))
    }

    pub fn output(&mut self, format: Format, source: NodeId, span: Span) -> Result<IntValue<'ctx>> {
        let value = self.evaluate(source)?;
        self.locate(span);
        let context = self.module.context;
        let (import, parameter) = match format {
            Format::Line => (Import::Print, context.i64_type()),
            Format::Bare => (Import::PrintBare, context.i64_type()),
            Format::Character => (Import::PrintCharacter, context.i32_type()),
            Format::Byte => (Import::PrintByte, context.i32_type()),
        };
        let argument = self.builder.build_int_cast_sign_flag(value, parameter, true, "argument")?;
        self.builder.build_call(self.module.import(import), &[argument.into()], "")?;
        Ok(value)
    }

    /// The text comes with its length, since it may hold a zero byte.
    pub fn write(&mut self, text: TextId, span: Span) -> Result<()> {
        self.locate(span);
        let length = self.module.code.texts[text].len() as u64;
        let length = self.module.context.i32_type().const_int(length, false);
        let arguments = [self.module.text("text", text).into(), length.into()];
        self.builder.build_call(self.module.import(Import::Write), &arguments, "")?;
        Ok(())
    }
}
