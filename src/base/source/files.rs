//! The source map: every file of a run, and the way from an offset to its file, line and column.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::load::{Cause, Decoded, LoadError, Origin, decode};
use super::span::Span;
use crate::base::os::files::{are_same, identity, is_standard_input};

/// Each file gets its own range of offsets, so a [`Span`] need not name its file.
#[derive(Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    /// Under an editor, these texts stand in for what is on the disk.
    buffers: Option<Buffers>,
    /// If this is given, a source may name only the files within these folders.
    reach: Option<Vec<PathBuf>>,
    /// Every file that was read, also those that are no sources. No output may replace one.
    paths_read: FxHashSet<PathBuf>,
}

/// The texts that an editor has open, by the [`identity`] of their files.
pub type Buffers = FxHashMap<PathBuf, Arc<str>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

/// Decoded text whose lines all end in `\n`.
pub struct SourceFile {
    name: String,
    path: Option<PathBuf>,
    text: String,
    replacements: Vec<bool>,
    base: u32,
    /// Where the text starts in its file. Only a chunk of piped input starts past line 1, column 1.
    start: Position,
    /// Built on first use, since a correct program often needs no line numbers.
    index: OnceLock<LineIndex>,
}

struct LineIndex {
    line_starts: Vec<u32>,
    /// Offsets of UTF-8 continuation bytes.
    continuations: Vec<u32>,
    /// Offsets of the characters that take two units in UTF-16.
    surrogate_pairs: Vec<u32>,
}

/// A place as editors show it. Both numbers count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub(super) const FIRST: Position = Position { line: 1, column: 1 };
}

impl Sources {
    pub fn in_editor(buffers: Buffers) -> Sources {
        Sources { buffers: Some(buffers), ..Sources::default() }
    }

    /// Like `in_editor`, for a text that may come from someone else.
    pub fn confined(buffers: Buffers, folder: Option<&Path>) -> Sources {
        Sources { reach: Some(Vec::from_iter(folder.map(identity))), ..Sources::in_editor(buffers) }
    }

    pub fn is_confined(&self) -> bool {
        self.reach.is_some()
    }

    pub fn load(&mut self, origin: &Origin) -> Result<FileId, LoadError> {
        let bytes = self.read(origin)?;
        self.add_from(origin, bytes)
    }

    /// Reads a file that need not be a source, and protects it from being overwritten.
    pub fn read(&mut self, origin: &Origin) -> Result<Vec<u8>, LoadError> {
        origin.path().inspect(|path| self.note_read(path));
        let buffer = || self.buffers.as_ref()?.get(&identity(origin.path()?));
        buffer().map_or_else(|| origin.read(), |text| Ok(text.as_bytes().into()))
    }

    pub fn note_read(&mut self, path: &Path) {
        self.paths_read.insert(path.to_owned());
    }

    /// Whether `path` leads to a file that was read, under whatever name.
    pub fn has_read(&self, path: &Path) -> bool {
        self.paths_read.iter().any(|read| are_same(read, path)) || is_standard_input(path)
    }

    /// An editor must not be kept waiting for a device or a pipe, so there only regular files
    /// count.
    pub fn can_load(&self, path: &Path) -> bool {
        let holds = |folder: &PathBuf| identity(path).starts_with(folder);
        let is_in_reach = self.reach.as_ref().is_none_or(|folders| folders.iter().any(holds));
        match &self.buffers {
            Some(buffers) => path.is_file() && is_in_reach || buffers.contains_key(&identity(path)),
            None => path.exists(),
        }
    }

    /// Finds a file that has been loaded, by any path that leads to it.
    pub fn find(&self, path: &Path) -> Option<FileId> {
        let wanted = Some(identity(path));
        self.files.iter().position(|file| file.path().map(identity) == wanted).map(FileId)
    }

    /// Adds text that was read from `origin`, or that stands for what was.
    pub fn add_from(&mut self, origin: &Origin, bytes: Vec<u8>) -> Result<FileId, LoadError> {
        let file = self.add(&origin.to_string(), bytes)?;
        self.files[file.0].path = origin.path().map(Path::to_path_buf);
        Ok(file)
    }

