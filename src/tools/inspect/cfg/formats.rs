//! Control-flow graphs as text, dot and JSON.

use serde_json::{Value, json};

use super::{Edge, Graph, Outcome};
use crate::base::source::SourceFile;
use crate::tools::inspect::{escape, json_list};

pub fn text(graphs: &[Graph]) -> String {
    let texts: Vec<_> = graphs.iter().map(graph_text).collect();
    texts.join("\n")
}

fn graph_text(graph: &Graph) -> String {
    let mut text = format!("{}:\n", escape::plain(&graph.name));
    let target = |Edge { to, outcome }: &Edge| match outcome.as_ref().map(Outcome::text) {
        None => graph.block_name(*to),
        Some(Outcome::OTHERWISE) => format!("{} otherwise", graph.block_name(*to)),
        Some(outcome) => format!("{} if {outcome}", graph.block_name(*to)),
    };
    for (block, edges) in graph.edges().iter().enumerate() {
        let arrow = if edges.is_empty() { "" } else { " → " };
        let targets = Vec::from_iter(edges.iter().map(target)).join(", ");
        text += &format!("  {}{arrow}{targets}\n", graph.block_name(block));
        text.extend(graph.blocks[block].iter().map(|step| format!("      {}\n", step.text)));
    }
    text
}

pub fn json(graphs: &[Graph], file: &SourceFile) -> String {
    let functions = graphs.iter().map(|graph| {
        let edges = graph.edges().into_iter().enumerate();
        let blocks = edges.map(|(block, edges)| json_block(graph, block, edges, file));
        json!({ "name": graph.name, "blocks": blocks.collect::<Value>() })
    });
    json_list("functions", functions)
}

fn json_block(graph: &Graph, block: usize, edges: Vec<Edge>, file: &SourceFile) -> Value {
    let steps = graph.blocks[block].iter();
    let steps = steps.map(|step| json!({ "text": step.text, "span": file.json_ends(step.span) }));
    let edges = edges.into_iter().map(|Edge { to, outcome }| match outcome {
        Some(Outcome::Truth(truth)) => json!({ "to": to, "when": truth }),
        other => json!({ "to": to, "when": other.as_ref().map(Outcome::text) }),
    });
    json!({
        "id": block,
        "name": graph.block_name(block),
        "steps": steps.collect::<Value>(),
        "edges": edges.collect::<Value>(),
    })
}

pub fn dot(graphs: &[Graph]) -> String {
    let mut dot = String::from(
        "digraph cfg {\n  fontname=monospace;\n  node [shape=box, fontname=monospace];\n  \
         edge [fontname=monospace];\n",
    );
    for (number, graph) in graphs.iter().enumerate() {
        let title = escape::dot(&escape::label(&graph.name));
        dot += &format!("  subgraph cluster_{number} {{\n    label=\"{title}\";\n");
        for (block, edges) in graph.edges().into_iter().enumerate() {
            dot += &format!("    f{number}_{block} [{}];\n", dot_attributes(graph, block));
            for Edge { to, outcome } in edges {
                let label = match outcome {
                    None => String::new(),
                    Some(Outcome::Truth(truth)) => format!(" [label={truth}]"),
                    Some(Outcome::Values(values)) => {
                        format!(" [label=\"{}\"]", escape::dot(&values))
                    }
                };
                dot += &format!("    f{number}_{block} -> f{number}_{to}{label};\n");
            }
        }
        dot += "  }\n";
    }
    dot + "}\n"
}

fn dot_attributes(graph: &Graph, block: usize) -> String {
    let name = graph.block_name(block);
    let steps = &graph.blocks[block];
    if steps.is_empty() {
        return format!("label={name}, style=rounded");
    }
    // Graphviz limits the length of one string, but not of a concatenation.
    let lines = steps.iter().map(|step| format!("\n      + \"{}\\l\"", escape::dot(&step.text)));
    format!("label=\"{name}\\l\"{}", lines.collect::<String>())
}
