//! Assembly, with the origin of each instruction.

mod loops;
mod origins;
mod statement;

use rustc_hash::FxHashSet;
use similar::{Algorithm, DiffTag, capture_diff_slices};

pub use loops::{Loop, innermost_loops};
pub use origins::{Origin, Place};
pub use statement::Flow;

use super::Focus;
use super::escape::{plain, shortened};
use crate::back::Build;
use crate::base::failure::Failure;
use crate::base::source::{SourceFile, Span};
use statement::Statement;

/// A source line in a comment is cut to this many characters.
const MAX_CHARACTERS: usize = 120;

pub struct Assembly {
    text: String,
    /// One for each instruction.
    origins: Vec<Origin>,
    symbol_prefix: &'static str,
}

/// A function's code, without directives.
pub struct Function {
    /// Its symbol, the same for every target.
    pub name: String,
    pub lines: Vec<Line>,
}

#[derive(Clone)]
pub enum Line {
    /// The text of a label includes its colon.
    Label(String),
    /// The operands are lined up with spaces.
    Instruction { text: String, origin: Origin },
}

/// The output of `-S`. If it `is_verbose`, source lines and notes stand above the instructions. If
/// a function is chosen, only its labels and instructions are kept.
pub fn render(build: &Build, focus: &Focus, is_verbose: bool) -> Result<Vec<u8>, Failure> {
    if !is_verbose && focus.chosen().is_none() {
        return build.assembly();
    }
    let assembly = Assembly::new(build)?;
    let is_shown = focus.symbols(build.input);
    let (mut text, mut quoted) = (String::new(), None);
    for (line, function, code) in assembly.lines() {
        let label = line.strip_suffix(':').map(|label| assembly.without_prefix(label));
        let is_code = code.is_some() || label == Some(function);
        if focus.chosen().is_some() && !(is_code && is_shown(function)) {
            continue;
        }
        if let Some(Line::Instruction { origin, .. }) = code.filter(|_| is_verbose) {
            text.extend(origin.notes.iter().map(|note| comment(note)));
            if let Some(Place { line, .. }) = origin.place
                && quoted.replace((function, line)) != Some((function, line))
            {
                text += &comment(&quoted_line(line, build));
            }
        }
        text.extend([line, "\n"]);
    }
    Ok(text.into_bytes())
}

impl Assembly {
    /// Exactly what `-S` gives. The origins come from a second build, which has a line table.
    pub fn new(build: &Build) -> Result<Assembly, Failure> {
        let located = Assembly::located(build)?;
        let text = String::from_utf8_lossy(&build.assembly()?).into_owned();
        let [wanted, known] = [&text, &located.text].map(|text| Vec::from_iter(instructions(text)));
        // Debug information may renumber a label, or make the scheduler swap two instructions.
        let mut origins = vec![Origin::default(); wanted.len()];
        for edit in capture_diff_slices(Algorithm::Myers, &wanted, &known) {
            if let (DiffTag::Equal | DiffTag::Replace, to, from) = edit.as_tag_tuple() {
                to.zip(from).for_each(|(to, from)| origins[to] = located.origins[from].clone());
            }
        }
        Ok(Assembly { text, origins, ..located })
    }

    /// That second build alone.
    pub fn located(build: &Build) -> Result<Assembly, Failure> {
        let text = String::from_utf8_lossy(&build.with_lines()?.commented_assembly()?).into_owned();
        let origins = origins::read(&text, build.input.sources());
        let symbol_prefix = build.config.codegen.target.platform.symbol_prefix();
        Ok(Assembly { text, origins, symbol_prefix })
    }

    pub fn functions(&self) -> Vec<Function> {
        let mut functions: Vec<Function> = Vec::new();
        for (name, line) in self.lines().filter_map(|(_, name, line)| Some((name, line?))) {
            match functions.last_mut().filter(|last| last.name == name) {
                Some(function) => function.lines.push(line),
                None => functions.push(Function { name: name.to_owned(), lines: vec![line] }),
            }
        }
        functions.retain(|function| function.instruction_count() > 0);
        functions
    }

