//! `tinyc explore --serve`. The steps in the browser are in `tests/explorer/drive.js`.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::Duration;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::explorer::drive_at;
use crate::harness::{Test, tests};
use crate::support::{Running, Sandbox};

pub fn tests() -> Vec<Test> {
    tests![
        the_stages_follow_the_typing,
        no_edit_and_no_newer_file_is_lost,
        only_the_page_itself_is_answered,
        only_flags_that_shape_the_code_are_taken,
        use_reaches_only_the_served_folder,
        a_save_keeps_the_files_form,
        damaged_requests_do_no_harm,
    ]
}

struct Server {
    running: Option<Running>,
    address: String,
}

impl Server {
    fn start(sandbox: &Sandbox, arguments: &str) -> Server {
        let printed = File::create(sandbox.path("address")).unwrap();
        let running =
            Some(sandbox.tinyc("explore --serve").words(arguments).stdout_to(printed).start());
        let mut polls = (0..6000)
            .map(|_| std::thread::sleep(Duration::from_millis(10)))
            .map(|()| sandbox.read("address"));
        let address = polls.find(|text| text.ends_with('\n')).expect("it prints its address");
        Server { running, address: address.trim().to_owned() }
    }

    /// The host with its port, and the query with the token.
    fn parts(&self) -> (&str, &str) {
        self.address.strip_prefix("http://").unwrap().split_once('/').unwrap()
    }

