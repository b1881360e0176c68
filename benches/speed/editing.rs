//! How soon the language server answers an edit in a long file, and how much memory it keeps.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::generate;
use crate::measure::Lab;
use crate::table::{Table, time};

const LINES: usize = 10_000;
const EDITS: usize = 200;
const URI: &str = "untitled:long";

pub fn editing(lab: &Lab) -> Table {
    let headings = [
        "10,000 lines of",
        "errors shown",
        "edit",
        "95th percentile",
        "edit and completion",
        "`tinyc check`",
        "memory after 20 edits",
        "after 200",
    ];
    let mut table = Table::new("Answering an editor", &headings);
    let languages = [
        ("calculator", generate::straight_line(LINES).calc, ';'),
        ("structured", structured(), ';'),
        ("procedural", procedural("sum"), ';'),
        ("Impcore", generate::impcore(LINES / 2), ')'),
    ];
    for (name, text, ending) in languages {
        lab.write("long", &text);
        let [check] = lab.race(9, ["tinyc check long"]);
        table.row(name, measure(&text, false, time(check.seconds)));
        let broken = without_endings(&text, ending);
        table.row(format!("{name}, 50 mistakes"), measure(&broken, true, String::new()));
    }
    table.row(
        "procedural, 200 variables named `var`",
        measure(&procedural("var"), true, String::new()),
    );
    table
}

/// Each edit adds a blank line to the middle of the text, and waits for the diagnostics.
fn measure(text: &str, has_errors: bool, check: String) -> [String; 7] {
    let mut server = Server::start();
    let middle = text[..text.len() / 2].rfind('\n').expect("there are many lines");
    let position = json!({ "line": text[..middle].lines().count(), "character": 0 });
    let (mut edits, mut completions, mut memory, mut errors) = (vec![], vec![], vec![], 0);
    for version in 1..=EDITS {
        let text = [&text[..middle], &"\n".repeat(version), &text[middle..]].concat();
        let document = json!({ "uri": URI, "version": version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        let start = Instant::now();
        let report = server.notify("textDocument/didChange", change);
        edits.push(start.elapsed().as_secs_f64());
        let cursor = json!({ "textDocument": document, "position": position });
        let list = server.request("textDocument/completion", cursor);
        completions.push(start.elapsed().as_secs_f64());
        memory.push(server.memory());

        let diagnostics = report["diagnostics"].as_array().expect("diagnostics");
        errors = diagnostics.iter().filter(|it| it["severity"] == 1).count();
        assert!(report["version"] == version && has_errors == (errors > 0), "{report}");
        assert!(list["items"][0].is_object(), "nothing is offered");
    }
    server.stop();
    let percentile = |times: &mut [f64], percent: usize| {
        times.sort_by(f64::total_cmp);
        time(times[times.len() * percent / 100])
    };
    [
        errors.to_string(),
        percentile(&mut edits, 50),
        percentile(&mut edits, 95),
        percentile(&mut completions, 50),
        check,
        memory[19].clone(),
        memory[EDITS - 1].clone(),
    ]
}

/// Some of the generator's statements share a line, so more are asked for.
fn structured() -> String {
    let mut texts = (LINES..).step_by(100).map(|size| generate::structured(size, None));
    texts.find(|text| text.lines().count() >= LINES).expect("the texts grow")
}

/// There are 200 functions of 50 lines, each with a variable called `name`.
fn procedural(name: &str) -> String {
    let step = "  if n > 9 then begin\n    n := n - total * 2;\n    output(n, total)\n  end;\n";
    let function = |index| {
        format!(
            "function f{index}(n : integer) : integer;\nvar i, {name} : integer;\nbegin\n  \
             {name} := n + 1;\n{}  return {name}\nend f{index};\n",
            step.repeat(11)
        )
    };
    let functions = String::from_iter((0..LINES / 50).map(function));
    format!("program long:\nvar total : integer;\n{functions}begin output(f0(1)) end long.\n")
}

/// Drops the last character from 50 lines that end with `ending`, evenly spread.
fn without_endings(text: &str, ending: char) -> String {
    let ends = Vec::from_iter(text.match_indices(&format!("{ending}\n")).map(|(at, _)| at));
    let mut text = text.to_owned();
    for number in (0..50).rev() {
        text.remove(ends[(2 * number + 1) * ends.len() / 100]);
    }
    text
}

struct Server {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Server {
    fn start() -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tinyc"));
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().expect("tinyc starts");
        let replies = BufReader::new(process.stdout.take().expect("it is piped"));
        let mut server = Server { process, replies };
        server.request("initialize", json!({}));
        let document = json!({ "uri": URI, "languageId": "", "version": 0, "text": "" });
        server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        server
    }

    fn stop(mut self) {
        self.request("shutdown", Value::Null);
        assert!(self.process.wait().is_ok_and(|status| status.success()));
    }

    fn notify(&mut self, method: &str, params: Value) -> Value {
        self.exchange(Notification { method: method.into(), params }.into())
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.exchange(Request::new(1.into(), method.into(), params).into())
    }

    fn exchange(&mut self, message: Message) -> Value {
        message.write(self.process.stdin.as_mut().expect("it is piped")).expect("the server reads");
        match Message::read(&mut self.replies) {
            Ok(Some(Message::Notification(notification))) => notification.params,
            Ok(Some(Message::Response(response))) => response.response_result.expect("an answer"),
            other => panic!("the server gives {other:?}"),
        }
    }

    /// The most memory that has been resident so far.
    fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id()));
        let status = status.expect("Linux describes the process");
        let mut words = status.split_whitespace().skip_while(|&word| word != "VmHWM:");
        let kibibytes: f64 = words.nth(1).and_then(|word| word.parse().ok()).expect("a number");
        format!("{:.1} MiB", kibibytes / 1024.0)
    }
}
