//! Expansion of EBNF rules into the plain productions that an LR table is made from.
//!
//! An optional part or a choice is written out each way, so that the parser need not decide on it
//! early. A repetition becomes a left-recursive rule of its own, which makes no node.

use indexmap::{IndexMap, IndexSet};

use crate::base::diagnostic::{Diagnostics, clip};
use crate::base::source::{SourceFile, Span};
use crate::tools::translator::errors::{self, Fallible, rules};
use crate::tools::translator::limits;
use crate::tools::translator::name::{Name, in_quotes, intern};
use crate::tools::translator::notation::ast::{self, NodeSpec, Phrase, Rule, Word};
use crate::tools::translator::vocabulary::{END, Terminal, Vocabulary};

/// Production 0 is the only one of rule 0. It has the file's first rule, and the end of the source.
pub struct Grammar {
    pub terminals: Vec<Terminal>,
    pub rules: Vec<Nonterminal>,
    pub productions: Vec<Production>,
}

pub struct Nonterminal {
    pub name: Word,
    pub productions: Vec<usize>,
    /// False for the rules that the expansion adds.
    pub is_written: bool,
}

pub struct Production {
    pub rule: usize,
    pub symbols: Vec<Symbol>,
    pub node: Option<NodeSpec>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

/// All the expansions of one phrase.
type Expansions = Vec<Vec<Symbol>>;

impl Grammar {
    /// `None` if there are no rules, or they have errors.
    pub fn new(
        written: &[Rule],
        vocabulary: &Vocabulary,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Grammar> {
        let start = written.first()?.name;
        let terminals = vocabulary.terminals.clone();
        let grammar = Grammar { terminals, rules: Vec::new(), productions: Vec::new() };
        let mut expander =
            Expander { grammar, vocabulary, file, names: IndexMap::new(), lists: IndexMap::new() };
        expander.add_rule(start, false);
        for &Rule { name, .. } in written {
            if let Some((_, token)) = vocabulary.named(name.text) {
                diagnostics.error(|| rules::defined_twice(name, token));
            }
            if !expander.names.contains_key(name.text) {
                let rule = expander.add_rule(name, true);
                expander.names.insert(name.text, rule);
            }
        }
        expander.check_names(written, diagnostics);
        if diagnostics.has_errors() {
            return None;
        }
        errors::report(expander.expand_all(written), diagnostics)?;
        Some(expander.grammar)
    }

    pub fn symbol_name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(terminal) => self.terminals[terminal].written(),
            Symbol::Rule(rule) => self.rules[rule].name.text.into(),
        }
    }

    /// Writes a production as a grammar file would.
    pub fn written(&self, production: usize) -> String {
        let Production { rule, symbols, node, .. } = &self.productions[production];
        let mut words = vec![self.rules[*rule].name.text.to_owned(), "->".to_owned()];
        words.extend(symbols.iter().map(|&symbol| self.symbol_name(symbol)));
        words.extend(node.map(|NodeSpec { symbol, spares_lone_tree }| {
            format!("=> {}{}", in_quotes(symbol), if spares_lone_tree { "?" } else { "" })
        }));
        words.join(" ")
    }
}

struct Expander<'a> {
    grammar: Grammar,
    vocabulary: &'a Vocabulary,
    file: &'a SourceFile,
    names: IndexMap<Name, usize>,
    /// Equal repetitions share one rule. With two, the parser would have to choose between them.
    lists: IndexMap<(Expansions, Expansions), usize>,
}

