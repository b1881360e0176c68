//! Assembly with the source line of each instruction.
//!
//! The program is built twice. The text is that of the build that was asked for, so it is exactly
//! what `-S` gives. A build with a line table says where each of its instructions comes from.

mod statement;

use std::path::Path;

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::escape::{plain, shortened};
use crate::back::Build;
use crate::base::failure::Failure;
use crate::base::source::{SourceFile, Sources, Span};
use statement::{Statement, unquoted};

/// A source line in a comment is cut to this many characters.
const MAX_CHARACTERS: usize = 120;

pub struct Assembly {
    text: String,
    /// By instruction: the source line that it comes from.
    origins: Vec<Option<Span>>,
}

/// A function's code, without directives.
pub struct Function {
    /// Its symbol, the same for every target.
    pub name: String,
    pub lines: Vec<Line>,
}

pub enum Line {
    /// The text of a label includes its colon.
    Label(String),
    /// The operands are lined up with spaces. The origin is a whole line, of any file.
    Instruction { text: String, origin: Option<Span> },
}

/// The assembly, with each source line as a comment above its instructions.
pub fn commented(build: &Build) -> Result<Vec<u8>, Failure> {
    let assembly = Assembly::new(build)?;
    let mut text = String::new();
    let mut shown = None;
    for (line, statement, origin) in assembly.statements() {
        if let Statement::Symbol(_) = statement {
            shown = None;
        } else if let Some(origin) = origin.filter(|&origin| shown != Some(origin)) {
            shown = Some(origin);
            // With one `#`, the C preprocessor that macOS runs first would see a directive.
            text += &format!("\t## {}\n", quoted_line(origin, build));
        }
        text.extend([line, "\n"]);
    }
    Ok(text.into_bytes())
}

impl Assembly {
    pub fn new(build: &Build) -> Result<Assembly, Failure> {
        let text_of = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
        let text = text_of(build.assembly()?);
        let with_lines = match build.has_debug_info() {
            true => &text,
            false => &text_of(build.with_lines()?.assembly()?),
        };
        let origins = origins(&text, with_lines, build.input.sources());
        Ok(Assembly { text, origins })
    }

    pub fn functions(&self) -> Vec<Function> {
        let mut functions: Vec<Function> = Vec::new();
        // Labels wait here for an instruction. If none follows, they belong to data and are
        // dropped.
        let mut labels = Vec::new();
        for (_, statement, origin) in self.statements() {
            match (statement, functions.last_mut()) {
                (Statement::Symbol(name), _) => {
                    labels.clear();
                    functions.push(Function { name: name.to_owned(), lines: Vec::new() });
                }
                (Statement::Label(label), _) => labels.push(Line::Label(format!("{label}:"))),
                (Statement::Instruction(text), Some(function)) => {
                    function.lines.append(&mut labels);
                    function.lines.push(Line::Instruction { text: lined_up(text), origin });
                }
                _ => {}
            }
        }
        functions.retain(|function| !function.lines.is_empty());
        functions
    }

    fn statements(&self) -> impl Iterator<Item = (&str, Statement<'_>, Option<Span>)> {
        let mut origins = self.origins.iter().copied();
        self.text.lines().map(move |line| match Statement::parse(line) {
            statement @ Statement::Instruction(_) => (line, statement, origins.next().flatten()),
            statement => (line, statement, None),
        })
    }
}

impl Function {
    pub fn instructions(&self) -> usize {
        self.lines.iter().filter(|line| matches!(line, Line::Instruction { .. })).count()
    }

    pub fn has_same_code(&self, other: &Function) -> bool {
        self.lines.iter().map(Line::text).eq(other.lines.iter().map(Line::text))
    }
}

impl Line {
    pub fn text(&self) -> &str {
        let (Line::Label(text) | Line::Instruction { text, .. }) = self;
        text
    }
}

/// Quotes a line as in `12: x := 1`, with the file's name first unless it is the main file. The
/// result is safe to put in a comment of the assembly.
fn quoted_line(line: Span, build: &Build) -> String {
    let sources = build.input.sources();
    let file = sources.file_of(line);
    let is_main = file == build.input.file();
    let name = if is_main { String::new() } else { format!("{}:", sources[file].name()) };
    let code = shortened(sources.text(line).trim(), MAX_CHARACTERS);
    let text = format!("{}{}: {code}", plain(&name), sources.line(line));
    // To the C preprocessor, `/*` opens a comment and a last `\` joins the next line to this one.
    let end = if text.ends_with('\\') { "." } else { "" };
    text.replace("/*", "/ *").replace('\t', " ") + end
}

pub(super) fn lined_up(instruction: &str) -> String {
    match instruction.split_once('\t') {
        Some((mnemonic, operands)) => format!("{mnemonic:<7} {}", operands.replace('\t', " ")),
        None => instruction.to_owned(),
    }
}

/// The source line of each instruction of `assembly`, carried over from the line table of `located` by
/// diffing the two.
fn origins(assembly: &str, located: &str, sources: &Sources) -> Vec<Option<Span>> {
    let (wanted, _) = instructions(assembly, sources);
    let (known, known_origins) = instructions(located, sources);
    // Debug information may renumber a label, or make the scheduler swap two instructions.
    let mut origins = vec![None; wanted.len()];
    for edit in capture_diff_slices(Algorithm::Myers, &wanted, &known) {
        if let (DiffTag::Equal | DiffTag::Replace, to, from) = edit.as_tag_tuple() {
            to.zip(from).for_each(|(to, from)| origins[to] = known_origins[from]);
        }
    }
    origins
}

fn instructions<'a>(assembly: &'a str, sources: &Sources) -> (Vec<&'a str>, Vec<Option<Span>>) {
    let mut files: FxHashMap<usize, &SourceFile> = FxHashMap::default();
    let mut instructions = Vec::new();
    let mut origin = None;
    for statement in assembly.lines().map(Statement::parse) {
        match statement {
            Statement::File { number, name } => {
                let name = unquoted(name);
                let file = sources.files().find(|file| Path::new(file.name()) == Path::new(&name));
                files.extend(file.map(|file| (number, file)));
            }
            Statement::Location { file, line } => {
                origin = files.get(&file).and_then(|file| file.line_span(line));
            }
            Statement::Symbol(_) => origin = None,
            Statement::Instruction(text) => instructions.push((text, origin)),
            Statement::Label(_) | Statement::Other => {}
        }
    }
    instructions.into_iter().unzip()
}
