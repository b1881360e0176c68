//! Tokens and trees, under the names that the slides give them.

use super::ast::{
    Author, Definition, DefinitionKind, Expr, ExprId, ExprKind, Function, Identifier, Syntax, Test,
};
use super::basis::is_primitive;
use super::lexer::{Keyword, Kind, Lexer};
use super::{Impcore, parser};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::Name;
use crate::front::common::view::{Class, Label, Lexeme, Reparser, Tree, Trees, View};

/// One file alone: those that it uses are not read.
struct Parsed {
    syntax: Syntax,
    definitions: Vec<Definition>,
}

impl View for Impcore {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        let mut lexer = Lexer::of_file(file);
        let next = || {
            let token = lexer.next_token();
            let class = match token.kind {
                Kind::Open(_) | Kind::Close(_) => Class::Punctuation,
                Kind::Number => Class::Number,
                Kind::Name => Class::Name,
                Kind::Keyword(_) => Class::Keyword,
                Kind::FalseComment => Class::Invalid,
                Kind::End => return None,
            };
            Some(Lexeme { class, span: token.span })
        };
        std::iter::from_fn(next).collect()
    }

    fn trees(&self, file: &SourceFile) -> Option<Box<dyn Trees>> {
        let (mut syntax, mut diagnostics) = (Syntax::default(), Diagnostics::default());
        let definitions = parser::parse(file, Author::Program, &mut syntax, &mut diagnostics);
        (!diagnostics.has_errors()).then(|| Box::new(Parsed { syntax, definitions }) as _)
    }
}

impl Trees for Parsed {
    fn parse_tree(&self, file: &SourceFile) -> Tree {
        let mut tree = Reparser::new(file, Impcore.tokens(file));
        tree.series("program", |tree| {
            for definition in &self.definitions {
                tree.rule("def", |tree| self.derive_def(&definition.kind, tree));
            }
        });
        tree.finish()
    }

    fn syntax_tree(&self, file: &SourceFile) -> Tree {
        let mut tree = Tree::default();
        tree.node(Label::Series("Program"), file.span(), |tree| {
            self.definitions.iter().for_each(|definition| self.definition(definition, file, tree));
        });
        tree
    }
}

/// The parse tree.
impl Parsed {
    /// def = exp | (val x exp) | (define f (formals) exp) | (use file-name) | (check-… exp…)
    fn derive_def(&self, definition: &DefinitionKind, tree: &mut Reparser) {
        if let DefinitionKind::Expression(value) = *definition {
            return self.derive_exp(value, tree);
        }
        tree.tokens(2);
        match *definition {
            DefinitionKind::Val(..) => tree.token_as("variable-name"),
            DefinitionKind::Define(id) => {
                let function = &self.syntax.functions[id];
                derive_heading(function, self.syntax.expressions[function.body].span, tree);
            }
            DefinitionKind::Use { .. } => tree.token_as("filename"),
            _ => {}
        }
        self.expressions_of(definition).into_iter().for_each(|id| self.derive_exp(id, tree));
        tree.tokens(1);
    }

    /// exp = integer-literal | variable-name | (keyword …) | (op exp…)
    fn derive_exp(&self, id: ExprId, tree: &mut Reparser) {
        let kind = &self.syntax.expressions[id].kind;
        tree.rule("exp", |tree| match kind {
            ExprKind::Literal(_) => tree.token_as("integer-literal"),
            ExprKind::Variable(_) => tree.token_as("variable-name"),
            _ => {
                tree.tokens(1);
                let head = tree.peek();
                match kind {
                    ExprKind::Apply(..) => tree.rule("op", derive_op),
                    _ => tree.tokens(1),
                }
                if let ExprKind::Set(..) = kind {
                    tree.token_as("variable-name");
                }
                // `&&` and `||` were parsed as an `if` with a literal that is not in the text.
                let written = match *kind.operands() {
                    [first, second, _] if head == Keyword::And.text() => &[first, second],
                    [first, _, second] if head == Keyword::Or.text() => &[first, second],
                    _ => kind.operands(),
                };
                written.iter().for_each(|&operand| self.derive_exp(operand, tree));
                tree.tokens(1);
            }
        });
    }
}

