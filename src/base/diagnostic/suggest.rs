//! Finds the name that a misspelt one was meant to be.

/// Longer names are not typed by people, and comparing them takes quadratic time.
const MAX_NAME_BYTES: usize = 64;

/// Returns the candidate that `wrong` is most likely a slip for, if any is near enough.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if wrong.len() > MAX_NAME_BYTES {
        return None;
    }
    let folded = wrong.to_lowercase();
    // One edit turns any one-letter name into any other, so those match by case alone.
    let allowed_edits = (wrong.len() + 1) / 3;
    // An edit brings in at most one new letter, and drops at most one. That is quick to test.
    let own = letters(wrong);
    let has_like_letters = |name: &&str| {
        let other = letters(name);
        (own & !other).count_ones().max((other & !own).count_ones()) as usize <= allowed_edits
    };
    candidates
        .into_iter()
        .filter(|&name| name != wrong && name.len().abs_diff(wrong.len()) <= allowed_edits)
        .filter(has_like_letters)
        .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
        .filter(|&(edits, _)| edits <= allowed_edits)
        .min()
        .map(|(_, name)| name)
}

/// Gives the set of a name's ASCII letters and digits, as bits. Case does not count.
fn letters(name: &str) -> u64 {
    let digits = name.bytes().filter_map(|byte| char::from(byte).to_digit(36));
    digits.fold(0, |set, digit| set | 1 << digit)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(closest("totl", ["count", "total"]), Some("total"));
        assert_eq!(closest("X", ["y", "x"]), Some("x"));
        assert_eq!(closest("b", ["a"]), None);
        assert_eq!(closest("width", ["height"]), None);
    }
}
