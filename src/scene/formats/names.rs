//! What the names of a table's columns, or of a list's fields, say of the coordinates.

/// What a file calls its pair of coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Naming {
    /// As x and y, or not at all: the numbers must tell the layout.
    #[default]
    Plain,
    Axial,
    /// As column and row, which the user must give a layout to.
    Offset,
}

/// The coordinate across and the one up, best pair first.
const PAIRS: [([&str; 2], Naming); 4] = [
    (["q", "r"], Naming::Axial),
    (["x", "y"], Naming::Plain),
    (["col", "row"], Naming::Offset),
    (["c", "r"], Naming::Offset),
];

/// What a name has beside its coordinate.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Bare,
    Head,
    Tail,
    /// Another word, as in `X pos`.
    Other,
}

/// Where the coordinates stand among some names. Each pair has the one across first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Axes {
    pub(super) pair: [usize; 2],
    /// If there is one, `pair` is the head.
    pub(super) tail: Option<[usize; 2]>,
    pub(super) naming: Naming,
}

impl Axes {
    pub(super) fn among(names: &[&str]) -> Option<Self> {
        let meanings: Vec<_> = names.iter().map(|name| meaning(name)).collect();
        PAIRS.into_iter().find_map(|(axes, naming)| {
            let place = |axis, part| {
                meanings
                    .iter()
                    .position(|&meaning| meaning == Some((axis, part)))
            };
            let both = |parts: &[Part]| {
                let [across, up] =
                    axes.map(|axis| parts.iter().find_map(|&part| place(axis, part)));
                Some([across?, up?])
            };
            let (head, tail) = (both(&[Part::Head]), both(&[Part::Tail]));
            let pair = both(&[Part::Bare])
                .or(head)
                .or(both(&[Part::Bare, Part::Other]))
                .or(tail)?;
            // Beside both a head and a tail, a third pair is something else, such as where the
            // particle began.
            let tail = tail.filter(|&tail| tail != pair && head.is_none_or(|head| head == pair));
            Some(Self { pair, tail, naming })
        })
    }

    pub(super) fn contains(self, place: usize) -> bool {
        self.pair.contains(&place) || self.tail.is_some_and(|tail| tail.contains(&place))
    }
}

/// The coordinate that a name such as `x`, `X pos` or `rowIndex` speaks of.
pub(super) fn axis(name: &str) -> Option<&'static str> {
    meaning(name)
        .map(|(axis, _)| axis)
        .filter(|&axis| axis != "c")
}

/// Whether a name is a coordinate's and no more.
pub(super) fn is_bare_axis(name: &str) -> bool {
    matches!(meaning(name), Some((_, Part::Bare)))
}

fn meaning(name: &str) -> Option<(&'static str, Part)> {
    let words = words(name.get(..40).map_or(name, |_| ""));
    let has = |word: &str| words.iter().any(|own| own == word);
    // In `x (col)`, the column says more than the x.
    let spellings = [
        ("row", "row"),
        ("rows", "row"),
        ("col", "col"),
        ("cols", "col"),
        ("column", "col"),
        ("columns", "col"),
    ];
    let letters = ["x", "y", "q", "r", "c"].map(|letter| (letter, letter));
    let (_, axis) = spellings
        .into_iter()
        .chain(letters)
        .find(|(word, _)| has(word))?;
    // A spreadsheet calls any column `Column 1`.
    let is_numbered = axis.len() > 1 && words.iter().any(|word| word.parse::<u32>().is_ok());
    let part = match words.len() {
        1 => Part::Bare,
        2 | 3 if has("head") => Part::Head,
        2 | 3 if has("tail") => Part::Tail,
        2 if !is_numbered => Part::Other,
        _ => return None,
    };
    Some((axis, part))
}

/// In lower case. A capital after a small letter begins a word, and so does what follows `head` or
/// `tail`.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        let goes_on =
            previous.is_alphanumeric() && !(previous.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on && word != "head" && word != "tail" => {
                word.push(letter.to_ascii_lowercase())
            }
            _ => words.push(letter.to_ascii_lowercase().into()),
        }
        previous = letter;
    }
    words
}

/// The column and the row in a header that has them only as parts of its names, as `gridrow` does.
pub(super) fn within_words(names: &[&str]) -> Option<Axes> {
    let place = |part| {
        let has_part = |name: &str| name.to_ascii_lowercase().replace("colo", "").contains(part);
        names
            .iter()
            .position(|name| name.split_whitespace().count() <= 3 && has_part(name))
    };
    Some(Axes {
        pair: [place("col")?, place("row")?],
        tail: None,
        naming: Naming::Offset,
    })
    .filter(|axes| axes.pair[0] != axes.pair[1])
}

/// Where a title or a comment such as "by row and column" puts the two in a pair, if it speaks of
/// them.
pub(super) fn in_title(text: &str) -> Option<Axes> {
    let words = text
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let mut previous = String::new();
    for word in words
        .map(str::to_ascii_lowercase)
        .filter(|word| word != "and")
    {
        let pair = match (previous.as_str(), word.as_str()) {
            ("col" | "column", "row") => [0, 1],
            ("row", "col" | "column") => [1, 0],
            _ => {
                previous = word;
                continue;
            }
        };
        return Some(Axes {
            pair,
            tail: None,
            naming: Naming::Offset,
        });
    }
    None
}
