//! Reading lines from the terminal, through a line editor where the terminal allows one.

use std::io::{self, ErrorKind, Read};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completion;
use crate::base::FlagValue;
use crate::base::os::streams::Stdin;
use crate::base::os::{files, terminal};
use crate::front::{Language, Vocabulary};

const HISTORY_ENTRIES: usize = 1000;

pub struct Keyboard {
    /// Without an editor, the terminal itself shows the typing and hands over whole lines.
    editor: Option<Editor<Completion, FileHistory>>,
    history_file: Option<PathBuf>,
}

pub enum Typed {
    /// A line without its end. It is decoded later, as a file would be.
    Line(Vec<u8>),
    /// The editor met a byte that it cannot decode, and gave up on the line.
    NotUtf8,
    Interrupt,
    End,
}

impl Keyboard {
    pub fn new(language: Language) -> Keyboard {
        let mut editor = terminal::allows_editing().then(|| new_editor(language).ok()).flatten();
        let history_file = files::state_folder()
            .map(|folder| folder.join(format!("{}-history", language.flag_value())));
        if let (Some(editor), Some(file)) = (&mut editor, &history_file) {
            // On a first run there is no such file.
            let _ = editor.load_history(file);
        }
        Keyboard { editor, history_file }
    }

    pub fn has_editor(&self) -> bool {
        self.editor.is_some()
    }

    pub fn end_keys(&self) -> &'static str {
        if self.has_editor() { "Ctrl-D" } else { terminal::END_KEYS }
    }

    /// Sets the words that Tab completes on the next line. `entry` holds the lines before it.
    pub fn offer(&mut self, vocabulary: Vocabulary, entry: &str) {
        if let Some(completion) = self.editor.as_mut().and_then(Editor::helper_mut) {
            completion.offer(vocabulary, entry);
        }
    }

    pub fn read_line(&mut self, prompt: &str) -> io::Result<Typed> {
        // The editor erases the line that it starts on, so no output may be left there.
        terminal::start_line();
        let Some(editor) = &mut self.editor else { return read_plain_line(prompt) };
        Ok(match editor.readline(prompt) {
            Ok(line) => Typed::Line(line.into_bytes()),
            Err(ReadlineError::Interrupted) => Typed::Interrupt,
            Err(ReadlineError::Eof) => Typed::End,
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                let beginning = editor.helper().map(Completion::latest_line).unwrap_or_default();
                self.remember(&beginning);
                // The editor has lost what it had read ahead, so the rest would be a fragment.
                terminal::discard_input();
                Typed::NotUtf8
            }
            // Plain reading copes with more, such as a terminal that was left non-blocking.
            Err(_) => {
                self.editor = None;
                read_plain_line(prompt)?
            }
        })
    }

    /// Adds an entry to the history. It is saved at once, so that closing the window loses nothing.
    pub fn remember(&mut self, entry: &str) {
        let Some(editor) = &mut self.editor else { return };
        // A history that cannot be saved still serves this session, so errors are passed over.
        let _ = editor.add_history_entry(entry);
        if let Some(file) = &self.history_file {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(file);
        }
    }
}

fn new_editor(language: Language) -> rustyline::Result<Editor<Completion, FileHistory>> {
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true);
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Completion::new(language)));
    Ok(editor)
}

/// Reads one byte at a time, so that later lines are left for a program that asks for input.
fn read_plain_line(prompt: &str) -> io::Result<Typed> {
    terminal::show(prompt);
    let mut line = Vec::new();
    loop {
        let mut byte = [0];
        match Stdin.read(&mut byte) {
            Ok(0) if line.is_empty() => return Ok(Typed::End),
            Ok(1) if byte != *b"\n" => line.extend(byte),
            Ok(_) => return Ok(Typed::Line(line)),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(Typed::Interrupt),
            Err(error) => return Err(error),
        }
    }
}
