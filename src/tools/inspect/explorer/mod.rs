//! `tinyc explore` puts every stage of a program on one web page.
//!
//! A [`Page`] is data, which the scripts in `page` show. A file holds it whole. The live page asks the
//! server for one stage at a time.

mod back_end;
mod front_end;
mod gaps;
mod glossary;
mod optimizer;
mod output;
mod panel;
mod source;

use serde::Serialize;

pub use back_end::{BuildStage, Listings};
pub use output::{Ending, Execution};
pub use panel::MAX_ROWS;

use super::svg;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{SourceFile, Sources};
use crate::front::Language;
use panel::{Panel, Stage};

/// Each script comes after those that it imports.
const SCRIPTS: [&str; 9] = [
    include_str!("page/dom.js"),
    include_str!("page/tree.js"),
    include_str!("page/drawing.js"),
    include_str!("page/pane.js"),
    include_str!("page/view.js"),
    include_str!("page/page.js"),
    include_str!("page/editor.js"),
    include_str!("page/live.js"),
    include_str!("page/main.js"),
];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    name: String,
    source: Panel,
    stages: Vec<Stage>,
    builds: Vec<String>,
    /// Whether the page opens with the first two builds side by side.
    pub paired: bool,
    pub is_rejected: bool,
    /// With the id of a stage, the others are only listed.
    #[serde(skip)]
    only: Option<String>,
}

impl Page {
    /// Has the stages that even a rejected program has. IR and assembly have no `language`.
    pub fn new(file: &SourceFile, language: Option<Language>, only: Option<String>) -> Page {
        let tokens = language.map(|language| language.frontend().tokens(file));
        let name = file.path().and_then(|path| path.file_name()?.to_str()).unwrap_or(file.name());
        let mut page = Page {
            name: name.to_owned(),
            source: source::text(file, tokens.as_deref()),
            stages: Vec::new(),
            builds: Vec::new(),
            paired: false,
            is_rejected: false,
            only,
        };
        if let Some((language, tokens)) = language.zip(tokens) {
            page.add_syntax(language, &tokens, file);
        }
        page
    }

    pub fn add_messages(
        &mut self,
        diagnostics: &[Diagnostic],
        sources: &Sources,
        file: &SourceFile,
    ) {
        if !diagnostics.is_empty() {
            let panel = Some(source::messages(diagnostics, sources, file));
            let stage = Stage::new("Messages", "What the compiler says about the program", panel);
            self.stages.insert(if self.is_rejected { 0 } else { self.stages.len() }, stage);
        }
    }

    pub fn wants(&self, title: &str) -> bool {
        self.only.as_ref().is_none_or(|id| *id == panel::id(title))
    }

    /// Adds a stage that is the same for every build. Its panel is made only if it is wanted.
    fn add(&mut self, title: &'static str, about: &'static str, panel: impl FnOnce() -> Panel) {
        self.stages.push(Stage::new(title, about, self.wants(title).then(panel)));
    }
}

/// The page around its `data`: a [`Page`], or what the live page starts from.
pub fn html(data: &impl Serialize) -> String {
    // Escaping `<` keeps the data from closing its `<script>` element. The data goes in last, so
    // that program text which looks like a placeholder is left alone.
    let data = serde_json::to_string(data).expect("it is plain data").replace('<', "\\u003c");
    // The scripts are joined into one, which then needs no imports.
    let lines = SCRIPTS.iter().flat_map(|script| script.lines());
    let script =
        String::from_iter(lines.filter(|it| !it.starts_with("import ")).flat_map(|it| ["\n", it]));
    include_str!("page/page.html")
        .replace("{{style}}", &format!("\n{}\n{}", svg::STYLE, include_str!("page/page.css")))
        .replace("{{script}}", &script)
        .replace("{{data}}", &data)
}
