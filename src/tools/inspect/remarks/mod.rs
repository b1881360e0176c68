//! Optimization remarks: what tinyc's passes and LLVM's did and did not do, at the lines of the source.

mod wording;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::escape::plain;
use super::{Format, json_list};
use crate::back::llvm::{RawRemark, RemarkFilter, RemarkKind};
use crate::back::{Build, BuildInput};
use crate::base::diagnostic::{Color, Diagnostic, Renderer};
use crate::base::failure::Failure;
use crate::base::source::{Sources, Span};
use crate::middle::passes::{self, Outcome};

pub const NONE: &str =
    "The optimizer has nothing to say. It remarks on calls and loops, from -O1 on.";

pub struct Remark {
    pub kind: RemarkKind,
    /// The name that `-Rpass` matches if it is known, and otherwise the pass's long name.
    pub pass: String,
    /// As the source names it.
    function: String,
    message: String,
    /// Code that the passes have made or merged may belong to no line.
    pub span: Option<Span>,
}

pub fn render(build: &Build, format: Format, color: Color) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("remarks are a list")?;
    let remarks = all(build)?;
    let sources = build.input.sources();
    let renderer = Renderer { color, ..Renderer::default() };
    let text = match &remarks[..] {
        _ if is_json => json_list("remarks", remarks.iter().map(|remark| remark.json(sources))),
        [] => format!("{NONE}\n"),
        _ => remarks.iter().map(|remark| renderer.render(sources, &remark.note())).collect(),
    };
    Ok(text.into_bytes())
}

/// Every remark that is about an optimization.
pub fn all(build: &Build) -> Result<Vec<Remark>, Failure> {
    let mut remarks = matching(build, &RemarkFilter::everything()?)?;
    remarks.retain(|remark| !wording::is_bookkeeping(&remark.pass, &remark.message));
    Ok(remarks)
}

/// The remarks that pass a filter, each once, in the order of the source.
pub fn matching(build: &Build, filters: &[RemarkFilter]) -> Result<Vec<Remark>, Failure> {
    if filters.is_empty() {
        return Ok(Vec::new());
    }
    let build = build.with_lines()?;
    let raw: Vec<Vec<RawRemark>> = build.guarded(|| {
        filters.iter().flat_map(|filter| build.unoptimized(|unit| unit.remarks(filter))).collect()
    })?;
    let names = build.input.source_names();
    let remarks = raw.into_iter().flatten().filter(|raw| !raw.function.starts_with("tiny_"));
    let remarks = remarks.map(|raw| Remark::new(raw, &names, build.input.sources()));
    let mut remarks =
        Vec::from_iter(of_own_passes(build.input, filters).into_iter().chain(remarks));
    let mut seen = FxHashSet::default();
    remarks.retain(|it| seen.insert((it.span, it.function.clone(), it.message.clone())));
    remarks.sort_by_key(|remark| remark.span.map_or(u32::MAX, |span| span.start));
    Ok(remarks)
}

fn of_own_passes(input: BuildInput, filters: &[RemarkFilter]) -> Vec<Remark> {
    let BuildInput::Core(core) = input else { return Vec::new() };
    let mut is_wanted = FxHashMap::default();
    let remarks = core.log.remarks.iter().filter_map(
        |&passes::Remark { pass, outcome, function, span, ref message }| {
            let kind =
                if outcome == Outcome::Passed { RemarkKind::Passed } else { RemarkKind::Missed };
            let function =
                function.map_or(String::new(), |id| plain(&core.program.code.functions[id].name));
            let span = Some(span).filter(|span| !span.is_empty());
            let is_wanted = is_wanted
                .entry((kind, pass))
                .or_insert_with(|| filters.iter().any(|it| it.accepts(kind, pass)));
            is_wanted.then(|| Remark {
                kind,
                pass: pass.into(),
                function,
                message: message.clone(),
                span,
            })
        },
    );
    remarks.collect()
}

impl Remark {
    fn new(raw: RawRemark, names: &FxHashMap<&str, &str>, sources: &Sources) -> Remark {
        let (span, message) = split_place(&raw.text, sources);
        Remark {
            kind: raw.kind,
            pass: wording::short_name(&raw.pass, message).unwrap_or(&raw.pass).to_owned(),
            function: plain(names.get(&*raw.function).copied().unwrap_or(&raw.function)),
            message: wording::in_source_terms(message, names),
            span,
        }
    }

    /// The first line of the message. It names the function if there is no location.
    pub fn headline(&self) -> String {
        let first = plain(self.message.lines().next().unwrap_or_default());
        if self.span.is_some() { first } else { format!("in `{}`: {first}", self.function) }
    }

    pub fn explanation(&self) -> Option<&'static str> {
        wording::explanation(&self.message)
    }

    /// As in clang, the message ends with the flag that asks for remarks like it.
    pub fn note(&self) -> Diagnostic {
        let source = match wording::is_short_name(&self.pass) || passes::named(&self.pass).is_some()
        {
            true => format!("{}={}", self.kind.flag(), self.pass),
            false => self.pass.clone(),
        };
        let mut note = Diagnostic::remark(format!("{} [{source}]", self.headline()));
        note.notes.extend(self.message.lines().skip(1).map(plain));
        note.notes.extend(self.explanation().map(String::from));
        note.at(self.span)
    }

    fn json(&self, sources: &Sources) -> serde_json::Value {
        json!({
            "kind": self.kind,
            "pass": self.pass,
            "function": self.function,
            "message": self.message,
            "place": self.span.map(|span| sources.json_place(span)),
        })
    }
}

/// Splits `file:line:column: message`. A file that was not read stays in the message.
fn split_place<'a>(text: &'a str, sources: &Sources) -> (Option<Span>, &'a str) {
    if let Some(message) = text.strip_prefix("<unknown>:0:0: ") {
        return (None, message);
    }
    // A file's name may itself hold `: `, so each one is tried as the end of the place.
    let placed = text.match_indices(": ").find_map(|(end, _)| {
        let mut parts = text[..end].rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let name = Path::new(parts.next()?);
        let file = sources.files().find(|file| Path::new(file.name()) == name)?;
        Some((file.word_at(line, column), &text[end + 2..]))
    });
    placed.unwrap_or((None, text))
}
