//! `tinyc generate`: a folder of random tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clap::{Args, ValueHint, value_parser};

use super::output::{self, Destination, Output};
use super::progress::{self, ProgressLine};
use crate::base::failure::Failure;
use crate::base::os::files::Access;
use crate::base::source::Sources;
use crate::cli::flags::LanguageFlags;
use crate::tools::generate::handout::Series;

const NOTES: &str = "\
Each program gets its input in NAME.in, and its right output in NAME.out.
The same flags give the same files.

Examples:
  tinyc generate --lang calc --strict --small-numbers --count 20 -o tests
  tinyc generate --lang calc --strict --rejected --count 8 -o tests";

#[derive(Args)]
#[command(after_help = NOTES)]
#[command(mut_arg("lang", |lang| lang.required(true).help("The language of the programs")))]
pub struct GenerateArguments {
    /// The folder for the files; it is made if it is missing
    #[arg(short = 'o', value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,

    /// Each seed gives other programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u32,

    /// How many programs to write
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u32).range(1..))]
    count: u32,

    /// About how many outermost statements each has, up to 1000
    #[arg(long, value_name = "N", default_value_t = 10)]
    #[arg(value_parser = value_parser!(u32).range(1..=1000))]
    size: u32,

    /// Keep every number and every result within 32 bits
    #[arg(long)]
    small_numbers: bool,

    /// Put one mistake in each program, so that a compiler must reject it
    #[arg(long)]
    rejected: bool,

    #[command(flatten)]
    language: LanguageFlags,
}

pub fn generate(arguments: &GenerateArguments) -> Result<(), Failure> {
    let GenerateArguments { ref folder, seed, count, size, ref language, .. } = *arguments;
    let series = Series {
        language: language.lang.expect("clap requires it"),
        options: language.options(),
        seed,
        size,
        has_small_numbers: arguments.small_numbers,
        has_mistakes: arguments.rejected,
    };
    fs::create_dir_all(folder).map_err(|error| {
        Failure::error(format!("cannot make the folder `{}`: {error}", folder.display()))
    })?;
    let done = Arc::new(AtomicUsize::new(0));
    let shown = Arc::clone(&done);
    let progress = ProgressLine::showing(move |_| {
        Some(format!("generating {} programs", progress::bar(shown.load(Relaxed), count as usize)))
    });
    let outcome = (1..=count).try_for_each(|number| {
        write_new(folder, series.files(number))?;
        done.fetch_add(1, Relaxed);
        Ok(())
    });
    progress.stop();
    outcome
}

/// Writes the files of one test. None replaces a file that differs, since it may have been edited.
fn write_new(folder: &Path, files: Vec<(String, Vec<u8>)>) -> Result<(), Failure> {
    let mut outputs = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        if !path.exists() {
            let destination = Destination::File(path);
            outputs.push(Output { destination, bytes, access: Access::Data });
        } else if !fs::read(&path).is_ok_and(|old| old == bytes) {
            return Err(Failure::error(format!("`{}` exists, with other content", path.display()))
                .help("choose another `--seed` or another folder"));
        }
    }
    output::write_all(&outputs, &Sources::default())
}
