//! Numbers and names as people read them.

/// A number with its digits in groups of three: "12,407".
pub(crate) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// A number and a noun that agrees with it: "1 leader", "2 leaders".
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}

/// The start of a user's text, fit to be quoted in a message.
pub(crate) fn excerpt(text: &str) -> String {
    text.chars()
        .take(60)
        .map(printable)
        .chain(text.chars().nth(60).map(|_| '…'))
        .collect()
}

/// For the end of a sentence that may have ended already, as a question.
pub(crate) fn full_stop(words: &str) -> &'static str {
    if words.ends_with(['.', '?']) { "" } else { "." }
}

/// A clause by itself, with its capital and its full stop.
pub(crate) fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first
        .chain(letters)
        .chain(full_stop(clause).chars())
        .collect()
}

/// A control character in a user's text could move a terminal's cursor, or worse.
pub(crate) fn printable(letter: char) -> char {
    if letter.is_control() { ' ' } else { letter }
}

/// A name from the command line as a label: "round-robin" becomes "Round robin".
pub(crate) fn title(name: &str) -> String {
    let mut letters = name
        .chars()
        .map(|letter| if letter == '-' { ' ' } else { letter });
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// The underlined D as one character.
pub(crate) const UNDERLINED_D: &str = "Ḏ";

/// Text for the eye, with the `d` of each label in it underlined. Files and traces keep the `d`,
/// which can be typed.
pub(crate) fn underline_labels(text: &str) -> String {
    let underline = |piece: &str| {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let is_letter = |letter| "PCDdEN".contains(letter);
        if word.len() == 6 && word.chars().all(is_letter) {
            piece.replace('d', UNDERLINED_D)
        } else {
            piece.into()
        }
    };
    text.split_inclusive(|letter: char| !letter.is_alphanumeric())
        .map(underline)
        .collect()
}

/// Lets files hold an enum under the name it has on the command line. RON has no hyphens in its
/// own names, so these are strings.
macro_rules! stored_by_name {
    ($type:ty, $what:literal) => {
        $crate::words::stored_by_name!($type, $what, ALL);
    };
    ($type:ty, $what:literal, $all:ident) => {
        impl From<$type> for &str {
            fn from(value: $type) -> Self {
                value.name()
            }
        }

        impl TryFrom<String> for $type {
            type Error = String;

            fn try_from(name: String) -> Result<Self, String> {
                Self::$all
                    .iter()
                    .copied()
                    .find(|known| known.name().eq_ignore_ascii_case(&name))
                    .ok_or_else(|| {
                        let known: String = Self::$all
                            .iter()
                            .map(|known| format!(", {}", known.name()))
                            .collect();
                        format!(
                            "there is no {} `{name}`; choose one of{}",
                            $what,
                            &known[1..]
                        )
                    })
            }
        }
    };
}
pub(crate) use stored_by_name;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_d_of_a_label_is_underlined() {
        assert_eq!(
            underline_labels("sent “Show dEEdPD”, and EEEdEP"),
            "sent “Show ḎEEḎPD”, and EEEḎEP"
        );
        assert_eq!(
            underline_labels("Ended dEEEP dEEEEEP d"),
            "Ended dEEEP dEEEEEP d"
        );
    }
}
