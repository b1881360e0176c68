//! `--function`: which part of a program a view shows.

use rustc_hash::FxHashSet;

use crate::back::BuildInput;
use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;
use crate::base::source::Span;
use crate::front::CheckedProgram;
use crate::front::common::view::Node;
use crate::middle::core_tree::Role;

/// The name of all the code that stands outside the functions.
const MAIN: &str = "main";

/// A program's functions, and perhaps a choice among them. The default shows everything.
#[derive(Default)]
pub struct Focus {
    chosen: Option<String>,
    /// The text of each function that the source defines, in order. IR and assembly have none.
    extents: Vec<(Span, String)>,
}

impl Focus {
    pub fn of_source(checked: CheckedProgram, chosen: Option<&str>) -> Result<Focus, Failure> {
        let code = checked.lower().code;
        let file = &checked.sources[checked.file];
        let tree = checked.language.frontend().syntax_tree(file).unwrap_or_default();
        let top = tree.nodes.iter().filter(|node| node.is_phrase()).map(|node| node.span);
        let mut top = Vec::from_iter(top);
        top.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
        top.dedup_by(|inner, outer| inner.end <= outer.end);

        let defined =
            code.functions.values().filter(|it| it.role == Role::Defined && !it.span.is_empty());
        let mut extents = Vec::from_iter(defined.map(|function| {
            let around = top[..top.partition_point(|it| it.start <= function.span.start)].last();
            let around = around.filter(|it| it.end >= function.span.end);
            (*around.unwrap_or(&function.span), function.name.clone())
        }));
        extents.sort_by_key(|(span, _)| span.start);
        check(chosen, extents.iter().map(|(_, name)| &**name).chain([MAIN]))?;
        Ok(Focus { chosen: chosen.map(str::to_owned), extents })
    }

    /// In IR and assembly, a function goes by its symbol. The prefix `fn.` may be left out.
    pub fn of_symbols<'a>(
        symbols: impl Iterator<Item = &'a str>,
        chosen: Option<&str>,
    ) -> Result<Focus, Failure> {
        check(chosen, symbols.flat_map(|symbol| [symbol, symbol.trim_start_matches("fn.")]))?;
        Ok(Focus { chosen: chosen.map(str::to_owned), extents: Vec::new() })
    }

    pub fn chosen(&self) -> Option<&str> {
        self.chosen.as_deref()
    }

    pub fn extents(&self) -> &[(Span, String)] {
        &self.extents
    }

    /// The defined function whose text holds `span`.
    pub fn function_at(&self, span: Span) -> Option<&str> {
        let before = self.extents.partition_point(|(extent, _)| extent.start <= span.start);
        self.extents[..before].last().filter(|it| span.end <= it.0.end).map(|it| &*it.1)
    }

    /// Whether a function of this name is shown. What the passes split off goes with its function.
    pub fn has_name(&self, name: &str) -> bool {
        let Some(chosen) = self.chosen() else { return true };
        let owner = [".outlined", ".base_cases"].iter().find_map(|it| name.split_once(it));
        let owner = owner.map_or(name, |(owner, _)| owner);
        let is_top_level = matches!(owner, "top_level" | "top level");
        owner == chosen
            || owner.strip_prefix("fn.") == Some(chosen)
            || is_top_level && chosen == MAIN
    }

    pub fn has_span(&self, span: Span) -> bool {
        self.has_name(self.function_at(span).unwrap_or(MAIN))
    }

    /// Returns the test of whether the function with a given symbol is shown.
    pub fn symbols<'a>(&'a self, input: BuildInput<'a>) -> impl Fn(&str) -> bool + 'a {
        let names = input.source_names();
        move |symbol| self.has_name(symbol) || names.get(symbol).is_some_and(|it| self.has_name(it))
    }

    /// The nodes of a tree that are shown, with the path to them from the root.
    pub fn prune(&self, nodes: Vec<Node>) -> Vec<Node> {
        if self.chosen.is_none() {
            return nodes;
        }
        let mut kept = FxHashSet::from_iter([0]);
        for (index, node) in nodes.iter().enumerate().rev() {
            if kept.contains(&index) || node.is_phrase() && self.has_span(node.span) {
                kept.extend([index].into_iter().chain(node.parent));
            }
        }
        let mut kept = Vec::from_iter(kept);
        kept.sort_unstable();
        let renumbered = |old| kept.binary_search(&old).ok();
        let nodes = nodes.into_iter().enumerate().filter(|&(index, _)| renumbered(index).is_some());
        nodes.map(|(_, node)| Node { parent: node.parent.and_then(renumbered), ..node }).collect()
    }

    /// The functions that are shown, of a printed core tree. A blank line ends each of its forms.
    pub fn in_core_tree(&self, tree: &str) -> String {
        let is_shown = |form: &&str| {
            let name = form.split_whitespace().nth(1).unwrap_or_default();
            self.has_name(name.rsplit_once('[').map_or(name, |(name, _)| name))
        };
        tree.split_inclusive("\n\n").filter(is_shown).collect()
    }
}

fn check<'a>(chosen: Option<&str>, names: impl Iterator<Item = &'a str>) -> Result<(), Failure> {
    let names = Vec::from_iter(names);
    let Some(chosen) = chosen.filter(|chosen| !names.contains(chosen)) else { return Ok(()) };
    let help = match closest(chosen, names) {
        Some(near) => format!("did you mean {}?", quote(near)),
        None => format!("the code outside the functions is `{MAIN}`"),
    };
    Err(Failure::usage(format!("the program has no function {}", quote(chosen))).help(help))
}
