//! Proof trees, from which each output format is made.

use super::formula::{Formula, formula};
use crate::base::diagnostic::counted;
use crate::base::source::{Sources, Span};

/// An index into [`Derivation::nodes`].
pub type NodeId = usize;

/// A forest of proof trees. The nodes are in a flat list, because each iteration of a loop nests
/// one level deeper and recursion would overflow the stack.
#[derive(Default)]
pub struct Derivation {
    /// Each node comes before its premises, which come in the order of the run.
    pub nodes: Vec<Node>,
    pub roots: Vec<NodeId>,
    /// The names that stand for states too long to write out.
    pub legend: Vec<Abbreviation>,
    /// The limit on steps, if the run reached it.
    pub cut_after: Option<usize>,
}

pub struct Node {
    /// A judgment or a condition. A judgment ends in `?` unless it is proved.
    pub formula: Formula,
    pub status: Status,
    /// What a proved expression evaluates to.
    pub value: Option<i64>,
    pub span: Span,
    pub premises: Vec<NodeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    Proved(Rule),
    /// A side condition, such as `x ∈ dom ρ`.
    Condition,
    /// Its last premise has no proof. The rule is given if the run got far enough to choose one.
    Unfinished(Option<Rule>),
    /// No rule applies, for this reason.
    Stuck(String),
    /// The run reached its limit here.
    Cut,
}

/// The name of a rule in docs/derivations.md.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule(pub &'static str);

pub struct Abbreviation {
    pub name: Formula,
    pub meaning: Formula,
}

impl Derivation {
    /// The notice to show if this is not the whole run.
    pub fn cut_notice(&self) -> Option<String> {
        Some(format!("the run is cut after {}", counted(self.cut_after?, "step")))
    }

    /// Why no rule applies, in the first tree that has no proof. A `check-error` is proved by a
    /// premise that is stuck, so that does not count.
    pub fn stuck_reason(&self) -> Option<&str> {
        let is_open = |root: &&NodeId| !matches!(self.nodes[**root].status, Status::Proved(_));
        self.nodes[*self.roots.iter().find(is_open)?..].iter().find_map(|node| match &node.status {
            Status::Stuck(reason) => Some(&**reason),
            _ => None,
        })
    }

    /// Numbers the roots, and the nodes that are to be shown apart from their parents, from 1.
    pub(super) fn number_parts(&self, mut is_detached: Vec<bool>) -> Vec<Option<usize>> {
        self.roots.iter().for_each(|&root| is_detached[root] = true);
        let mut numbers = 1..;
        is_detached
            .into_iter()
            .map(|is_detached| is_detached.then(|| numbers.next()).flatten())
            .collect()
    }
}

impl Node {
    /// Where the node's phrase starts, as `file:line`, without the folder.
    pub(super) fn place(&self, sources: &Sources) -> Formula {
        let path = sources.containing(self.span).name();
        let file = Formula::code(path.rsplit_once('/').map_or(path, |(_, name)| name));
        formula!("{file}:{}", sources.line(self.span))
    }
}

impl Status {
    /// What stands beside a judgment: the name of its rule, or why it has none.
    pub fn label(&self) -> Option<&'static str> {
        match *self {
            Status::Proved(Rule(name)) | Status::Unfinished(Some(Rule(name))) => Some(name),
            Status::Condition => None,
            Status::Unfinished(None) => Some("?"),
            Status::Stuck(_) => Some("stuck"),
            Status::Cut => Some("cut"),
        }
    }
}