/// f (formals) [(locals name…)]
fn derive_heading(function: &Function, body: Span, tree: &mut Reparser) {
    let names =
        |tree: &mut Reparser, count| (0..count).for_each(|_| tree.token_as("variable-name"));
    tree.token_as("function-name");
    tree.tokens(1);
    tree.rule("formals", |tree| names(tree, function.arity));
    tree.tokens(1);
    // The list of locals may be empty, so only the body's place tells whether it is there.
    if !tree.is_at(body) {
        tree.tokens(2);
        names(tree, function.variables.len() - function.arity);
        tree.tokens(1);
    }
}

/// op = function-name | primitive-name
fn derive_op(tree: &mut Reparser) {
    tree.token_as(if is_primitive(tree.peek()) { "primitive-name" } else { "function-name" });
}

/// The syntax tree.
impl Parsed {
    fn definition(
        &self,
        Definition { kind, span }: &Definition,
        file: &SourceFile,
        tree: &mut Tree,
    ) {
        let label = match *kind {
            DefinitionKind::Val(global, _) => self.holding("VAL", global.name),
            DefinitionKind::Expression(_) => Label::Symbol("EXP"),
            DefinitionKind::Define(id) => {
                self.holding("DEFINE", self.syntax.functions[id].name.name)
            }
            DefinitionKind::Use { file_name, .. } => {
                Label::Holding("USE", file.slice(file_name).into())
            }
            DefinitionKind::Test(Test::Expect { .. }) => Label::Symbol("CHECK-EXPECT"),
            DefinitionKind::Test(Test::Assert(_)) => Label::Symbol("CHECK-ASSERT"),
            DefinitionKind::Test(Test::Error(_)) => Label::Symbol("CHECK-ERROR"),
            DefinitionKind::Error => unreachable!("a program with syntax errors is not shown"),
        };
        tree.node(label, *span, |tree| {
            if let DefinitionKind::Define(id) = *kind {
                let function = &self.syntax.functions[id];
                let (formals, locals) = function.variables.split_at(function.arity);
                self.name_list("formals", formals, tree);
                self.name_list("locals", locals, tree);
            }
            self.expressions_of(kind).into_iter().for_each(|id| self.expression(id, tree));
        });
    }

    fn name_list(&self, role: &'static str, names: &[Identifier], tree: &mut Tree) {
        let (Some(first), Some(last)) = (names.first(), names.last()) else { return };
        let texts: Vec<_> = names.iter().map(|name| &self.syntax.names[name.name]).collect();
        tree.leaf(Label::Holding(role, texts.join(" ")), first.span.to(last.span));
    }

    fn expression(&self, id: ExprId, tree: &mut Tree) {
        let Expr { kind, span } = &self.syntax.expressions[id];
        let label = match *kind {
            ExprKind::Literal(value) => Label::Holding("LITERAL", value.to_string()),
            ExprKind::Variable(variable) => self.holding("VAR", variable.name),
            ExprKind::Set(variable, _) => self.holding("SET", variable.name),
            ExprKind::If(_) => Label::Symbol("IFX"),
            ExprKind::While(_) => Label::Symbol("WHILEX"),
            ExprKind::Begin(_) => Label::Symbol("BEGIN"),
            ExprKind::Apply(function, _) => self.holding("APPLY", function.name),
        };
        tree.node(label, *span, |tree| {
            kind.operands().iter().for_each(|&operand| self.expression(operand, tree));
        });
    }

    fn expressions_of(&self, definition: &DefinitionKind) -> Vec<ExprId> {
        match *definition {
            DefinitionKind::Val(_, value)
            | DefinitionKind::Expression(value)
            | DefinitionKind::Test(Test::Assert(value) | Test::Error(value)) => vec![value],
            DefinitionKind::Test(Test::Expect { actual, expected }) => vec![actual, expected],
            DefinitionKind::Define(id) => vec![self.syntax.functions[id].body],
            DefinitionKind::Use { .. } | DefinitionKind::Error => Vec::new(),
        }
    }

    fn holding(&self, constructor: &'static str, name: Name) -> Label {
        Label::Holding(constructor, self.syntax.names[name].into())
    }
}
