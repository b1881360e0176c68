//! LLVM's time grows with the square of a switch's arms, and outlining cannot cut between them. So
//! a wide switch becomes a chain of narrow ones, each of which is the default of the one before.

use crate::middle::core_tree::{Choice, Choices, Code, FunctionId, NodeId, Op, Variable};

const MAX_ARMS: usize = 500;

pub fn narrow(code: &mut Code) {
    for function in code.function_ids() {
        let nodes = code.descendants(code.functions[function].body);
        let switches = nodes.filter(|&node| matches!(code.nodes[node].op, Op::Switch(..)));
        for switch in Vec::from_iter(switches) {
            chain_if_wide(code, function, switch);
        }
    }
}

fn chain_if_wide(code: &mut Code, function: FunctionId, switch: NodeId) {
    let span = code.nodes[switch].span;
    let Op::Switch(choices, operands) = code.nodes[switch].op.clone() else { return };
    let [selector, ref arms @ .., default] = *operands else { return };
    if arms.len() <= MAX_ARMS {
        return;
    }

    // Each switch of the chain counts its own arms from 0.
    let mut groups = vec![Vec::new(); arms.len().div_ceil(MAX_ARMS)];
    for choice in choices.ranges.into_iter().filter(|choice| choice.arm < arms.len()) {
        groups[choice.arm / MAX_ARMS].push(Choice { arm: choice.arm % MAX_ARMS, ..choice });
    }

    let saved = code.functions[function].add_local(Variable::hidden("selector"));
    let mut rest = default;
    for (ranges, arms) in groups.into_iter().zip(arms.chunks(MAX_ARMS)).rev() {
        let operands = [&[code.node(Op::Load(saved), span)], arms, &[rest]].concat();
        let choices = Choices { ty: choices.ty, ranges };
        rest = code.node(Op::Switch(choices.into(), operands.into()), span);
    }
    let save = code.node(Op::Store(saved, selector), span);
    code.nodes[switch].op = Op::Sequence([save, rest].into());
}
