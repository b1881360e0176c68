//! Formulas: mathematical notation with quotations from the program in it.

use std::fmt;

use crate::base::diagnostic::clip;
use crate::base::runtime::is_space;

/// A phrase of the program gets about this many characters in a judgment.
pub const MAX_PHRASE_WIDTH: usize = 58;
const MAX_NAME_WIDTH: usize = 32;
/// Marks both ends of program text. It is not printable, so the text cannot hold it.
const FENCE: char = '\0';
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// A formula in Unicode. It knows which parts quote the program, so that a variable named `ξ` is
/// never taken for an environment. Its `Display` keeps the fences and is meant for [`formula!`]. To
/// show it to people, use [`Formula::plain`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula(String);

pub enum Fragment<'a> {
    Notation(&'a str),
    Code(&'a str),
}

/// Like `format!`, but makes a formula from notation, numbers and other formulas.
macro_rules! formula {
    ($($arguments:tt)*) => { $crate::semantics::derivation::Formula::notation(format!($($arguments)*)) };
}
pub(crate) use formula;

impl Formula {
    pub fn notation(text: String) -> Formula {
        Formula(text)
    }

    /// Quotes a name from the program.
    pub fn code(name: &str) -> Formula {
        Formula::fenced(&clip(name.chars(), MAX_NAME_WIDTH))
    }

    /// Quotes the start of a phrase of a Tiny language, on one line and without its comments.
    pub fn phrase(source: &str) -> Formula {
        let text = clip(single_spaced(source), MAX_PHRASE_WIDTH);
        // The cut falls between words, because half a number would read as another number.
        match text.strip_suffix('…').and_then(|start| start.rsplit_once(' ')) {
            Some((whole_words, _)) => Formula::fenced(&format!("{whole_words} …")),
            None => Formula::fenced(&text),
        }
    }

    pub fn subscripted(letter: &str, number: usize) -> Formula {
        let digits = number.to_string().into_bytes();
        let subscript = digits.into_iter().map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]);
        Formula(letter.chars().chain(subscript).collect())
    }

    /// Joins the first `most` items, and adds an ellipsis if there are more.
    pub fn list(items: impl IntoIterator<Item = Formula>, separator: &str, most: usize) -> Formula {
        let mut items = items.into_iter();
        let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.0).collect();
        shown.extend(items.next().map(|_| "…".to_owned()));
        Formula(shown.join(separator))
    }

    pub fn plain(&self) -> String {
        self.0.replace(FENCE, "")
    }

    pub fn width(&self) -> usize {
        self.0.chars().filter(|&character| character != FENCE).count()
    }

    pub fn fragments(&self) -> impl Iterator<Item = Fragment<'_>> {
        let kinds = [Fragment::Notation, Fragment::Code].into_iter().cycle();
        self.0.split(FENCE).zip(kinds).map(|(text, kind)| kind(text))
    }

    fn fenced(text: &str) -> Formula {
        Formula(format!("{FENCE}{text}{FENCE}"))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Returns the digit that a subscript stands for.
pub(super) fn subscript_digit(character: char) -> Option<usize> {
    SUBSCRIPTS.iter().position(|&subscript| subscript == character)
}

/// Yields the words of `source` without its comments. It reads only as far as it is asked to, since
/// a phrase may be the whole rest of a program on one line.
fn single_spaced(source: &str) -> impl Iterator<Item = char> {
    let mut in_comment = false;
    let mut in_gap = true;
    let spaced = source.chars().flat_map(move |next| {
        in_comment = next == '#' || in_comment && next != '\n';
        let is_gap = in_comment || is_space(next);
        let starts_word = std::mem::replace(&mut in_gap, is_gap) && !is_gap;
        [starts_word.then_some(' '), (!is_gap).then_some(next)]
    });
    spaced.flatten().skip(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_phrase_has_single_spaces_and_no_comments() {
        assert_eq!(Formula::phrase(" x\t= # é\n\n(1#\n+2) ; # end").plain(), "x = (1 +2) ;");
        assert_eq!(Formula::phrase("").plain(), "");
    }
}
