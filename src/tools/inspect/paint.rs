//! Colours for the terminal.

use anstyle::{AnsiColor, Style};

use crate::base::diagnostic::Color;

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const RED: Style = AnsiColor::Red.on_default();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const CYAN: Style = AnsiColor::Cyan.on_default();

/// Puts the escape codes of `style` around `text`, unless colour is off or the text is blank.
pub fn paint(style: Style, text: &str, color: Color) -> String {
    let style = if color == Color::Plain || text.trim().is_empty() { PLAIN } else { style };
    format!("{style}{text}{style:#}")
}
