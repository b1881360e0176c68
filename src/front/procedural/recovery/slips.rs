//! These edits are blind. They add, drop, change or exchange tokens near the site.

use super::{Edit, LOOK_BACK, Site};
use crate::base::diagnostic::Diagnostic;
use crate::front::procedural::errors::syntax;
use crate::front::procedural::parser::Wanted;
use crate::front::procedural::token::{EQUALS, Keyword, Kind, PLUS, SYMBOLS};

/// A last resort drops up to this many tokens.
const MAX_OMITTED: usize = 40;

impl Site<'_> {
    pub(super) fn slips(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for at in (self.at.saturating_sub(LOOK_BACK)..=self.at).rev() {
            let kinds = self.likely_kinds(at);
            for &kind in &kinds {
                let ends_line = kind == Kind::Semicolon && self.starts_line(at);
                let is_sure =
                    ends_line || matches!(kind, Kind::Keyword(Keyword::Then | Keyword::Do));
                edits
                    .push(Edit { is_sure: is_sure && at == self.at, ..self.edit(at..at, &[kind]) });
            }
            if at + 1 < self.tokens.len() {
                // A token that is there twice is more likely one too many than short of another.
                let is_doubled = at > 0 && self.tokens[at - 1].kind == self.tokens[at].kind;
                let is_punctuation = self.tokens[at].kind.spelling().is_some();
                let place =
                    edits.len() - if is_doubled && is_punctuation { kinds.len() } else { 0 };
                edits.insert(place, self.edit(at..at + 1, &[]));
                edits.extend(kinds.iter().map(|&kind| self.edit(at..at + 1, &[kind])));
            }
            if at + 2 < self.tokens.len() {
                let inserted = vec![self.tokens[at + 1], self.tokens[at]];
                edits.push(Edit { inserted, ..self.edit(at..at + 2, &[]) });
            }
        }
        edits
    }

    /// Drops ever more tokens, from the site or from the start of its statement.
    pub(super) fn omissions(&self) -> impl Iterator<Item = Edit> {
        use Keyword::*;
        let before = self.tokens[..self.at].iter().rposition(|token| {
            matches!(token.kind, Kind::Semicolon | Kind::Keyword(Begin | Loop | Repeat | Var))
        });
        let starts = [self.at, before.map_or(self.at, |before| before + 1)];
        let ends = self.at..self.tokens.len().min(self.at + MAX_OMITTED);
        let ranges = ends.flat_map(move |end| starts.map(|start| start..end));
        ranges.filter(|range| range.len() > 2).map(|range| self.edit(range, &[]))
    }

    pub(super) fn describe_slip(&self, edit: &Edit) -> Diagnostic {
        let at = edit.removed.start;
        let span = self.tokens[at].span;
        let text = self.file.slice(span);
        match (edit.removed.len(), &edit.inserted[..]) {
            (0, [new]) => {
                syntax::missing(new.kind, self.gap_before(at), span, text, self.starts_line(at))
            }
            (1, []) => syntax::superfluous(span, text),
            (1, [new]) => syntax::mistaken(new.kind, span, text),
            (_, [second, _]) => {
                syntax::exchanged(span, text, second.span, self.file.slice(second.span))
            }
            _ => syntax::unexpected(self.wanted, self.span(0), self.text(0)),
        }
    }

    /// Lists the kinds of token to try at a position, the likeliest first. To the parser, one
    /// operator is much like another, so only two are listed.
    fn likely_kinds(&self, at: usize) -> Vec<Kind> {
        let mut kinds = Vec::from_iter(self.starts_line(at).then_some(Kind::Semicolon));
        kinds.extend(match self.wanted {
            Wanted::Token(kind) if kind != Kind::EndOfFile => Some(kind),
            _ => None,
        });
        kinds.extend([Kind::Number, Kind::Name, Kind::Comma, PLUS, EQUALS]);
        let symbols = SYMBOLS.iter().map(|symbol| symbol.1).filter(|&kind| kind != Kind::Swap);
        let keywords = Keyword::SPELLINGS.iter().filter_map(|word| Kind::spelt(word));
        kinds.extend(symbols.chain(keywords).filter(|kind| kind.operator().is_none()));
        kinds
    }
}
