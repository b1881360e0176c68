//! Renders diagnostics as text, with the help of the library codespan.

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};

use super::code::Severity;
use super::excerpt::{Excerpt, repaired_lines};
use super::json;
use super::message::{Diagnostic, Help};
use crate::base::source::Sources;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// The source lines, with labels and help
    #[default]
    Human,
    /// One line each, as `file:line:column: error[code]: message`
    Short,
    /// One JSON object a line
    Json,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Color {
    #[default]
    Plain,
    Ansi,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Renderer {
    pub format: Format,
    pub color: Color,
}

impl Renderer {
    /// Returns the text of a diagnostic, ending in a line feed.
    pub fn render(self, sources: &Sources, diagnostic: &Diagnostic) -> String {
        match self.format {
            Format::Human => human(sources, diagnostic, self.color),
            Format::Short => short(sources, diagnostic),
            Format::Json => {
                let rendered = human(sources, diagnostic, Color::Plain);
                format!("{}\n", json::object(sources, diagnostic, &rendered))
            }
        }
    }

    /// Returns what stands below a diagnostic's heading and place: the source, the notes and the
    /// help. Only the format for humans has those.
    pub fn body(self, sources: &Sources, diagnostic: &Diagnostic) -> String {
        const HEADING_LINES: usize = 2;
        if self.format != Format::Human {
            return String::new();
        }
        let text = human(sources, diagnostic, self.color);
        let lines = text.lines().skip(HEADING_LINES).filter(|line| !line.is_empty());
        lines.flat_map(|line| [line, "\n"]).collect()
    }
}

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let place =
        diagnostic.span().map_or(String::new(), |span| format!("{}: ", sources.place(span)));
    let code = diagnostic.code.map_or(String::new(), |code| format!("[{code}]"));
    format!("{place}{}{code}: {}\n", diagnostic.severity.name(), diagnostic.message)
}

fn human(sources: &Sources, diagnostic: &Diagnostic, color: Color) -> String {
    let excerpt = Excerpt::new(sources, diagnostic.labels.iter().map(|label| label.span));
    let labels = diagnostic.labels.iter().enumerate().map(|(index, label)| {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        codespan::Label::new(style, sources.file_of(label.span), excerpt.range(label.span))
            .with_message(&label.message)
    });
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| help_text(sources, help));
    let converted = codespan::Diagnostic {
        severity: match diagnostic.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Note => codespan::Severity::Note,
        },
        code: diagnostic.code.map(|code| code.to_string()),
        message: diagnostic.message.clone(),
        labels: labels.collect(),
        notes: notes.chain(help).collect(),
    };

    let config = Config { chars: Chars::ascii(), end_context_lines: 3, ..Config::default() };
    let mut buffer = if color == Color::Ansi { Buffer::ansi() } else { Buffer::no_color() };
    term::emit_to_write_style(&mut buffer, &config, &excerpt, &converted)
        .expect("the excerpt holds every labelled line");
    let mut text = String::from_utf8_lossy(buffer.as_slice()).into_owned();
    if diagnostic.labels.is_empty() && text.ends_with("\n\n") {
        text.pop();
    }
    text
}

fn help_text(sources: &Sources, help: &Help) -> String {
    let repair = help.repair.as_ref();
    match repair.and_then(|repair| repaired_lines(sources.containing(repair.span), repair)) {
        Some(lines) => format!("help: {}\n    {}", help.message, lines.join("\n    ")),
        None => format!("help: {}", help.message),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::diagnostic::Code;
    use crate::base::source::Span;

    fn render(text: &str, spans: &[Span]) -> String {
        let mut sources = Sources::default();
        sources.add("f", text.into()).unwrap();
        let start = Diagnostic::new(Code::Error(1), "wrong").repair("mend it", spans[0], "!");
        let diagnostic =
            spans.iter().fold(start, |diagnostic, &span| diagnostic.label(span, "here"));
        Renderer::default().render(&sources, &diagnostic)
    }

    #[test]
    fn a_long_line_is_cut_but_keeps_its_column() {
        let shown = render(&"é".repeat(100_000), &[Span::new(100_000, 100_002), Span::new(0, 2)]);
        assert!(shown.contains("f:1:50001"), "{shown}");
        assert!(shown.len() < 1000, "{shown}");
    }

    #[test]
    fn every_pair_of_spans_renders() {
        let text = "a\n\n漢\x1B\n\n\n\n\n\nb\n";
        let offsets = (0..=text.len()).filter(|&offset| text.is_char_boundary(offset));
        let offsets: Vec<u32> = offsets.map(|offset| offset as u32).collect();
        for &start in &offsets {
            for &end in offsets.iter().filter(|&&end| end >= start) {
                for &other in &offsets {
                    let shown = render(text, &[Span::new(start, end), Span::new(other, other)]);
                    assert!(shown.contains("here") && !shown.contains('\x1B'), "{shown}");
                }
            }
        }
    }
}
