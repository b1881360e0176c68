//! The commands shown in the README and in `docs` give the output shown.
//!
//! Each page has a folder of its own, with a copy of `examples`. A `console` block is run there by
//! bash, and a block fenced as `tiny file=sum.tiny` is saved there under that name.

use std::fs;
use std::path::{Path, PathBuf};

use crate::examples::with_examples;
use crate::harness::{Test, tests};
use crate::support::{
    Sandbox, TINY, check_all, entries, files_below, first_missing, is_installed, project_path,
    skip, with_wine,
};

/// Alone on a line of shown output, this matches any lines. Within a line it matches any text.
const GAP: &str = "...";
/// This stands on both sides of each command's status in a block's transcript.
const SEPARATOR: char = '\x1E';
/// Bash notes in this file the programs that it cannot find.
const MISSING_TOOLS: &str = ".missing-tools";

/// A command and the lines shown below it.
struct Exchange<'a> {
    command: String,
    shown: Vec<&'a str>,
}

/// What came of trying a page.
#[derive(Default)]
struct Findings {
    complaints: Vec<String>,
    /// Programs that are not installed. The blocks that use them are not judged.
    missing_tools: Vec<String>,
}

pub fn tests() -> Vec<Test> {
    let mut tests = tests![a_page_that_is_wrong_is_caught, links_and_paths_lead_somewhere];
    let root = project_path("");
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        // A page without commands has nothing to check, so it must not count as a pass.
        if page.contains("```console") {
            let name = path.strip_prefix(&root).unwrap().display().to_string();
            tests.push(Test::new(name, move || commands_give_the_output_shown(&page)));
        }
    }
    tests
}

fn pages() -> Vec<PathBuf> {
    let paths = entries(&project_path("")).into_iter().chain(files_below(&project_path("docs")));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// A link must name a file and one of its headings, and a quoted path in the project must exist.
fn links_and_paths_lead_somewhere() {
    let mut targets = Vec::new();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            targets.push((path.clone(), file, heading.to_owned()));
        }
        let is_path = |text: &&str| {
            ["src/", "tests/", "runtime/", "build/"].iter().any(|folder| text.starts_with(folder))
                && !text.contains([' ', '*', '{', '<'])
        };
        let quoted = page.split('`').filter(is_path);
        targets.extend(quoted.map(|file| (path.clone(), project_path(file), String::new())));
    }
    check_all(targets, |(page, file, heading)| {
        let anchor = |line: &str| {
            let words = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
            words.replace(|next: char| !next.is_alphanumeric() && next != '-', "")
        };
        let text = || fs::read_to_string(&file).unwrap();
        let has_heading = || text().lines().any(|it| it.starts_with('#') && anchor(it) == heading);
        match file.exists() && (heading.is_empty() || has_heading()) {
            true => Ok(()),
            false => Err(format!("{} names {}#{heading}", page.display(), file.display())),
        }
    });
}

fn commands_give_the_output_shown(page: &str) {
    let Findings { complaints, missing_tools } = check_page(page);
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    if let Some(tool) = missing_tools.first() {
        skip(format!("`{tool}` is not installed; the blocks that do not use it passed"));
    }
}

fn a_page_that_is_wrong_is_caught() {
    let complaints = |block| {
        let page =
            format!("```tiny file=a.tiny\nprint 1 ; print 23 ;\n```\n```console\n{block}\n```");
        check_page(&page).complaints.len()
    };
    for right in
        ["$ tiny a.tiny\n1\n23", "$ tiny \\\n  a.tiny\n...\n2...", "$ ls x\n...\n$ echo $?\n2"]
    {
        assert_eq!(complaints(right), 0, "{right}");
    }
    for wrong in ["$ tiny a.tiny\n1", "$ tiny a.tiny\n...\n1", "$ tiny a.tiny\n1\n...2", "$ false"]
    {
        assert_eq!(complaints(wrong), 1, "{wrong}");
    }
    let in_a_list = check_page("1. Try it:\n   ```console\n   $ echo 1\n   2\n   ```");
    assert_eq!(in_a_list.complaints.len(), 1);
    assert_eq!(check_page("```console\n$ no-such-tool\n```").missing_tools, ["no-such-tool"]);
}

