//! `tinyc lsp`, driven by its protocol and by Neovim. A `$` in a text marks the cursor.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{Test, tests};
use crate::support::samples::ONE_OF_EACH;
use crate::support::{Editor, Sandbox, TINYC, programs_in, project_path, require};

pub fn tests() -> Vec<Test> {
    tests![
        a_misspelt_name_is_found_explained_and_mended_in_each_language,
        names_are_known_in_a_file_with_errors,
        hover_gives_the_type_or_the_arity,
        a_rename_keeps_to_the_rules_of_scope,
        a_rename_that_could_change_the_meaning_is_refused,
        every_name_of_the_examples_can_be_renamed,
        completion_offers_what_is_in_scope,
        the_outline_nests_and_the_colours_tell_names_apart,
        used_files_come_from_the_editor_or_else_the_disk,
        a_rename_reaches_all_the_open_files_that_use_a_library,
        a_rename_follows_late_binding_into_other_files,
        a_used_file_that_changes_on_the_disk_is_read_again,
        an_editor_gets_only_what_it_declares,
        the_language_id_chooses_the_language,
        a_uri_may_be_spelt_in_any_way,
        a_used_file_gets_a_plain_uri,
        only_the_protocols_line_ends_count,
        text_that_is_not_unicode_is_taken,
        a_change_that_is_lost_is_told_and_nothing_is_answered,
        columns_count_utf16_units,
        flags_choose_the_language_and_the_grammar,
        many_mistakes_in_a_long_file_are_each_found,
        no_message_ends_the_server,
        no_half_typed_text_ends_the_server,
        a_misspelt_name_is_mended_inside_neovim,
    ]
}

/// A name hides another in each routine, and `color` is both a type and a variable.
const SCOPES: &str = "\
program p:
const n = 3;
type color = (red, green);
var total : integer;
    a : array [1..n, red..green] of char;
