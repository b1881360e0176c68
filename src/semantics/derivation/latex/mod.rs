//! A derivation as a LaTeX document, which needs only the packages of a basic installation.

mod layout;
mod typeset;

use layout::{Layout, Premises};
use typeset::Typeset;

use super::formula::formula;
use super::proof::{Derivation, NodeId, Status};
use crate::base::source::Sources;

pub fn render(derivation: &Derivation, sources: &Sources) -> String {
    let layout = Layout::new(derivation);
    let parts = derivation.number_parts(layout.is_detached.clone());
    let text = include_str!("preamble.tex").to_owned();
    let mut document = Document { derivation, layout, parts, text };
    for id in 0..derivation.nodes.len() {
        document.part(id, sources);
    }
    document.ending();
    document.text
}

struct Document<'a> {
    derivation: &'a Derivation,
    layout: Layout,
    parts: Vec<Option<usize>>,
    text: String,
}

impl Document<'_> {
    /// Shows a node's tree, if it is not within another, and its premises, if they do not fit.
    fn part(&mut self, id: NodeId, sources: &Sources) {
        let Some(number) = self.parts[id] else { return };
        let node = &self.derivation.nodes[id];
        let place = Typeset::formula(&node.place(sources)).latex;
        self.show(&format!("{}, {place}", name(number)), &self.tree(id));
        if self.layout.premises[id] == Premises::Listed {
            for (count, &premise) in (1..).zip(&node.premises) {
                self.show(&format!("{}, premise {count}", name(number)), &self.premise(premise));
            }
        }
    }

    fn show(&mut self, heading: &str, tree: &str) {
        self.text += &format!("\n\\Show{{{heading}}}{{%\n{tree}}}\n");
    }

    fn tree(&self, id: NodeId) -> String {
        let node = &self.derivation.nodes[id];
        let conclusion = Typeset::judgment(&node.formula).latex;
        let Some(label) = Typeset::label(&node.status) else { return conclusion };
        let mut rows = match &self.layout.premises[id] {
            Premises::Rows(rows) => rows.iter().map(|row| self.row(row)).collect(),
            Premises::Listed => vec![format!("the {} premises that follow", node.premises.len())],
        };
        if let Status::Stuck(reason) = &node.status {
            rows.push(Typeset::reason(reason).latex);
        }
        let premises = match &rows[..] {
            [] | [_] => rows.concat(),
            _ => format!("\\Rows{{{}}}", rows.join("\\\\[6pt]\n{}")),
        };
        format!("\\Rule{{{}}}{{%\n{premises}}}{{%\n{conclusion}}}", label.latex)
    }

    fn row(&self, premises: &[NodeId]) -> String {
        let premises: Vec<_> = premises.iter().map(|&premise| self.premise(premise)).collect();
        premises.join("\\qquad\n")
    }

    /// A premise that is proved elsewhere stands under the name of its proof.
    fn premise(&self, id: NodeId) -> String {
        let Some(number) = self.parts[id] else { return self.tree(id) };
        let judgment = Typeset::judgment(&self.derivation.nodes[id].formula).latex;
        format!("\\Rows{{{}\\\\{{}}{judgment}}}", name(number))
    }

    fn ending(&mut self) {
        let Derivation { legend, roots, .. } = self.derivation;
        if roots.is_empty() {
            self.text += "The program evaluates nothing.\n";
        }
        if !legend.is_empty() {
            self.text += "\nwhere\\par\\nobreak\\smallskip\n";
        }
        for entry in legend {
            let equation = Typeset::formula(&formula!("{} = {}", entry.name, entry.meaning));
            self.text += &format!("\\quad {}\\par\n", equation.latex);
        }
        if let Some(notice) = self.derivation.cut_notice() {
            self.text += &format!("\n\\bigskip\\Trouble{{Unfinished: {notice}.}}\n");
        }
        self.text += "\\end{document}\n";
    }
}

fn name(number: usize) -> String {
    format!("$\\mathcal{{D}}_{{{number}}}$")
}
