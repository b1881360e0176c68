//! `tinyc targets`.

use crate::back::link;
use crate::back::target::{self, Bits, Platform};

const WIDTH: usize = 96;

pub fn listing() -> String {
    let mut text = format!("{:<28}{:<14}what can be made\n", "--target", "baseline CPU");
    for platform in Platform::ALL {
        let made = match platform.runtime().filter(|&it| link::runtime_object(it).is_ok()) {
            Some(_) if platform.runs_here() => "IR, assembly, object, executable; runs here",
            Some(_) => "IR, assembly, object, executable",
            None => "IR, assembly, object",
        };
        text += &format!("{:<28}{:<14}{made}\n", platform.to_string(), platform.baseline_cpu());
    }
    let any_target = std::iter::once("native").chain(target::cpus(Bits::SixtyFour));
    text += &paragraph("-march, for any target", any_target);
    text += &paragraph("-march, for 32-bit targets only", target::cpus(Bits::ThirtyTwo));
    text + &paragraph("--features, each with + or -", target::features())
}

fn paragraph<'a>(heading: &str, words: impl Iterator<Item = &'a str>) -> String {
    let mut lines = vec![format!("\n{heading}:"), " ".to_owned()];
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}
