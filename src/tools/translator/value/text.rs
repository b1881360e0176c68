//! Ropes: joining two long texts makes one small node that shares them both.

use std::fmt;
use std::rc::Rc;

use super::Complaint;
use crate::base::diagnostic::clip;
use crate::tools::translator::limits::TEXT_BYTES;

/// Up to this many bytes, copying a text costs no more than sharing it.
const SHORT: usize = 64;

#[derive(Clone)]
pub struct Text(Rc<Rope>);

enum Rope {
    Flat(Box<str>),
    /// Two parts, neither empty.
    Joined {
        parts: Vec<Text>,
        length: usize,
    },
}

impl Text {
    pub fn len(&self) -> usize {
        match &*self.0 {
            Rope::Flat(text) => text.len(),
            Rope::Joined { length, .. } => *length,
        }
    }

    pub fn then(self, next: Text) -> Result<Text, Complaint> {
        let length = self.len() + next.len();
        let rope = match (&*self.0, &*next.0) {
            _ if length > TEXT_BYTES.most => return Err(TEXT_BYTES.complaint()),
            _ if self.len() == 0 => return Ok(next),
            _ if next.len() == 0 => return Ok(self),
            (Rope::Flat(left), Rope::Flat(right)) if length <= SHORT => {
                Rope::Flat([&**left, right].concat().into())
            }
            _ => Rope::Joined { parts: vec![self, next], length },
        };
        Ok(Text(Rc::new(rope)))
    }

    /// A short form in constant time, since a view shows it at every node.
    pub fn abbreviated(&self) -> String {
        match &*self.0 {
            Rope::Flat(text) => clip(text.chars(), SHORT),
            Rope::Joined { length, .. } => format!("… {length} bytes …"),
        }
    }
}

impl Default for Text {
    fn default() -> Text {
        "".into()
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text(Rc::new(Rope::Flat(text.into())))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut pending = vec![self];
        while let Some(text) = pending.pop() {
            match &*text.0 {
                Rope::Flat(text) => f.write_str(text)?,
                Rope::Joined { parts, .. } => pending.extend(parts.iter().rev()),
            }
        }
        Ok(())
    }
}

/// A rope is dropped in a loop, since the default would recurse once for each line of a file.
impl Drop for Rope {
    fn drop(&mut self) {
        let Rope::Joined { parts: pending, .. } = self else { return };
        while let Some(mut text) = pending.pop() {
            if let Some(Rope::Joined { parts, .. }) = Rc::get_mut(&mut text.0) {
                pending.append(parts);
            }
        }
    }
}
