//! One function: the walk over its tree, and its calls.

use indexmap::IndexMap;
use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::builder::{Builder, BuilderError};
use inkwell::values::{
    BasicMetadataValueEnum, CallSiteValue, FunctionValue, InstructionValue, IntValue, PointerValue,
};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::imports::Import;
use super::module::ModuleBuilder;
use crate::back::llvm::ValueNames;
use crate::base::source::Span;
use crate::middle::core_tree::{
    Failure, Frame, Function, FunctionId, Inlining, Interval, LabelId, Node, NodeId, Op, Role,
    Slot, Type, Variable,
};

pub struct FunctionBuilder<'m, 'a, 'ctx> {
    pub module: &'m mut ModuleBuilder<'a, 'ctx>,
    pub builder: Builder<'ctx>,
    pub value: FunctionValue<'ctx>,
    /// Each error has a block that raises it. Checks with equal failures share it.
    pub failures: IndexMap<Failure, BasicBlock<'ctx>, FxBuildHasher>,
    /// Each block around the current node ends here.
    pub block_ends: FxHashMap<LabelId, BasicBlock<'ctx>>,
    /// The number of loops around the current node.
    pub loops: usize,
    pub function: &'a Function,
    /// C's `main` gives an exit status in place of its value.
    pub is_main: bool,
    pub storage: Addresses<'ctx>,
}

/// Where one function's variables are.
#[derive(Default)]
pub struct Addresses<'ctx> {
    pub locals: Vec<PointerValue<'ctx>>,
    /// The frame that outlined functions share with their owner.
    pub frame: Option<PointerValue<'ctx>>,
    /// How many values each variable has been given, to number their names.
    pub versions: FxHashMap<Slot, usize>,
}

/// What is wanted of a node. An `if` that is only a statement needs no `phi`.
#[derive(Clone, Copy)]
pub enum Usage {
    Value,
    Effect,
}

/// Why a node gave no value.
#[derive(Debug)]
pub enum Stop {
    /// It ends in an error or a jump, so what follows it is never run and gets no code.
    Unreachable,
    Builder(#[expect(dead_code, reason = "a bug report shows it")] BuilderError),
}

pub type Result<T> = std::result::Result<T, Stop>;

/// Gives `None` for a path that ends in an error or a jump, so that the other paths are still built.
pub fn reached<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Stop::Unreachable) => Ok(None),
        other => other.map(Some),
    }
}

pub fn define(module: &mut ModuleBuilder, id: FunctionId) -> Result<()> {
    let value = module.function(id);
    let function = &module.code.functions[id];
    let is_main = module.is_main(id);
    if let Some(debug) = &mut module.debug {
        debug.enter_function(value, function);
    }
    let builder = module.start_body(value);
    let mut this = FunctionBuilder {
        module,
        builder,
        value,
        failures: IndexMap::default(),
        block_ends: FxHashMap::default(),
        loops: 0,
        function,
        is_main,
        storage: Addresses::default(),
    };
    reached(this.body())?;
    this.raise_failures()
}

