//! The attribute graph as text, dot and JSON.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::{Graph, direction_name};
use crate::attribute::Direction;
use crate::base::source::SourceFile;
use crate::front::common::decorated::{AttributeInstance, InstanceId};
use crate::tools::inspect::{escape, json_list, tree};

pub fn text(graph: &Graph) -> String {
    tree::outline(&graph.nodes, |node| {
        let cell = |id: Option<_>| id.map_or(String::new(), |id| equation(graph, id));
        let rows: Vec<_> = graph.table(node).into_iter().map(|row| row.map(cell)).collect();
        let width = rows.iter().map(|[left, _]| left.width()).max().unwrap_or(0);
        let line =
            |[left, right]: &[String; 2]| format!("{left:width$}   {right}").trim_end().into();
        rows.iter().map(line).collect()
    })
}

/// Writes an attribute, its value, and what its axiom reads. As in the notes, `ε` is the node whose
/// production has that axiom, and a number is one of that node's children.
fn equation(graph: &Graph, id: InstanceId) -> String {
    let owner = match graph[id].direction {
        Direction::Inherited => graph.nodes[id.node].parent,
        Direction::Synthesized => Some(id.node),
    };
    let address = |&source: &InstanceId| match graph.name(source) {
        name if Some(source.node) == owner => format!(" {name}(ε)"),
        name => format!(" {name}({})", graph.ordinals[source.node]),
    };
    let sources: String = graph[id].dependencies.iter().map(address).collect();
    let arrow = if sources.is_empty() { "" } else { " ←" };
    format!("{} = {}{arrow}{sources}", graph.name(id), graph[id].value)
}

pub fn json(graph: &Graph, file: &SourceFile) -> String {
    let nodes = tree::json_nodes(&graph.nodes, file).zip(&graph.attributes);
    let nodes = nodes.map(|(mut node, attributes)| {
        node["attributes"] = attributes.iter().map(json_attribute).collect();
        node
    });
    json_list("nodes", nodes)
}

fn json_attribute(attribute: &AttributeInstance) -> Value {
    let source = |id: &InstanceId| json!({ "node": id.node, "attribute": id.attribute });
    json!({
        "name": attribute.name,
        "direction": direction_name(attribute.direction),
        "value": attribute.value,
        "depends_on": attribute.dependencies.iter().map(source).collect::<Value>(),
    })
}

pub fn dot(graph: &Graph) -> String {
    let mut dot = String::from(
        "digraph attributes {\n  nodesep=0.7;\n  ranksep=0.7;\n  \
         node [shape=plain, fontname=monospace, fontsize=10];\n  \
         edge [arrowhead=none, penwidth=2];\n",
    );
    for (index, node) in graph.nodes.iter().enumerate() {
        dot += &format!("  n{index} [ordering=out, label=<{}>];\n", dot_table(graph, index));
        dot.extend(node.parent.map(|parent| format!("  n{parent} -> n{index};\n")));
    }
    dot += "  edge [constraint=false, arrowhead=normal, arrowsize=0.5, penwidth=1, color=steelblue];\n";
    let port = |id: InstanceId| {
        let side = if graph[id].direction == Direction::Inherited { 'w' } else { 'e' };
        format!("n{}:a{}:{side}", id.node, id.attribute)
    };
    let arrows = graph.arrows().filter(|&(from, to)| !is_within_a_node(graph, from, to));
    dot.extend(arrows.map(|(from, to)| format!("  {} -> {};\n", port(from), port(to))));
    dot + "}\n"
}

/// Whether an arrow stays within one node. Graphviz would loop it around the whole node, so it is
/// written in the node's table instead.
fn is_within_a_node(graph: &Graph, source: InstanceId, target: InstanceId) -> bool {
    source.node == target.node && graph[source].direction == Direction::Inherited
}

fn dot_table(graph: &Graph, node: usize) -> String {
    let cell = |id: Option<InstanceId>| match id {
        Some(id) => {
            let caption = escape::markup(&graph.caption(id));
            format!(r#"<td port="a{}" align="left">{caption}</td>"#, id.attribute)
        }
        None => "<td></td>".to_owned(),
    };
    let inputs = |target: InstanceId| {
        let sources = graph[target].dependencies.iter();
        let own = sources.filter(|&&source| is_within_a_node(graph, source, target));
        let names: Vec<_> = own.map(|&source| graph.name(source)).collect();
        (!names.is_empty())
            .then(|| format!(r#"<font color="steelblue">{} →</font>"#, names.join(" ")))
    };
    let row = |[left, right]: [Option<InstanceId>; 2]| {
        let middle = right.and_then(inputs).unwrap_or_default();
        format!(r#"<tr>{}<td align="right">{middle}</td>{}</tr>"#, cell(left), cell(right))
    };
    let rows: String = graph.table(node).into_iter().map(row).collect();
    let title = escape::label(&tree::title(&graph.nodes[node].label));
    format!(
        r#"<table cellborder="0" cellspacing="0"><tr><td colspan="3"><b>{}</b></td></tr>{rows}</table>"#,
        escape::markup(&title)
    )
}
