//! Writes the manual pages and shell completions of both commands below a folder, laid out as in
//! `/usr/share`. It is not one of the binaries, so an ordinary build does not pay for it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Command, Parser};
use clap_complete::Shell;
use clap_mangen::Man;

const CLOSING_SECTIONS: &str = "\
.SH EXIT STATUS
.TP\n0\nSuccess.
.TP\n1\nThe source was rejected, or a file or the linker failed.
.TP\n2\nThe command line was wrong.
.TP\n3\nThe program hit a run-time error or failed a test.
.SH SEE ALSO
.BR tinyc (1),
.BR tiny (1),
and the manual and examples in
.IR /usr/share/doc/tinyc .
";

/// Writes manual pages and shell completions
#[derive(Parser)]
struct Arguments {
    /// The folder that stands for /usr/share
    share: PathBuf,
}

fn main() -> io::Result<()> {
    let Arguments { share } = Arguments::parse();
    for mut command in tinyc::cli::definitions() {
        command.build();
        write_completions(&mut command, &share)?;
        let subcommands = command.get_subcommands().filter(|command| !command.is_hide_set());
        for command in subcommands.chain([&command]) {
            write_page(command.clone(), &share)?;
        }
    }
    Ok(())
}

fn write_completions(command: &mut Command, share: &Path) -> io::Result<()> {
    let name = command.get_name().to_owned();
    for (shell, path) in [
        (Shell::Bash, format!("bash-completion/completions/{name}")),
        (Shell::Zsh, format!("zsh/vendor-completions/_{name}")),
        (Shell::Fish, format!("fish/vendor_completions.d/{name}.fish")),
    ] {
        clap_complete::generate(shell, command, &name, &mut create(&share.join(path))?);
    }
    Ok(())
}

/// clap_mangen's own synopsis lists every flag, and it runs the lines of the examples together.
fn write_page(mut command: Command, share: &Path) -> io::Result<()> {
    let man = Man::new(command.clone()).source(concat!("tinyc ", env!("CARGO_PKG_VERSION")));
    let page = &mut create(&share.join("man/man1").join(man.get_filename()))?;
    man.render_title(page)?;
    man.render_name_section(page)?;
    write_lines(page, "SYNOPSIS", &command.render_usage().to_string().replace("Usage:", ""))?;
    man.render_options_section(page)?;
    if command.has_subcommands() {
        man.render_subcommands_section(page)?;
    }
    if let Some(examples) = command.get_after_help() {
        write_lines(page, "EXAMPLES", &examples.to_string().replace("Examples:\n", ""))?;
    }
    page.write_all(CLOSING_SECTIONS.as_bytes())
}

/// Writes a section that keeps the line breaks of `text`.
fn write_lines(page: &mut File, heading: &str, text: &str) -> io::Result<()> {
    writeln!(page, ".SH {heading}\n.nf")?;
    for line in text.lines() {
        writeln!(page, "\\&{}", line.trim_start().replace('\\', "\\e").replace('-', "\\-"))?;
    }
    writeln!(page, ".fi")
}

fn create(path: &Path) -> io::Result<File> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create(path)
}
