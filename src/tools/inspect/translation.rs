//! The views of `tinyc translate`: each stage of a translator that was made from a grammar file.

use std::io::{self, Write};

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::format::Format;
use super::{attributes, escape, json_list, tokens, tree};
use crate::attribute::Evaluator;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::SourceFile;
use crate::front::common::view::{self, Label};
use crate::tools::translator::Translator;
use crate::tools::translator::trace::{Step, Trace};
use crate::tools::translator::tree::Tree;
use crate::tools::translator::tree_grammar::{Segments, Translation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// The grammar file itself
    Grammar,
    /// The tokens of the source
    Tokens,
    /// The tree; as text, in the course's format
    Tree,
    /// The tree as the tree parser reads it
    Postfix,
    /// The steps of both parsers
    Trace,
    /// The functional graph, with its values
    Attributes,
    /// The attributes of the root
    Result,
}

/// Why a stage could not be shown in full.
pub enum Stop {
    Rejected(Box<Diagnostic>),
    /// The lines of the root's attribute `error`.
    Errors(String),
    Write(io::Error),
}

/// A source, and how to translate and show it.
pub struct Viewer<'a> {
    pub translator: &'a Translator,
    pub grammar: &'a SourceFile,
    pub file: &'a SourceFile,
    pub evaluator: Evaluator,
    pub format: Format,
}

impl Stage {
    /// The last stage that a translator has.
    pub fn last_of(translator: &Translator) -> Stage {
        match (&translator.parser, &translator.tree_grammar) {
            (None, _) => Stage::Tokens,
            (Some(_), None) => Stage::Tree,
            (Some(_), Some(_)) => Stage::Result,
        }
    }

    pub fn is_in(self, translator: &Translator) -> bool {
        match self {
            Stage::Grammar | Stage::Tokens => true,
            Stage::Tree | Stage::Postfix | Stage::Trace => translator.parser.is_some(),
            Stage::Attributes | Stage::Result => Stage::last_of(translator) == Stage::Result,
        }
    }

    pub fn has_format(self, format: Format) -> bool {
        match self {
            Stage::Grammar | Stage::Result => format == Format::Text,
            Stage::Tokens | Stage::Postfix | Stage::Trace => {
                matches!(format, Format::Text | Format::Json)
            }
            Stage::Tree | Stage::Attributes => true,
        }
    }
}

const HAS_STAGE: &str = "the translator has this stage";

impl Viewer<'_> {
    /// Runs the translator as far as a stage that it has, and writes that stage.
    pub fn show(&self, stage: Stage, out: &mut impl Write) -> Result<(), Stop> {
        match stage {
            Stage::Grammar => Ok(out.write_all(self.grammar.text().as_bytes())?),
            Stage::Tokens => self.tokens(out),
            Stage::Tree => Ok(self.tree(&self.parse()?, out)?),
            Stage::Postfix => Ok(self.postfix(&self.parse()?, out)?),
            Stage::Trace => self.trace(out),
            Stage::Attributes | Stage::Result => self.evaluate(stage, out),
        }
    }

    fn parse(&self) -> Result<Tree<'_>, Stop> {
        let tokens = self.translator.scanner.scan(self.file)?;
        Ok(self.translator.parser.as_ref().expect(HAS_STAGE).parse(&tokens, self.file)?)
    }

    fn tokens(&self, out: &mut impl Write) -> Result<(), Stop> {
        let scanner = &self.translator.scanner;
        let mut all = scanner.scan(self.file)?;
        all.pop();
        let classified = all.iter().map(|&token| (scanner.class(token), token.span));
        let text = tokens::render(classified, self.format == Format::Json, self.file);
        out.write_all(text.as_bytes())?;
        let error = all.iter().find_map(|token| token.error(self.file));
        error.map_or(Ok(()), |error| Err(Stop::Rejected(error.into())))
    }

    fn tree(&self, tree: &Tree, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Text => course_format(tree, out),
            format => out.write_all(tree::render(&drawable(tree), format, self.file).as_bytes()),
        }
    }

    fn postfix(&self, tree: &Tree, out: &mut impl Write) -> io::Result<()> {
        let words = tree.postfix().map(|postfix| tree.word(postfix));
        match self.format {
            Format::Json => write!(out, "{}", json_list("postfix", words.map(Into::into))),
            _ => writeln!(out, "{}", escape::plain(&Vec::from_iter(words).join(" "))),
        }
    }

    /// The steps are written before any error is, since they show how it came about.
    fn trace(&self, out: &mut impl Write) -> Result<(), Stop> {
        let tokens = self.translator.scanner.scan(self.file)?;
        let parser = self.translator.parser.as_ref().expect(HAS_STAGE);
        let mut traces = vec![("string-to-tree", parser.trace(&tokens, self.file))];
        let verdict = parser.parse(&tokens, self.file).and_then(|tree| {
            let Some(grammar) = &self.translator.tree_grammar else { return Ok(()) };
            let recognition = grammar.recognize(&tree);
            traces.push(("tree", recognition.trace()));
            recognition.check()
        });
        let render = if self.format == Format::Json { traces_as_json } else { traces_as_text };
        out.write_all(render(&traces).as_bytes())?;
        Ok(verdict?)
    }

    fn evaluate(&self, stage: Stage, out: &mut impl Write) -> Result<(), Stop> {
        let tree = self.parse()?;
        let recognition = self.translator.tree_grammar.as_ref().expect(HAS_STAGE).recognize(&tree);
        let segments = Segments::new(&recognition)?;
        let evaluated = segments.evaluate(self.evaluator)?;
        if stage == Stage::Attributes {
            out.write_all(
                attributes::render(evaluated.decorated_tree(), self.format, self.file).as_bytes(),
            )?;
        }
        match evaluated.translation()? {
            Translation::Errors(lines) => Err(Stop::Errors(lines)),
            Translation::Output(lines) if stage == Stage::Result => {
                Ok(out.write_all(lines.as_bytes())?)
            }
            Translation::Output(_) => Ok(()),
        }
    }
}