impl<'a, 'ctx> FunctionBuilder<'_, 'a, 'ctx> {
    fn body(&mut self) -> Result<()> {
        self.allocate()?;
        let result = match self.function.result {
            Some(ty) if !self.is_main => {
                let value = self.evaluate(self.function.body)?;
                Some(self.narrow(value, self.module.code.storage_of(ty))?)
            }
            _ => {
                self.effect(self.function.body)?;
                self.is_main.then(|| self.module.context.i32_type().const_zero())
            }
        };
        let Span { start, end } = self.function.span;
        self.locate(Span::new(end.saturating_sub(1).max(start), end));
        self.builder.build_return(result.as_ref().map(|result| result as _))?;
        Ok(())
    }

    pub fn evaluate(&mut self, id: NodeId) -> Result<IntValue<'ctx>> {
        let &Node { ref op, span } = self.node(id);
        let zero = self.constant(0);
        match *op {
            Op::Constant(number) => Ok(self.constant(number)),
            Op::Load(slot) => self.load(slot, self.range(id), span),
            Op::Store(slot, value) => self.store(slot, value, span),
            Op::LoadElement(array, ref indices) => {
                self.load_element(array, indices, self.range(id), span)
            }
            Op::StoreElement(array, ref operands) => self.store_element(array, operands, span),
            Op::Arithmetic(operator, on_overflow, operands) => {
                let values = self.operands(operands, span)?;
                self.arithmetic(operator, on_overflow, values, operands.map(|it| self.range(it)))
            }
            Op::Divide { result, operands, by_zero, overflow } => {
                let values = self.operands(operands, span)?;
                self.divide(result, values, operands.map(|it| self.range(it)), by_zero, overflow)
            }
            Op::Unsigned(how, width, operands) => {
                let operands = self.operands(operands, span)?;
                self.unsigned(how, width, operands)
            }
            Op::Narrowed(_, operand) => self.evaluate(operand),
            Op::Select([condition, then, otherwise]) => {
                let truth = self.truth(condition)?;
                let arms = self.operands([then, otherwise], span)?;
                let is_unpredictable = !matches!(self.node(condition).op, Op::IsWithin(..));
                self.select(truth, arms, is_unpredictable)
            }
            Op::Inlined(inlining, body) => self.inlined(inlining, body, span, Usage::Value),
            Op::Compare(..) | Op::Not(_) | Op::IsWithin(..) => {
                let truth = self.truth(id)?;
                Ok(self.builder.build_int_z_extend(truth, self.module.integer, "truth")?)
            }
            Op::Logic(logic, operands) => {
                let operands = self.operands(operands, span)?;
                self.logic(logic, operands)
            }
            Op::If(operands) => self.conditional(operands, span, Usage::Value),
            Op::While(operands) => self.while_loop(operands, span).map(|()| zero),
            Op::Repeat(operands) => self.repeat_loop(operands, span).map(|()| zero),
            Op::For(variable, direction, operands) => {
                self.for_loop(variable, direction, operands, span).map(|()| zero)
            }
            Op::Loop(body) => self.endless_loop(body, span),
            Op::Switch(ref choices, ref operands) => {
                self.switch(choices, operands, span, Usage::Value)
            }
            Op::Block(label, body) => self.labelled(label, body).map(|()| zero),
            Op::Leave(label) => {
                self.locate(span);
                self.builder.build_unconditional_branch(self.block_ends[&label])?;
                Err(Stop::Unreachable)
            }
            Op::Sequence(ref steps) => {
                let Some((&last, earlier)) = steps.split_last() else { return Ok(zero) };
                earlier.iter().try_for_each(|&step| self.effect(step))?;
                self.evaluate(last)
            }
            Op::Call(callee, ref arguments) => self.call(callee, arguments, span),
            Op::Input(reading, site) => self.input(reading, site, span),
            Op::Write(text) => self.write(text, span).map(|()| zero),
            Op::Output(format, value) => self.output(format, value, span),
            Op::Require(operand, failure) => {
                let value = self.evaluate(operand)?;
                self.locate(span);
                self.check("depth", self.equals(value, 0, "too_deep")?, failure).map(|()| value)
            }
            Op::Within { value, bounds, failure } => {
                let value = self.evaluate(value)?;
                self.locate(span);
                self.check_bounds(value, bounds, failure).map(|()| value)
            }
            Op::Fail(failure) => {
                self.locate(span);
                self.raise(failure)?;
                Err(Stop::Unreachable)
            }
            Op::Deliver(value) => {
                let value = self.evaluate(value)?;
                self.locate(span);
                let deliver = self.module.import(Import::Deliver);
                Ok(returned(self.builder.build_call(deliver, &[value.into()], "next")?))
            }
        }
    }

    /// Generates the code of a node whose value is not wanted.
    pub fn effect(&mut self, id: NodeId) -> Result<()> {
        let &Node { ref op, span } = self.node(id);

        match *op {
            Op::If(operands) => self.conditional(operands, span, Usage::Effect).map(drop),
            Op::Switch(ref choices, ref operands) => {
                self.switch(choices, operands, span, Usage::Effect).map(drop)
            }
            Op::Sequence(ref steps) => steps.iter().try_for_each(|&step| self.effect(step)),
            Op::Inlined(inlining, body) => {
                self.inlined(inlining, body, span, Usage::Effect).map(drop)
            }
            _ => self.evaluate(id).map(drop),
        }
    }

    /// Gives 0 in place of a value that is not wanted.
    pub fn generate(&mut self, id: NodeId, usage: Usage) -> Result<IntValue<'ctx>> {
        match usage {
            Usage::Value => self.evaluate(id),
            Usage::Effect => self.effect(id).map(|()| self.constant(0)),
        }
    }

    /// Generates the copy of a function's body, and tells a debugger where it was called.
    fn inlined(
        &mut self,
        inlining: Inlining,
        body: NodeId,
        call: Span,
        usage: Usage,
    ) -> Result<IntValue<'ctx>> {
        let callee = &self.module.code.functions[inlining.function];
        let Some(debug) = &mut self.module.debug else { return self.generate(body, usage) };
        let caller = debug.enter_inlined(&self.builder, callee, call);
        // Outlining has renumbered the locals of a function that has a frame.
        if self.function.frame == Frame::None {
            let slots = &self.storage.locals[inlining.first_local as usize..];
            let copies = &self.function.locals[inlining.first_local as usize..];
            for (index, (original, &slot)) in callee.locals.iter().zip(slots).enumerate() {
                let variable = &Variable { span: original.span, ..copies[index].clone() };
                let position = (index < callee.parameters).then_some(index);
                debug.describe_local(&self.builder, slot, variable, position);
            }
        }
        let result = self.generate(body, usage);
        let debug = self.module.debug.as_mut().expect("it was there before");
        debug.leave_inlined(&self.builder, caller, call);
        result
    }

    /// All that the node's value can be, as far as the pass `annotate` has found.
    pub fn range(&self, id: NodeId) -> Interval {
        let code = self.module.code;
        match *code.op(id) {
            Op::Constant(number) => Interval::only(number),
            _ => code.ranges.get(id).copied().unwrap_or(code.values_of(Type::Integer)),
        }
    }

    /// Evaluates two operands, and then moves to the place of their operator.
    pub fn operands(
        &mut self,
        [left, right]: [NodeId; 2],
        span: Span,
    ) -> Result<[IntValue<'ctx>; 2]> {
        let operands = [self.evaluate(left)?, self.evaluate(right)?];
        self.locate(span);
        Ok(operands)
    }

    fn call(
        &mut self,
        callee: FunctionId,
        operands: &[NodeId],
        span: Span,
    ) -> Result<IntValue<'ctx>> {
        let function = &self.module.code.functions[callee];
        let mut arguments = Vec::<BasicMetadataValueEnum>::new();
        for (&operand, parameter) in operands.iter().zip(&function.locals) {
            let argument = self.evaluate(operand)?;
            arguments.push(self.narrow(argument, self.module.code.storage(parameter))?.into());
        }
        if function.is_outlined() {
            arguments.extend(self.storage.frame.map(BasicMetadataValueEnum::from));
        }
        self.locate(span);
        let name = self.name(|| {
            function.result.map_or(String::new(), |_| format!("{}.result", function.name))
        });
        let call = self.builder.build_call(self.module.function(callee), &arguments, &name)?;
        // Inlining a call that runs once gains nothing, and would hide the function from a reader.
        if self.function.role == Role::TopLevel && self.loops == 0 && function.role != Role::Library
        {
            call.add_attribute(AttributeLoc::Function, self.module.attribute("noinline", 0));
        }
        let Some(ty) = function.result else { return Ok(self.constant(0)) };
        self.widen(returned(call), self.module.code.storage_of(ty))
    }

    /// A name for a value. Only IR shows it, so other builds do not spend the time.
    pub fn name(&self, name: impl FnOnce() -> String) -> String {
        if self.module.names == ValueNames::Kept { name() } else { String::new() }
    }

    pub fn constant(&self, number: i64) -> IntValue<'ctx> {
        self.module.integer.const_int(number as u64, true)
    }

    pub fn node(&self, id: NodeId) -> &'a Node {
        &self.module.code.nodes[id]
    }

    pub fn set_metadata(
        &self,
        to: InstructionValue<'ctx>,
        kind: &str,
        values: &[BasicMetadataValueEnum<'ctx>],
    ) {
        let context = self.module.context;
        to.set_metadata(context.metadata_node(values), context.get_kind_id(kind))
            .expect("it is a node");
    }

    /// Ties the instructions that follow to a place in the source.
    pub fn locate(&mut self, span: Span) {
        if let Some(debug) = &mut self.module.debug {
            debug.locate(&self.builder, span);
        }
    }
}

pub fn returned(call: CallSiteValue) -> IntValue {
    call.try_as_basic_value().unwrap_basic().into_int_value()
}

impl From<BuilderError> for Stop {
    fn from(error: BuilderError) -> Stop {
        Stop::Builder(error)
    }
}
