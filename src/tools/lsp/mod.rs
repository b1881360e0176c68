//! The language server, `tinyc lsp`.
//!
//! It knows no language. It runs the compiler's own front end on the whole of a file after each
//! edit, and takes all that it knows of names from that front end's index.

mod analysis;
mod client;
mod colors;
mod completion;
mod diagnostics;
mod navigation;
mod outline;
mod protocol;
mod rename;
mod server;
mod transport;
mod uri;
mod workspace;

pub use analysis::Settings;
pub use server::serve;