    /// Each line of the text, with the function that it stands in, and its code if it has any.
    fn lines(&self) -> impl Iterator<Item = (&str, &str, Option<Line>)> {
        let statements = || self.text.lines().map(|line| (line, self.statement(line)));
        // Assembly that is written by hand has plain names for its jumps' labels too.
        let (mut targets, mut functions) = (FxHashSet::default(), FxHashSet::default());
        for (_, statement) in statements() {
            match statement {
                Statement::Directive(".globl" | ".type" | ".def", operands) => {
                    functions.extend(operands.split([',', ';', ' ']).next());
                }
                Statement::Instruction(text) => match Flow::of(text) {
                    Flow::Branch(label) | Flow::Jump(label) => _ = targets.insert(label),
                    Flow::Call(name) => _ = functions.insert(name),
                    _ => {}
                },
                _ => {}
            }
        }
        let (mut origins, mut function) = (self.origins.iter().cloned(), "");
        statements().map(move |(line, statement)| {
            let code = match statement {
                Statement::Symbol(name)
                    if !targets.contains(name)
                        || functions.contains(name)
                        || name.starts_with("_fn.") =>
                {
                    function = self.without_prefix(name);
                    None
                }
                // A jump table leads to a block, and 32-bit code finds its own address at `$pb`.
                Statement::Symbol(name) | Statement::Local(name) => {
                    let is_used =
                        targets.contains(name) || name.contains("LBB") || name.ends_with("$pb");
                    is_used.then(|| Line::Label(format!("{name}:")))
                }
                Statement::Instruction(text) => Some(Line::Instruction {
                    text: lined_up(text),
                    origin: origins.next().unwrap_or_default(),
                }),
                Statement::Directive(..) | Statement::Blank => None,
            };
            (line, function, code)
        })
    }

    /// Where symbols have no prefix, one may start with `L`, and only `.L` makes a label local.
    fn statement<'a>(&self, line: &'a str) -> Statement<'a> {
        match Statement::parse(line).0 {
            Statement::Local(name) if self.symbol_prefix.is_empty() && name.starts_with('L') => {
                Statement::Symbol(name)
            }
            statement => statement,
        }
    }

    fn without_prefix<'a>(&self, symbol: &'a str) -> &'a str {
        symbol.strip_prefix(self.symbol_prefix).unwrap_or(symbol)
    }
}

impl Function {
    pub fn instruction_count(&self) -> usize {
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

    pub fn place(&self) -> Option<Place> {
        if let Line::Instruction { origin, .. } = self { origin.place } else { None }
    }

    /// The number of the line of `file` that it comes from.
    pub fn number_in(&self, file: &SourceFile) -> Option<usize> {
        file.line_of(self.place()?.line)
    }
}

fn instructions(assembly: &str) -> impl Iterator<Item = &str> {
    assembly.lines().filter_map(|line| match Statement::parse(line).0 {
        Statement::Instruction(text) => Some(text),
        _ => None,
    })
}

/// Quotes a line as in `12: x := 1`, with the file's name first unless it is the main file.
fn quoted_line(line: Span, build: &Build) -> String {
    let sources = build.input.sources();
    let file = sources.file_of(line);
    let is_main = file == build.input.file();
    let name = if is_main { String::new() } else { format!("{}:", sources[file].name()) };
    let code = shortened(sources.text(line).trim(), MAX_CHARACTERS);
    format!("{}{}: {code}", plain(&name), sources.line(line))
}

/// With one `#`, the C preprocessor that macOS runs first would see a directive.
fn comment(text: &str) -> String {
    // To the C preprocessor, `/*` opens a comment and a last `\` joins the next line to this one.
    let end = if text.ends_with('\\') { "." } else { "" };
    format!("\t## {}{end}\n", text.replace("/*", "/ *").replace('\t', " "))
}

pub(super) fn lined_up(instruction: &str) -> String {
    match instruction.split_once('\t') {
        Some((mnemonic, operands)) => format!("{mnemonic:<7} {}", operands.replace('\t', " ")),
        None => instruction.to_owned(),
    }
}
