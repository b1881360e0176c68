//! The two evaluators of the notes: data flow, a topological sort, and lazy, a depth-first search
//! on demand.

use super::error::Error;
use super::graph::Graph;
use super::register::Register;

/// A strategy for filling a [`Graph`]. Each applies an axiom at most once at each node.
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
        let small =
            |number: usize| u32::try_from(number).expect("fewer than 2³² registers and edges");
        let mut waiting = vec![0_u32; self.register_count()];
        let mut ready = Vec::new();
        // The readers of each register form a linked list. An entry of `readers` holds the number of
        // a reader and the index of the next entry. Entry 0 ends every list.
        let mut first_reader = vec![0_u32; self.register_count()];
        let mut readers = vec![(0_u32, 0_u32)];
        for register in self.all_registers().filter(|&register| !self.is_defined(register)) {
            let reader = self.number(register);
            for input in self.dependencies(register).filter(|&input| !self.is_defined(input)) {
                waiting[reader] += 1;
                let next =
                    std::mem::replace(&mut first_reader[self.number(input)], small(readers.len()));
                readers.push((small(reader), next));
            }
            if waiting[reader] == 0 {
                ready.push(small(reader));
            }
        }
        while let Some(number) = ready.pop() {
            self.compute(self.numbered(number as usize));
            let mut link = first_reader[number as usize];
            while link != 0 {
                let (reader, next) = readers[link as usize];
                waiting[reader as usize] -= 1;
                if waiting[reader as usize] == 0 {
                    ready.push(reader);
                }
                link = next;
            }
        }
    }

    /// Evaluates `goals` by a depth-first search of their dependencies. The stack is always a path,
    /// on which each register needs the one above it.
    fn demand(&mut self, goals: Vec<Register>) -> Result<(), Error> {
        let mut was_pushed = vec![false; self.register_count()];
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
            let (attribute, arrow) = (self.name(*register), register.direction().arrow());
            let production = self.tree().production_name(register.node);
            format!("{attribute}{arrow} at node {} (`{production}`)", register.node.index())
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
