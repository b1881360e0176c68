//! The text around a syntax error may have been meant to assign a variable. The checker must not
//! blame the uses of that variable too.

use rustc_hash::FxHashSet;

use super::scan::is_name_like;
use crate::base::source::{SourceFile, Span};

/// This is what the parser could not understand. It is empty for a correct program.
#[derive(Clone, Default)]
pub struct Damage {
    words: FxHashSet<Box<str>>,
    /// An assignment sign with no variable before it stands at each of these offsets. The first
    /// comes last.
    lost_variables: Vec<u32>,
}

impl Damage {
    /// `places` are in source order, and `sign` is how the language writes assignment.
    pub fn new(file: &SourceFile, places: &[Span], sign: &str, keywords: &[&str]) -> Damage {
        let mut damage = Damage::default();
        for &place in places.iter().rev() {
            let text = file.slice(place);
            let words = text.split(|next| !is_name_like(next)).filter(|word| !word.is_empty());
            damage.words.extend(words.map(Box::from));
            let signs = text.rmatch_indices(sign).map(|(at, _)| place.start + at as u32);
            damage.lost_variables.extend(signs.filter(|&at| lacks_variable(file, at, keywords)));
        }
        damage
    }

    /// Says whether a syntax error may explain why the variable `name` has no value at `used`.
    /// An assignment that has lost its variable explains any one variable.
    pub fn excuses(&mut self, name: &str, used: Span) -> bool {
        self.words.contains(name)
            || self.lost_variables.pop_if(|sign| *sign <= used.start).is_some()
    }
}

fn lacks_variable(file: &SourceFile, sign: u32, keywords: &[&str]) -> bool {
    let before = file.slice(Span::new(file.span().start, sign));
    let is_part_of_longer_sign = before.ends_with(['+', '-', '*', '=', '<', '>', '!', ':']);
    let word = before.trim_end().rsplit(|next| !is_name_like(next)).next().unwrap_or_default();
    !is_part_of_longer_sign && (!word.starts_with(char::is_alphabetic) || keywords.contains(&word))
}
