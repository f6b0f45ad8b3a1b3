//! From the pairs of numbers in a table or a list to cells, and to what stands on them.

use super::{
    Import,
    collector::{Collector, Coordinates},
    names::Naming,
    numbers::{integer, integer_at},
};
use crate::{
    files::{FileError, Layout, Reading, Source, offset_in},
    grid::{Chirality, Direction},
};

impl Layout {
    fn coordinates(self, (across, up): (i64, i64)) -> Coordinates {
        let offset = |shift: i64| {
            Coordinates::Paper(
                across.saturating_mul(2).saturating_add(shift),
                up.saturating_neg(),
            )
        };
        match self {
            Self::Axial => Coordinates::Axial(across, up),
            Self::Paper => Coordinates::Paper(across, up),
            Self::OddR => offset(up & 1),
            Self::EvenR => offset(-(up & 1)),
        }
    }

    fn note(self) -> &'static str {
        match self {
            Self::Axial => {
                "Read as axial coordinates: East is (1, 0) and North-East is (0, 1). Cells \
                 are reported in the paper's, as (2q + r, r)."
            }
            Self::Paper => {
                "Read as the paper's coordinates: East is (2, 0) and North-East is (1, 1)."
            }
            Self::OddR => "Read as columns and rows, with the odd rows shifted right.",
            Self::EvenR => "Read as columns and rows, with the even rows shifted right.",
        }
    }
}

/// What a table or a list may say of a cell beside its coordinates.
pub(super) const DETAILS: [&str; 3] = ["chirality", "compass", "kind"];

/// One row of a table, or one item of a list.
pub(super) struct Entry<'a> {
    pub(super) offset: usize,
    pub(super) pair: (i64, i64),
    /// If it is given and is another cell, the particle is expanded.
    pub(super) tail: Option<(i64, i64)>,
    /// In the order of [`DETAILS`]; each is a slice of the source, or empty.
    pub(super) details: [&'a str; 3],
}

fn chirality(word: &str) -> Option<Chirality> {
    match word
        .to_ascii_lowercase()
        .replace(['-', '_', ' '], "")
        .as_str()
    {
        "clockwise" | "cw" => Some(Chirality::Clockwise),
        "counterclockwise" | "anticlockwise" | "ccw" => Some(Chirality::CounterClockwise),
        _ => None,
    }
}

fn compass(word: &str) -> Option<Direction> {
    Direction::ALL
        .get(usize::try_from(integer(word).ok()?).ok()?)
        .copied()
}

fn is_obstacle(word: &str) -> Option<bool> {
    ["particle", "obstacle"]
        .iter()
        .position(|kind| kind.eq_ignore_ascii_case(word))
        .map(|place| place == 1)
}

pub(super) struct Entries<'a> {
    pub(super) list: Vec<Entry<'a>>,
    pub(super) naming: Naming,
    /// Where the file names its coordinates, or else where they begin.
    pub(super) start: usize,
    pub(super) notes: Vec<String>,
}

