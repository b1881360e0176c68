//! Prints the core tree for `--emit=core`, with one S-expression for each node.

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::{FxHashMap, FxHashSet};

use super::s_expression::Form;
use super::{
    Arithmetic, Choice, Choices, Code, Comparison, Direction, Division, Entry, Format, FunctionId,
    GlobalId, LabelId, Logic, NodeId, OnOverflow, Op, Reading, Role, ScriptStep, Slot, Type,
    Unsigned, Variable,
};

pub struct Printer<'a> {
    code: &'a Code,
    entry: &'a Entry,
    forms: Vec<Form>,
    // The name of each thing, with a number where names clash.
    functions: ArenaMap<FunctionId, String>,
    globals: ArenaMap<GlobalId, String>,
    labels: ArenaMap<LabelId, String>,
    frames: ArenaMap<FunctionId, Vec<String>>,
    /// The locals of the current function, and the owner of the frame that it uses.
    locals: Vec<String>,
    frame_owner: FunctionId,
}

impl<'a> Printer<'a> {
    pub fn whole(code: &Code, entry: &Entry) -> String {
        let mut printer = Printer::new(code, entry);
        let uses = code.find_all(|op| op.slot().is_some());
        let used =
            FxHashSet::from_iter(uses.iter().filter_map(|it| code.op(it.1).slot()?.global()));
        let needed = code.globals.iter().filter(|(id, it)| it.span.is_some() || used.contains(id));
        printer.add(None, &Vec::from_iter(needed.map(|(id, _)| id)), &[], &code.function_ids());
        printer.finish()
    }

    pub fn new(code: &'a Code, entry: &'a Entry) -> Self {
        let frames = code.functions.iter().map(|(id, it)| (id, variable_names(&it.shared)));
        Printer {
            code,
            entry,
            forms: Vec::new(),
            functions: arena_names(&code.functions, |function| function.name.as_str()),
            globals: arena_names(&code.globals, |global| global.name.as_str()),
            labels: arena_names(&code.labels, |label| label),
            frames: frames.collect(),
            locals: Vec::new(),
            frame_owner: entry.function(),
        }
    }

    /// Adds globals, the names of imported functions, and functions; all in one form if they have
    /// a heading.
    pub fn add(
        &mut self,
        heading: Option<String>,
        globals: &[GlobalId],
        imports: &[FunctionId],
        functions: &[FunctionId],
    ) {
        let (arrays, scalars): (Vec<_>, Vec<_>) =
            globals.iter().partition(|&&id| self.code.globals[id].is_array());
        let scalars = scalars.into_iter().map(|&id| self.slot(Slot::Global(id)));
        let mut forms = Vec::from_iter(declaration("globals", scalars));
        forms.extend(arrays.into_iter().map(|&id| self.array(id)));
        forms.extend(declaration("imports", imports.iter().map(|&id| self.functions[id].clone())));
        forms.extend(functions.iter().map(|&id| self.function(id)));
        match heading {
            Some(heading) => self.forms.push(Form::block(heading, forms)),
            None => self.forms.extend(forms),
        }
    }

    /// All that was added, and then the steps of a script.
    pub fn finish(mut self) -> String {
        if let Entry::Script(script) = self.entry {
            let head = format!("script {}", self.functions[script.evaluator]);
            self.forms.push(Form::block(head, script.steps.iter().map(script_step).collect()));
        }
        Vec::from_iter(self.forms.iter().map(Form::text)).join("\n")
    }

    fn array(&self, id: GlobalId) -> Form {
        let array = &self.code.globals[id];
        let element = match array.ty {
            Type::Integer => "integer",
            Type::Boolean => "boolean",
            Type::Character => "character",
            Type::Enumeration(enumeration) => &self.code.enumerations[enumeration].name,
        };
        let bounds = array.dimensions.iter().map(|[low, high]| format!("{low}..{high}"));
        let storage = |storage| format!("in {storage}");
        let padding = (array.padding > 0).then(|| format!("padded by {}", array.padding));
        let words =
            bounds.chain([element.to_owned()]).chain(array.narrowed.map(storage)).chain(padding);
        let words = words.map(Form::atom).collect();
        Form::list(format!("array {}", self.slot(Slot::Global(id))), words)
    }

