//! Habits from other languages. Each is a row of a table: a [pattern](super::pattern), a message,
//! and what Tiny has in its place.
//!
//! A habit applies only if the parser, given the rewritten tokens, gets past the error. So a
//! pattern need not say where it may stand.
//!
//! In a rewrite, `$1` is the first capture, `$(1)` the same in parentheses unless it is one operand,
//! and `$N` the name in the heading. `?` is an unknown value and `_` an unknown name. A message can
//! use captures too, and `$0` for the text that it points at.

use std::ops::Range;

use super::pattern::{Match, Site, Word};
use super::search::{Edit, Reason};
use super::tokens::{Piece, Tokens};
use super::{Recover, Recovery};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, clip, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::grammar::Wanted;
use crate::front::common::lexer::Lexer;

/// A pattern can reach this many tokens past the error.
const REACH: usize = 200;

#[derive(Clone, Copy)]
pub struct Habit {
    code: Code,
    pattern: &'static str,
    message: &'static str,
    /// If set, the message goes on to say that the habit is from this language.
    origin: Option<&'static str>,
    label: &'static str,
    note: Option<&'static str>,
    help: Option<&'static str>,
    wanted: Option<&'static str>,
    rewrite: &'static str,
    is_exact: bool,
    refine: Option<Refine>,
}

/// Finishes a finding that a template cannot express. Returns `None` if the habit does not apply.
type Refine = fn(&mut Match, Finding) -> Option<Finding>;

/// A habit that has been matched.
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub rewrite: String,
    /// Whether the rewrite means what the text was meant to, and so can be shown as a repair.
    pub is_exact: bool,
}

impl Finding {
    pub fn write(self, rewrite: String) -> Finding {
        Finding { rewrite, is_exact: true, ..self }
    }
}

impl Habit {
    /// Unless told otherwise, the parser reads the matched text as an unknown value.
    pub const fn new(code: Code, pattern: &'static str, message: &'static str) -> Habit {
        Habit {
            code,
            pattern,
            message,
            origin: None,
            label: "",
            note: None,
            help: None,
            wanted: None,
            rewrite: "?",
            is_exact: false,
            refine: None,
        }
    }

    pub const fn from(self, language: &'static str) -> Habit {
        Habit { origin: Some(language), ..self }
    }

    pub const fn label(self, label: &'static str) -> Habit {
        Habit { label, ..self }
    }

    pub const fn note(self, note: &'static str) -> Habit {
        Habit { note: Some(note), ..self }
    }

    pub const fn help(self, help: &'static str) -> Habit {
        Habit { help: Some(help), ..self }
    }

    /// Limits the habit to errors where the parser wanted this, such as "a type".
    pub const fn wanting(self, wanted: &'static str) -> Habit {
        Habit { wanted: Some(wanted), ..self }
    }

    /// Tiny says the same thing in this way. It is shown as a repair.
    pub const fn write(self, rewrite: &'static str) -> Habit {
        Habit { rewrite, is_exact: true, ..self }
    }

    /// Tiny cannot say the same thing. The parser reads this instead, and the user never sees it.
    pub const fn read_as(self, rewrite: &'static str) -> Habit {
        Habit { rewrite, is_exact: false, ..self }
    }

    pub const fn refine(self, refine: Refine) -> Habit {
        Habit { refine: Some(refine), ..self }
    }

