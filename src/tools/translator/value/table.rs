//! Symbol tables, as persistent maps: entering a name makes a new table that shares most of the
//! old.

use std::fmt;

use rpds::RedBlackTreeMap;

use super::Value;
use crate::base::diagnostic::clip;
use crate::base::os::native_stack;

#[derive(Default)]
pub struct Table(RedBlackTreeMap<String, Value>);

impl Table {
    pub fn enter(&self, name: String, value: Value) -> Table {
        Table(self.0.insert(name, value))
    }

    pub fn lookup(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Writes each name with its value, in the order of the names.
    pub fn lines(&self) -> String {
        let line = |(name, value): (_, &Value)| match value {
            Value::Text(text) => format!("{name} {text}\n"),
            _ => format!("{name} {value}\n"),
        };
        self.0.iter().map(line).collect()
    }
}

/// Only the first few entries are shown.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const ENTRIES: usize = 3;
        const NAME_CHARACTERS: usize = 16;
        let entry = |(name, value): (&String, &Value)| {
            let value =
                if let Value::Table(_) = value { "{…}".into() } else { value.to_string() };
            format!("{}: {value}", clip(name.chars(), NAME_CHARACTERS))
        };
        let mut entries: Vec<_> = self.0.iter().take(ENTRIES).map(entry).collect();
        entries.extend((self.0.size() > ENTRIES).then(|| "…".into()));
        write!(f, "{{{}}}", entries.join(", "))
    }
}

/// A table may hold the table of the scope around it, and so on to any depth.
impl Drop for Table {
    fn drop(&mut self) {
        native_stack::growing(|| drop(std::mem::take(&mut self.0)));
    }
}
