//! The random choices that all generators make.

use fastrand::Rng;

pub struct Dice {
    rng: Rng,
    /// The percentage of numbers that are extreme. It varies between programs, since a program full
    /// of them does little but overflow.
    extremes: u32,
}

impl Dice {
    pub fn new(seed: u64) -> Dice {
        let mut dice = Dice { rng: Rng::with_seed(seed), extremes: 0 };
        dice.extremes = dice.pick(&[0, 1, 4, 15]);
        dice
    }

    /// Picks a number below 100, so that the arms of a `match` can be percentages.
    pub fn roll(&mut self) -> u32 {
        self.rng.u32(..100)
    }

    pub fn percent(&mut self, chance: u32) -> bool {
        self.roll() < chance
    }

    /// Picks a number in a range that includes both of its ends.
    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        self.rng.u32(least..=most)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u32(..choices.len() as u32) as usize].clone()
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
