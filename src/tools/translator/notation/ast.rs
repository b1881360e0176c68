//! The syntax tree of a grammar file, before its names are checked.

use indexmap::IndexSet;

use crate::attribute::Direction;
use crate::base::source::Span;
use crate::tools::translator::name::Name;
use crate::tools::translator::value::Expr;

pub struct GrammarFile {
    pub tokens: Vec<TokenLine>,
    pub rules: Vec<Rule>,
    pub third_part: ThirdPart,
}

impl GrammarFile {
    /// Each use of a name in capitals that has no rule. That is how the course writes a token.
    pub fn named_tokens(&self) -> Vec<Word> {
        let rules = IndexSet::<_>::from_iter(self.rules.iter().map(|rule| rule.name.text));
        let is_token = |name: &str| !rules.contains(name) && !name.contains(char::is_lowercase);
        Vec::from_iter(symbols(&self.rules).filter_map(Phrase::name).filter(|it| is_token(it.text)))
    }
}

/// A name, or a text or pattern without its delimiters. The span includes them.
#[derive(Clone, Copy)]
pub struct Word {
    pub text: Name,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum TokenLine {
    /// `skip /\s+/`
    Skip { pattern: Word },
    /// `'<integer>' = /[0-9]+/`
    Class { name: Word, pattern: Word },
    /// `NUMBER = /[0-9]+/`
    NamedClass { name: Word, pattern: Word },
    /// `BEGINX = 'begin'`
    Fixed { name: Word, text: Word },
}

pub struct Rule {
    pub name: Word,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub phrase: Phrase,
    pub node: Option<NodeSpec>,
    pub span: Span,
}

/// `=> 'symbol'`.
#[derive(Clone, Copy)]
pub struct NodeSpec {
    pub symbol: Name,
    /// With `=> 'symbol'?`, a lone tree is passed on and gets no node above it.
    pub spares_lone_tree: bool,
}

/// A regular expression over tokens and rules. `X*` is stored as `(X+)?`, and `X?` as a choice
/// between `X` and nothing.
pub enum Phrase {
    Name(Word),
    Quoted(Word),
    Sequence(Vec<Phrase>),
    Choice(Vec<Phrase>),
    /// `item list separator`. In `item+` the separator is empty.
    List {
        item: Box<Phrase>,
        separator: Box<Phrase>,
        span: Span,
    },
}

#[derive(Default)]
pub struct ThirdPart {
    pub declarations: Vec<Declaration>,
    pub productions: Vec<TreeProduction>,
    /// In order of first appearance.
    pub nonterminals: IndexSet<Name>,
}

/// A line such as `synthesized '0' '1' : value, length`.
pub struct Declaration {
    pub direction: Direction,
    /// `None` stands for `*`.
    pub symbols: Vec<Option<Name>>,
    pub attributes: Vec<Word>,
}

pub struct TreeProduction {
    pub left: Nonterminal,
    pub right: Right,
    pub axioms: Vec<Axiom>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Nonterminal {
    /// Index into [`ThirdPart::nonterminals`].
    pub index: usize,
    pub word: Word,
}

pub enum Right {
    /// `N -> D`
    Chain(Nonterminal),
    Pattern(Pattern),
}

pub enum Pattern {
    Leaf(Leaf),
    /// `< 'symbol' kids… >`
    Node {
        symbol: Name,
        kids: Vec<Kid>,
        list: Option<List>,
    },
}

/// A lone symbol such as `'read'`, or a class's node such as `'<identifier>:x'`.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub symbol: Name,
    pub text_name: Option<Name>,
}

#[derive(Clone, Copy)]
pub enum Kid {
    Tree(Nonterminal),
    /// Has no production of its own, and so no attributes.
    Leaf(Leaf),
}

/// The kid at `index` stands for `least` trees or more.
#[derive(Clone, Copy)]
pub struct List {
    pub index: usize,
    pub least: usize,
}

pub struct Axiom {
    pub target: Occurrence,
    /// The expression refers to these by their index.
    pub inputs: Vec<Occurrence>,
    pub expression: Expr,
}

/// An attribute at a place, such as `code↑(2)`.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub attribute: Word,
    pub direction: Option<Direction>,
    pub position: usize,
    pub span: Span,
}

/// Each name and quoted text on the right side of the rules, from left to right.
pub fn symbols(rules: &[Rule]) -> impl Iterator<Item = &Phrase> {
    let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    let mut pending = Vec::from_iter(alternatives.map(|it| &it.phrase).rev());
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                Phrase::Sequence(parts) | Phrase::Choice(parts) => {
                    pending.extend(parts.iter().rev())
                }
                Phrase::List { item, separator, .. } => pending.extend([&**separator, item]),
                symbol => return Some(symbol),
            }
        }
    })
}

impl Phrase {
    pub const EMPTY: Phrase = Phrase::Sequence(Vec::new());

    pub fn name(&self) -> Option<Word> {
        if let Phrase::Name(name) = *self { Some(name) } else { None }
    }
}

impl Pattern {
    pub fn symbol(&self) -> Name {
        match *self {
            Pattern::Leaf(Leaf { symbol, .. }) | Pattern::Node { symbol, .. } => symbol,
        }
    }

    /// The kids as they are written, in which a list counts as one.
    pub fn kids(&self) -> &[Kid] {
        match self {
            Pattern::Leaf(_) => &[],
            Pattern::Node { kids, .. } => kids,
        }
    }

    pub fn list(&self) -> Option<List> {
        match *self {
            Pattern::Leaf(_) => None,
            Pattern::Node { list, .. } => list,
        }
    }

    /// What each of a node's `count` kids must be, or `None` if that number does not fit.
    pub fn kids_for(&self, count: usize) -> Option<impl Iterator<Item = Kid>> {
        let kids = self.kids();
        let (at, repeats) = match self.list() {
            None => (count == kids.len()).then_some((0, 1))?,
            Some(List { index, least }) => {
                (index, (count + 1).checked_sub(kids.len()).filter(|&it| it >= least)?)
            }
        };
        let written = move |kid: usize| {
            if kid < at { kid } else { at.max((kid + 1).saturating_sub(repeats)) }
        };
        Some((0..count).map(move |kid| kids[written(kid)]))
    }
}
