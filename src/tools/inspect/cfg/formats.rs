//! Control-flow graphs as text, dot and JSON.

use serde_json::{Value, json};

use super::{Graph, Outcome, Terminator};
use crate::base::source::SourceFile;
use crate::tools::inspect::{escape, json_list};

pub fn text(graphs: &[Graph]) -> String {
    let texts: Vec<_> = graphs.iter().map(graph_text).collect();
    texts.join("\n")
}

fn graph_text(graph: &Graph) -> String {
    let mut text = format!("{}:\n", escape::plain(&graph.name));
    let name = |block| graph.block_name(block);
    for (block, terminator) in graph.terminators().into_iter().enumerate() {
        let targets = match terminator {
            Terminator::Stop => String::new(),
            Terminator::Jump(next) => format!(" → {}", name(next)),
            Terminator::Branch(edges) => {
                let edges = edges.iter().map(|(to, outcome)| match outcome.text() {
                    Outcome::OTHERWISE => format!("{} otherwise", name(*to)),
                    outcome => format!("{} if {outcome}", name(*to)),
                });
                format!(" → {}", edges.collect::<Vec<_>>().join(", "))
            }
        };
        text += &format!("  {}{targets}\n", name(block));
        text.extend(graph.blocks[block].iter().map(|step| format!("      {}\n", step.text)));
    }
    text
}

pub fn json(graphs: &[Graph], file: &SourceFile) -> String {
    let functions = graphs.iter().map(|graph| {
        let terminators = graph.terminators().into_iter().enumerate();
        let blocks =
            terminators.map(|(block, terminator)| json_block(graph, block, terminator, file));
        json!({ "name": graph.name, "blocks": blocks.collect::<Value>() })
    });
    json_list("functions", functions)
}

fn json_block(graph: &Graph, block: usize, terminator: Terminator, file: &SourceFile) -> Value {
    let steps = graph.blocks[block].iter();
    let steps = steps.map(|step| json!({ "text": step.text, "span": file.json_ends(step.span) }));
    let edges = terminator.edges().into_iter().map(|(to, outcome)| match outcome {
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
        for (block, terminator) in graph.terminators().into_iter().enumerate() {
            dot += &format!("    f{number}_{block} [{}];\n", dot_attributes(graph, block));
            for (target, outcome) in terminator.edges() {
                let label = match outcome {
                    None => String::new(),
                    Some(Outcome::Truth(truth)) => format!(" [label={truth}]"),
                    Some(Outcome::Values(values)) => {
                        format!(" [label=\"{}\"]", escape::dot(&values))
                    }
                };
                dot += &format!("    f{number}_{block} -> f{number}_{target}{label};\n");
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
