//! The random choices that all generators make.

use fastrand::Rng;

/// What kind of program to make.
#[derive(Clone, Copy)]
pub struct Style {
    /// The number of outermost statements. `None` leaves it to chance.
    pub size: Option<u32>,
    /// A rough program is made to break a compiler, and not to be read. It has odd names and
    /// spacing, flags, bad input and run-time errors.
    pub is_rough: bool,
    /// The program keeps to the course's own grammar.
    pub is_strict: bool,
    pub has_small_numbers: bool,
}

impl Style {
    pub const ROUGH: Style =
        Style { size: None, is_rough: true, is_strict: false, has_small_numbers: false };
}

pub struct Dice {
    pub style: Style,
    rng: Rng,
    /// The percentage of numbers that are extreme. It varies between programs, since a program full
    /// of them does little but overflow.
    extremes: u32,
}

impl Dice {
    /// The dice for one of the programs that `seed` gives.
    pub fn new(seed: u32, program: u32, style: Style) -> Dice {
        let rng = Rng::with_seed(u64::from(seed) << 32 | u64::from(program));
        let mut dice = Dice { style, rng, extremes: 0 };
        if !style.has_small_numbers {
            dice.extremes = dice.pick(&[0, 1, 4, 15]);
        }
        dice
    }

    /// Picks a number below 100, so that the arms of a `match` can be percentages.
    pub fn roll(&mut self) -> u32 {
        self.rng.u32(..100)
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.roll() < chance
    }

    /// Like `percent`, but always false unless the program is rough.
    pub fn roughly(&mut self, chance: u32) -> bool {
        self.style.is_rough && self.percent(chance)
    }

    /// The number of outermost statements, which is in this range unless the style fixes it.
    pub fn size(&mut self, least: u32, most: u32) -> u32 {
        self.style.size.unwrap_or_else(|| self.between(least, most))
    }

    /// Both ends are included.
    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        self.rng.u32(least..=most)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize].clone()
    }

    /// Picks a plain choice or, in a rough program, any.
    pub fn pick_plain_or<T: Clone>(&mut self, plain: &[T], rough: &[T]) -> T {
        let rough = if self.style.is_rough { rough } else { &[] };
        self.pick(&[plain, rough].concat())
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.rng.shuffle(items);
    }

    /// An integer that fits in `bits` bits.
    pub fn number(&mut self, bits: u32) -> i64 {
        if self.percent(self.extremes) {
            return self.extreme(bits);
        }
        match self.roll() {
            0..55 => self.rng.i64(-1..=4),
            55..90 => self.rng.i64(-20..=20),
            _ => self.rng.i64(-1000..=1000),
        }
    }

    /// Picks a number near an edge, such as the limit of the width, its root or a power of ten.
    pub fn extreme(&mut self, bits: u32) -> i64 {
        let greatest = i64::MAX >> (64 - bits);
        let edge = match self.roll() {
            0..45 => i128::from(greatest) + 1,
            45..60 => 1 << (bits / 2 - self.between(0, 1)),
            60..70 => greatest.isqrt().into(),
            70..80 => 10_i128.pow(self.between(1, greatest.ilog10())),
            80..90 => 1 << self.between(1, bits - 2),
            _ => self.rng.i64(0..=greatest).into(),
        };
        let near = edge * self.pick(&[1, -1]) + self.pick(&[-2, -1, 0, 0, 0, 1]);
        near.clamp((-greatest - 1).into(), greatest.into()) as i64
    }
}
