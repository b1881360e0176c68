//! All the views lay out their JSON in the same way.

use serde_json::Value;

/// Writes an object that holds one list, with each item on a line of its own.
pub fn list(key: &str, items: impl Iterator<Item = Value>) -> String {
    let items: Vec<_> = items.map(|item| format!("\n  {item}")).collect();
    format!("{{\"{key}\": [{}\n]}}\n", items.join(","))
}
