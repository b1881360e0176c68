//! The big-step derivation of a run, in any language.
//!
//! An interpreter tells a [`Recorder`] what it evaluates and what comes of it. Each language's
//! `derive.rs` then walks that [`Trace`] and puts its own judgments and rules on it with a
//! [`Builder`]. No value is computed twice, so a derivation cannot disagree with the run.

mod builder;
mod formula;
mod json;
mod latex;
mod state;
mod text;
mod trace;

pub use builder::{Builder, Unfinished};
pub(crate) use formula::formula;
pub use formula::{Formula, MAX_PHRASE_WIDTH};
pub use state::{Map, Store};
pub use text::lines as text_lines;
pub use trace::{NoRecorder, Recorder, Trace, Visit};

use crate::base::source::{Sources, Span};

/// How many definitions, statements and expressions a run may evaluate, unless told otherwise.
pub const DEFAULT_LIMIT: usize = 1000;

/// An index into [`Derivation::nodes`].
pub type NodeId = usize;

/// A forest of proof trees. It is flat, because a loop nests one level deeper on each turn.
#[derive(Default)]
pub struct Derivation {
    /// Each node comes before its premises, which come in the order of the run.
    pub nodes: Vec<Node>,
    pub roots: Vec<NodeId>,
    /// The names that stand for states too long to write out.
    pub legend: Vec<Abbreviation>,
    /// The limit, if the run reached it.
    pub cut_after: Option<usize>,
}

pub struct Node {
    /// A judgment, which ends in `?` unless it is proved, or a condition.
    pub formula: Formula,
    pub standing: Standing,
    /// What a proved expression evaluates to.
    pub value: Option<i64>,
    pub span: Span,
    pub premises: Vec<NodeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    Proved(Rule),
    /// A premise that is not a judgment, such as `x ∈ dom ρ`.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// An indented tree, with each conclusion above its premises
    Text,
    /// A whole document, for pdflatex
    Latex,
    /// One object, with a list of nodes
    Json,
}

impl Derivation {
    pub fn render(&self, format: Format, sources: &Sources) -> String {
        match format {
            Format::Text => text::render(self, sources),
            Format::Latex => latex::render(self, sources),
            Format::Json => json::render(self, sources),
        }
    }

    /// What a reader must be told if this is not the whole run.
    pub fn cut_notice(&self) -> Option<String> {
        let limit = self.cut_after?;
        let steps = if limit == 1 { "step" } else { "steps" };
        Some(format!("the run is cut after {limit} {steps}"))
    }

    /// Numbers the roots, and the nodes that are to be shown apart from their parents, from 1.
    fn number_parts(&self, mut is_apart: Vec<bool>) -> Vec<Option<usize>> {
        self.roots.iter().for_each(|&root| is_apart[root] = true);
        let mut numbers = 1..;
        is_apart.into_iter().map(|is_apart| is_apart.then(|| numbers.next()).flatten()).collect()
    }
}

impl Node {
    /// Where its phrase starts, as `file:line`, without the file's folder.
    fn place(&self, sources: &Sources) -> Formula {
        let path = sources[sources.file_of(self.span)].name();
        let file = Formula::code(path.rsplit_once('/').map_or(path, |(_, name)| name));
        formula!("{file}:{}", sources.line(self.span))
    }
}

impl Standing {
    /// What stands beside a judgment: the name of its rule, or why it has none.
    pub fn label(&self) -> Option<&'static str> {
        match *self {
            Standing::Proved(Rule(name)) | Standing::Unfinished(Some(Rule(name))) => Some(name),
            Standing::Condition => None,
            Standing::Unfinished(None) => Some("?"),
            Standing::Stuck(_) => Some("stuck"),
            Standing::Cut => Some("cut"),
        }
    }
}
