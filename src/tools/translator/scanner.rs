//! The scanner: longest match, on lazy DFAs from the `regex-automata` library.

use std::cmp::Reverse;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::{self, Fallible};
use super::notation::ast::{TokenLine, Word};
use super::vocabulary::{END, INVALID, Kind, Terminal, Vocabulary};
use super::{flex, limits};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};
use crate::front::common::encoding;

pub struct Scanner {
    automata: Vec<Automaton>,
    /// An earlier rule wins a tie.
    rules: Vec<Rule>,
    terminals: Vec<Terminal>,
    characters: FxHashMap<char, usize>,
}

struct Rule {
    regex: Hir,
    outcome: Outcome,
    /// As in flex, a rule applies in one start condition, and leaves the scanner in the `next`. A
    /// grammar file has only condition 0.
    condition: usize,
    next: usize,
}

#[derive(Clone, Copy)]
enum Outcome {
    Skip,
    Terminal(usize),
    /// The terminal that is the first character of the text.
    Character,
}

#[derive(Clone, Copy)]
pub struct Token {
    terminal: u32,
    pub span: Span,
}

/// A DFA that matches several of the scanner's patterns at once.
struct Automaton {
    dfa: DFA,
    /// Indices into the rules, which all have this start condition.
    patterns: Vec<usize>,
    condition: usize,
}

impl Scanner {
    pub(super) fn new(
        lines: &[TokenLine],
        vocabulary: &Vocabulary,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Scanner> {
        let rule = |regex, outcome| Rule { regex, outcome, condition: 0, next: 0 };
        let fixed =
            vocabulary.terminals.iter().enumerate().filter(|(_, it)| it.kind == Kind::Fixed);
        let fixed = fixed
            .map(|(index, it)| rule(Hir::literal(it.name.as_bytes()), Outcome::Terminal(index)));
        let (mut rules, mut length) = (Vec::from_iter(fixed), 0);
        for &line in lines {
            let (outcome, pattern) = match line {
                TokenLine::Skip { pattern } => (Outcome::Skip, pattern),
                TokenLine::Class { name, pattern } => {
                    (Outcome::Terminal(vocabulary.quoted(name.text)), pattern)
                }
                TokenLine::NamedClass { name, pattern } => {
                    (Outcome::Terminal(vocabulary.named(name.text)?.0), pattern)
                }
                TokenLine::Fixed { .. } => continue,
            };
            length += pattern.text.len();
            let fits = errors::within(limits::PATTERN_BYTES, length, pattern.span);
            errors::report(fits, diagnostics)?;
            let regex = errors::report(regex(pattern), diagnostics).unwrap_or_else(Hir::fail);
            rules.push(rule(regex, outcome));
        }
        Scanner::of_rules(rules, vocabulary, file, diagnostics)
    }

    pub(super) fn of_flex(
        rules: Vec<flex::Rule>,
        vocabulary: &Vocabulary,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Scanner> {
        use flex::Effect;
        let rules = rules.into_iter().map(|flex::Rule { condition, regex, action }| {
            let outcome = match action.effect {
                Effect::Skip => Outcome::Skip,
                Effect::Error => Outcome::Terminal(INVALID),
                Effect::Character => Outcome::Character,
                Effect::Token(name) | Effect::Leaf(name) => {
                    Outcome::Terminal(vocabulary.named(name.text)?.0)
                }
            };
            Some(Rule { regex, outcome, condition, next: action.next.unwrap_or(condition) })
        });
        Scanner::of_rules(rules.collect::<Option<_>>()?, vocabulary, file, diagnostics)
    }

    fn of_rules(
        rules: Vec<Rule>,
        vocabulary: &Vocabulary,
        file: &SourceFile,
        diagnostics: &mut Diagnostics,
    ) -> Option<Scanner> {
        // A pattern such as `\{.*?\}` asks to stop early, so it cannot join the search for the
        // longest match. It gets an automaton of its own.
        let (lazy, mut greedy): (Vec<_>, _) =
            (0..rules.len()).partition(|&it| is_lazy(&rules[it].regex));
        let lazy = lazy.chunks(1).map(|patterns| (patterns, MatchKind::LeftmostFirst));
        greedy.sort_by_key(|&it| rules[it].condition);
        let greedy = greedy.chunk_by(|&one, &other| rules[one].condition == rules[other].condition);
        let mut room = limits::SCANNER_BYTES.most;
        let automata = lazy.chain(greedy.map(|patterns| (patterns, MatchKind::All)));
        let automata = automata
            .map(|(patterns, kind)| Automaton::new(&rules, patterns.into(), kind, &mut room));
        let Some(automata) = automata.collect() else {
            diagnostics
                .error(|| errors::too_large(limits::SCANNER_BYTES, file.span().start_point()));
            return None;
        };
        let (terminals, characters) = (vocabulary.terminals.clone(), vocabulary.characters());
        Some(Scanner { automata, rules, terminals, characters })
    }

    /// Scans any text. The last token stands for its end.
    pub fn scan(&self, file: &SourceFile) -> Fallible<Vec<Token>> {
        let (text, base) = (file.text(), file.span().start);
        let mut searches: Vec<_> = self.automata.iter().map(Search::new).collect();
        let mut tokens = Vec::new();
        let (mut start, mut condition) = (0, 0);
        while start < text.len() {
            let mut best = None;
            let place = Span::new(base + start as u32, base + start as u32);
            for search in searches.iter_mut().filter(|it| it.automaton.condition == condition) {
                let found = search.longest(text.as_bytes(), start);
                let found =
                    found.map_err(|TooManyStates| errors::source::too_many_states(place))?;
                best = best.max(found.map(|(end, pattern)| (end, Reverse(pattern))));
            }
            let (end, outcome) = match best {
                Some((end, Reverse(pattern))) => {
                    condition = self.rules[pattern].next;
                    (end, self.rules[pattern].outcome)
                }
                // Flex passes over what no rule matches, and rules for comments rely on that.
                None if condition > 0 => (text.ceil_char_boundary(start + 1), Outcome::Skip),
                None => (text.ceil_char_boundary(start + 1), Outcome::Terminal(INVALID)),
            };
            let terminal = match outcome {
                Outcome::Skip => None,
                Outcome::Terminal(terminal) => Some(terminal),
                Outcome::Character => {
                    let known =
                        text[start..].chars().next().and_then(|it| self.characters.get(&it));
                    Some(known.copied().unwrap_or(INVALID))
                }
            };
            let span = Span::new(base + start as u32, base + end as u32);
            tokens.extend(terminal.map(|terminal| Token { terminal: terminal as u32, span }));
            start = end;
        }
        if let Some(error) = encoding::misread(file, || tokens.iter().map(|it| it.span).collect()) {
            return Err(error.into());
        }
        let span = tokens.last().map_or(file.span().start_point(), |last| last.span.end_point());
        tokens.push(Token { terminal: END as u32, span });
        Ok(tokens)
    }

    /// The name of a token's class, which is `fixed` for a token that has none.
    pub fn class(&self, token: Token) -> &'static str {
        let terminal = self.terminals[token.terminal()];
        if terminal.kind == Kind::Fixed { "fixed" } else { terminal.name }
    }
}

impl Token {
    pub(super) fn terminal(self) -> usize {
        self.terminal as usize
    }

