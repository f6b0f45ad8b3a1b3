//! When a typed answer counts as the right one.

use crate::words::{UNDERLINED_D, grouped};

/// In lower case, with no spaces, and with signs as a keyboard has them.
pub(super) fn plain(words: &str) -> String {
    let words = words
        .replace(UNDERLINED_D, "d")
        .to_lowercase()
        .replace(['−', '–'], "-")
        .replace('²', "^2")
        .replace('³', "^3");
    words
        .replace(char::is_whitespace, "")
        .trim_end_matches('.')
        .into()
}

fn number(plain: &str) -> Option<u64> {
    let number = plain.replace(',', "").parse().ok()?;
    (!plain.contains(',') || plain == grouped(number)).then_some(number)
}

/// A cell needs no brackets, and what is only words, such as a colour or a row of labels, no
/// hyphens or commas.
pub(super) fn is_same(given: &str, right: &str) -> bool {
    let is_words = right
        .split([' ', '-'])
        .all(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
    let (given, right) = (plain(given), plain(right));
    given == right
        || format!("({given})") == right
        || number(&given).is_some_and(|given| Some(given) == number(&right))
        || (is_words && given.replace(['-', ','], "") == right.replace('-', ""))
}

/// Whether a fact's value is what a condition asks for: that very value, or a number as in "at
/// least 2".
pub(super) fn meets(value: &str, wanted: &str) -> bool {
    match least(wanted) {
        Some(least) => number(&plain(value)).is_some_and(|value| value >= least),
        None => is_same(wanted, value),
    }
}

pub(super) fn least(wanted: &str) -> Option<u64> {
    number(plain(wanted).strip_prefix("atleast")?)
}

#[cfg(test)]
mod tests {
    use super::is_same;

    #[test]
    fn only_the_way_of_writing_is_forgiven() {
        let alike = [
            ("O(n^2)", "O(n²)"),
            ("+2", "2"),
            ("- 1", "−1"),
            ("2,0", "(2, 0)"),
            ("1234", "1,234"),
            ("Light blue", "light-blue"),
            ("eeedep", "EEEḎEP"),
            ("eeepee, ceeeee", "EEEPEE CEEEEE"),
        ];
        let unlike = [
            ("<", ">"),
            ("x+i", "x-i"),
            ("xi", "x-i"),
            ("-x", "x"),
            ("√n", "n"),
            ("1, 2", "12"),
            ("1+1", "11"),
            ("-2", "2"),
            ("1.5", "15"),
        ];
        assert_eq!(alike.map(|(given, right)| is_same(given, right)), [true; 8]);
        assert_eq!(
            unlike.map(|(given, right)| is_same(given, right)),
            [false; 9]
        );
    }
}
