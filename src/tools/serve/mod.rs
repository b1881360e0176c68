//! The server behind `tinyc explore --serve`.
//!
//! It compiles nothing itself. For each question of the page it starts tinyc again, so a build that
//! crashes or hangs, or that newer typing has made stale, is simply killed.

mod examples;
mod file;

use std::io::{Cursor, Read};
use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::json;
use tiny_http::{Header, Method, Request, Response};

pub use examples::name_of_example;

use crate::base::failure::Failure;
use crate::base::os::process;
use crate::base::os::supervise::{self, Ending, Limits, Stop, Streams};
use crate::tools::inspect::explorer;
use file::ServedFile;

pub const ANSWER_TIME: Duration = Duration::from_secs(20);
const MAX_REQUEST_MIB: u64 = 2;
const THREADS: usize = 8;

/// What the page starts with.
pub struct Settings {
    pub file: Option<PathBuf>,
    pub builds: [String; 2],
    pub paired: bool,
    pub input: String,
}

/// The page asks for one stage of the text in its editor.
#[derive(Deserialize)]
pub struct Question {
    /// `None` for the user's own program.
    pub example: Option<String>,
    pub source: String,
    pub input: String,
    /// The flags of each build.
    pub builds: Vec<String>,
    pub stage: String,
}

pub struct Server {
    http: tiny_http::Server,
    port: u16,
    token: String,
    settings: Settings,
    file: Option<ServedFile>,
    /// For each open page, how many questions it has asked. Only the latest is worth an answer.
    questions: Mutex<FxHashMap<String, Arc<AtomicU64>>>,
}

/// An HTTP status, and the reason in words for the user.
type Refusal = (u16, String);

impl Server {
    /// With port 0, the system chooses one.
    pub fn start(port: u16, settings: Settings) -> Result<Server, Failure> {
        let file = settings.file.clone().map(ServedFile::new);
        if let Some(Err((_, reason))) = file.as_ref().map(ServedFile::read) {
            return Err(Failure::error(reason));
        }
        let http = tiny_http::Server::http((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
            Failure::error(format!("cannot listen on port {port}: {error}"))
                .help("without `--port`, a free one is taken")
        })?;
        let port = http.server_addr().to_ip().expect("it listens on an IP address").port();
        let mut random = [0; 16];
        getrandom::fill(&mut random)
            .map_err(|error| Failure::error(format!("cannot make a token: {error}")))?;
        let token = format!("{:032x}", u128::from_le_bytes(random));
        Ok(Server { http, port, token, settings, file, questions: Mutex::default() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    pub fn run(&self) -> Result<(), Failure> {
        std::thread::scope(|scope| {
            for _ in 0..THREADS {
                scope.spawn(|| self.http.incoming_requests().for_each(|it| self.handle(it)));
            }
        });
        Err(Failure::error("the explorer can take no more connections"))
    }

    fn handle(&self, mut request: Request) {
        let refuse = |(status, reason)| reply("text/plain", reason).with_status_code(status);
        let response = self.respond(&mut request).unwrap_or_else(refuse);
        // The page may have been closed in the meantime.
        let _ = request.respond(response);
    }

    fn respond(&self, request: &mut Request) -> Result<Response<Cursor<Vec<u8>>>, Refusal> {
        self.admit(request)?;
        let file = || self.file.as_ref().ok_or((404, "no file is served".to_owned()));
        let url = request.url().to_owned();
        let json = match (request.method(), url.split('?').next().unwrap_or_default()) {
            (Method::Get, "/") => return Ok(reply("text/html", self.page())),
            (Method::Get, "/file") => json!(file()?.read()?).to_string(),
            (Method::Put, "/file") => {
                let wanted = serde_json::from_slice(&body(request)?).map_err(bad_request)?;
                json!(file()?.save(&wanted)?).to_string()
            }
            (Method::Post, "/stage") => {
                self.answer(&body(request)?, parameter(&url, "page").unwrap_or_default())?
            }
            _ => return Err((404, "there is no such page".into())),
        };
        Ok(reply("application/json", json))
    }

    /// Any web site can make a browser send requests here, and other users of this machine can too.
    /// Those lack the token. A site that makes its own name lead to 127.0.0.1 shows in `Host`.
    fn admit(&self, request: &Request) -> Result<(), Refusal> {
        let header = |name| {
            request.headers().iter().find(|it| it.field.equiv(name)).map(|it| it.value.as_str())
        };
        let is_own = |host: &&str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
        };
        let forbidden = |reason: &str| Err((403, reason.to_owned()));
        let Some(host) = header("Host").filter(is_own) else {
            return forbidden("the request is for another host");
        };
        if header("Origin").is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
            return forbidden("the request comes from another site");
        }
        // The comparison looks at every byte, so its time does not tell how many were right.
        let given = parameter(request.url(), "token").unwrap_or_default();
        let difference = given.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        if difference != 0 || given.len() != self.token.len() {
            return forbidden("the token is wrong: open the whole address that tinyc printed");
        }
        Ok(())
    }

    fn page(&self) -> String {
        let Settings { file, builds, paired, input } = &self.settings;
        explorer::html(&json!({
            "file": file.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy()),
            "examples": examples::ALL,
            "builds": builds,
            "paired": paired,
            "input": input,
        }))
    }

