//! `tinyc explore`: a web page with every stage of a program.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, ValueHint};

use super::console::{Console, ReportFlags};
use super::output::{self, Destination};
use super::variant;
use crate::base::failure::Failure;
use crate::base::os::files::identity;
use crate::base::os::process;
use crate::base::source::{Origin, Sources};
use crate::cli::flags::LanguageFlags;
use crate::driver::Session;
use crate::driver::explore::{self, Exploration};
use crate::semantics::derivation::DEFAULT_LIMIT;
use crate::tools::inspect::explorer::{self, MAX_ROWS};
use crate::tools::serve::{self, Question, Server};

const DEFAULT_BUILDS: [&str; 2] = ["-O2", "-O0"];

#[derive(Args)]
pub struct ExploreArguments {
    /// The program, or LLVM IR (.ll, .bc) or assembly (.s); `-` is standard input
    #[arg(required_unless_present = "serve", value_hint = ValueHint::FilePath)]
    file: Option<Origin>,

    /// The page, prog.html by default; `-` is standard output
    #[arg(short, value_name = "PATH", value_hint = ValueHint::FilePath, conflicts_with = "serve")]
    output: Option<Destination>,

    /// Serve a page on which the program can be edited, to this machine alone
    #[arg(long)]
    serve: bool,

    /// The port to serve on; any free one by default
    #[arg(long, value_name = "N", requires = "serve")]
    port: Option<u16>,

    /// The server starts itself with this, to answer one question from its page
    #[arg(long, hide = true, requires = "serve")]
    answer: bool,

    /// A build to show, as in --with='-O2 -m32'; -O2 and -O0 by default
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    with: Vec<String>,

    /// What the program reads, for its output and its derivation: numbers, as in '3 4', or a file of them
    #[arg(long, value_name = "INPUT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Cut that run after this many definitions, statements and expressions
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_LIMIT as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_ROWS as i64))]
    derive_limit: u32,

    #[command(flatten)]
    language: LanguageFlags,

    #[command(flatten)]
    pub report: ReportFlags,
}

pub fn explore(
    arguments: &ExploreArguments,
    session: &mut Session,
    console: &Console,
) -> Result<(), Failure> {
    if arguments.answer {
        return arguments.answer(session);
    }
    let read = |text| variant::read_input(text, arguments.file.as_slice(), &mut session.sources);
    let input = arguments.input.as_deref().map(read).transpose()?.unwrap_or_default();
    match &arguments.file {
        Some(file) if !arguments.serve => arguments.write_page(file, input, session, console),
        _ => arguments.serve(&input, session, console),
    }
}

impl ExploreArguments {
    /// A rejected program fails, but only once it has a page of its messages and trees.
    fn write_page(
        &self,
        file: &Origin,
        input: Vec<u8>,
        session: &mut Session,
        console: &Console,
    ) -> Result<(), Failure> {
        let variants = variant::parse_all(&self.with, &DEFAULT_BUILDS, session)?;
        let variants = variants.into_iter().map(Ok).collect();
        let exploration =
            Exploration { variants, input, derive_limit: self.derive_limit as usize, only: None };
        let subject = session.read(&self.language.input(file))?;
        let mut page = explore::page(&subject, &exploration, session)?;
        page.paired = self.with.len() > 1;
        console.stop_progress();
        let destination = self.output.clone().unwrap_or(Destination::named(file.stem(), ".html"));
        destination.write(explorer::html(&page).into_bytes(), &session.sources)?;
        if page.is_rejected { Err(Failure::Rejected) } else { Ok(()) }
    }

    /// Returns only on failure.
    fn serve(&self, input: &[u8], session: &Session, console: &Console) -> Result<(), Failure> {
        if matches!(self.file, Some(Origin::StandardInput)) {
            return Err(Failure::usage("`--serve` needs a file that it can follow, or none"));
        }
        self.with.iter().try_for_each(|flags| variant::parse_confined(flags, session).map(drop))?;
        let build = |index: usize| {
            self.with.get(index).map_or(DEFAULT_BUILDS[index], String::as_str).to_owned()
        };
        let settings = serve::Settings {
            file: self.path().map(Path::to_owned),
            builds: [0, 1].map(build),
            paired: self.with.len() > 1,
            input: String::from_utf8_lossy(input).into_owned(),
        };
        let server = Server::start(self.port.unwrap_or(0), settings)?;
        console.stop_progress();
        output::print(format!("{}\n", server.address()).as_bytes())?;
        console.remark("Open that address in a browser. Ctrl-C stops the explorer.");
        server.run()
    }

    /// Reads a question from standard input, and prints the page's data.
    fn answer(&self, session: &mut Session) -> Result<(), Failure> {
        process::limit_processor_time(serve::ANSWER_TIME);
        let question = serde_json::from_slice(&Origin::StandardInput.read()?);
        let Question { example, source, input, builds, stage } =
            question.map_err(|error| Failure::error(error.to_string()))?;
        let served = self.path().filter(|_| example.is_none());
        let path = served.unwrap_or(serve::name_of_example(example.as_deref()).as_ref());
        let folder = served.map(|path| identity(path).with_file_name(""));
        let buffers = [(identity(path), source.into())].into_iter().collect();
        session.sources = Sources::confined(buffers, folder.as_deref());

        let parse =
            |flags: &String| variant::parse_confined(flags, session).map_err(|it| it.summary());
        let exploration = Exploration {
            variants: builds.iter().take(DEFAULT_BUILDS.len()).map(parse).collect(),
            input: input.into_bytes(),
            derive_limit: self.derive_limit as usize,
            only: Some(stage),
        };
        let origin = Origin::File(path.to_owned());
        let mut input = self.language.input(&origin);
        input.language.take_if(|_| example.is_some());
        let page = explore::page(&session.read(&input)?, &exploration, session)?;
        output::print(&serde_json::to_vec(&page).expect("it is plain data"))
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_ref()?.path()
    }
}
