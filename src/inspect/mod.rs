//! Views of a program's stages, for people and for their tools. No stage depends on this module.

pub mod assembly;
mod attributes;
mod cfg;
pub mod compare;
mod escape;
pub mod explorer;
mod listing;
mod locate;
mod paint;
pub mod passes;
mod svg;
mod tokens;
mod tree;

use locate::Locator;

use crate::driver::{Build, Monitor, Recipe, Stage};
use crate::lang::view::Tree;
use crate::lang::{Checked, Options};
use crate::source::{FileId, Sources, Span};

/// A view of the front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Tokens,
    ParseTree,
    Ast,
    Attributes,
    Cfg,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// An outline for the terminal
    #[default]
    Text,
    /// Input for Graphviz
    Dot,
    /// A finished drawing
    Svg,
    /// Data for other programs
    Json,
}

/// Why a view cannot be made.
#[derive(Clone, Copy, Debug)]
pub enum Unavailable {
    TokensAsDrawing,
    NoAttributeGrammar,
}

/// A program to look at.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub program: &'a dyn Checked,
    pub options: &'a Options,
}

impl<'a> Subject<'a> {
    pub fn build(self, recipe: &'a Recipe, monitor: &'a Monitor) -> Build<'a> {
        let program = monitor.time(Stage::Lower, || self.program.lower(self.sources, self.options));
        Build::new(program, self.sources, self.file, recipe, monitor)
    }

    /// Like the stages, this recurses: it needs a stack of `stack::FOR_TREES`.
    pub fn render(self, view: View, format: Format) -> Result<String, Unavailable> {
        let file = &self.sources[self.file];
        let locator = &Locator::new(file);
        let render_tree = |Tree { nodes, .. }: Tree| match format {
            Format::Text => tree::text(&nodes),
            Format::Dot => tree::dot(&nodes),
            Format::Svg => tree::picture(&nodes, locator).document(),
            Format::Json => tree::json(&nodes, locator),
        };
        Ok(match (view, format) {
            (View::Tokens, Format::Text) => {
                listing::text(tokens::rows(&self.program.tokens(file), locator))
            }
            (View::Tokens, Format::Json) => tokens::json(&self.program.tokens(file), locator),
            (View::Tokens, Format::Dot | Format::Svg) => return Err(Unavailable::TokensAsDrawing),
            (View::ParseTree, _) => render_tree(self.program.parse_tree(file)),
            (View::Ast, _) => render_tree(self.program.syntax_tree(file)),
            (View::Attributes, _) => {
                let graph = self.attributes().ok_or(Unavailable::NoAttributeGrammar)?;
                match format {
                    Format::Text => attributes::text(&graph),
                    Format::Dot => attributes::dot(&graph),
                    Format::Svg => attributes::picture(&graph, locator).document(),
                    Format::Json => attributes::json(&graph, locator),
                }
            }
            (View::Cfg, Format::Text) => cfg::text(&self.graphs()),
            (View::Cfg, Format::Dot) => cfg::dot(&self.graphs()),
            (View::Cfg, Format::Svg) => cfg::picture(&self.graphs(), locator).document(),
            (View::Cfg, Format::Json) => cfg::json(&self.graphs(), locator),
        })
    }

    fn attributes(self) -> Option<attributes::Graph> {
        self.program.decorated_tree().map(attributes::Graph::new)
    }

    fn graphs(self) -> Vec<cfg::Graph> {
        let program = self.program.lower(self.sources, self.options);
        cfg::graphs(&program, self.sources, &self.all_tokens())
    }

    /// Those of the files that the program uses too.
    fn all_tokens(self) -> Vec<Span> {
        let tokens = self.sources.files().flat_map(|file| self.program.tokens(file));
        tokens.map(|token| token.span).collect()
    }
}

impl Format {
    pub fn suffix(self) -> &'static str {
        match self {
            Format::Text => ".txt",
            Format::Dot => ".dot",
            Format::Svg => ".svg",
            Format::Json => ".json",
        }
    }
}

impl std::fmt::Display for Unavailable {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Unavailable::TokensAsDrawing => {
                "tokens are a list, not a drawing: use `--format=text` or `--format=json`"
            }
            Unavailable::NoAttributeGrammar => {
                "only structured Tiny has an attribute grammar; `--emit=ast` shows the tree"
            }
        })
    }
}
