//! Formulas in LaTeX. Program text is escaped, so none of it can act as a TeX command.

use crate::semantics::derivation::formula::{Formula, Fragment, subscript_digit};
use crate::semantics::derivation::proof::Status;

/// The height of a line, in points.
pub const LINE: usize = 11;
/// A judgment wider than this is broken at its arrow.
const MAX_JUDGMENT_WIDTH: usize = 600;
/// The commands for `α` to `ω`.
const GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \phi \chi \psi \omega";

/// LaTeX for text mode, with an estimate of its size.
pub struct Typeset {
    pub latex: String,
    pub size: Size,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Typeset {
    pub fn formula(formula: &Formula) -> Typeset {
        Line::of(formula).finish()
    }

    pub fn judgment(formula: &Formula) -> Typeset {
        let line = Line::of(formula);
        let Some((index, left)) = line.arrow.filter(|_| line.width() > MAX_JUDGMENT_WIDTH) else {
            return line.finish();
        };
        let (before, after) = line.latex.split_at(index);
        let size = Size { width: left.max(line.width() - left), height: 2 * LINE };
        Typeset { latex: format!("\\Rows{{{before}\\\\{after}}}"), size }
    }

    pub fn label(status: &Status) -> Option<Typeset> {
        let name = status.label()?;
        let latex = match status {
            Status::Stuck(_) | Status::Cut => format!("\\Trouble{{{name}}}"),
            _ if name.contains(char::is_lowercase) => format!("\\textsc{{{name}}}"),
            _ => format!("\\textsc{{{}}}", name.to_lowercase()),
        };
        Some(Typeset { latex, size: Size { width: 5 * name.len() + 3, height: LINE } })
    }

    pub fn reason(reason: &str) -> Typeset {
        let mut line = Line::default();
        line.notation("no rule applies: ");
        line.code(reason);
        line.latex = format!("\\Trouble{{{}}}", line.latex);
        line.finish()
    }
}

impl Size {
    pub fn beside(self, other: Size, gap: usize) -> Size {
        Size { width: self.width + gap + other.width, height: self.height.max(other.height) }
    }

    pub fn under(self, other: Size, gap: usize) -> Size {
        Size { width: self.width.max(other.width), height: self.height + gap + other.height }
    }
}

/// The widths of characters in the document's 9-point fonts, in tenths of a point.
mod width {
    pub const NARROW: usize = 32;
    pub const LETTER: usize = 48;
    pub const CAPITAL: usize = 57;
    pub const SYMBOL: usize = 75;
}

#[derive(Default)]
struct Line {
    latex: String,
    tenths: usize,
    /// The index of a judgment's arrow in `latex`, and the width of what precedes it.
    arrow: Option<(usize, usize)>,
}

impl Line {
    fn of(formula: &Formula) -> Line {
        let mut line = Line::default();
        formula.fragments().for_each(|fragment| match fragment {
            Fragment::Notation(text) => line.notation(text),
            Fragment::Code(text) => line.code(text),
        });
        line
    }

    fn notation(&mut self, mut text: &str) {
        while let Some(first) = text.chars().next() {
            let span =
                |is_within: fn(char) -> bool| text.split(|c| !is_within(c)).next().unwrap_or(text);
            let length = if first.is_ascii_alphabetic() {
                self.word(span(|c| c.is_ascii_alphabetic() || c == '-'))
            } else if subscript_digit(first).is_some() {
                self.subscript(span(|c| subscript_digit(c).is_some()))
            } else {
                self.sign(first)
            };
            text = &text[length..];
        }
    }

    /// Adds a word. Like `subscript` and `sign`, it returns the number of bytes that it consumed.
    fn word(&mut self, word: &str) -> usize {
        match word {
            "env" => self.push("\\textit{env}", 3 * width::LETTER),
            _ if word.contains(char::is_lowercase) => self.push(word, word.len() * width::LETTER),
            _ => {
                let constructor = format!("\\textsc{{{}}}", word.to_lowercase());
                self.push(&constructor, word.len() * width::CAPITAL);
            }
        }
        word.len()
    }

    fn subscript(&mut self, subscript: &str) -> usize {
        let digits: String =
            subscript.chars().filter_map(subscript_digit).map(|d| d.to_string()).collect();
        self.push(&format!("$_{{{digits}}}$"), digits.len() * width::LETTER);
        subscript.len()
    }

    fn sign(&mut self, sign: char) -> usize {
        if matches!(sign, '↓' | '⇓' | '→') {
            self.arrow = Some((self.latex.len(), self.width()));
        }
        match sign {
            '0'..='9' => self.push(&sign.to_string(), width::LETTER),
            ' ' | ',' | '(' | ')' | '[' | ']' | '?' | ':' => {
                self.push(&sign.to_string(), width::NARROW)
            }
            '⟨' => self.push("$\\langle$", width::NARROW),
            '⟩' => self.push("$\\rangle$", width::NARROW),
            '{' | '}' => self.push(&format!("$\\{sign}$"), width::LETTER),
            '-' | '=' | '<' | '>' => self.push(&format!("${sign}$"), width::SYMBOL),
            _ => self.math_symbol(sign),
        }
        sign.len_utf8()
    }

    fn code(&mut self, text: &str) {
        self.latex += "\\texttt{";
        for character in text.chars() {
            match character {
                // The typewriter font keeps its upright quote and its backtick in other places.
                '\'' => self.push("\\symbol{13}", width::LETTER),
                '`' => self.push("\\symbol{18}", width::LETTER),
                ' ' => self.push("\\ ", width::LETTER),
                '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                    self.push(&format!("\\symbol{{{}}}", u32::from(character)), width::LETTER);
                }
                // TeX's own fonts can make all the Latin-1 letters but these.
                'Ð' | 'ð' | 'Þ' | 'þ' | '×' | '÷' => self.math_symbol(character),
                '!'..='~' | 'À'..='ÿ' => self.push(&character.to_string(), width::LETTER),
                _ => self.math_symbol(character),
            }
        }
        self.latex += "}";
    }

    /// Adds a mathematical symbol. If TeX's fonts have none for the character, it adds the code
    /// point.
    fn math_symbol(&mut self, character: char) {
        let greek = u32::from(character).checked_sub('α'.into());
        let command = match character {
            '↓' => "\\downarrow",
            '⇓' => "\\Downarrow",
            '→' => "\\rightarrow",
            '↦' => "\\mapsto",
            '∈' => "\\in",
            '∉' => "\\notin",
            '∅' => "\\emptyset",
            '≠' => "\\neq",
            '≤' => "\\leq",
            '≥' => "\\geq",
            '×' => "\\times",
            '…' => "\\ldots",
            _ => match greek.and_then(|index| GREEK.split(' ').nth(index as usize)) {
                Some(letter) => letter,
                None => {
                    let code = format!("{:04X}", u32::from(character));
                    let latex = format!("\\underline{{\\scriptsize U+{code}}}\\,");
                    return self.push(&latex, (code.len() + 2) * width::LETTER);
                }
            },
        };
        self.push(&format!("${command}$"), width::SYMBOL);
    }

    fn push(&mut self, latex: &str, tenths: usize) {
        self.latex += latex;
        self.tenths += tenths;
    }

    fn width(&self) -> usize {
        self.tenths / 10
    }

    fn finish(self) -> Typeset {
        Typeset { size: Size { width: self.width(), height: LINE }, latex: self.latex }
    }
}
