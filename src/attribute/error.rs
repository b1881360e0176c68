//! What can be wrong with a grammar, a tree or a graph.

use std::fmt;

/// A misuse of the engine. Occurrences are written as in the notes: `code↑(2)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// A production breaks the rules on axioms.
    Axiom {
        /// The production's name.
        production: &'static str,
        /// The attribute occurrence at fault.
        occurrence: String,
        /// The rule that it breaks.
        fault: AxiomFault,
    },
    /// A node's kids are not the symbols that its production lists.
    WrongKids {
        /// The production's name.
        production: &'static str,
        /// The symbols that it lists.
        expected: String,
        /// The symbols of the kids.
        found: String,
    },
    /// A node was given as a kid twice.
    SharedNode,
    /// The nodes form this many trees, not one.
    NotOneTree(usize),
    /// The root's symbol inherits this attribute, which nothing can define.
    InheritedAtRoot(&'static str),
    /// Each of these registers needs the next, and the last needs the first.
    Cycle(Vec<String>),
}

/// How an attribute occurrence breaks the rules on axioms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxiomFault {
    /// The production has no such position, or the symbol there has no such attribute.
    Undeclared,
    /// The occurrence needs an axiom, and no default applies.
    Missing,
    /// The occurrence has more than one axiom.
    Repeated,
    /// The occurrence has an axiom, but is inherited at the root or synthesized at a kid.
    NotDefinable,
    /// The occurrence is read, but is synthesized at the root or inherited at a kid.
    NotReadable,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Axiom { production, occurrence, fault } => {
                write!(f, "in `{production}`, {occurrence} {fault}")
            }
            Error::WrongKids { production, expected, found } => {
                write!(f, "`{production}` takes the kids [{expected}], not [{found}]")
            }
            Error::SharedNode => write!(f, "a node cannot be a kid twice"),
            Error::NotOneTree(roots) => write!(f, "the nodes form {roots} trees, not one"),
            Error::InheritedAtRoot(attribute) => {
                write!(f, "the root has no parent to inherit {attribute} from")
            }
            Error::Cycle(registers) => {
                let round: Vec<_> = registers.iter().chain(registers.first()).cloned().collect();
                write!(f, "the attributes form a cycle: {}", round.join(" needs "))
            }
        }
    }
}

impl fmt::Display for AxiomFault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            AxiomFault::Undeclared => "does not exist",
            AxiomFault::Missing => "needs an axiom: there is nothing to copy it from",
            AxiomFault::Repeated => "has more than one axiom",
            AxiomFault::NotDefinable => {
                "cannot be defined: an axiom defines what goes up from the root or down to a kid"
            }
            AxiomFault::NotReadable => {
                "cannot be read: an axiom reads what comes down to the root or up from a kid"
            }
        })
    }
}

impl std::error::Error for Error {}
