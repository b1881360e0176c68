//! An analysis is what a front end has made of one document, and of the files that it uses.

use std::cell::OnceCell;
use std::path::Path;

use lsp_types::{Location, Position, Range, Uri};

use super::uri;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{FileId, Origin, SourceFile, Sources, Span};
use crate::front::common::index::Index;
use crate::front::{Choice, Frontend, Language, Reviewer};
use crate::semantics::options::LanguageOptions;

/// These say how to read every document.
pub struct Settings {
    /// `None` leaves the language to be told from each file.
    pub language: Option<Language>,
    pub options: LanguageOptions,
}

pub struct Analysis {
    pub sources: Sources,
    pub file: FileId,
    /// The repairs in these have not been tried yet. To try one takes another parse.
    pub diagnostics: Vec<Diagnostic>,
    choice: Choice,
    options: LanguageOptions,
    uris: Vec<(FileId, Uri)>,
    index: OnceCell<Index>,
}

impl Analysis {
    pub fn new(
        mut sources: Sources,
        uri: &Uri,
        text: &str,
        settings: &Settings,
        name_file: impl Fn(&Path) -> Option<Uri>,
    ) -> Analysis {
        let origin = uri::to_path(uri).map_or(Origin::StandardInput, Origin::File);
        let mut diagnostics = Diagnostics::default();
        let file = sources.add_from(&origin, text.into()).unwrap_or_else(|error| {
            diagnostics.error(|| error.into());
            sources.add_from(&origin, Vec::new()).expect("an empty file is text")
        });
        let choice = Choice::new(settings.language, &sources[file]);
        let options = settings.options.clone();
        if !diagnostics.has_errors() {
            choice.language.frontend().analyze(&mut sources, file, &options, &mut diagnostics);
        }
        let named = |it: &SourceFile| Some((sources.file_of(it.span()), name_file(it.path()?)?));
        let used = sources.files().skip(1).filter_map(named);
        let uris = std::iter::once((file, uri.clone())).chain(used).collect();
        let diagnostics = diagnostics.into_sorted();
        Analysis { sources, file, diagnostics, choice, options, uris, index: OnceCell::new() }
    }

    pub fn source(&self) -> &SourceFile {
        &self.sources[self.file]
    }

    pub fn frontend(&self) -> &'static dyn Frontend {
        self.choice.language.frontend()
    }

    pub fn reviewer(&self) -> Reviewer {
        Reviewer::new(self.choice, &self.options)
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| self.frontend().index(&self.sources, self.file))
    }

    pub fn is_in_document(&self, span: Span) -> bool {
        self.sources.file_of(span) == self.file
    }

    pub fn file_named(&self, uri: &Uri) -> Option<FileId> {
        self.uris.iter().find(|(_, known)| known == uri).map(|&(file, _)| file)
    }

    /// Gives `None` for text that the editor cannot open, such as a predefined function.
    pub fn location(&self, span: Span) -> Option<Location> {
        let file = self.sources.file_of(span);
        let (_, uri) = self.uris.iter().find(|(known, _)| *known == file)?;
        Some(Location { uri: uri.clone(), range: self.range(span) })
    }

    /// The protocol counts lines and columns from 0, and its columns are units of UTF-16.
    pub fn range(&self, span: Span) -> Range {
        let file = self.sources.containing(span);
        let [start, end] = [span.start, span.end].map(|offset| {
            let position = file.utf16_position(offset);
            Position::new(position.line as u32 - 1, position.column as u32 - 1)
        });
        Range { start, end }
    }

    /// A position past the end of its line, or of the file, stands for that end.
    pub fn offset(&self, file: FileId, position: Position) -> u32 {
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