    fn send(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(self.parts().0).unwrap();
        write!(
            stream,
            "{line} HTTP/1.0\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    /// Sends a request as the page would.
    fn request(&self, method_and_path: &str, body: &Value) -> (u16, String) {
        let (host, query) = self.parts();
        let headers = format!("Host: {host}\r\nOrigin: http://{host}");
        self.send(&format!("{method_and_path}{query}"), &headers, &body.to_string())
    }

    fn output(&self, example: Option<&str>, source: &str, flags: &str) -> String {
        let question = json!({"example": example, "source": source, "input": "", "builds": [flags], "stage": "output"});
        let (status, page) = self.request("POST /stage", &question);
        assert_eq!(status, 200, "{page}");
        page
    }

    fn file(&self) -> Value {
        serde_json::from_str(&self.request("GET /file", &Value::Null).1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let running = self.running.take().unwrap();
        running.signal(libc::SIGKILL);
        running.finish();
    }
}

fn the_stages_follow_the_typing() {
    let sandbox = Sandbox::empty();
    drive_at(&sandbox, "typing", &Server::start(&sandbox, "").address);
}

fn no_edit_and_no_newer_file_is_lost() {
    let sandbox = Sandbox::with("mine.tiny", "print 1111 ;\n");
    drive_at(&sandbox, "saving", &Server::start(&sandbox, "mine.tiny").address);
}

fn only_the_page_itself_is_answered() {
    let sandbox = Sandbox::with("mine.tiny", "print 1 ;");
    let server = Server::start(&sandbox, "mine.tiny");
    let (host, query) = server.parts();
    assert!(host.starts_with("127.0.0.1:"));
    let own = format!("Host: {host}");
    assert_eq!(server.send(&format!("GET /file{query}"), &own, "").0, 200);
    for (query, headers) in [
        ("", own.clone()),
        (&query[..query.len() - 1], own.clone()),
        (&format!("?token={}", "0".repeat(32)), own.clone()),
        (query, own.replace("127.0.0.1", "example.test")),
        (query, format!("{own}\r\nOrigin: http://example.test")),
        (query, format!("{own}\r\nOrigin: null")),
    ] {
        for line in ["GET /", "GET /file", "PUT /file", "POST /stage"] {
            assert_eq!(
                server.send(&format!("{line}{query}"), &headers, "").0,
                403,
                "{line}{query} {headers}"
            );
        }
    }
    assert_eq!(server.request("GET /mine.tiny", &Value::Null).0, 404);
    assert_eq!(server.request("POST /stage", &json!("x".repeat(3 << 20))).0, 413);
    assert_eq!(server.request("POST /stage", &json!({"source": 1})).0, 400);
    assert_ne!(query, Server::start(&sandbox, "").parts().1);
    let port = host.split_once(':').unwrap().1;
    sandbox.tinyc("explore --serve --port").arg(port).exits(1, &["cannot listen on port"]);
    sandbox.tinyc("explore --serve missing.tiny").exits(1, &["cannot read `missing.tiny`"]);
}

fn only_flags_that_shape_the_code_are_taken() {
    let sandbox = Sandbox::empty();
    let server = Server::start(&sandbox, "");
    let program = "print ( 6 * 7070 ) ;";
    for flags in
        ["-O2 -mavx2 -fno-vectorize --overflow=trap", "--passes=function(mem2reg),default<O1>"]
    {
        assert!(server.output(None, program, flags).contains("42420"), "{flags}");
    }
    for flags in ["--linker ld", "-mllvm -stats", "--passes=dot-cfg", "-o page", "other.tiny"] {
        let page = server.output(None, program, flags);
        assert!(
            !page.contains("42420")
                && (page.contains("does not take") || page.contains("unexpected")),
            "{page}"
        );
    }
    let ir = "define i32 @main() { ret i32 0 }";
    assert!(server.output(Some("mine.ll"), ir, "").contains("is LLVM IR, not a program"));
    assert_eq!(sandbox.names(), ["address"]);
    sandbox.tinyc("explore --serve --with='--linker ld'").exits(2, &["does not take `--linker`"]);
}

fn use_reaches_only_the_served_folder() {
    let sandbox = Sandbox::with("served/main.imp", "");
    sandbox.write("served/library.imp", "(* 6 7070)");
    sandbox.write("outside.imp", "(* 6 7070)");
    symlink("../outside.imp", sandbox.path("served/link.imp")).unwrap();
    let server = Server::start(&sandbox, "served/main.imp");
    assert!(server.output(None, "(use library.imp)", "").contains("42420"));
    let whole_path = sandbox.path("outside.imp");
    for name in ["outside.imp", "../outside.imp", "link.imp", whole_path.to_str().unwrap()] {
        let page = server.output(None, &format!("(use {name})"), "");
        assert!(page.contains("reaches only the folder") && !page.contains("7070"), "{page}");
    }
    assert!(!server.output(Some("gcd.imp"), "(use served/library.imp)", "").contains("42420"));
}

fn a_save_keeps_the_files_form() {
    let sandbox = Sandbox::with("real.tiny", "\u{FEFF}print 1 ;\r\n");
    fs::set_permissions(sandbox.path("real.tiny"), Permissions::from_mode(0o600)).unwrap();
    symlink("real.tiny", sandbox.path("mine.tiny")).unwrap();
    let server = Server::start(&sandbox, "mine.tiny");
    let save = |loaded: &Value| {
        server.request("PUT /file", &json!({"text": "print 2 ;\n", "version": loaded["version"]})).0
    };
    let loaded = server.file();
    assert_eq!((&loaded["text"], save(&loaded)), (&"print 1 ;\n".into(), 200));
    assert_eq!(sandbox.read("real.tiny"), "\u{FEFF}print 2 ;\r\n");
    assert_eq!(sandbox.path("real.tiny").metadata().unwrap().permissions().mode() & 0o777, 0o600);

    sandbox.write("real.tiny", b"print 3 ; # caf\xE9");
    assert_eq!((save(&loaded), save(&server.file())), (409, 409));
    assert_eq!(sandbox.bytes("real.tiny"), b"print 3 ; # caf\xE9");
}

/// `SERVER_FUZZ_ROUNDS` makes this a long run.
fn damaged_requests_do_no_harm() {
    const SOURCES: [&str; 3] = [
        include_str!("../../examples/wages.tiny"),
        include_str!("../../examples/triangle.tiny"),
        include_str!("../../examples/gcd.imp"),
    ];
    const FLAGS: [&str; 8] = [
        "-O2",
        "-Os -m32",
        "-march=znver5",
        "--passes=sroa",
        "-mno-sse",
        "--core-passes=select",
        "-g",
        "'",
    ];
    const STAGES: [&str; 8] = [
        "syntax-tree",
        "ranges",
        "llvm-ir",
        "passes",
        "assembly",
        "loops",
        "remarks",
        "machine-ir",
    ];
    let rounds = std::env::var("SERVER_FUZZ_ROUNDS").map_or(40, |it| it.parse().unwrap());
    let sandbox = Sandbox::with("mine.tiny", "print 1 ;");
    let server = Server::start(&sandbox, "mine.tiny");
    let (host, query) = server.parts();
    let rng = &mut Rng::with_seed(1);
    for _ in 0..rounds {
        let mut pick = |choices: &[&str]| {
            let chosen = choices[rng.usize(..choices.len())];
            String::from_utf8_lossy(&damaged(chosen, 0..2, rng)).into_owned()
        };
        let (source, builds, stage) = (pick(&SOURCES), [pick(&FLAGS), pick(&FLAGS)], pick(&STAGES));
        let question = json!({"source": source, "input": "3", "builds": builds, "stage": stage});
        let (status, page) = server.request("POST /stage", &question);
        assert!(status == 200 && !page.contains("panicked"), "{question}\n{page}");

        let body = r#"{"text": "lost", "version": "1"}"#;
        let heading = format!("PUT /file{query} HTTP/1.1\r\nHost: {host}\r\nContent-Length: 32");
        for _ in 0..10 {
            let mut stream = TcpStream::connect(host).unwrap();
            stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
            // The server may close the connection at any point.
            let _ = stream.write_all(&damaged(&format!("{heading}\r\n\r\n{body}"), 1..4, rng));
            let _ =
                stream.shutdown(Shutdown::Write).and_then(|()| stream.read_to_end(&mut Vec::new()));
        }
    }
    assert_eq!(server.file()["text"], "print 1 ;");
}

fn damaged(text: &str, edits: std::ops::Range<u32>, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = Vec::from(text);
    for _ in 0..rng.u32(edits) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        let insertions: [&[u8]; 6] =
            [b"", b"\r\n", b"99999999999999999999", b"-", b"\"", &[rng.u8(..)]];
        bytes.splice(start..end, insertions[rng.usize(..6)].iter().copied());
    }
    bytes
}
