//! Statistics of run times: median, spread, and whether two builds really differ.

use std::time::Duration;

/// In a shorter run, starting the process and filling the caches count for too much.
pub const MIN_MILLISECONDS: f64 = 10.0;
pub const MAX_SPREAD_PERCENT: f64 = 15.0;

/// The times of all the runs, in milliseconds, from the least to the greatest.
pub struct Timing(Vec<f64>);

/// How one build's time compares with another's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Ratio(f64),
    /// The ranges of the two overlap.
    NoClearDifference,
    TooShort,
    TooNoisy,
}

impl Timing {
    pub fn new(mut times: Vec<Duration>) -> Timing {
        times.sort();
        Timing(times.iter().map(|time| time.as_micros() as f64 / 1000.0).collect())
    }

    pub(super) fn times(&self) -> &[f64] {
        &self.0
    }

    pub(super) fn median(&self) -> f64 {
        (self.0[(self.0.len() - 1) / 2] + self.0[self.0.len() / 2]) / 2.0
    }

    /// The least and the greatest time without the outliers. The more runs, the more are trimmed
    /// from each end: none of 5, and five of 25.
    pub(super) fn range(&self) -> (f64, f64) {
        let left_out = self.0.len().saturating_sub(5) / 4;
        (self.0[left_out], self.0[self.0.len() - 1 - left_out])
    }

    /// Half the width of the range, as a percentage of the median.
    pub(super) fn spread(&self) -> f64 {
        let (low, high) = self.range();
        50.0 * (high - low) / self.median().max(f64::MIN_POSITIVE)
    }

    pub(super) fn against(&self, base: &Timing) -> Verdict {
        let ((low, high), (base_low, base_high)) = (self.range(), base.range());
        if self.median().min(base.median()) < MIN_MILLISECONDS {
            Verdict::TooShort
        } else if self.spread().max(base.spread()) > MAX_SPREAD_PERCENT {
            Verdict::TooNoisy
        } else if low <= base_high && base_low <= high && !std::ptr::eq(self, base) {
            Verdict::NoClearDifference
        } else {
            Verdict::Ratio(self.median() / base.median())
        }
    }
}

impl Verdict {
    pub(super) fn ratio(self) -> Option<f64> {
        if let Verdict::Ratio(ratio) = self { Some(ratio) } else { None }
    }

    /// Why there is no ratio.
    pub(super) fn reason(self) -> Option<&'static str> {
        match self {
            Verdict::Ratio(_) => None,
            Verdict::NoClearDifference => Some("no clear difference"),
            Verdict::TooShort => Some("too short"),
            Verdict::TooNoisy => Some("too noisy"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_steady_and_distinct_times_have_a_ratio() {
        let timing =
            |times: &[u64]| Timing::new(times.iter().copied().map(Duration::from_millis).collect());
        let base = timing(&[102, 98, 100, 101, 99]);
        for (times, verdict) in [
            (&[49, 50, 51, 50, 52][..], Verdict::Ratio(0.5)),
            (&[102, 104, 105, 106, 107], Verdict::NoClearDifference),
            (&[9, 9, 9, 9, 9], Verdict::TooShort),
            (&[49, 50, 51, 50, 90], Verdict::TooNoisy),
            // Among nine runs, one outlier does not count.
            (&[49, 50, 51, 50, 90, 50, 50, 51, 49], Verdict::Ratio(0.5)),
        ] {
            assert_eq!(timing(times).against(&base), verdict, "{times:?}");
            assert_eq!(base.against(&timing(times)).reason(), verdict.reason(), "{times:?}");
        }
        assert_eq!(base.against(&base), Verdict::Ratio(1.0));
        assert_eq!((base.median(), base.spread()), (100.0, 2.0));
    }
}
