//! The driver runs the stages in order. It neither reads the command line nor prints.
//!
//! Start with [`compile`], which is a whole build from source to outputs.

pub mod compare;
mod compile;
pub mod explore;
mod ir;
mod measure;
mod outputs;
mod session;
mod variant;

pub use compile::{Looks, Request, compile};
pub use measure::Behaviour;
pub use outputs::{Kind, Outputs};
pub use session::{Input, Reporter, Session, Subject};
pub use variant::Variant;