impl Expander<'_> {
    /// Reports each name that is neither a rule nor a token, at its first use.
    fn check_names(&self, written: &[Rule], diagnostics: &mut Diagnostics) {
        let mut undefined: IndexMap<Name, Vec<Word>> = IndexMap::new();
        let names = ast::symbols(written).filter_map(Phrase::name);
        for name in names.filter(|&name| self.symbol(name).is_none()) {
            undefined.entry(name.text).or_default().push(name);
        }
        for uses in undefined.values() {
            let known = self.names.keys().copied().chain(self.vocabulary.names());
            diagnostics.error(|| rules::undefined(uses, known, self.file));
        }
    }

    fn symbol(&self, name: Word) -> Option<Symbol> {
        let token = || Some(Symbol::Token(self.vocabulary.named(name.text)?.0));
        self.names.get(name.text).map(|&rule| Symbol::Rule(rule)).or_else(token)
    }

    fn expand_all(&mut self, written: &[Rule]) -> Fallible<()> {
        self.add(0, vec![vec![Symbol::Rule(1), Symbol::Token(END)]], None, written[0].name.span)?;
        for Rule { name, alternatives } in written {
            for alternative in alternatives {
                let expansions = self.expand(&alternative.phrase, alternative.span)?;
                self.add(self.names[name.text], expansions, alternative.node, alternative.span)?;
            }
        }
        Ok(())
    }

    fn expand(&mut self, phrase: &Phrase, span: Span) -> Fallible<Expansions> {
        let mut expansions = Expansions::new();
        match phrase {
            Phrase::Name(name) => {
                expansions.push(vec![self.symbol(*name).expect("names are checked")])
            }
            Phrase::Quoted(text) => {
                expansions.push(vec![Symbol::Token(self.vocabulary.quoted(text.text))])
            }
            Phrase::Sequence(parts) => {
                expansions.push(Vec::new());
                for part in parts {
                    expansions = product(&expansions, &self.expand(part, span)?, span)?;
                }
            }
            Phrase::Choice(options) => {
                for option in options {
                    expansions.extend(self.expand(option, span)?);
                    errors::within(limits::PRODUCTIONS, expansions.len(), span)?;
                }
            }
            Phrase::List { item, separator, span } => {
                let (mut items, separators) =
                    (self.expand(item, *span)?, self.expand(separator, *span)?);
                // `(X?)+` is `(X+)?`, which does not have to count the missing items.
                if separators == [[]] && items.contains(&Vec::new()) {
                    items.retain(|item| !item.is_empty());
                    expansions.push(Vec::new());
                }
                if !items.is_empty() {
                    expansions.push(vec![Symbol::Rule(self.list(items, separators, *span)?)]);
                }
            }
        }
        Ok(IndexSet::<_>::from_iter(expansions).into_iter().collect())
    }

    /// The rule `L -> L separator item | item`.
    fn list(&mut self, items: Expansions, separators: Expansions, span: Span) -> Fallible<usize> {
        const NAME_CHARACTERS: usize = 40;
        let key = (items, separators);
        if let Some(&rule) = self.lists.get(&key) {
            return Ok(rule);
        }
        let words: Vec<_> = self.file.slice(span).split_whitespace().collect();
        let name = format!("[{}]", clip(words.join(" ").chars(), NAME_CHARACTERS));
        let rule = self.add_rule(Word { text: intern(&name), span }, false);
        let (items, separators) = &key;
        let mut expansions =
            product(&[vec![Symbol::Rule(rule)]], &product(separators, items, span)?, span)?;
        expansions.retain(|symbols| symbols.len() > 1);
        // The longer productions come first, and so win a conflict. That keeps the list flat in the
        // notes' ambiguous `Statement -> Statement list ';'`.
        expansions.extend(items.iter().cloned());
        self.add(rule, expansions, None, span)?;
        self.lists.insert(key, rule);
        Ok(rule)
    }

    fn add_rule(&mut self, name: Word, is_written: bool) -> usize {
        self.grammar.rules.push(Nonterminal { name, productions: Vec::new(), is_written });
        self.grammar.rules.len() - 1
    }

    fn add(
        &mut self,
        rule: usize,
        expansions: Expansions,
        node: Option<NodeSpec>,
        span: Span,
    ) -> Fallible<()> {
        let Grammar { rules, productions, .. } = &mut self.grammar;
        for symbols in expansions {
            errors::within(limits::PRODUCTIONS, productions.len(), span)?;
            rules[rule].productions.push(productions.len());
            productions.push(Production { rule, symbols, node, span });
        }
        Ok(())
    }
}

/// Each of `firsts` followed by each of `seconds`.
fn product(firsts: &[Vec<Symbol>], seconds: &[Vec<Symbol>], span: Span) -> Fallible<Expansions> {
    errors::within(limits::PRODUCTIONS, firsts.len() * seconds.len(), span)?;
    let pairs = firsts
        .iter()
        .flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()));
    let expansions: IndexSet<_> = pairs.collect();
    errors::within(limits::ITEMS, expansions.iter().map(Vec::len).sum(), span)?;
    Ok(expansions.into_iter().collect())
}