    fn function(&mut self, id: FunctionId) -> Form {
        let function = &self.code.functions[id];
        self.locals = variable_names(&function.locals);
        self.frame_owner = function.owner().unwrap_or(id);
        let role = match function.role {
            Role::Defined if function.result.is_none() => "procedure",
            Role::Defined | Role::Absorbed => "function",
            Role::Library => "library",
            Role::TopLevel => "top-level",
        };
        let (parameters, locals) = self.locals.split_at(function.parameters);
        let head = format!("{role} {} ({})", self.functions[id], parameters.join(" "));
        let mut forms = Vec::from_iter(declaration("frame", self.frames[id].clone()));
        forms.extend(declaration("locals", locals.to_vec()));
        forms.push(self.node(function.body));
        Form::block(head, forms)
    }

    fn node(&self, node: NodeId) -> Form {
        let op = self.code.op(node);
        let mut operands: Vec<_> = op.operands().iter().map(|&id| self.node(id)).collect();
        if let Op::Within { bounds, .. } | Op::IsWithin(_, bounds) = op {
            operands.extend(bounds.map(|bound| Form::atom(bound.to_string())));
        }
        if let Op::Fail(failure) | Op::Require(_, failure) | Op::Within { failure, .. } = op {
            operands.push(Form::atom(format!("{:?}", self.code.texts[failure.message])));
        }
        let head = match *op {
            Op::Constant(value) => return Form::atom(value.to_string()),
            Op::Load(slot) => return Form::atom(self.slot(slot)),
            Op::If(_) => return Form::headed("if", 1, operands),
            Op::While(_) => return Form::headed("while", 1, operands),
            Op::For(variable, direction, _) => {
                let towards = if direction == Direction::Up { "to" } else { "downto" };
                operands.insert(1, Form::atom(towards.into()));
                return Form::headed(format!("for {}", self.slot(variable)), 3, operands);
            }
            Op::Loop(_) => return Form::block("loop", operands),
            Op::Sequence(_) => return Form::block("begin", operands),
            Op::Repeat(_) => return Form::block("repeat-until", operands),
            Op::Switch(ref choices, _) => return self.switch(choices, operands),
            Op::Block(label, _) => {
                return Form::block(format!("block {}", self.labels[label]), operands);
            }
            Op::Inlined(inlining, _) => &format!("inlined {}", self.functions[inlining.function]),
            Op::Narrowed(storage, _) => &storage.to_string(),
            Op::Select(_) => "select",
            Op::Unsigned(how, width, _) => &format!("{}.u{}", unsigned(how), width.bits()),
            Op::Leave(label) => &format!("leave {}", self.labels[label]),
            Op::LoadElement(array, _) => &format!("element {}", self.slot(Slot::Global(array))),
            Op::StoreElement(array, _) => {
                &format!("set-element {}", self.slot(Slot::Global(array)))
            }
            Op::Store(slot, _) => &format!("set {}", self.slot(slot)),
            Op::Call(callee, _) => &format!("call {}", self.functions[callee]),
            Op::Arithmetic(operator, OnOverflow::Wrap, _) => arithmetic(operator),
            Op::Arithmetic(operator, OnOverflow::Fail(_), _) => {
                &format!("{}!", arithmetic(operator))
            }
            Op::Divide { result: Division::Quotient, .. } => "/!",
            Op::Divide { result: Division::Remainder, .. } => "%!",
            Op::Compare(operator, _) => comparison(operator),
            Op::Not(_) => "not",
            Op::Logic(Logic::And, _) => "and",
            Op::Logic(Logic::Or, _) => "or",
            Op::Logic(Logic::BitAnd, _) => "&",
            Op::Logic(Logic::BitOr, _) => "|",
            Op::Input(Reading::Word, _) => "input",
            Op::Input(Reading::Integer, _) => "input-integer",
            Op::Input(Reading::Byte, _) => "input-byte",
            Op::Input(Reading::AtEnd, _) => "at-end",
            Op::Write(text) => &format!("write {:?}", self.code.texts[text]),
            Op::Output(Format::Byte, _) => "print-byte",
            Op::Output(Format::Line, _) => "println",
            Op::Output(Format::Bare, _) => "print",
            Op::Output(Format::Character, _) => "printu",
            Op::Fail(_) => "fail",
            Op::Require(..) => "require",
            Op::Within { .. } => "within",
            Op::IsWithin(..) => "within?",
            Op::Deliver(_) => "deliver",
        };
        Form::list(head, operands)
    }

