//! The front end's result for one document and the files that it uses, and the conversion between
//! its spans and the protocol's ranges.

use std::cell::OnceCell;
use std::path::Path;

use clap::ValueEnum;

use super::protocol::{Location, Position, Range};
use super::uri::Uri;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::os::files::identity;
use crate::base::source::{FileId, Origin, SourceFile, Sources, Span};
use crate::front::common::index::Index;
use crate::front::{Choice, Foreign, Frontend, Language, Reviewer};
use crate::semantics::options::LanguageOptions;

/// How to read every document.
#[derive(Clone)]
pub struct Settings {
    /// `None` to detect it from each file.
    pub language: Option<Language>,
    pub options: LanguageOptions,
}

pub struct Analysis {
    pub uri: Uri,
    pub sources: Sources,
    pub file: FileId,
    /// Their repairs have not been tried yet, since each takes another parse.
    pub diagnostics: Vec<Diagnostic>,
    pub choice: Choice,
    language_id: String,
    settings: Settings,
    used: Vec<(FileId, Uri)>,
    index: OnceCell<Index>,
}

/// A place in a document.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub analysis: &'a Analysis,
    pub offset: u32,
}

impl Analysis {
    pub fn new(
        mut sources: Sources,
        uri: &Uri,
        language_id: &str,
        text: &str,
        settings: &Settings,
        name_file: impl Fn(&Path) -> Uri,
    ) -> Analysis {
        let origin = uri.path().map_or(Origin::StandardInput, Origin::File);
        let mut diagnostics = Diagnostics::default();
        let file = sources.add_from(&origin, text.into()).unwrap_or_else(|error| {
            diagnostics.error(|| error.into());
            sources.add_from(&origin, Vec::new()).expect("an empty file is text")
        });
        let choice = choose_language(settings, language_id, &sources[file]);
        if let Some(foreign) = Foreign::of(&sources[file], settings.language) {
            diagnostics.error(|| foreign.refusal(&sources[file]));
        }
        if !diagnostics.has_errors() {
            let frontend = choice.language.frontend();
            frontend.analyze(&mut sources, file, &settings.options, &mut diagnostics);
        }
        let named = |it: &SourceFile| Some((sources.file_of(it.span()), name_file(it.path()?)));
        Analysis {
            uri: uri.clone(),
            used: sources.files().skip(1).filter_map(named).collect(),
            sources,
            file,
            diagnostics: diagnostics.into_sorted(),
            choice,
            language_id: language_id.to_owned(),
            settings: settings.clone(),
            index: OnceCell::new(),
        }
    }

    /// Analyzes the same files with `new` in place of each of the `spans`, which are in order.
    pub fn after_replacing(&self, spans: &[Span], new: &str) -> Analysis {
        let edited = |file: &SourceFile| {
            let (mut text, mut rest) = (String::new(), file.span());
            for span in spans.iter().filter(|span| file.span().touches(span.start)) {
                text.extend([file.slice(Span::new(rest.start, span.start)), new]);
                rest.start = span.end;
            }
            text + file.slice(rest)
        };
        let buffer = |file: &SourceFile| Some((identity(file.path()?), edited(file).into()));
        let sources = Sources::in_editor(self.sources.files().filter_map(buffer).collect());
        let Analysis { uri, language_id, settings, .. } = self;
        Analysis::new(sources, uri, language_id, &edited(self.source()), settings, Uri::of_file)
    }

    /// Whether a used file has changed since this analysis.
    pub fn is_outdated(&self, now: &mut Sources) -> bool {
        self.used.iter().map(|&(file, _)| &self.sources[file]).any(|old| {
            let new = old.path().and_then(|path| now.load(&Origin::File(path.into())).ok());
            new.is_none_or(|new| now[new].text() != old.text())
        })
    }

    pub fn used_files(&self) -> impl Iterator<Item = &Uri> {
        self.used.iter().map(|(_, uri)| uri)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn source(&self) -> &SourceFile {
        &self.sources[self.file]
    }

    pub fn frontend(&self) -> &'static dyn Frontend {
        self.choice.language.frontend()
    }

    pub fn reviewer(&self) -> Reviewer {
        Reviewer::new(self.choice, &self.settings.options)
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| self.frontend().index(&self.sources, self.file))
    }

    pub fn is_in_document(&self, span: Span) -> bool {
        self.sources.file_of(span) == self.file
    }

    /// `None` for text that the editor cannot open, such as a predefined function.
    pub fn location(&self, span: Span) -> Option<Location> {
        let (_, uri) = self.files().find(|&(file, _)| file == self.sources.file_of(span))?;
        Some(Location { uri: uri.clone(), range: self.range(span) })
    }

    /// `None` for a place in a file that this analysis has not read.
    pub fn span_at(&self, Location { uri, range }: &Location) -> Option<Span> {
        let (file, _) = self.files().find(|&(_, known)| known == uri)?;
        Some(Span::new(self.offset(file, range.start), self.offset(file, range.end)))
    }

    pub fn cursor(&self, position: Position) -> Cursor<'_> {
        Cursor { analysis: self, offset: self.offset(self.file, position) }
    }

    fn files(&self) -> impl Iterator<Item = (FileId, &Uri)> {
        let used = self.used.iter().map(|(file, uri)| (*file, uri));
        std::iter::once((self.file, &self.uri)).chain(used)
    }

    /// The protocol counts lines and columns from 0, and its columns are units of UTF-16.
    pub fn range(&self, span: Span) -> Range {
        let file = self.sources.containing(span);
        let [start, end] = [span.start, span.end].map(|offset| {
            let position = file.utf16_position(offset);
            Position { line: position.line as u32 - 1, character: position.column as u32 - 1 }
        });
        Range { start, end }
    }

    /// A position past the end of its line, or of the file, stands for that end.
    fn offset(&self, file: FileId, position: Position) -> u32 {
        let file = &self.sources[file];
        let Some(line) = file.line_span(position.line as usize + 1) else { return file.span().end };
        let mut units = 0;
        let found = file.slice(line).char_indices().find(|(_, character)| {
            units += character.len_utf16() as u32;
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at as u32)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::new(self.offset(self.file, range.start), self.offset(self.file, range.end))
    }
}

/// `--lang` comes first, then the editor's name for the language, and then the usual guess.
fn choose_language(settings: &Settings, language_id: &str, file: &SourceFile) -> Choice {
    let chosen = settings.language.or(Language::from_str(language_id, true).ok());
    let choice = Choice::new(chosen, file);
    // `tiny` stands for three languages. An editor gives it to any `.tiny` file, which the compiler
    // reads by its text, but for another file it is the user's own choice.
    let is_named_tiny = file.path().and_then(Path::extension).is_some_and(|it| it == "tiny");
    if chosen.is_some() || language_id != "tiny" || is_named_tiny {
        return choice;
    }
    let by_text = Choice::of_text(None, file.text()).filter(|it| it.language != Language::Impcore);
    by_text.unwrap_or(Choice { language: Language::Calc, is_doubtful: true })
}
