//! `tinyc explore` puts every stage of a program on one self-contained web page.

mod back_end;
mod front_end;
mod gaps;
mod glossary;
mod ir;
mod output;
mod panel;
mod source;

use serde_json::{Value, json};

pub use back_end::Listings;
pub use output::{Ending, Execution};
pub use panel::MAX_ROWS;

use super::svg;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Sources};
use crate::front::CheckedProgram;
use crate::front::Language;
use crate::semantics::derivation::Derivation;
use panel::Stage;

/// Each script comes after those that it imports.
const SCRIPTS: [&str; 5] = [
    include_str!("dom.js"),
    include_str!("tree.js"),
    include_str!("drawing.js"),
    include_str!("pane.js"),
    include_str!("page.js"),
];

pub struct Page<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub language: Language,
    pub diagnostics: &'a [Diagnostic],
    /// `None` if the program was rejected.
    pub stages: Option<Stages<'a>>,
}

pub struct Stages<'a> {
    pub checked: CheckedProgram<'a>,
    pub derivation: Option<Derivation>,
    pub builds: Vec<Listings>,
    /// Whether the page opens with the first two builds side by side.
    pub paired: bool,
}

impl Page<'_> {
    pub fn html(self) -> String {
        // Escaping `<` keeps the data from closing its `<script>` element. The data goes in last,
        // so that program text which looks like a placeholder is left alone.
        let data = self.data().to_string().replace('<', "\\u003c");
        include_str!("page.html")
            .replace("{{style}}", &format!("\n{}\n{}", svg::STYLE, include_str!("page.css")))
            .replace("{{script}}", &script())
            .replace("{{data}}", &data)
    }

    fn data(self) -> Value {
        let file = &self.sources[self.file];
        let tokens = self.language.frontend().tokens(file);
        let mut tabs = front_end::syntax_stages(self.language, &tokens, file);
        let messages = (!self.diagnostics.is_empty()).then(|| {
            let panel = source::messages(self.diagnostics, self.sources, file);
            Stage::new("Messages", "What the compiler says about the program", panel)
        });
        let paired = self.stages.as_ref().is_some_and(|stages| stages.paired);
        let mut builds = Vec::new();
        if let Some(stages) = self.stages {
            tabs.extend(front_end::stages(stages.checked, stages.derivation.as_ref(), file));
            builds = stages.builds.iter().map(|build| build.label.clone()).collect();
            tabs.extend(back_end::stages(stages.builds).chain(messages));
        } else {
            // The messages go first, because the page opens at its first tab.
            tabs.splice(..0, messages);
        }
        json!({
            "name": file.path().and_then(|path| path.file_name()?.to_str()).unwrap_or(file.name()),
            "source": source::text(file, &tokens),
            "stages": tabs,
            "builds": builds,
            "paired": paired,
        })
    }
}

/// Joins the scripts into one, which then needs no imports.
fn script() -> String {
    let lines = SCRIPTS.iter().flat_map(|script| script.lines());
    lines.filter(|line| !line.starts_with("import ")).flat_map(|line| ["\n", line]).collect()
}