    /// Adds text that has no file, such as a line typed at a prompt.
    pub fn add(&mut self, name: &str, bytes: Vec<u8>) -> Result<FileId, LoadError> {
        let Decoded { text, replacements } =
            decode(&bytes).map_err(|cause| LoadError::new(name, cause))?;
        // Leaving a gap of one between files gives the end of each file an offset of its own.
        let base = self.files.last().map_or(0, |last| last.span().end + 1);
        if u32::try_from(base as usize + text.len() + 1).is_err() {
            return Err(LoadError::new(name, Cause::TooMuchSource));
        }
        let name = name.to_owned();
        self.files.push(SourceFile { name, text, replacements, base, ..SourceFile::unnamed("") });
        Ok(FileId(self.files.len() - 1))
    }

    /// Adds a chunk of standard input, whose lines and columns count on from `start`.
    pub(super) fn add_chunk(
        &mut self,
        bytes: Vec<u8>,
        start: Position,
    ) -> Result<FileId, LoadError> {
        let file = self.add(&Origin::StandardInput.to_string(), bytes)?;
        self.files[file.0].start = start;
        Ok(file)
    }

    pub fn file_of(&self, span: Span) -> FileId {
        FileId(self.files.partition_point(|file| file.base <= span.start) - 1)
    }

    pub fn containing(&self, span: Span) -> &SourceFile {
        &self[self.file_of(span)]
    }

    /// Where `span` starts, as `file:line:column`.
    pub fn place(&self, span: Span) -> String {
        let file = self.containing(span);
        let Position { line, column } = file.position(span.start);
        format!("{}:{line}:{column}", file.name())
    }

    pub fn text(&self, span: Span) -> &str {
        self.containing(span).slice(span)
    }

    /// The line on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.containing(span).line(span.start)
    }

    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter()
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.0]
    }
}

