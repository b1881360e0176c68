//! Breaking a definition into lines that a person can read.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use crate::middle::core_tree::s_expression::Form;

/// The brackets of `definition` must be round, and must pair up.
pub fn lay_out(definition: &str) -> String {
    let spaced = definition.replace('(', "( ").replace(')', " )");
    form(&mut spaced.split_whitespace().peekable()).text().trim_end().to_owned()
}

fn form(tokens: &mut Peekable<SplitWhitespace>) -> Form {
    let first = tokens.next().unwrap_or_default();
    if first != "(" {
        return Form::atom(first.to_owned());
    }
    let head = tokens.next_if(|&token| token != ")").unwrap_or_default();
    let mut items = Vec::new();
    while tokens.next_if_eq(&")").is_none() {
        items.push(form(tokens));
    }
    match head {
        "define" => {
            let body = items.split_off(items.len() - 1);
            let heading =
                Vec::from_iter(items.iter().map(|item| item.text().trim_end().to_owned()));
            Form::block(format!("define {}", heading.join(" ")), body)
        }
        "if" | "while" | "set" | "val" => Form::headed(head, 1, items),
        _ => Form::list(head, items),
    }
}
