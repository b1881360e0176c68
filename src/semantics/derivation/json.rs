//! A derivation as JSON. `docs/derivations.md` lists the fields.

use serde_json::{Value, json};

use super::proof::{Derivation, Node, NodeId, Rule, Status};
use crate::base::source::Sources;

/// Writes each node on a line. There may be millions, so only one at a time is held as a `Value`.
pub fn render(derivation: &Derivation, sources: &Sources) -> String {
    let Derivation { nodes, roots, legend, cut_after } = derivation;
    let mut text = format!("{{\"cut_after\":{},\"roots\":{}", json!(cut_after), json!(roots));
    let nodes = nodes.iter().enumerate().map(|(id, node)| object(id, node, sources));
    add_array(&mut text, "nodes", nodes);
    let entries =
        legend.iter().map(|it| json!({ "name": it.name.plain(), "meaning": it.meaning.plain() }));
    add_array(&mut text, "legend", entries);
    text + "}\n"
}

fn add_array(text: &mut String, field: &str, items: impl Iterator<Item = Value>) {
    *text += &format!(",\"{field}\":[");
    for (index, item) in items.enumerate() {
        *text += &format!("{}\n{item}", if index == 0 { "" } else { "," });
    }
    text.push(']');
}

fn object(id: NodeId, node: &Node, sources: &Sources) -> Value {
    let (status, rule, reason) = match &node.status {
        Status::Proved(rule) => ("proved", Some(*rule), None),
        Status::Condition => ("condition", None, None),
        Status::Unfinished(rule) => ("unfinished", *rule, None),
        Status::Stuck(reason) => ("stuck", None, Some(reason)),
        Status::Cut => ("cut", None, None),
    };
    json!({
        "id": id,
        "status": status,
        "rule": rule.map(|Rule(name)| name),
        "formula": node.formula.plain(),
        "value": node.value,
        "reason": reason,
        "premises": node.premises,
        "source": sources.json_place(node.span),
    })
}