/// Writes a line for each node. People compare this byte for byte, so a text is written as it is.
fn course_format(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let mut dots = String::new();
    for (node, depth) in tree.prefix() {
        if dots.len() < 2 * depth {
            dots += ". ";
        }
        out.write_all(&dots.as_bytes()[..2 * depth])?;
        out.write_all(tree.label(node).as_bytes())?;
        writeln!(out, "({})", tree.nodes[node].kid_count)?;
    }
    Ok(())
}

/// A drawing has one root, so a source that makes no tree or several gets one above them.
fn drawable(tree: &Tree) -> Vec<view::Node> {
    const MANY_KIDS: u32 = 4;
    let mut nodes = Vec::new();
    if tree.roots().count() != 1 {
        let (label, span) = (Label::Series("(trees)"), tree.file.span());
        nodes.push(view::Node { label, span, parent: None });
    }
    // The parent for each depth, down to that of the current node's kids.
    let mut parents = vec![nodes.len().checked_sub(1)];
    for (index, depth) in tree.prefix() {
        let node = &tree.nodes[index];
        let label = match node.kid_count {
            _ if node.is_text => Label::Token(tree.label(index).into()),
            MANY_KIDS.. => Label::Series(node.symbol),
            _ => Label::Symbol(node.symbol),
        };
        parents.truncate(depth + 1);
        parents.push(Some(nodes.len()));
        nodes.push(view::Node { label, span: node.span, parent: parents[depth] });
    }
    nodes
}

fn traces_as_text(traces: &[(&str, Trace)]) -> String {
    /// One long production would otherwise push every line's stack far to the right.
    const MAX_WIDTH: usize = 48;
    let section = |(parser, trace): &(&str, Trace)| {
        let width =
            trace.steps.iter().map(|step| step.operand.width()).max().unwrap_or(0).min(MAX_WIDTH);
        let line = |Step { action, operand, stack }: &Step| {
            format!("{action:6} {operand:width$} │ {stack}\n")
        };
        format!("{parser} parser\n{}", String::from_iter(trace.steps.iter().map(line)))
    };
    Vec::from_iter(traces.iter().map(section)).join("\n")
}

fn traces_as_json(traces: &[(&str, Trace)]) -> String {
    let steps = traces.iter().flat_map(|(parser, trace)| {
        trace.steps.iter().map(move |Step { action, operand, stack }| {
            json!({ "parser": parser, "action": action, "operand": operand, "stack": stack })
        })
    });
    json_list("steps", steps)
}

impl From<Box<Diagnostic>> for Stop {
    fn from(error: Box<Diagnostic>) -> Stop {
        Stop::Rejected(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Write(error)
    }
}
