//! This module defines the arenas that hold a program's core tree, and the ways of adding to them.

use la_arena::{Arena, ArenaMap};
use rustc_hash::FxHashMap;

use super::failure::{Failure, Site, SiteId, TextId};
use super::tree::{Frame, Function, FunctionId, Node, NodeId, Op, Role};
use super::variable::{Enumeration, Type, Variable};
use crate::base::source::Span;

/// `Code` holds the functions of a program and all that they refer to.
pub struct Code {
    pub width: Width,
    pub functions: Arena<Function>,
    /// Every global starts at 0, and so does every element of an array.
    pub globals: Arena<Variable>,
    pub enumerations: Arena<Enumeration>,
    /// No two blocks of a function share a label. The name is only for readers.
    pub labels: Arena<&'static str>,
    pub nodes: Arena<Node>,
    /// These are what the program writes, the messages of run-time errors, and the names of the
    /// functions in their sites.
    pub texts: Arena<Box<str>>,
    text_ids: FxHashMap<Box<str>, TextId>,
    pub sites: Arena<Site>,
    /// Lowering lists here each node that stands for a statement or an expression of the source.
    /// Any other node, such as a check on the depth of calls, is the compiler's own.
    pub provenance: ArenaMap<NodeId, Provenance>,
    /// Lowering lists here each [`Op::While`] that counts from one value to another.
    pub counting_loops: FxHashMap<NodeId, Counting>,
}

/// Two [`Op::Store`] nodes run just before such a loop. As each turn starts, the variable of the
/// first lies between the two values that they stored.
#[derive(Clone, Copy)]
pub struct Counting {
    pub first: NodeId,
    pub last: NodeId,
    pub counts_up: bool,
}

/// This says how a node is related to the statement or expression that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// The node's operation is the one that the program wrote, as an `Op::If` is for an `if`.
    Direct,
    /// The node is the root of code that carries out one operation of the program, such as a call.
    /// If it is an `Op::If` or an `Op::Sequence`, the program did not write that.
    Expanded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits32,
    Bits64,
}

impl Code {
    pub fn new(width: Width) -> Code {
        Code {
            width,
            functions: Arena::new(),
            globals: Arena::new(),
            enumerations: Arena::new(),
            labels: Arena::new(),
            nodes: Arena::new(),
            texts: Arena::new(),
            text_ids: FxHashMap::default(),
            sites: Arena::new(),
            provenance: ArenaMap::default(),
            counting_loops: FxHashMap::default(),
        }
    }

    /// Lists the functions that there are now, so that a pass can add others as it goes.
    pub fn function_ids(&self) -> Vec<FunctionId> {
        self.functions.iter().map(|(id, _)| id).collect()
    }

    /// Adds a node. Its operands must have no other parent: the core is a tree.
    pub fn node(&mut self, op: Op, span: Span) -> NodeId {
        self.nodes.alloc(Node { op, span })
    }

    /// Adds a copy of a subtree. If that holds a block, the copy must go into another function.
    pub fn copy(&mut self, root: NodeId) -> NodeId {
        let mut op = self.nodes[root].op.clone();
        op.operands_mut().iter_mut().for_each(|operand| *operand = self.copy(*operand));
        self.node(op, self.nodes[root].span)
    }

    /// Moves the operation of `node` to a new node, so that another can be put around it.
    pub fn push_down(&mut self, node: NodeId) -> NodeId {
        let op = std::mem::replace(&mut self.nodes[node].op, Op::Constant(0));
        self.node(op, self.nodes[node].span)
    }

    /// Adds a node for an operation that the program itself wrote.
    pub fn source_node(&mut self, op: Op, span: Span) -> NodeId {
        let node = self.node(op, span);
        self.provenance.insert(node, Provenance::Direct);
        node
    }

    /// Records that `root` carries out one operation of the program, and returns it.
    pub fn expansion(&mut self, root: NodeId) -> NodeId {
        self.provenance.insert(root, Provenance::Expanded);
        root
    }

    /// Adds a site within `function`, or at the top level.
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

    /// Adds a function whose body is just 0, so that calls can name it before its real body is set.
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
