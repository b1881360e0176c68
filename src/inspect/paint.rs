//! Colour on a terminal.

use anstyle::{AnsiColor, Style};

use crate::base::diagnostic::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Bold,
    Dim,
    Red,
    Green,
    Cyan,
}

impl Ink {
    pub fn paint(self, text: &str, color: Color) -> String {
        let style = match self {
            _ if color == Color::Plain || text.trim().is_empty() => Style::new(),
            Ink::Plain => Style::new(),
            Ink::Bold => Style::new().bold(),
            Ink::Dim => Style::new().dimmed(),
            Ink::Red => AnsiColor::Red.on_default(),
            Ink::Green => AnsiColor::Green.on_default(),
            Ink::Cyan => AnsiColor::Cyan.on_default(),
        };
        format!("{style}{text}{style:#}")
    }
}
