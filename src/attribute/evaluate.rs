//! These are the notes' two ways to fill the registers of a functional graph.

use super::error::Error;
use super::graph::Graph;
use super::register::Register;

/// An evaluator is a way to fill a [`Graph`]. Each applies an axiom at most once at each node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluator {
    /// Starts at the constants and goes forwards. It evaluates every register.
    DataFlow,
    /// Starts at the root's attributes and goes backwards. It evaluates only what they need.
    Lazy,
}

impl<Token> Graph<'_, Token> {
    /// Fills registers, or finds a cycle among those that it has to fill.
    pub fn evaluate(&mut self, evaluator: Evaluator) -> Result<(), Error> {
        match evaluator {
            Evaluator::DataFlow => {
                self.flow();
                // Any register that is still undefined depends on a cycle, and a search from it
                // finds that cycle.
                self.demand(self.all_registers().filter(|&each| !self.is_defined(each)).collect())
            }
            Evaluator::Lazy => self.demand(self.registers(self.root()).collect()),
        }
    }

    /// Evaluates in topological order. Each register counts the inputs that it waits for, and is
    /// computed when none is left. The notes instead sweep the whole graph until nothing changes,
    /// which takes quadratic time.
    fn flow(&mut self) {
        let mut waiting = vec![0_u32; self.numbers()];
        let mut ready = Vec::new();
        // The readers of each register form a linked list. An entry of `readers` holds a reader and
        // the index of the next entry.
        let mut first_reader = vec![None; self.numbers()];
        let mut readers: Vec<(Register, Option<usize>)> = Vec::new();
        for register in self.all_registers().filter(|&register| !self.is_defined(register)) {
            for input in self.dependencies(register).filter(|&input| !self.is_defined(input)) {
                waiting[self.number(register)] += 1;
                let next = first_reader[self.number(input)].replace(readers.len());
                readers.push((register, next));
            }
            if waiting[self.number(register)] == 0 {
                ready.push(register);
            }
        }
        while let Some(register) = ready.pop() {
            self.compute(register);
            let mut link = first_reader[self.number(register)];
            while let Some((reader, next)) = link.map(|index| readers[index]) {
                waiting[self.number(reader)] -= 1;
                if waiting[self.number(reader)] == 0 {
                    ready.push(reader);
                }
                link = next;
            }
        }
    }

    /// Evaluates `goals` by a depth-first search of their dependencies. The stack is always a path,
    /// on which each register needs the one above it.
    fn demand(&mut self, goals: Vec<Register>) -> Result<(), Error> {
        let mut was_pushed = vec![false; self.numbers()];
        let mut stack = Vec::new();
        for goal in goals {
            if !self.is_defined(goal) {
                was_pushed[self.number(goal)] = true;
                stack.push(goal);
            }
            while let Some(&current) = stack.last() {
                let undefined = self.dependencies(current).find(|&input| !self.is_defined(input));
                match undefined {
                    Some(input) if was_pushed[self.number(input)] => {
                        return Err(self.cycle(&stack, input));
                    }
                    Some(input) => {
                        was_pushed[self.number(input)] = true;
                        stack.push(input);
                    }
                    None => {
                        self.compute(current);
                        stack.pop();
                    }
                }
            }
        }
        Ok(())
    }

    fn cycle(&self, path: &[Register], first: Register) -> Error {
        let describe = |register: &Register| {
            let attribute = self.tree().grammar.describe(register.decoration);
            let production = self.tree().production_name(register.node);
            format!("{attribute} at node {} (`{production}`)", register.node.index())
        };
        Error::Cycle(path.iter().skip_while(|&&register| register != first).map(describe).collect())
    }

    fn all_registers(&self) -> impl Iterator<Item = Register> {
        self.tree().nodes().flat_map(|node| self.registers(node))
    }

    fn is_defined(&self, register: Register) -> bool {
        self.value(register).is_some()
    }
}
