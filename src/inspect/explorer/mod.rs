//! `tinyc explore`: every stage of a program on one page, which needs nothing else.

mod back_end;
mod front_end;
mod ir;
mod panel;
mod source;

use serde_json::{Value, json};

pub use back_end::Listings;
pub use panel::MAX_ROWS;

use super::locate::Locator;
use super::{CheckedProgram, svg};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, Sources};
use crate::front::Language;
use crate::semantics::derivation::Derivation;
use panel::Panel;

pub struct Page<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub language: Language,
    pub diagnostics: &'a [Diagnostic],
    /// `None` if the program was rejected.
    pub stages: Option<Stages<'a>>,
}

pub struct Stages<'a> {
    pub subject: CheckedProgram<'a>,
    pub derivation: Option<Derivation>,
    pub builds: Vec<Listings>,
    /// Whether the first two builds stand side by side from the start.
    pub paired: bool,
}

/// A tab of the page.
struct Stage {
    title: &'static str,
    about: &'static str,
    panels: Panels,
}

enum Panels {
    One(Panel),
    PerBuild(Vec<Panel>),
}

impl Page<'_> {
    pub fn html(self) -> String {
        // With no `<`, the data cannot end its element. It goes in last, so that what looks like
        // a placeholder in the program is left alone.
        let data = self.data().to_string().replace('<', "\\u003c");
        include_str!("page.html")
            .replace("{{style}}", &format!("\n{}\n{}", svg::STYLE, include_str!("page.css")))
            .replace("{{script}}", concat!("\n", include_str!("page.js")))
            .replace("{{data}}", &data)
    }

    fn data(self) -> Value {
        let file = &self.sources[self.file];
        let locator = &Locator::new(file);
        let tokens = self.language.frontend().tokens(file);
        let mut tabs = front_end::syntax_stages(self.language, &tokens, locator);
        let messages = (!self.diagnostics.is_empty()).then(|| {
            let panel = source::messages(self.diagnostics, self.sources, locator);
            Stage::new("Messages", "What the compiler says about the program", panel)
        });
        let (mut builds, mut paired) = (Vec::new(), false);
        if let Some(stages) = self.stages {
            tabs.extend(front_end::stages(stages.subject, stages.derivation.as_ref(), locator));
            builds = stages.builds.iter().map(|build| build.label.clone()).collect();
            tabs.extend(back_end::stages(stages.builds).chain(messages));
            paired = stages.paired;
        } else {
            // The page opens at its first tab.
            tabs.splice(..0, messages);
        }
        json!({
            "name": file.path().and_then(|path| path.file_name()?.to_str()).unwrap_or(file.name()),
            "source": source::text(file, &tokens).json(),
            "stages": tabs.into_iter().map(Stage::json).collect::<Value>(),
            "builds": builds,
            "paired": paired,
        })
    }
}

impl Stage {
    fn new(title: &'static str, about: &'static str, panel: Panel) -> Stage {
        Stage { title, about, panels: Panels::One(panel) }
    }

    fn json(self) -> Value {
        let (is_per_build, panels) = match self.panels {
            Panels::One(panel) => (false, vec![panel]),
            Panels::PerBuild(panels) => (true, panels),
        };
        json!({
            "id": self.title.to_lowercase().replace(' ', "-"),
            "title": self.title,
            "about": self.about,
            "perBuild": is_per_build,
            "panels": panels.into_iter().map(Panel::json).collect::<Value>(),
        })
    }
}