    /// Builds the error and the rewrite for a match. `heading` is the text of `$N`.
    fn explain(&self, found: &mut Match, heading: Option<&str>) -> Option<Finding> {
        let pointed_at = match (found.spelt.first(), found.spelt.last()) {
            (Some(&first), Some(&last)) => first..last + 1,
            _ => found.words.clone(),
        };
        let fill = |text: &str| {
            let filled = pieces(text).map(|piece| match piece {
                "$0" => clip(found.source(pointed_at.clone()).chars(), 60),
                _ => capture(found, piece)
                    .map_or(piece.into(), |it| clip(found.source(it).chars(), 60)),
            });
            filled.collect::<String>()
        };
        let origin = self.origin.map_or(String::new(), |it| format!(" is {it}, not Tiny"));
        let mut diagnostic = Diagnostic::new(self.code, fill(self.message) + &origin)
            .label(found.span(pointed_at.clone()), fill(self.label));
        diagnostic.notes.extend(self.note.map(fill));
        if let Some(help) = self.help {
            diagnostic = diagnostic.help(fill(help));
        }
        let mut finding =
            Finding { diagnostic, rewrite: self.rewrite.into(), is_exact: self.is_exact };
        if let Some(refine) = self.refine {
            finding = refine(found, finding)?;
        }
        if finding.is_exact {
            let typed = typed_text(found, &finding.rewrite, heading)?;
            let help = match finding.diagnostic.help.take() {
                Some(help) => help.message,
                None if typed.is_empty() => "remove it".into(),
                None => format!("write {}", quote(typed.trim())),
            };
            finding.diagnostic = finding.diagnostic.repair(help, found.replaced(), typed);
        }
        Some(finding)
    }
}

impl<K: Recover> Recovery<'_, K> {
    /// Finds the first habit in the table whose rewrite gets the parser past the error.
    pub(super) fn first_habit(&mut self) -> Option<Edit<K>> {
        let (first, at, count) = (self.statement_start(), self.stuck.at, self.tokens.len());
        let mut last_words = count.saturating_sub(4)..count;
        let ending = last_words.rfind(|&at| self.tokens[at].kind.spelling() == Some("end"));
        let site = Site {
            has_open_block: self.open_blocks > 0,
            ending: ending.map_or(u32::MAX, |at| self.tokens[at].span.start),
            ..site(self.file, &self.tokens, first..at + REACH, at)
        };
        let heading = self.stuck.required().find_map(|wanted| match wanted {
            Wanted::EndName(name) => Some(self.file.slice(name)).filter(|name| !name.is_empty()),
            _ => None,
        });
        let wanted = self.wanted_text();
        let habits = K::HABITS.iter().copied().flatten();
        for habit in habits.filter(|habit| habit.wanted.is_none_or(|it| it == wanted)) {
            for mut found in (0..=site.stuck).filter_map(|start| site.matches(habit.pattern, start))
            {
                if found.words.start > site.stuck || !self.is_thorough() {
                    continue;
                }
                let Some(finding) = habit.explain(&mut found, heading) else { continue };
                let edit = self.rewrite(&found, finding, first);
                let must_take_next = found.has_context_after && found.extent.is_none();
                if let Some(edit) = self.confirm(edit, must_take_next) {
                    return Some(edit);
                }
            }
        }
        None
    }

    /// `first` is the index of the site's first token.
    fn rewrite(&self, found: &Match, finding: Finding, first: usize) -> Edit<K> {
        let (place, mut all) = (found.replaced(), Vec::new());
        for piece in pieces(&finding.rewrite).filter(|piece| !piece.trim().is_empty()) {
            let Some(words) = capture(found, piece) else {
                let is_name =
                    piece.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '$');
                let unspelt = if is_name { K::NAME } else { K::ERROR };
                all.push(Piece::New(K::spelt(piece).unwrap_or(unspelt)));
                continue;
            };
            let bracket = |text| K::spelt(text).filter(|_| piece.starts_with("$(")).map(Piece::New);
            let old = Piece::Old(first + words.start..first + words.end);
            all.extend(bracket("(").into_iter().chain([old]).chain(bracket(")")));
        }
        let mut removed = first + found.words.start..first + found.words.end;
        while self.tokens[removed.end].span.start < found.extent.unwrap_or(0) {
            removed.end += 1;
        }
        let dropped = (!finding.is_exact).then_some(place);
        let reason = Reason::Habit { diagnostic: Box::new(finding.diagnostic), dropped };
        Edit { removed, inserted: self.tokens.assemble(place, &all), reason }
    }

    /// Returns the edit if it works. If it needs a `;` on the line before, returns that first.
    fn confirm(&mut self, mut edit: Edit<K>, must_take_next: bool) -> Option<Edit<K>> {
        let at = self.stuck.at;
        let past = (edit.removed.end + usize::from(must_take_next)).max(at + 1);
        if self.reach(&edit, past) >= Some(past) {
            return Some(edit);
        }
        let semicolon = self.edit(at..at, &[K::SEMICOLON], Reason::BeforeHabit);
        edit.inserted.insert(0, semicolon.inserted[0]);
        let starts_line = edit.removed.start == at && self.tokens.starts_line(at);
        (starts_line && self.reach(&edit, past) >= Some(past)).then_some(semicolon)
    }
}

