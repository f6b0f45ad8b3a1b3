//! An algorithm as a reader meets it: an outline of chapters, each with procedures of a few lines.

/// One row of an algorithm's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chapter {
    /// What it achieves: "Build a tree".
    pub title: &'static str,
    /// In activation units, such as "O(n)".
    pub cost: &'static str,
    /// In the order in which they run.
    pub procedures: &'static [Procedure],
}

impl Chapter {
    /// A chapter with these procedures.
    pub const fn new(
        title: &'static str,
        cost: &'static str,
        procedures: &'static [Procedure],
    ) -> Self {
        Self {
            title,
            cost,
            procedures,
        }
    }
}

/// A few lines of pseudocode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Procedure {
    /// One word. A trace calls the second line of `tree` "tree 2".
    pub name: &'static str,
    /// The heading over its lines.
    pub title: &'static str,
    /// What it does and why, in a sentence or two.
    pub gist: &'static str,
    /// No two lines of a protocol may be equal. Two leading spaces put one under the line before.
    pub lines: &'static [&'static str],
    /// The names of the checks that bear on it.
    pub checks: &'static [&'static str],
}

impl Procedure {
    /// A procedure with no checks.
    pub const fn new(
        name: &'static str,
        title: &'static str,
        gist: &'static str,
        lines: &'static [&'static str],
    ) -> Self {
        Self {
            name,
            title,
            gist,
            lines,
            checks: &[],
        }
    }

    /// The same, with the names of its checks.
    #[must_use]
    pub const fn checked_by(self, checks: &'static [&'static str]) -> Self {
        Self { checks, ..self }
    }
}

/// Declares a constant for each line, and one for the list of them.
macro_rules! lines {
    ($list:ident: $($name:ident = $text:literal;)*) => {
        $(pub(in crate::protocol) const $name: &str = $text;)*
        const $list: &[&str] = &[$($name),*];
    };
}
pub(super) use lines;
