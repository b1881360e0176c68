//! Optimization remarks: what tinyc's passes and LLVM's did and did not do, at the lines of the source.

mod wording;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::escape::plain;
use super::{Style, json_list};
use crate::back::llvm::{RawRemark, RemarkFilter, RemarkKind};
use crate::back::{Build, BuildInput};
use crate::base::diagnostic::{Diagnostic, Renderer, counted};
use crate::base::failure::Failure;
use crate::base::source::{Sources, Span};
use crate::middle::core_tree::{Code, NodeId};
use crate::middle::passes::{self, Outcome};

pub const NONE: &str =
    "The optimizer has nothing to say. It remarks on calls and loops, from -O1 on.";

pub struct Remark {
    pub kind: RemarkKind,
    /// The name that `-Rpass` matches if it is known, and otherwise the pass's long name.
    pub pass: String,
    /// As the source names it.
    function: String,
    pub message: String,
    /// Code that the passes have made or merged may belong to no line.
    pub span: Option<Span>,
    /// Whether it tells little, and so is folded away.
    pub is_minor: bool,
}

pub fn render(build: &Build, Style { format, color, focus }: Style) -> Result<Vec<u8>, Failure> {
    let is_json = format.is_json("remarks are a list")?;
    let mut remarks = all(build)?;
    let is_source = matches!(build.input, BuildInput::Core(_));
    remarks.retain(|it| match it.span.filter(|_| is_source) {
        Some(span) => focus.has_span(span),
        None => focus.has_name(&it.function),
    });
    let sources = build.input.sources();
    if is_json {
        return Ok(json_list("remarks", remarks.iter().map(|it| it.json(sources))).into_bytes());
    }
    let renderer = Renderer { color, ..Renderer::default() };
    let (minor, major): (Vec<_>, Vec<_>) = remarks.iter().partition(|remark| remark.is_minor);
    let mut text = String::from_iter(major.iter().map(|it| renderer.render(sources, &it.note())));
    if !minor.is_empty() {
        let count = counted(minor.len(), "minor remark");
        text +=
            &format!("Folded away: {count}. `--format=json` and the `-Rpass` flags show them.\n");
    }
    Ok(if text.is_empty() { format!("{NONE}\n") } else { text }.into_bytes())
}

/// Every remark that is about an optimization.
pub fn all(build: &Build) -> Result<Vec<Remark>, Failure> {
    if !build.config.optimizes() {
        return Ok(Vec::new());
    }
    let filters: Result<Vec<_>, _> =
        RemarkKind::ALL.into_iter().map(RemarkFilter::everything).collect();
    let mut remarks = matching(build, &filters?)?;
    remarks.retain(|remark| !wording::is_bookkeeping(&remark.pass, &remark.message));
    // LLVM says that a loop is not vectorized, and then says it again with the reason.
    let has_reason = |it: &&Remark| it.pass == "loop-vectorize" && it.kind == RemarkKind::Analysis;
    let explained = FxHashSet::from_iter(remarks.iter().filter(has_reason).map(|it| it.span));
    for it in &mut remarks {
        let is_said_again = it.message == "loop not vectorized" && explained.contains(&it.span);
        it.is_minor = is_said_again || wording::is_minor(&it.pass, it.kind, &it.message);
    }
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
    let headings = loop_headings(build.input);
    let remarks = remarks.map(|raw| {
        let remark = Remark::new(raw, &names, build.input.sources());
        let place = remark.span.filter(|_| wording::is_on_loop(&remark.pass, &remark.message));
        let heading = place.and_then(|span| headings.get(&span.start).copied());
        Remark { span: heading.or(remark.span), ..remark }
    });
    let own = of_own_passes(build.input, filters);
    let mut remarks = Vec::from_iter(own.into_iter().chain(remarks));
    let mut seen = FxHashSet::default();
    remarks.retain(|it| seen.insert((it.span, it.function.clone(), it.message.clone())));
    remarks.sort_by_key(|remark| remark.span.map_or(u32::MAX, |span| span.start));
    Ok(remarks)
}

/// For the start of each operation within a loop, the first word of the innermost such loop. LLVM
/// puts a remark on a loop at whichever instruction it has at hand.
pub fn loop_headings(input: BuildInput) -> FxHashMap<u32, Span> {
    let BuildInput::Core(core) = input else { return FxHashMap::default() };
    let code: &Code = &core.program.code;
    let mut headings = FxHashMap::default();
    let bodies = code.function_ids().into_iter().map(|id| (code.functions[id].body, None));
    let mut pending: Vec<(NodeId, Option<Span>)> = bodies.collect();
    while let Some((node, mut heading)) = pending.pop() {
        let span = code.nodes[node].span;
        if code.op(node).is_loop() && !span.is_empty() {
            let word = core.sources.text(span).split_whitespace().next().unwrap_or_default();
            let first_word = Span::new(span.start, span.start + word.len() as u32);
            headings.insert(span.start, first_word);
            heading = Some(first_word);
        }
        heading.inspect(|&heading| _ = headings.entry(span.start).or_insert(heading));
        pending.extend(code.op(node).operands().iter().map(|&operand| (operand, heading)));
    }
    headings
}

fn of_own_passes(input: BuildInput, filters: &[RemarkFilter]) -> Vec<Remark> {
    let BuildInput::Core(core) = input else { return Vec::new() };
    let (mut remarks, mut is_wanted) = (Vec::new(), FxHashMap::default());
    for &passes::Remark { pass, outcome, function, span, ref message } in &core.log.remarks {
        let kind = if outcome == Outcome::Passed { RemarkKind::Passed } else { RemarkKind::Missed };
        let is_accepted = || filters.iter().any(|filter| filter.accepts(kind, pass));
        if *is_wanted.entry((kind, pass)).or_insert_with(is_accepted) {
            let function = plain(function.map_or("", |id| &core.program.code.functions[id].name));
            let span = Some(span).filter(|span| !span.is_empty());
            let (pass, message) = (pass.into(), message.clone());
            remarks.push(Remark { kind, pass, function, message, span, is_minor: false });
        }
    }
    remarks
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
            is_minor: false,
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
        let Remark { kind, pass, .. } = self;
        let has_flag = wording::is_short_name(pass) || passes::named(pass).is_some();
        let source = if has_flag { &format!("{}={pass}", kind.flag()) } else { pass };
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
