//! Running commands in a scratch folder, and timing them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

/// The system's own build of CPython is faster than those that version managers make.
pub const PYTHON: &str = "/usr/bin/python3";

/// A command that starts with this gets no transparent huge pages.
pub const WITHOUT_HUGE_PAGES: &str = "small-pages ";

/// A folder that starts with a copy of `benches/programs`. Commands read its file `input`.
pub struct Lab(TempDir);

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub seconds: f64,
    pub peak_bytes: u64,
}

impl Lab {
    pub fn new() -> Lab {
        // A child's peak memory starts from ours, so the peak of an earlier section is forgotten.
        fs::write("/proc/self/clear_refs", "5").expect("Linux lets a process reset its peak");
        let lab = Lab(TempDir::new().expect("a temporary folder"));
        let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs/.");
        let copied = Command::new("cp").arg("-R").arg(programs).arg(lab.0.path()).status();
        assert!(copied.is_ok_and(|status| status.success()), "cannot copy the programs");
        lab.write("input", "");
        lab
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).expect("room in the temporary folder");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names of the Tiny programs in a folder, in order.
    pub fn programs_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).expect("the folder was copied").flatten();
        let mut names = Vec::from_iter(
            entries
                .filter_map(|it| Some(it.file_name().to_str()?.strip_suffix(".tiny")?.to_owned())),
        );
        names.sort();
        names
    }

    /// The median cost of each command. They take turns, so that noise falls on all alike.
    pub fn race<const N: usize>(&self, rounds: usize, commands: [&str; N]) -> [Cost; N] {
        let rounds: Vec<_> = (0..rounds).map(|_| commands.map(|line| self.run(line))).collect();
        std::array::from_fn(|index| {
            let mut costs: Vec<_> = rounds.iter().map(|round| round[index]).collect();
            costs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
            costs[costs.len() / 2]
        })
    }

    /// Stops the benchmark unless the commands all write the same, and write something.
    pub fn agree<const N: usize>(&self, commands: [&str; N]) {
        let outputs = commands.map(|line| {
            self.run(line);
            self.read("output")
        });
        assert!(!outputs[0].is_empty(), "`{}` wrote nothing", commands[0]);
        for (line, output) in commands.iter().zip(&outputs) {
            assert!(*output == outputs[0], "`{line}` and `{}` disagree", commands[0]);
        }
    }

    /// Runs a command, which must succeed.
    pub fn run(&self, line: &str) -> Cost {
        let small = line.strip_prefix(WITHOUT_HUGE_PAGES);
        // SAFETY: this takes no pointers. A child inherits the setting.
        unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, u64::from(small.is_some()), 0, 0, 0) };
        let mut words = small.unwrap_or(line).split(' ');
        let program = match words.next().unwrap_or_default() {
            "tinyc" => env!("CARGO_BIN_EXE_tinyc").into(),
            "tiny" => env!("CARGO_BIN_EXE_tiny").into(),
            built if built.starts_with("./") => self.path(built),
            tool => PathBuf::from(tool),
        };
        let mut command = Command::new(program);
        command.args(words).current_dir(self.0.path());
        // Cargo's search path for libraries slows the start of every dynamically linked program.
        command.env_remove("LD_LIBRARY_PATH");
        let create = |name| File::create(self.path(name)).expect("room in the temporary folder");
        command.stdin(File::open(self.path("input")).expect("it was written"));
        command.stdout(create("output")).stderr(create("errors"));

        let start = Instant::now();
        #[expect(clippy::zombie_processes, reason = "`wait4` reaps it, and tells its memory too")]
        let child = command.spawn().unwrap_or_else(|error| panic!("cannot run `{line}`: {error}"));
        // SAFETY: all zeros is a valid `rusage`, and both pointers are valid.
        let (status, usage) = unsafe {
            let (mut status, mut usage) = (-1, std::mem::zeroed());
            libc::wait4(child.id() as i32, &mut status, 0, &mut usage);
            (status, usage)
        };
        let seconds = start.elapsed().as_secs_f64();
        assert!(status == 0, "`{line}` failed:\n{}", self.read("errors"));
        Cost { seconds, peak_bytes: usage.ru_maxrss as u64 * 1024 }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}
