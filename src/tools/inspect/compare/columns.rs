//! Listings side by side, within the width of a terminal.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use crate::base::diagnostic::Color;
use crate::base::source::SourceFile;
use crate::tools::inspect::assembly::Line;
use crate::tools::inspect::paint::{CYAN, DIM, GREEN, PLAIN, paint};

const DIVIDER: &str = " │ ";
const DIVIDER_WIDTH: usize = 3;
/// Most instructions fit in this width. Columns that would be narrower go below each other instead.
const MIN_WIDTH: usize = 32;
/// Puts the rest of a wrapped instruction under its operands.
const HANGING_INDENT: &str = "        ";

pub struct Column<'a> {
    pub title: String,
    pub code: &'a [Line],
    /// The margin has the numbers of this file's lines, each only where it changes.
    pub file: &'a SourceFile,
}

struct Row {
    margin: String,
    text: String,
    style: Style,
}

/// Puts as many columns side by side as fit, and the others in further bands below. A blank line
/// ends each band.
pub fn arrange(columns: &[Column], width: usize, color: Color) -> String {
    let fitting = (width.saturating_add(DIVIDER_WIDTH) / (MIN_WIDTH + DIVIDER_WIDTH)).max(1);
    let per_band = columns.len().div_ceil(columns.len().div_ceil(fitting));
    columns.chunks(per_band).map(|columns| band(columns, width, color) + "\n").collect()
}

fn band(columns: &[Column], width: usize, color: Color) -> String {
    let widths = share(columns, width.saturating_sub(DIVIDER_WIDTH * (columns.len() - 1)));
    let sized = || columns.iter().zip(widths.iter().copied());
    let titles: Vec<_> = sized().map(|(column, width)| column.title_rows(width)).collect();
    let bodies: Vec<_> = sized().map(|(column, width)| column.rows(width)).collect();
    let rule: Vec<_> = widths.iter().map(|&width| "─".repeat(width)).collect();
    let rule = paint(DIM, &rule.join("─┼─"), color);
    format!("{}{rule}\n{}", join_rows(&titles, &widths, color), join_rows(&bodies, &widths, color))
}

/// The width of each column: what it wants, with any excess taken from the widest.
fn share(columns: &[Column], room: usize) -> Vec<usize> {
    let wanted = |column: &Column| {
        let rows = column.rows(usize::MAX).into_iter().chain(column.title_rows(usize::MAX));
        rows.map(|row| row.width()).fold(MIN_WIDTH, usize::max)
    };
    let mut widths: Vec<_> = columns.iter().map(wanted).collect();
    for _ in room..widths.iter().sum() {
        let widest = widths.iter_mut().max().expect("a band has a column");
        *widest = MIN_WIDTH.max(*widest - 1);
    }
    widths
}

fn join_rows(columns: &[Vec<Row>], widths: &[usize], color: Color) -> String {
    let divider = paint(DIM, DIVIDER, color);
    let line = |index| {
        let cells = columns.iter().zip(widths).map(|(rows, &width)| match rows.get(index) {
            Some(row @ Row { margin, text, style }) => {
                let padding = " ".repeat(width.saturating_sub(row.width()));
                paint(DIM, margin, color) + &paint(*style, text, color) + &padding
            }
            None => " ".repeat(width),
        });
        cells.collect::<Vec<_>>().join(&divider).trim_end().to_owned() + "\n"
    };
    (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect()
}

impl Column<'_> {
    fn title_rows(&self, width: usize) -> Vec<Row> {
        wrap(&self.title, width, "").map(|text| Row::unindented(text, GREEN)).collect()
    }

    fn rows(&self, width: usize) -> Vec<Row> {
        let numbers = self.code.iter().filter_map(|line| line.number_in(self.file));
        let digits = numbers.max().unwrap_or(0).to_string().len().max(2);
        let (mut rows, mut shown) = (Vec::new(), None);
        for line in self.code {
            if let Line::Label(label) = line {
                rows.push(Row::unindented(label.clone(), CYAN));
                continue;
            }
            let number = line.number_in(self.file).filter(|&it| shown.replace(it) != Some(it));
            let mut number = number.map(|number| number.to_string());
            for text in wrap(line.text(), width - digits - 2, HANGING_INDENT) {
                let margin = format!("{:>digits$}  ", number.take().unwrap_or_default());
                rows.push(Row { margin, text, style: PLAIN });
            }
        }
        rows
    }
}

impl Row {
    fn unindented(text: String, style: Style) -> Row {
        Row { margin: String::new(), text, style }
    }

    fn width(&self) -> usize {
        self.margin.len() + self.text.width()
    }
}

/// Breaks `text` into lines of `width`, after a comma if it can, or else after a space or a `+`.
fn wrap(text: &str, width: usize, indent: &str) -> impl Iterator<Item = String> {
    let mut rest = Some(text.to_owned());
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some((limit, _)) = text.char_indices().nth(width) else { return Some(text) };
        let after = |marks: &[char]| text[..limit].rfind(marks).filter(|&at| at > indent.len());
        let end = after(&[',']).or_else(|| after(&[' ', '+'])).map_or(limit, |at| at + 1);
        rest = Some(format!("{indent}{}", text[end..].trim_start()));
        Some(text[..end].trim_end().to_owned())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_instruction_goes_on_under_its_operands() {
        let lines: Vec<_> = wrap("leaq    .Lmessage(%rip), %rdi", 26, HANGING_INDENT).collect();
        assert_eq!(lines, ["leaq    .Lmessage(%rip),", "        %rdi"]);
        let lines: Vec<_> = wrap("callq   fn.abcdefghij", 16, HANGING_INDENT).collect();
        assert_eq!(lines, ["callq   fn.abcde", "        fghij"]);
    }
}