impl Entries<'_> {
    pub(super) fn place(mut self, source: &Source, reading: Reading) -> Result<Import, FileError> {
        if self.naming == Naming::Offset && reading.layout.is_none() {
            return Err(source
                .error_at(
                    self.start,
                    "columns and rows can be laid out in more than one way",
                )
                .remedy(
                    "To say whether the odd or the even rows are shifted right, give \
                     --layout odd-r or even-r.",
                )
                .offering([Layout::OddR, Layout::EvenR].map(|layout| reading.in_layout(layout))));
        }
        // A connected axial shape has every x + y even only along one diagonal, where the two
        // readings agree. So parity tells the paper's coordinates from axial ones.
        let has_odd_sum = |(x, y): (i64, i64)| (x ^ y) & 1 == 1;
        let is_odd = |entry: &&Entry| has_odd_sum(entry.pair);
        let odd = self.list.iter().filter(is_odd).count();
        let is_even = odd == 0
            && !self
                .list
                .iter()
                .filter_map(|entry| entry.tail)
                .any(has_odd_sum);
        let is_guessed = reading.layout.is_none() && self.naming == Naming::Plain;
        let layout = reading.layout.unwrap_or(if is_guessed && is_even {
            Layout::Paper
        } else {
            Layout::Axial
        });
        let collector = self.collect(source, layout, reading)?;
        self.notes.push(String::from(match layout {
            Layout::Paper if is_guessed => {
                "Every x + y is even, so the table was read as the paper's coordinates."
            }
            _ => layout.note(),
        }));
        let mut import = collector.finish(self.notes);
        let is_doubtful = is_guessed && odd > 0 && import.scene.shape().parts().len() > 1;
        if is_doubtful && odd == self.list.len() {
            import.notes.push(
                "Every x + y is odd. If these are the paper's coordinates, add 1 to each x.".into(),
            );
        }
        match self.list.iter().find(is_odd) {
            Some(&Entry {
                offset,
                pair: (x, y),
                ..
            }) if is_doubtful && 4 * odd <= self.list.len() => Err(source
                .error_at(
                    offset,
                    format!(
                        "x + y is odd in ({x}, {y}), but even in most rows, as in the \
                         paper's coordinates"
                    ),
                )
                .remedy(
                    "Correct this row. If the coordinates are axial, name them q and r, \
                     or give --layout axial.",
                )
                .offering([reading.in_layout(Layout::Axial)])),
            _ => Ok(import),
        }
    }

    fn collect<'s>(
        &mut self,
        source: &'s Source,
        layout: Layout,
        reading: Reading,
    ) -> Result<Collector<'s>, FileError> {
        // Another program may use the same names for other things. So a detail counts only if
        // some entry has one of our words for it, and then every entry must.
        let has_chirality = self
            .list
            .iter()
            .any(|entry| chirality(entry.details[0]).is_some());
        let has_obstacles = self
            .list
            .iter()
            .any(|entry| is_obstacle(entry.details[2]) == Some(true));
        let is_read = [has_chirality, has_chirality, has_obstacles];
        for (detail, name) in DETAILS
            .iter()
            .enumerate()
            .filter(|&(detail, _)| !is_read[detail])
        {
            let is_lost = |entry: &Entry| !matches!(entry.details[detail], "" | "particle");
            self.notes.extend(
                self.list
                    .iter()
                    .any(is_lost)
                    .then(|| format!("Left out: `{name}`, whose values are not ours.")),
            );
        }
        let mut collector = Collector::new(source);
        for entry in &self.list {
            let word = |detail: usize| {
                Some(entry.details[detail]).filter(|word| is_read[detail] && !word.is_empty())
            };
            let at = layout.coordinates(entry.pair);
            if meaning(source, word(2), is_obstacle, "`particle` or `obstacle`")? == Some(true) {
                collector.obstacle(entry.offset, at)?;
                continue;
            }
            if let Some(tail) = entry.tail.filter(|&tail| tail != entry.pair) {
                collector.contract(entry.offset, [at, layout.coordinates(tail)], reading)?;
            }
            let turning = meaning(
                source,
                word(0),
                chirality,
                "`counter-clockwise` or `clockwise`",
            )?;
            let pointing = meaning(
                source,
                word(1),
                compass,
                "0 to 5, for sixths of a turn from East",
            )?;
            collector.turned_particle(
                entry.offset,
                at,
                turning.unwrap_or_default(),
                pointing.unwrap_or(Direction::East),
            )?;
        }
        Ok(collector)
    }
}

fn meaning<T>(
    source: &Source,
    word: Option<&str>,
    read: fn(&str) -> Option<T>,
    choices: &str,
) -> Result<Option<T>, FileError> {
    let unknown = |word| {
        let error = source.error_at(
            offset_in(&source.text, word),
            format!("`{word}` means nothing here"),
        );
        error.remedy(format!("Write {choices}."))
    };
    word.map(|word| read(word).ok_or_else(|| unknown(word)))
        .transpose()
}

/// A tail's coordinates, which a contracted particle may leave blank.
pub(super) fn tail(
    source: &Source,
    offset: usize,
    fields: [&str; 2],
) -> Result<Option<(i64, i64)>, FileError> {
    match fields.map(is_blank) {
        [true, true] => Ok(None),
        [false, false] => Ok(Some((
            integer_at(source, fields[0])?,
            integer_at(source, fields[1])?,
        ))),
        _ => Err(source
            .error_at(offset, "this tail has only one coordinate")
            .remedy("Give it both, or neither.")),
    }
}

/// Whether a field says that it has no value.
pub(super) fn is_blank(field: &str) -> bool {
    ["", "-", "na", "n/a", "<na>", "nan", "none", "null"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(field))
}