    fn answer(&self, question: &[u8], page: &str) -> Result<String, Refusal> {
        serde_json::from_slice::<Question>(question).map_err(bad_request)?;
        let mut questions = self.questions.lock().expect("no holder panics");
        let asked = Arc::clone(questions.entry(page.to_owned()).or_default());
        drop(questions);
        let number = asked.fetch_add(1, Ordering::Relaxed) + 1;
        let is_stale = || asked.load(Ordering::Relaxed) != number;

        let failed = |error: std::io::Error| (500, format!("cannot start tinyc: {error}"));
        let mut command = process::child(std::env::current_exe().map_err(failed)?);
        let mut arguments = Vec::from_iter(std::env::args_os().skip(1));
        let end = arguments.iter().position(|word| word == "--").unwrap_or(arguments.len());
        arguments.splice(end..end, ["--answer", "--color=never"].map(Into::into));
        command.args(arguments);
        let limits = Limits { time: ANSWER_TIME, output_bytes: 64 << 20, when_late: Stop::Kill };
        let run = supervise::run_until(command, question, limits, Streams::Separate, is_stale)
            .map_err(failed)?;
        let seconds = ANSWER_TIME.as_secs();
        match run.ending {
            Ending::Exited(0) => Ok(String::from_utf8_lossy(&run.stdout).into_owned()),
            // With no page, the messages are all that there is to show.
            Ending::Exited(_) => {
                Ok(json!({ "failure": String::from_utf8_lossy(&run.stderr) }).to_string())
            }
            Ending::Crashed(_, cause) => Err((500, format!("the build was ended by {cause}"))),
            _ if is_stale() => Ok("null".into()),
            _ => Err((500, format!("the build gave no result within {seconds} seconds"))),
        }
    }
}

fn parameter<'a>(url: &'a str, name: &str) -> Option<&'a str> {
    url.split(['?', '&']).skip(1).find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
}

fn body(request: &mut Request) -> Result<Vec<u8>, Refusal> {
    let mut body = Vec::new();
    let mut reader = request.as_reader().take((MAX_REQUEST_MIB << 20) + 1);
    reader.read_to_end(&mut body).map_err(bad_request)?;
    match reader.limit() {
        0 => Err((413, format!("the live page takes at most {MAX_REQUEST_MIB} MiB of text"))),
        _ => Ok(body),
    }
}

fn bad_request(error: impl ToString) -> Refusal {
    (400, error.to_string())
}

fn reply(kind: &str, body: String) -> Response<Cursor<Vec<u8>>> {
    let headers = [
        ("Content-Type", &*format!("{kind}; charset=utf-8")),
        ("Cache-Control", "no-store"),
        ("Referrer-Policy", "same-origin"),
        ("X-Content-Type-Options", "nosniff"),
        ("X-Frame-Options", "DENY"),
    ]
    .map(|(name, value)| Header::from_bytes(name, value).expect("it is ASCII"));
    headers.into_iter().fold(Response::from_data(body), Response::with_header)
}