impl SourceFile {
    /// A file outside any [`Sources`], from text that is already decoded.
    pub fn unnamed(text: &str) -> SourceFile {
        let (name, path, replacements, index) = Default::default();
        let (text, start) = (text.to_owned(), Position::FIRST);
        SourceFile { name, path, text, replacements, base: 0, start, index }
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn path_or_name(&self) -> &Path {
        self.path().unwrap_or(self.name.as_ref())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The places where U+FFFD stands for bytes that could not be decoded.
    pub fn bad_bytes(&self) -> impl Iterator<Item = Span> {
        let marks =
            self.replacements.iter().zip(self.text.match_indices(char::REPLACEMENT_CHARACTER));
        marks.filter(|&(&is_bad, _)| is_bad).map(|(_, (at, mark))| {
            Span::new(self.base + at as u32, self.base + (at + mark.len()) as u32)
        })
    }

    pub fn span(&self) -> Span {
        Span::new(self.base, self.base + self.text.len() as u32)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    /// A copy with `span` replaced. It belongs to no [`Sources`].
    pub fn edited(&self, span: Span, replacement: &str) -> SourceFile {
        let before = self.slice(Span::new(self.base, span.start));
        let after = self.slice(Span::new(span.end, self.span().end));
        let text = [before, replacement, after].concat();
        self.with_text(text, self.base)
    }

    /// A copy of part of the text, at the same offsets. It belongs to no [`Sources`].
    pub fn excerpt(&self, span: Span) -> SourceFile {
        self.with_text(self.slice(span).to_owned(), span.start)
    }

    fn with_text(&self, text: String, base: u32) -> SourceFile {
        let (name, replacements) = (self.name.clone(), Vec::new());
        SourceFile { name, path: None, text, replacements, base, index: OnceLock::new(), ..*self }
    }

    pub fn line(&self, offset: u32) -> usize {
        self.start.line + self.index().line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The line on which `span` starts, unless it is in another file.
    pub fn line_of(&self, span: Span) -> Option<usize> {
        (self.base..=self.span().end).contains(&span.start).then(|| self.line(span.start))
    }

    /// Finds a line and column by binary search. Counting along the line would be too slow, since
    /// one line may be megabytes long and hold every node of a tree.
    pub fn position(&self, offset: u32) -> Position {
        let characters_before = |offset: u32| {
            offset as usize - self.index().continuations.partition_point(|&inner| inner < offset)
        };
        let line = self.line(offset);
        let start = self.index().line_starts[line - self.start.line];
        let first_column = if line == self.start.line { self.start.column } else { 1 };
        let column = first_column + characters_before(offset) - characters_before(start);
        Position { line, column }
    }

    /// Like `position`, but the column counts UTF-16 code units, as the language server needs.
    pub fn utf16_position(&self, offset: u32) -> Position {
        let LineIndex { line_starts, surrogate_pairs, .. } = self.index();
        let pairs_before = |offset: u32| surrogate_pairs.partition_point(|&pair| pair < offset);
        let Position { line, column } = self.position(offset);
        let start = line_starts[line - self.start.line];
        Position { line, column: column + pairs_before(offset) - pairs_before(start) }
    }

    /// A line without its `\n`.
    pub fn line_span(&self, line: usize) -> Option<Span> {
        let starts = &self.index().line_starts;
        let index = line.checked_sub(self.start.line)?;
        let start = *starts.get(index)?;
        Some(Span::new(start, starts.get(index + 1).map_or(self.span().end, |next| next - 1)))
    }

    /// A line without the white space around it.
    pub fn trimmed_line(&self, line: usize) -> Option<Span> {
        let whole = self.line_span(line)?;
        let start = whole.end - self.slice(whole).trim_start().len() as u32;
        Some(Span::new(start, start + self.slice(whole).trim().len() as u32))
    }

    /// The word at a place that LLVM names. Its columns count bytes from 1, and column 0 stands for
    /// the whole line.
    pub fn word_at(&self, line: usize, column: usize) -> Option<Span> {
        let whole = self.line_span(line)?;
        let Some(rest) = column.checked_sub(1).and_then(|at| self.slice(whole).get(at..)) else {
            return self.trimmed_line(line);
        };
        let is_in_word = |it: char| it.is_alphanumeric() || "_.".contains(it);
        let after_first = rest.chars().next().map_or(0, char::len_utf8);
        let after_word = rest[after_first..].trim_start_matches(is_in_word);
        Some(Span::new(whole.end - rest.len() as u32, whole.end - after_word.len() as u32))
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| {
            let offset = |index: usize| self.base + index as u32;
            let later = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|end| end + 1);
            // ASCII has no continuation bytes, and testing for it is much faster than the search.
            let searched = if self.text.is_ascii() { 0 } else { self.text.len() };
            let inner = (0..searched).filter(|&index| !self.text.is_char_boundary(index));
            let pairs = (0..searched).filter(|&index| self.text.as_bytes()[index] >= 0xF0);
            LineIndex {
                line_starts: std::iter::once(0).chain(later).map(offset).collect(),
                continuations: inner.map(offset).collect(),
                surrogate_pairs: pairs.map(offset).collect(),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_find_their_file_line_and_column() {
        let mut sources = Sources::default();
        let first = sources.add("first", "a\n".into()).unwrap();
        let second = sources.add("second", "x\r\né y".into()).unwrap();

        assert_eq!(sources.file_of(sources[first].span().end_point()), first);
        let end = sources[second].span().end;
        let last_letter = Span::new(end - 1, end);
        assert_eq!(sources.text(last_letter), "y");
        assert_eq!(sources[second].position(last_letter.start), Position { line: 2, column: 3 });
        assert_eq!(sources[second].line_span(1).map(|line| sources.text(line)), Some("x"));
        assert_eq!(sources[second].line_span(3), None);
    }

    #[test]
    fn columns_count_characters_of_any_length() {
        let mut sources = Sources::default();
        sources.add("first", "é".into()).unwrap();
        let file = sources.add("second", "aé漢\n\n😀 b".into()).unwrap();
        let file = &sources[file];
        let starts = file.text().char_indices().map(|(at, _)| file.span().start + at as u32);
        let columns = starts.chain([file.span().end]).map(|offset| file.position(offset).column);
        assert_eq!(Vec::from_iter(columns), [1, 2, 3, 4, 1, 1, 2, 3, 4]);
    }
}
