//! A derivation for other programs. docs/derivations.md gives the fields.

use serde_json::{Value, json};

use super::{Derivation, Node, NodeId, Rule, Standing};
use crate::source::Sources;

/// Writes a node a line, and never holds more than one as a `Value`: there may be millions.
pub fn render(derivation: &Derivation, sources: &Sources) -> String {
    let Derivation { nodes, roots, legend, cut_after } = derivation;
    let nodes = array(nodes.iter().enumerate().map(|(id, node)| object(id, node, sources)));
    let legend = array(
        legend.iter().map(|it| json!({ "name": it.name.plain(), "meaning": it.meaning.plain() })),
    );
    let (cut_after, roots) = (json!(cut_after), json!(roots));
    format!(
        "{{\"cut_after\":{cut_after},\"roots\":{roots},\"nodes\":{nodes},\"legend\":{legend}}}\n"
    )
}

fn array(items: impl Iterator<Item = Value>) -> String {
    let lines: Vec<_> = items.map(|item| format!("\n{item}")).collect();
    format!("[{}]", lines.join(","))
}

fn object(id: NodeId, node: &Node, sources: &Sources) -> Value {
    let (status, rule, reason) = match &node.standing {
        Standing::Proved(rule) => ("proved", Some(*rule), None),
        Standing::Condition => ("condition", None, None),
        Standing::Unfinished(rule) => ("unfinished", *rule, None),
        Standing::Stuck(reason) => ("stuck", None, Some(reason)),
        Standing::Cut => ("cut", None, None),
    };
    let file = &sources[sources.file_of(node.span)];
    let (start, end) = (file.position(node.span.start), file.position(node.span.end));
    json!({
        "id": id,
        "status": status,
        "rule": rule.map(|Rule(name)| name),
        "formula": node.formula.plain(),
        "value": node.value,
        "reason": reason,
        "premises": node.premises,
        "source": {
            "file": file.name(),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        },
    })
}