    fn switch(&self, choices: &Choices, mut operands: Vec<Form>) -> Form {
        let arms = operands.split_off(1);
        let labels = self.code.arm_labels(choices, arms.len());
        let last = arms.len() - 1;
        operands.extend(arms.into_iter().zip(labels).enumerate().map(|(index, (arm, labels))| {
            let keyword = if index == last && labels.is_empty() { "otherwise" } else { "case" };
            Form::list([vec![keyword.to_owned()], labels].concat().join(" "), vec![arm])
        }));
        Form::headed("switch", 1, operands).broken()
    }

    fn slot(&self, slot: Slot) -> String {
        match slot {
            Slot::Local(index) => self.locals[index as usize].clone(),
            Slot::Global(id) => format!("@{}", self.globals[id]),
            Slot::Shared(index) => {
                format!("frame.{}", self.frames[self.frame_owner][index as usize])
            }
        }
    }
}

impl Code {
    /// For each arm of a switch, the values that lead to it, such as `1` and `'a'..'z'`.
    pub fn arm_labels(&self, choices: &Choices, arms: usize) -> Vec<Vec<String>> {
        let literal = |value: i64| match choices.ty {
            Type::Integer => value.to_string(),
            Type::Boolean => (value != 0).to_string(),
            Type::Character => format!("{:?}", char::from(value as u8)),
            Type::Enumeration(id) => self.enumerations[id].values[value as usize].clone(),
        };
        let mut labels = vec![Vec::new(); arms];
        for &Choice { values, arm } in &choices.ranges {
            let [low, high] = values.map(literal);
            labels[arm].push(if low == high { low } else { format!("{low}..{high}") });
        }
        labels
    }
}

fn arithmetic(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add => "+",
        Arithmetic::Subtract => "-",
        Arithmetic::Multiply => "*",
    }
}

fn unsigned(operator: Unsigned) -> &'static str {
    match operator {
        Unsigned::Divide(Division::Quotient) => "/",
        Unsigned::Divide(Division::Remainder) => "%",
        Unsigned::MultiplyHigh => "high",
        Unsigned::Minimum => "min",
        Unsigned::IsBelow => "<",
    }
}

fn comparison(operator: Comparison) -> &'static str {
    match operator {
        Comparison::Equal => "=",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}

fn script_step(step: &ScriptStep) -> Form {
    let numbers = step.expressions.clone().map(|number| number.to_string());
    let texts = step.texts.iter().map(|text| format!("{text:?}"));
    Form::list(format!("{:?}", step.action), numbers.chain(texts).map(Form::atom).collect())
}

/// Lists `names` after a keyword, unless there are none.
fn declaration(keyword: &str, names: impl IntoIterator<Item = String>) -> Option<Form> {
    let names: Vec<_> = names.into_iter().collect();
    (!names.is_empty()).then(|| Form::list(format!("{keyword} {}", names.join(" ")), Vec::new()))
}

fn arena_names<T>(arena: &Arena<T>, name: fn(&T) -> &str) -> ArenaMap<Idx<T>, String> {
    arena.iter().map(|(id, _)| id).zip(distinct(arena.values().map(name))).collect()
}

fn variable_names(variables: &[Variable]) -> Vec<String> {
    distinct(variables.iter().map(|variable| variable.name.as_str()))
}

/// Tells equal names apart: the second `f` becomes `f[2]`. No language has brackets in its names.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut counts = FxHashMap::default();
    let number = |name: &'a str| match *counts.entry(name).and_modify(|n| *n += 1).or_insert(1) {
        1 => name.to_owned(),
        count => format!("{name}[{count}]"),
    };
    names.map(number).collect()
}
