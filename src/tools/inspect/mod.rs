//! The views, which show a program's stages to people and to their tools. No stage depends on them.

pub mod assembly;
mod attributes;
mod cfg;
pub mod compare;
pub mod disassembly;
pub mod escape;
pub mod estimate;
pub mod explorer;
mod focus;
mod format;
pub mod paint;
pub mod passes;
mod places;
pub mod ranges;
pub mod remarks;
mod svg;
mod tokens;
pub mod translation;
mod tree;

pub use focus::Focus;
pub use format::Format;

use crate::back::Build;
use crate::back::llvm::{CodegenInput, first_name};
use crate::base::diagnostic::Color;
use crate::base::failure::Failure;
use crate::base::source::SourceFile;
use crate::front::common::view::Tree;
use crate::front::{CheckedProgram, Language};
use crate::middle::core_tree::Printer;
use format::json_list;

const NO_ATTRIBUTES: &str =
    "only structured Tiny has an attribute grammar; `--emit=ast` shows the tree";

/// How the outputs that people read should look, and how much they show.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub format: Format,
    pub color: Color,
    pub focus: &'a Focus,
}

/// The views that need no LLVM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Tokens,
    ParseTree,
    Ast,
    Attributes,
    Cfg,
}

impl View {
    /// Renders the view. `checked` is the file's program, unless it was rejected. The result is
    /// `None` if its errors leave nothing to show. Like the stages, this needs a stack of
    /// `native_stack::FOR_TREES`.
    pub fn render(
        self,
        Style { format, focus, .. }: Style,
        file: &SourceFile,
        language: Language,
        checked: Option<CheckedProgram>,
    ) -> Result<Option<String>, Failure> {
        let frontend = language.frontend();
        let render_tree =
            |Tree { nodes, .. }: Tree| tree::render(&focus.prune(nodes), format, file);
        Ok(match self {
            View::Tokens => {
                let is_json = format.is_json("tokens are a list")?;
                let shown = frontend.tokens(file).into_iter().filter(|it| focus.has_span(it.span));
                Some(tokens::render(shown.map(|it| (it.class.name(), it.span)), is_json, file))
            }
            View::ParseTree => frontend.parse_tree(file).map(render_tree),
            View::Ast => frontend.syntax_tree(file).map(render_tree),
            View::Attributes => match checked.map(|it| it.program.decorated_tree()) {
                Some(None) => return Err(Failure::usage(NO_ATTRIBUTES)),
                tree => tree.flatten().map(|tree| attributes::render(tree, format, file)),
            },
            View::Cfg => checked.map(|it| cfg::render(it, focus, format, file)),
        })
    }
}

pub fn stack_listing(program: CheckedProgram) -> Result<Vec<u8>, Failure> {
    let listing = program.program.stack_listing().ok_or_else(|| {
        let language = program.language.title();
        Failure::usage("only structured Tiny has stack-machine code")
            .help(format!("this is {language}; `--emit=core` shows how it is lowered"))
    })?;
    Ok(listing.to_string().into_bytes())
}

pub fn core_tree(core: &CodegenInput, style: Style) -> Result<Vec<u8>, Failure> {
    let Style { format, focus, .. } = style;
    if format != Format::Text {
        return Err(Failure::usage("the core tree is shown only as text")
            .help("use `--format=text`, or draw its control flow with `--emit=cfg`"));
    }
    let text = match focus.chosen() {
        Some(_) => focus.in_core_tree(&Printer::whole(&core.program.code, &core.program.entry)),
        None => core.partitioning.print(&core.program),
    };
    Ok(text.into_bytes())
}

/// The IR after the passes or, if a function is chosen, its definitions alone.
pub fn ir(build: &Build, focus: &Focus) -> Result<Vec<u8>, Failure> {
    let module = build.ir()?;
    if focus.chosen().is_none() {
        return Ok(module);
    }
    let (module, is_shown) = (String::from_utf8_lossy(&module), focus.symbols(build.input));
    let definitions = module.split_inclusive("\n}\n").filter_map(|text| {
        let definition = &text[text.find("\ndefine ")? + 1..];
        is_shown(first_name(definition)?).then_some(definition)
    });
    Ok(Vec::from_iter(definitions).join("\n").into_bytes())
}