function f(total : integer; color : color; c : color) : integer;
const n = n;
begin return total + n + ord(color) + g end f;
function g : integer;
begin return total end g;
begin total := f(n, red, green); a[1, red] := 'x'; output(\"total\") end p.
";

/// Puts the cursor at the start of the first `piece`.
fn at(text: &str, piece: &str) -> String {
    assert!(text.contains(piece), "there is no {piece:?}");
    text.replacen(piece, &format!("${piece}"), 1)
}

fn strings<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

fn start(item: &Value) -> [u64; 2] {
    ["line", "character"].map(|key| item["range"]["start"][key].as_u64().unwrap())
}

fn hover(editor: &mut Editor) -> String {
    editor.ask("hover")["contents"]["value"].as_str().unwrap().to_owned()
}

fn rename(editor: &mut Editor, name: &str) -> Result<Value, String> {
    editor.ask_with("rename", json!({ "newName": name })).map_err(|error| error.message)
}

/// Lists the line, the column, the length and the kind of each coloured piece.
fn colours(editor: &mut Editor) -> Vec<[u64; 4]> {
    let data: Vec<u64> =
        serde_json::from_value(editor.ask("semanticTokens/full")["data"].take()).unwrap();
    let (mut line, mut column) = (0, 0);
    let place = |token: &[u64]| {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        [line, column, token[2], token[3]]
    };
    data.chunks(5).map(place).collect()
}

fn a_misspelt_name_is_found_explained_and_mended_in_each_language() {
    for text in [
        "total = 1 ;\nprint $totl ;\n",
        "program p: assign total := 1;\noutput $totl end p.\n",
        "program p: var total : integer; begin\noutput($totl) end p.\n",
        "(val total 1)\n(println $totl)\n",
    ] {
        let mut editor = Editor::with("program", text);
        let [found] = &editor.diagnostics("program")[..] else { panic!("{text}") };
        assert!(found["message"].as_str().unwrap().contains("`totl`"), "{found}");
        assert_eq!(start(found)[0], 1);
        assert!(hover(&mut editor).starts_with(found["code"].as_str().unwrap()), "{text}");

        let fixes = editor.ask("codeAction");
        let mended = editor.edited("program", &fixes[0]["edit"]);
        assert_eq!(mended, text.replace("$totl", "total"));
        editor.type_in("program", &mended);
        assert!(editor.diagnostics("program").is_empty(), "{mended}");
    }
}

fn names_are_known_in_a_file_with_errors() {
    for text in [
        "x = ( 1 + ;\nsum = 2\nprint ( $sum + ) ;",
        "program p: if\nassign sum := ; output ($sum + end",
        "program p: var x : ;\nsum : integer procedure q(; begin if ( $sum + ",
        "(val x ))\n(define f (sum) (if (+ 1 $sum\n(val y sum",
    ] {
        let mut editor = Editor::with("program", text);
        assert!(!editor.diagnostics("program").is_empty(), "{text}");
        let column = text.lines().nth(1).unwrap().find("sum").unwrap() as u64;
        assert_eq!(start(&editor.ask("definition")), [1, column], "{text}");
        assert_eq!(editor.ask("references").as_array().unwrap().len(), 2, "{text}");
        assert!(hover(&mut editor).contains("sum "), "{text}");
        assert!(strings(&editor.ask("completion")["items"], "label").contains(&"sum"), "{text}");
        assert!(editor.ask("documentSymbol").to_string().contains("\"sum\""), "{text}");
        assert!(colours(&mut editor).iter().any(|it| it[..3] == [1, column, 3]), "{text}");
        let edit = rename(&mut editor, "all").unwrap();
        assert_eq!(
            editor.edited("program", &edit),
            text.replace('$', "").replacen("sum", "all", 2)
        );
    }
}

fn hover_gives_the_type_or_the_arity() {
    let mut editor = Editor::with("program", "");
    for (text, description) in [
        (at(SCOPES, "a[1"), "a : array [1..n, red..green] of char"),
        (at(SCOPES, "f(n"), "function f(total : integer; color : color; c : color) : integer"),
        (at(SCOPES, "c : color"), "c : color"),
        (at(SCOPES, "red, green);"), "red : color"),
        (at(SCOPES, "color = "), "color = (red, green)"),
        (at(SCOPES, "n, red, green"), "n = 3"),
        ("x = 1 ; print $x ;".into(), "x : integer"),
        ("(define f (a) a) (define f (a b) a) ($f 1 2)".into(), "f (a b) takes 2 arguments"),
        ("(define f (a) (locals b) $b)".into(), "b is a local of f"),
        ("($not 1)".into(), "not is predefined, and takes 1 argument"),
    ] {
        editor.type_in("program", &text);
        assert_eq!(hover(&mut editor), format!("```text\n{description}\n```"));
    }
}

/// Each text marks with `@` the names that the first of them must take along.
fn a_rename_keeps_to_the_rules_of_scope() {
    let mark = |pieces: &[&str]| {
        let marked = |text: String, piece: &&str| text.replacen(&piece.replace('@', ""), piece, 1);
        pieces.iter().fold(SCOPES.to_owned(), marked)
    };
    for text in [
        mark(&["var @total", "return @total end", "begin @total"]),
        mark(&["f(@total", "return @total +"]),
        mark(&["const @n = 3", "1..@n", "n = @n", "f(@n"]),
        mark(&["type @color", "color : @color", "c : @color"]),
        mark(&["+ @g end", "function @g", "end @g"]),
        mark(&["program @p", "end @p"]),
        "program @p: assign p := 1; output p end @p.".into(),
        "(val @f 1) (define f (f) (f f)) (define g () (set @f (f @f))) (val @f @f)".into(),
        "(define g () (@f 1)) (define @f (f) (@f f)) ; f".into(),
        // The new name is taken, but not where it matters.
        "(val newf 1) (define @f (newf) newf) (@f newf)".into(),
        "(val newx 1) (define f (@x) @x) (f newx)".into(),
    ] {
        let mut editor = Editor::with("program", &text.replacen('@', "$", 1).replace('@', ""));
        let old: String =
            text.split('@').nth(1).unwrap().chars().take_while(char::is_ascii_alphabetic).collect();
        let edit = rename(&mut editor, &format!("new{old}")).unwrap();
        assert_eq!(editor.edited("program", &edit), text.replace('@', "new"));
    }
}

fn a_rename_that_could_change_the_meaning_is_refused() {
    for (text, name, reason) in [
        ("$x = 1 ; print x ;", "print", "cannot be a name"),
        ("$x = 1 ; print x ;", "x1", "not a valid name"),
        ("$x = 1 ; print x ;", "", "cannot be a name"),
        ("(val $x 1)", "a b", "cannot be a name"),
        ("(val $x 1) (define f (y) (+ x y))", "y", "already has a meaning"),
        ("$x = 1 ; y = 2 ; print x ;", "y", "already has a meaning"),
        ("$x = 1 ; print y ;", "y", "already has a meaning"),
        ("program p: assign $x := 1; assign y := 2 end p.", "y", "already has a meaning"),
        ("program $p: output 1 end q.", "q", "already has a meaning"),
        ("program p: var $x : integer; begin d := 1 end p.", "d", "already has a meaning"),
        ("program p: type $t = (a); begin d := 1 end p.", "d", "already has a meaning"),
        (
            "program p: procedure q; begin d := 1 end q; procedure $r; begin end r; begin end p.",
            "d",
            "already has a meaning",
        ),
        ("program p: var $x : boolean; begin x := true end p.", "true", "already has a meaning"),
        (&at(SCOPES, "c : color"), "g", "already has a meaning"),
        (&at(SCOPES, "total : integer;\n"), "color", "already has a meaning"),
        (
            "program p: procedure q; var $x : char; y : integer; begin end q; begin end p.",
            "integer",
            "already has a meaning",
        ),
        ("(val $x 1) 5 x", "it", "already has a meaning"),
        ("(define f ($x) it)", "it", "already has a meaning"),
        ("(define $f (x) x) (<= 1 2)", "not", "already has a meaning"),
        ("(define $f () 1) (check-error (g))", "g", "already has a meaning"),
        ("(define g () (f)) (define f () 1) (define $h () 2) (g)", "f", "already has a meaning"),
        ("(val $x 1) (check-error y)", "y", "already has a meaning"),
        ("(define not (x) x) ($not 1)", "same", "built into the language"),
        ("(val $it 1) 2 it", "x", "built into the language"),
        ("($mod 1 2)", "rest", "built into the language"),
        ("print $1 ;", "x", "no defined name"),
        ("(val x 1) (val $y 2)", "99999999999", "cannot be a name"),
    ] {
        let refusal = rename(&mut Editor::with("program", text), name).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

/// Most indexes read tokens, and the compiler reads trees. This shows that they agree.
fn every_name_of_the_examples_can_be_renamed() {
    for path in programs_in("examples") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let original = fs::read_to_string(&path).unwrap();
        let mut editor = Editor::with(name, &original);
        let codes = |editor: &mut Editor| {
            Vec::from_iter(editor.diagnostics(name).iter().map(|it| it["code"].clone()))
        };
        let before = codes(&mut editor);
        let mut text = original.clone();
        for (number, suffix) in (0..).zip('a'..='z') {
            let outline = editor.ask("documentSymbol");
            let tops = outline.as_array().unwrap().iter();
            let mut symbols = tops.flat_map(|top| {
                [top].into_iter().chain(top["children"].as_array().into_iter().flatten())
            });
            let Some(symbol) = symbols.nth(number) else { break };
            let change = json!({ "position": symbol["selectionRange"]["start"], "newName": format!("renamed{suffix}") });
            let edit = editor.ask_with("rename", change).unwrap();
            text = editor.edited(name, &edit);
            editor.type_in(name, &text);
            assert_eq!(codes(&mut editor), before, "{text}");
        }
        if let Some((_, input)) = ONE_OF_EACH.iter().find(|(example, _)| *example == name) {
            assert_ne!(text, original);
            let run = |text: &str| {
                Sandbox::with(name, text).tiny("-qq").arg(name).stdin(input).succeeds()
            };
            assert_eq!(run(&text), run(&original));
        }
    }
}

fn completion_offers_what_is_in_scope() {
    let mut editor = Editor::with("program", "");
    let mut offered = |text: &str| {
        editor.type_in("program", text);
        let list = editor.ask("completion");
        if list.is_null() { String::new() } else { strings(&list["items"], "label").join(" ") }
    };
    assert_eq!(offered("(define f (value) (+ va$"), "value val");
    assert_eq!(offered("(define f (value) 1)\n(+ va$"), "val");
    assert_eq!(offered("(val my-total 1) (+ my-$)"), "my-total");
    assert_eq!(offered("price = 1 ;\npr$"), "price print");
    assert_eq!(offered("price = 1 ; # pr$"), "");
    assert_eq!(
        offered(&SCOPES.replace("return total end", "return t$ end")),
        "total true type then to"
    );
}

fn the_outline_nests_and_the_colours_tell_names_apart() {
    let outline = Editor::with("p.tiny", SCOPES).ask("documentSymbol");
    assert_eq!(
        strings(&outline, "name"),
        ["p", "n", "color", "red", "green", "total", "a", "f", "g"]
    );
    assert_eq!(strings(&outline[7]["children"], "name"), ["total", "color", "c", "n"]);

    let mut editor = Editor::start(&[]);
    let greeting = editor.greet();
    let legend = &greeting["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let text = "program p: { one\n two } const k = 'x';\nprocedure q(v : char); var w : char;\nbegin output(1) end q;";
    editor.type_in("p.tiny", text);
    let describe = |[line, column, length, kind]: [u64; 4]| {
        let word = &text.lines().nth(line as usize).unwrap()[column as usize..][..length as usize];
        format!("{word}/{}", legend[kind as usize].as_str().unwrap())
    };
    assert_eq!(
        Vec::from_iter(colours(&mut editor).into_iter().map(describe)).join(" "),
        "program/keyword p/namespace { one/comment two }/comment const/keyword k/enumMember \
         'x'/string procedure/keyword q/function v/parameter char/type var/keyword w/variable \
         char/type begin/keyword output/keyword 1/number end/keyword q/function"
    );
}

fn used_files_come_from_the_editor_or_else_the_disk() {
    let (main, library) = ("my files/main.imp", "my files/lib.imp");
    let mut editor = Editor::with(main, "(use lib.imp)\n($twice 1)");
    assert!(editor.diagnostics(main)[0]["message"].to_string().contains("lib.imp"));

    editor.sandbox.write(library, "\n(define twice (n) (+ n n))");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(editor.diagnostics(main).is_empty());
    let definition = editor.ask("definition");
    assert_eq!((&definition["uri"], start(&definition)), (&json!(editor.uri(library)), [1, 8]));

    editor.type_in(library, "");
    editor.type_in(library, "(define twice (a b) a)");
    assert_eq!(start(&editor.diagnostics(main)[0])[0], 1);
    editor.type_in(library, "\n\n(define twice (a) (if a))");
    let broken = &editor.diagnostics(main)[0];
    assert_eq!(start(broken), [0, 5]);
    assert_eq!(start(&broken["relatedInformation"][0]["location"])[0], 2);

    editor.close(library);
    assert!(editor.diagnostics(main).is_empty() && editor.diagnostics(library).is_empty());
    editor.type_in(main, "(use $lib.imp)");
    assert_eq!(editor.ask("definition")["uri"], editor.uri(library));
}

fn a_rename_reaches_all_the_open_files_that_use_a_library() {
    let mut editor = Editor::with("other.imp", "(define f () 0)");
    editor.sandbox.write("saved.imp", "(use lib.imp) (define g () (f))");
    editor.type_in("a.imp", "(use saved.imp) (f");
    editor.type_in("b.imp", "(use lib.imp) (val f (f))");
    editor.type_in("lib.imp", "(define $f () 1)");
    let edit = rename(&mut editor, "one").unwrap();
    assert_eq!(editor.edited("lib.imp", &edit), "(define one () 1)");
    assert_eq!(editor.edited("saved.imp", &edit), "(use lib.imp) (define g () (one))");
    assert_eq!(editor.edited("a.imp", &edit), "(use saved.imp) (one");
    assert_eq!(editor.edited("b.imp", &edit), "(use lib.imp) (val f (one))");
    assert_eq!(editor.edited("other.imp", &edit), "(define f () 0)");
}

fn a_rename_follows_late_binding_into_other_files() {
    let mut editor = Editor::with("b.imp", "(use lib.imp) (define hook () 2) (check-error (gone))");
    editor.sandbox.write("lib.imp", "(define run () (hook))");
    editor.type_in("a.imp", "(use lib.imp) (define $hook () 1)");
    let edit = rename(&mut editor, "step").unwrap();
    assert_eq!(editor.edited("lib.imp", &edit), "(define run () (step))");
    assert!(editor.edited("b.imp", &edit).contains("(define step () 2)"));
    assert!(rename(&mut editor, "gone").unwrap_err().contains("`b.imp` would change"));
}

fn a_used_file_that_changes_on_the_disk_is_read_again() {
    let mut editor = Editor::with("main.imp", "");
    editor.sandbox.write("lib.imp", "(define f (a) a)");
    editor.type_in("main.imp", "(use lib.imp) ($f 1)");
    assert!(editor.diagnostics("main.imp").is_empty());
    editor.sandbox.write("lib.imp", "(define f (a b) a)");
    assert!(hover(&mut editor).contains("f (a b)"));
    assert_eq!(editor.diagnostics("main.imp").len(), 1);
}

fn an_editor_gets_only_what_it_declares() {
    let text = "program p: const size = 1; var total : integer;\nvar_ : char; total : char;\n\
                procedure q(v : char); begin output($totl) end q; begin end p.";
    let mut editor = Editor::start(&[]);
    let offered = json!({ "capabilities": { "general": { "positionEncodings": ["utf-8"] } } });
    let server = editor.request("initialize", offered).unwrap()["capabilities"].take();
    let declared =
        ["positionEncoding", "renameProvider", "codeActionProvider"].map(|it| &server[it]);
    assert_eq!(json!(declared), json!(["utf-16", true, false]));
    editor.type_in("p.tiny", text);
    let mut full = Editor::with("p.tiny", text);

    assert_eq!(editor.ask("hover")["contents"]["kind"], "plaintext");
    assert!(hover(&mut full).contains("```") && !hover(&mut editor).contains("```"));
    assert_eq!(editor.ask("codeAction"), json!([]));
    assert_eq!(full.ask("codeAction")[0]["isPreferred"], true);
    let other_kinds = json!({ "context": { "only": ["source.organizeImports"] } });
    assert_eq!(full.ask_with("codeAction", other_kinds).unwrap(), json!([]));

    let twice = &editor.diagnostics("p.tiny")[0];
    assert!(twice["message"].as_str().unwrap().contains("\np.tiny:1: "), "{twice}");
    assert!(twice.get("relatedInformation").is_none());
    assert_eq!(start(&full.diagnostics("p.tiny")[0]["relatedInformation"][0]["location"]), [0, 31]);

    let outline = editor.ask("documentSymbol");
    let last = outline.as_array().unwrap().last().unwrap();
    assert_eq!(json!([last["name"], last["containerName"]]), json!(["v", "q"]));
    assert_eq!(start(&last["location"]), [2, 12]);

    let on_size = json!({ "position": { "line": 0, "character": 19 }, "newName": "n" });
    let kind = |it: &mut Editor| {
        it.ask_with("completion", on_size.clone()).unwrap()["items"][0]["kind"].take()
    };
    assert_eq!([kind(&mut editor), kind(&mut full)], [12, 21]);
    let plain = editor.ask_with("rename", on_size.clone()).unwrap();
    assert_eq!(start(&plain["changes"][editor.uri("p.tiny")][0]), [0, 17]);
    let versioned = full.ask_with("rename", on_size).unwrap();
    assert_eq!(versioned["documentChanges"][0]["textDocument"]["version"], 1);
}

fn the_language_id_chooses_the_language() {
    for (id, name, text, is_right) in [
        ("impcore", "untitled:1", "42", true),
        ("impcore", "p.tiny", "42", true),
        ("procedural", "untitled:1", "print 1 ;", false),
        ("tiny", "untitled:1", "program p: output 1 end p.", true),
        ("tiny", "untitled:1", "(+ 1 2)", false),
        ("tiny", "p.imp", "print 1 ;", true),
        ("tiny", "p.tiny", "(+ 1 2)", true),
        ("lisp", "p.imp", "42", true),
    ] {
        let mut editor = Editor::with("other", "");
        editor.language_id = id;
        editor.type_in(name, "");
        editor.type_in(name, text);
        assert_eq!(editor.diagnostics(name).is_empty(), is_right, "{id} {name} {text}");
    }
}

fn a_uri_may_be_spelt_in_any_way() {
    let mut editor = Editor::with("other", "");
    editor.sandbox.write("é [1]/lib.imp", "(define f () 1)");
    editor.sandbox.write(OsStr::from_bytes(b"\xE9/lib.imp"), "(define f () 1)");
    let root = editor.sandbox.path("").display().to_string();
    let escaped = "%C3%A9%20%5B1%5D";
    for (folder, plain) in [
        (format!("file://{root}{escaped}"), escaped),
        (format!("file://{root}é [1]"), escaped),
        (format!("file:{root}%c3%a9%20[1]"), escaped),
        (format!("file://localhost{root}%E9/../{escaped}"), escaped),
        (format!("file://{root}%E9"), "%E9"),
    ] {
        let main = format!("{folder}/main.imp");
        editor.type_in(&main, "(use lib.imp) ($f)");
        assert!(editor.diagnostics(&main).is_empty(), "{main}");
        let places = editor.ask("references");
        assert_eq!(strings(&places, "uri"), [&main, &format!("file://{root}{plain}/lib.imp")]);
        editor.close(&main);
    }
    editor.type_in("file:///c%3A/p.imp", "(val $x 1)");
    let respelt = json!({ "textDocument": { "uri": "file:///c:/p.imp" } });
    assert_eq!(editor.ask_with("definition", respelt).unwrap()["uri"], "file:///c%3A/p.imp");
}

fn a_used_file_gets_a_plain_uri() {
    let mut editor = Editor::with("other", "");
    editor.sandbox.write("real/top.imp", "(define f () 1)");
    editor.sandbox.write("real/sub/near.imp", "(define f () 1)");
    editor.sandbox.command("ln", "-s real/sub link").succeeds();
    for (main, used, expected) in [
        ("real/sub/main.imp", "../top.imp", "real/top.imp"),
        ("link/main.imp", "./near.imp", "link/near.imp"),
        // The parent of a link is not the folder that holds it.
        ("link/main.imp", "../top.imp", "real/top.imp"),
    ] {
        editor.type_in(main, &format!("(use {used}) ($f)"));
        assert_eq!(editor.ask("definition")["uri"], editor.uri(expected));
    }
    editor.type_in("real/sub/near.imp", "\n(define f () 2)");
    editor.type_in("link/main.imp", "(use near.imp) ($f)");
    let definition = editor.ask("definition");
    assert_eq!(definition["uri"], editor.uri("real/sub/near.imp"));
    assert_eq!(start(&definition), [1, 8]);
}

fn only_the_protocols_line_ends_count() {
    let mut editor = Editor::with("p.tiny", "");
    let ends = ["\n", "\r\n", "\r"].map(|end| (end, [1, 6]));
    let spaces = ["\u{2028}", "\u{2029}", "\u{85}", "\x0B", "\x0C"].map(|space| (space, [0, 18]));
    for (gap, place) in ends.into_iter().chain(spaces) {
        editor.type_in("p.tiny", &format!("total = 1 ;{gap}print $totl ;"));
        let found = editor.diagnostics("p.tiny");
        assert!(found.iter().any(|it| start(it) == place), "{gap:?}: {found:?}");
        assert_eq!(strings(&editor.ask("completion")["items"], "label")[0], "total");
    }
}

fn text_that_is_not_unicode_is_taken() {
    let mut editor = Editor::with("p.tiny", "");
    let text = r#"program p: begin { @ } output(y) end p."#;
    let change = json!({
        "method": "textDocument/didChange",
        "params": { "textDocument": { "uri": editor.uri("p.tiny") }, "contentChanges": [{ "text": text }] },
    });
    let change = change.to_string();
    let (before, after) = change.rsplit_once('@').unwrap();
    for (odd, width) in
        [(&br"\ud83d"[..], 1), (br"\ude00\ud83d\ud83d\ude00", 4), (br"\\ud83d", 6), (b"\xE9", 1)]
    {
        editor.send_body(&[before.as_bytes(), odd, after.as_bytes()].concat());
        assert_eq!(start(&editor.diagnostics("p.tiny")[0]), [0, 29 + width]);
    }
    assert!(editor.shown.is_empty());
}

fn a_change_that_is_lost_is_told_and_nothing_is_answered() {
    fn change(editor: &mut Editor, changes: Value) {
        let document = json!({ "uri": editor.uri("lib.imp") });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        editor.notify("textDocument/didChange", params);
    }
    let losses: [fn(&mut Editor); 5] = [
        |editor| {
            let start = json!({ "line": 0, "character": 0 });
            change(editor, json!([{ "range": { "start": start, "end": start }, "text": "1" }]))
        },
        |editor| change(editor, json!([{ "text": null }])),
        |editor| editor.notify("textDocument/didChange", json!({})),
        |editor| editor.send_body(br#"{"method":"textDocument/didCha"#),
        |editor| editor.send(b"Content-Length: 999999999999\r\n\r\n{}"),
    ];
    for lose in losses {
        let mut editor = Editor::with("lib.imp", "(define f () 1)");
        editor.type_in("main.imp", "");
        assert!(editor.diagnostics("main.imp").is_empty());
        lose(&mut editor);
        editor.type_in("main.imp", "(use lib.imp) ($f)");
        for name in ["lib.imp", "main.imp"] {
            let message = &editor.diagnostics(name)[0]["message"];
            assert!(message.to_string().contains("lost the text of `lib.imp`"), "{message}");
        }
        assert_eq!(editor.shown.len(), 1);
        assert!(editor.ask_with("hover", json!({})).is_err() && rename(&mut editor, "g").is_err());

        editor.type_in("lib.imp", "(define f () 2)");
        assert!(
            editor.diagnostics("main.imp").is_empty() && editor.diagnostics("lib.imp").is_empty()
        );
    }
}

fn columns_count_utf16_units() {
    let text = "\u{FEFF}(val é😀 1) (val 漢 é😀)\r\n(+ é😀 $é😀) (+ 漢 missing)";
    let mut editor = Editor::with("p.imp", text);
    assert_eq!(start(&editor.diagnostics("p.imp")[0]), [1, 17]);
    let edit = rename(&mut editor, "x").unwrap();
    assert_eq!(editor.edited("p.imp", &edit), text.replace('$', "").replace("é😀", "x"));
    assert_eq!(colours(&mut editor)[1][..3], [0, 6, 3]);
}

fn flags_choose_the_language_and_the_grammar() {
    for (flags, count) in [
        (&["--stdio", "--clientProcessId=1"][..], 0),
        (&["--strict"], 1),
        (&["--lang", "procedural"], 2),
    ] {
        let mut editor = Editor::start(flags);
        editor.request("initialize", json!({})).unwrap();
        editor.language_id = "calc";
        editor.type_in("p.tiny", "print 1 ; # one");
        assert_eq!(editor.diagnostics("p.tiny").len(), count, "{flags:?}");
    }
}

/// Recovery has a budget of work, which a parse of the whole file for each trial would use up.
fn many_mistakes_in_a_long_file_are_each_found() {
    let fifty = format!("{}var := var + 1;\n", "x := x + 1;\n".repeat(49));
    let body = fifty.repeat(200);
    let text = format!("program p:\nvar x, var : integer;\nbegin\n{body}x = 1\nend p.");
    let found = Editor::with("p.tiny", &text).diagnostics("p.tiny");
    assert_eq!(Vec::from_iter(found.iter().map(|it| start(it)[0])), [1, 10_003]);
}

fn no_message_ends_the_server() {
    let mut editor = Editor::start(&[]);
    assert_eq!(editor.request("shutdown", Value::Null).unwrap_err().code, -32002);
    editor.request("initialize", Value::Null).unwrap();
    editor.type_in("p.tiny", "$x = 1 ;");
    let deep = "[".repeat(100_000);
    for body in [&b""[..], b"{", b"[]", b"\xFF", br#"{"id":7,"result":1}"#, deep.as_bytes()] {
        editor.send_body(body);
    }
    editor.send(b"hello\n\r\nContent-Length: x\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}");
    for method in ["didOpen", "didChange", "didClose", "unheardOf"] {
        editor.notify(&format!("textDocument/{method}"), json!({ "textDocument": 1 }));
    }
    editor.type_in("p.tiny", "$x = 1 ;");
    assert_eq!(editor.request("initialize", json!({})).unwrap_err().code, -32600);
    assert_eq!(editor.request("textDocument/hover", json!(1)).unwrap_err().code, -32602);
    assert_eq!(editor.request("unheardOf", Value::Null).unwrap_err().code, -32601);
    let far = json!({ "position": { "line": u32::MAX, "character": u32::MAX } });
    assert_eq!(editor.ask_with("definition", far).unwrap(), Value::Null);
    let unopened = json!({ "textDocument": { "uri": "untitled:1" } });
    assert_eq!(editor.ask_with("hover", unopened).unwrap_err().message, "the file is not open");

    assert!(hover(&mut editor).contains("x : integer"));
    editor.request("shutdown", Value::Null).unwrap();
    assert_eq!(editor.exit(), Some(0));
    Sandbox::empty().tinyc("lsp").exits(1, &["without a `shutdown`"]);
}

fn no_half_typed_text_ends_the_server() {
    let mut texts = vec!["\0".to_owned(), "(".repeat(20_000), "(use .) (use p)".to_owned()];
    for (name, _) in ONE_OF_EACH {
        let text = fs::read_to_string(project_path("examples").join(name)).unwrap();
        for (cut, _) in text.char_indices().step_by(7) {
            let (before, after) = text.split_at(cut);
            let later = String::from_iter(after.chars().skip(5));
            texts.extend([before.to_owned(), format!("{before}😀${later}"), format!("${after}")]);
        }
    }
    let mut editor = Editor::with("p", "");
    for text in texts {
        editor.type_in("p", &text);
        for feature in [
            "codeAction",
            "completion",
            "hover",
            "references",
            "documentSymbol",
            "semanticTokens/full",
        ] {
            assert!(editor.ask_with(feature, json!({})).is_ok(), "{feature} fails on {text}");
        }
    }
}

/// This waits for the error, notes the word at it, takes the first fix, and saves once all is well.
const STEPS_IN_NEOVIM: &str = "
let g:Errors = {-> luaeval('vim.diagnostic.get(0)')}
if wait(50000, {-> len(g:Errors()) == 1}) | cquit | endif
lua vim.diagnostic.goto_next({ float = false })
call writefile([split(g:Errors()[0].message, \"\\n\")[0], expand('<cword>'), &filetype], 'message')
lua vim.ui.select = function(fixes, _, choose) choose(fixes[1], 1) end
normal gra
if wait(50000, {-> &modified && empty(g:Errors())}) | cquit | endif
wq
";

/// Neovim is set up by the very lines of the manual.
fn a_misspelt_name_is_mended_inside_neovim() {
    require("nvim");
    let manual = fs::read_to_string(project_path("docs/editors.md")).unwrap();
    let setup = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let text = "program p:\nvar total : integer;\nbegin output(\"😀 é\", totl) end p.\n";
    let sandbox = Sandbox::with("p.tiny", text);
    sandbox.write("init.lua", setup);
    sandbox.write("steps", STEPS_IN_NEOVIM);
    let folder = Path::new(TINYC).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let neovim = sandbox.command("nvim", "--headless -n -i NONE -u init.lua p.tiny -S steps");
    neovim.env("PATH", path).env("HOME", sandbox.path("")).succeeds();
    assert_eq!(sandbox.read("message"), "`totl` is not declared\ntotl\ntiny\n");
    assert_eq!(sandbox.read("p.tiny"), text.replace("totl", "total"));
}
