//! What can be wrong with a grammar, a tree or a graph.

/// A misuse of the engine. Occurrences are written as in the notes: `code↑(2)`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A production breaks the rules on axioms.
    #[error("in `{production}`, {occurrence} {fault}")]
    Axiom {
        /// The production's name.
        production: &'static str,
        /// The attribute occurrence at fault.
        occurrence: String,
        /// The rule that it breaks.
        fault: AxiomFault,
    },
    /// A node's kids are not the symbols that its production lists.
    #[error("`{production}` takes the kids [{expected}], not [{found}]")]
    WrongKids {
        /// The production's name.
        production: &'static str,
        /// The symbols that it lists.
        expected: String,
        /// The symbols of the kids.
        found: String,
    },
    /// A node was given as a kid twice.
    #[error("a node cannot be a kid twice")]
    SharedNode,
    /// The nodes form this many trees, not one.
    #[error("the nodes form {0} trees, not one")]
    NotOneTree(usize),
    /// The root's symbol inherits this attribute, which nothing can define.
    #[error("the root has no parent to inherit {0} from")]
    InheritedAtRoot(&'static str),
    /// Each of these registers needs the next, and the last needs the first.
    #[error("the attributes form a cycle: {}", round(.0))]
    Cycle(Vec<String>),
}

/// How an attribute occurrence breaks the rules on axioms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AxiomFault {
    /// The production has no such position, or the symbol there has no such attribute.
    #[error("does not exist")]
    Undeclared,
    /// The occurrence needs an axiom, and no default applies.
    #[error("needs an axiom: there is nothing to copy it from")]
    Missing,
    /// The occurrence has more than one axiom.
    #[error("has more than one axiom")]
    Repeated,
    /// The occurrence has an axiom, but is inherited at the root or synthesized at a kid.
    #[error("cannot be defined: an axiom defines what goes up from the root or down to a kid")]
    NotDefinable,
    /// The occurrence is read, but is synthesized at the root or inherited at a kid.
    #[error("cannot be read: an axiom reads what comes down to the root or up from a kid")]
    NotReadable,
}

fn round(registers: &[String]) -> String {
    Vec::from_iter(registers.iter().chain(registers.first()).cloned()).join(" needs ")
}
