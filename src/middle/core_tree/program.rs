//! A whole program: the arenas that hold its code, and how it starts.

use la_arena::{Arena, ArenaMap};
use rustc_hash::FxHashMap;

use super::{
    Enumeration, Failure, Frame, Function, FunctionId, GlobalId, Interval, Node, NodeId, Op, Role,
    Script, Site, SiteId, Storage, TextId, Type, Variable,
};
use crate::base::source::Span;

pub struct Program {
    pub code: Code,
    pub entry: Entry,
}

pub enum Entry {
    /// One function without parameters, whose calls nest at most `max_depth` deep. A run-time error
    /// ends the program.
    Function { main: FunctionId, prompts: bool, max_depth: u32 },
    /// Definitions and tests in turn. A run-time error ends only one of them.
    Script(Script),
}

#[derive(Default)]
pub struct Code {
    pub width: Width,
    pub functions: Arena<Function>,
    /// Every global and every element starts at 0.
    pub globals: Arena<Variable>,
    pub enumerations: Arena<Enumeration>,
    /// Each block has a label of its own. The name is only for readers.
    pub labels: Arena<&'static str>,
    /// Passes leave dead nodes behind, so walk a function's body rather than this arena.
    pub nodes: Arena<Node>,
    /// What the program writes, its error messages, and the names in its sites.
    pub texts: Arena<Box<str>>,
    text_ids: FxHashMap<Box<str>, TextId>,
    pub sites: Arena<Site>,
    /// The nodes that stand for source text, for `--emit=cfg`. Valid only before any pass has run.
    pub provenance: ArenaMap<NodeId, Provenance>,
    /// What the pass `annotate` has found out about the values of nodes.
    pub ranges: ArenaMap<NodeId, Interval>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The operation is the one that the program wrote, as `Op::If` is for an `if`.
    Direct,
    /// The root of code that carries out one operation of the program, such as a swap.
    Expanded,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Width {
    Bits32,
    #[default]
    Bits64,
}

impl Width {
    pub fn bits(self) -> u32 {
        if self == Width::Bits32 { 32 } else { 64 }
    }
}

impl Entry {
    /// The function that is called `main` in the executable, if it is one of the program's.
    pub fn main(&self) -> Option<FunctionId> {
        match self {
            Entry::Function { main, .. } => Some(*main),
            Entry::Script(script) => script.runs_in_one_call.then_some(script.evaluator),
        }
    }

    /// The root of the call graph.
    pub fn function(&self) -> FunctionId {
        match self {
            Entry::Function { main, .. } => *main,
            Entry::Script(script) => script.evaluator,
        }
    }
}

impl Code {
    pub fn new(width: Width) -> Code {
        Code { width, ..Code::default() }
    }

    /// A snapshot, so that a pass can add functions as it goes.
    pub fn function_ids(&self) -> Vec<FunctionId> {
        let present = self.functions.iter().filter(|(_, it)| it.role != Role::Absorbed);
        present.map(|(id, _)| id).collect()
    }

    pub fn arrays(&self) -> Vec<GlobalId> {
        self.globals.iter().filter(|(_, it)| it.is_array()).map(|(id, _)| id).collect()
    }

    pub fn values_of(&self, ty: Type) -> Interval {
        match ty {
            Type::Integer => Interval::signed(self.width.bits()),
            Type::Boolean => Interval::TRUTH,
            Type::Character => Interval::unsigned(8),
            Type::Enumeration(id) => {
                Interval::new(0, self.enumerations[id].values.len() as i64 - 1)
            }
        }
    }

    /// How a variable, or each element of an array, is stored.
    pub fn storage(&self, variable: &Variable) -> Storage {
        variable.narrowed.unwrap_or_else(|| self.storage_of(variable.ty))
    }

    pub fn storage_of(&self, ty: Type) -> Storage {
        Storage { bits: if ty.is_byte() { 8 } else { self.width.bits() }, is_signed: !ty.is_byte() }
    }

    pub fn op(&self, node: NodeId) -> &Op {
        &self.nodes[node].op
    }

    /// Adds a node. Its operands must have no other parent.
    pub fn node(&mut self, op: Op, span: Span) -> NodeId {
        self.nodes.alloc(Node { op, span })
    }

    /// Adds a node for an operation that the program itself wrote.
    pub fn source_node(&mut self, op: Op, span: Span) -> NodeId {
        let node = self.node(op, span);
        self.provenance.insert(node, Provenance::Direct);
        node
    }

    /// Marks `root` as [`Provenance::Expanded`], and returns it.
    pub fn expansion(&mut self, root: NodeId) -> NodeId {
        self.provenance.insert(root, Provenance::Expanded);
        root
    }

    pub fn site(&mut self, span: Span, function: Option<&str>) -> SiteId {
        let function = function.map(|name| self.text(name));
        self.sites.alloc(Site { span, function })
    }

    pub fn failure(&mut self, message: &str, site: Option<SiteId>) -> Failure {
        Failure { message: self.text(message), site }
    }

    pub fn text(&mut self, text: &str) -> TextId {
        if let Some(&known) = self.text_ids.get(text) {
            return known;
        }
        let id = self.texts.alloc(text.into());
        self.text_ids.insert(text.into(), id);
        id
    }

    /// Adds a function whose body is just 0, so that calls can name it before it has its real one.
    pub fn declare(
        &mut self,
        name: &str,
        span: Span,
        role: Role,
        parameters: Vec<Variable>,
    ) -> FunctionId {
        let body = self.node(Op::Constant(0), span);
        self.functions.alloc(Function {
            name: name.to_owned(),
            span,
            role,
            parameters: parameters.len(),
            result: Some(Type::Integer),
            takes_depth: false,
            locals: parameters,
            frame: Frame::None,
            shared: Vec::new(),
            body,
        })
    }
}