/// Looks for a habit that explains why a `name` is not declared, such as Pascal's `writeln(x)`,
/// which parses as a call. `start` is where the name's statement starts. Returns the error, and the
/// text that it covers.
pub fn explain_word<K: Recover>(
    habits: &[Habit],
    file: &SourceFile,
    start: u32,
    name: Span,
) -> Option<(Diagnostic, Span)> {
    const NEARBY_BYTES: u32 = 200;
    let is_near = name.start.saturating_sub(start) <= NEARBY_BYTES;
    let start = if is_near { start.min(name.start) } else { name.start };
    let rest = file.slice(Span::new(name.end, file.span().end));
    let end = name.end + rest.floor_char_boundary(NEARBY_BYTES as usize) as u32;
    let (nearby, mut ignored) = (file.excerpt(Span::new(start, end)), Diagnostics::default());
    let tokens = Tokens::new(&nearby, Lexer::<K>::new(&nearby, false, &mut ignored));
    let at = (0..tokens.len()).find(|&at| tokens[at].span == name)?;
    let site = site(file, &tokens, 0..tokens.len(), at);
    habits.iter().find_map(|habit| {
        let mut matches = (0..=at).filter_map(|start| site.matches(habit.pattern, start));
        let mut found = matches.find(|found| found.spelt.contains(&at))?;
        Some((habit.explain(&mut found, None)?.diagnostic, found.replaced()))
    })
}

fn site<'a, K: Recover>(
    file: &'a SourceFile,
    tokens: &Tokens<'a, K>,
    range: Range<usize>,
    stuck: usize,
) -> Site<'a> {
    let word = |at| Word {
        text: tokens[at].kind.spelling().unwrap_or_else(|| tokens.text(at)),
        span: tokens[at].span,
        role: tokens[at].kind.role(),
        starts_line: tokens.starts_line(at),
    };
    let words = (range.start..range.end.min(tokens.len())).map(word).collect();
    Site { file, words, stuck: stuck - range.start, has_open_block: false, ending: u32::MAX }
}

/// Cuts a template into captures, tokens and spaces.
fn pieces(mut template: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let run = |is_in: fn(char) -> bool| {
            template[1..].find(|c| !is_in(c)).map_or(template.len(), |it| it + 1)
        };
        let length = match template.as_bytes() {
            [] => return None,
            [b'$', b'(', ..] => template.find(')')? + 1,
            [b'"', ..] => run(|c| c != '"') + 1,
            [b'$' | b'0'..=b'9' | b'a'..=b'z', ..] | [b'-', b'0'..=b'9', ..] => {
                run(char::is_alphanumeric)
            }
            [b':' | b'<' | b'>' | b'*', ..] => run(|c| "=:>*".contains(c)),
            _ => template.ceil_char_boundary(1),
        };
        let piece;
        (piece, template) = template.split_at(length.min(template.len()));
        Some(piece)
    })
}

/// The words that a piece such as `$1` or `$(1)` stands for.
fn capture(found: &Match, piece: &str) -> Option<Range<usize>> {
    let number: usize = piece.strip_prefix('$')?.trim_matches(['(', ')']).parse().ok()?;
    found.captures.get(number.checked_sub(1)?).cloned()
}

/// The text that the user would type for a rewrite.
fn typed_text(found: &Match, rewrite: &str, heading: Option<&str>) -> Option<String> {
    let typed = pieces(rewrite).map(|piece| match capture(found, piece) {
        Some(words)
            if piece.starts_with("$(") && found.site.operand(words.start) != Some(words.end) =>
        {
            Some(format!("({})", found.source(words)))
        }
        Some(words) => Some(found.source(words).into()),
        None if piece == "$N" => heading.map(String::from),
        None => Some(piece.into()),
    });
    typed.collect()
}
