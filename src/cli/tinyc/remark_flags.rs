//! `-Rpass` and its kin, which show some of the optimizer's remarks during a build.

use clap::Args;

use crate::back::llvm::{RemarkFilter, RemarkKind};
use crate::base::failure::Failure;
use crate::driver::Session;

#[derive(Args)]
#[command(next_help_heading = "Remarks")]
pub struct RemarkFlags {
    /// Say what the passes with matching names did, as in -Rpass=inline
    #[arg(long = "Rpass", value_name = "REGEX")]
    passed: Option<String>,

    /// Say what they tried and did not do
    #[arg(long = "Rpass-missed", value_name = "REGEX")]
    missed: Option<String>,

    /// Say what they found out, such as why a loop is not vectorized
    #[arg(long = "Rpass-analysis", value_name = "REGEX")]
    analysis: Option<String>,
}

impl RemarkFlags {
    pub fn filters(&self, session: &Session) -> Result<Vec<RemarkFilter>, Failure> {
        let patterns =
            RemarkKind::ALL.into_iter().zip([&self.passed, &self.missed, &self.analysis]);
        let given = patterns.filter_map(|(kind, pattern)| Some((kind, pattern.as_deref()?)));
        given.map(|(kind, pattern)| RemarkFilter::new(kind, pattern, session.llvm()?)).collect()
    }
}