    /// The error, if this is a character that starts no token.
    pub fn error(self, file: &SourceFile) -> Option<Diagnostic> {
        (self.terminal() == INVALID).then(|| errors::source::no_token(self.span, file))
    }
}

fn regex(pattern: Word) -> Fallible<Hir> {
    let parse = |text: &str| {
        let parsed = regex_syntax::ParserBuilder::new().multi_line(true).build().parse(text);
        parsed.map_err(|error| Box::new(errors::rules::bad_pattern(pattern, &error)))
    };
    parse(pattern.text)?;
    // An automaton looks at one byte at a time, so it knows only the boundaries of ASCII words.
    let pieces: Vec<_> =
        pattern.text.split(r"\\").map(|it| it.replace(r"\b", r"(?-u:\b)")).collect();
    let regex = parse(&pieces.join(r"\\")).ok();
    let regex = regex.filter(|it| !it.properties().look_set().contains_word_unicode());
    regex.ok_or_else(|| errors::rules::word_boundary(pattern).into())
}

fn is_lazy(regex: &Hir) -> bool {
    matches!(regex.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || regex.kind().subs().iter().any(is_lazy)
}

impl Automaton {
    /// Subtracts its size from `room`. `None` if it does not fit.
    fn new(
        rules: &[Rule],
        patterns: Vec<usize>,
        kind: MatchKind,
        room: &mut usize,
    ) -> Option<Self> {
        let chosen: Vec<_> = patterns.iter().map(|&pattern| &rules[pattern].regex).collect();
        let config = thompson::Config::new().nfa_size_limit(Some(*room));
        let config = config.which_captures(thompson::WhichCaptures::None);
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&chosen).ok()?;
        *room = room.checked_sub(nfa.memory_usage())?;
        let config = DFA::config().match_kind(kind).skip_cache_capacity_check(true);
        // A full cache is an error. To empty it would lose the trails, and make scanning quadratic.
        let config =
            config.cache_capacity(limits::SCANNER_STATES.most).minimum_cache_clear_count(Some(0));
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Automaton { dfa, condition: rules[patterns[0]].condition, patterns })
    }
}

/// One automaton's run over one source.
struct Search<'a> {
    automaton: &'a Automaton,
    /// The automaton's states are made as they are needed, and kept here.
    cache: Cache,
    /// Memoized maximal munch. A search may run far past its last match, as into a comment that is
    /// never closed. Later searches stop where they join its trail of (offset, state) pairs, which
    /// keeps scanning linear.
    trails: FxHashSet<(usize, LazyStateID)>,
}

struct TooManyStates;

impl Search<'_> {
    fn new(automaton: &Automaton) -> Search<'_> {
        Search { automaton, cache: automaton.dfa.create_cache(), trails: FxHashSet::default() }
    }

    /// The end and the pattern of the longest match at `start`, unless that is empty.
    fn longest(
        &mut self,
        text: &[u8],
        start: usize,
    ) -> Result<Option<(usize, usize)>, TooManyStates> {
        const TRAIL_SPACING: usize = 64;
        let (Automaton { dfa, patterns, .. }, cache) = (self.automaton, &mut self.cache);
        let before = start.checked_sub(1).map(|at| text[at]);
        let config = start::Config::new().anchored(Anchored::Yes).look_behind(before);
        let mut state = dfa.start_state(cache, &config).or(Err(TooManyStates))?;
        let mut longest = None;
        for at in start..=text.len() {
            let is_marked = at > start && at % TRAIL_SPACING == 0;
            if state.is_dead() || is_marked && !self.trails.insert((at, state)) {
                break;
            }
            state = match text.get(at) {
                Some(&byte) => dfa.next_state(cache, state, byte).or(Err(TooManyStates))?,
                None => dfa.next_eoi_state(cache, state).or(Err(TooManyStates))?,
            };
            // The automaton reports a match one byte after its end.
            if state.is_match() && at > start {
                let matched =
                    (0..dfa.match_len(cache, state)).map(|it| dfa.match_pattern(cache, state, it));
                longest = matched.min().map(|first| (at, patterns[first]));
            }
        }
        Ok(longest)
    }
}