fn check_page(page: &str) -> Findings {
    let sandbox = with_examples();
    let mut findings = Findings::default();
    let mut lines = page.lines();
    while let Some((indent, info)) = lines.find_map(opening_fence) {
        let unindented = lines.by_ref().map(|line| line.strip_prefix(indent).unwrap_or(line));
        let block: Vec<_> = unindented.take_while(|line| *line != "```").collect();
        if let Some((_, name)) = info.split_once("file=") {
            sandbox.write(name, block.join("\n") + "\n");
        } else if info == "console" {
            check_block(&sandbox, &exchanges(&block), &mut findings);
        }
    }
    findings
}

/// If `line` opens a block, its indentation and the words after the backticks.
fn opening_fence(line: &str) -> Option<(&str, &str)> {
    line.split_once("```").filter(|(indent, _)| indent.trim().is_empty())
}

fn exchanges<'a>(block: &[&'a str]) -> Vec<Exchange<'a>> {
    let mut exchanges: Vec<Exchange> = Vec::new();
    for line in block {
        match (line.strip_prefix("$ "), exchanges.last_mut()) {
            (Some(command), _) => {
                exchanges.push(Exchange { command: command.into(), shown: Vec::new() })
            }
            (None, Some(last)) if last.command.ends_with('\\') => {
                last.command += &format!("\n{line}")
            }
            (None, Some(last)) => last.shown.push(line),
            (None, None) => panic!("a console block starts with {line:?}, not with `$ `"),
        }
    }
    exchanges
}

fn check_block(sandbox: &Sandbox, exchanges: &[Exchange], findings: &mut Findings) {
    let transcript = run_in_one_shell(sandbox, exchanges);
    if let Ok(missing) = fs::read_to_string(sandbox.path(MISSING_TOOLS)) {
        fs::remove_file(sandbox.path(MISSING_TOOLS)).unwrap();
        findings.missing_tools.extend(missing.lines().map(str::to_owned));
        return;
    }
    let mut fields = transcript.split(SEPARATOR);
    let complaints = exchanges.iter().filter_map(|Exchange { command, shown }| {
        let (output, status) = (fields.next().unwrap_or(""), fields.next().unwrap_or("unknown"));
        let shown = shown.join("\n");
        let [expected, actual] =
            [&shown, output].map(|text| Vec::from_iter(text.trim_end().lines()));
        // A command may fail only if the page shows what it says.
        let is_right = lines_match(&expected, &actual) && (status == "0" || !expected.is_empty());
        (!is_right)
            .then(|| format!("$ {command}\n{shown}\n--- but, with status {status}\n{output}"))
    });
    findings.complaints.extend(complaints);
}

/// Gives both streams of each command, then its status between separators.
fn run_in_one_shell(sandbox: &Sandbox, exchanges: &[Exchange]) -> String {
    let mut script = format!(
        "exec 2>&1
         command_not_found_handle() {{ echo \"$1\" >> \"$MISSING\"; return 127; }}
         mark() {{ local status=$?; printf '{SEPARATOR}%s{SEPARATOR}' $status; return $status; }}\n"
    );
    script.extend(exchanges.iter().map(|exchange| format!("{}\nmark\n", exchange.command)));
    let commands = Path::new(TINY).parent().unwrap().display();
    let shell =
        sandbox.command("bash", "-c").arg(&script).env("MISSING", sandbox.path(MISSING_TOOLS));
    let shell = shell.env("PATH", format!("{commands}:{}", std::env::var("PATH").unwrap()));
    let needs_wine = script.contains("wine ") && is_installed("wine");
    if needs_wine { with_wine(shell) } else { shell }.run().stdout
}

fn lines_match(shown: &[&str], actual: &[&str]) -> bool {
    match (shown, actual) {
        ([], _) => actual.is_empty(),
        ([gap, rest @ ..], _) if gap.trim() == GAP => {
            (0..=actual.len()).any(|skipped| lines_match(rest, &actual[skipped..]))
        }
        ([first, rest @ ..], [line, later @ ..]) => {
            line_matches(first.trim_end(), line.trim_end()) && lines_match(rest, later)
        }
        (_, []) => false,
    }
}

fn line_matches(shown: &str, actual: &str) -> bool {
    match &shown.split(GAP).collect::<Vec<_>>()[..] {
        [start, middle @ .., end] => (actual.strip_prefix(start))
            .and_then(|rest| rest.strip_suffix(end))
            .is_some_and(|rest| first_missing(rest, middle).is_none()),
        _ => shown == actual,
    }
}
