//! What a stop writes beside the canvas: a rule, a table, or the outline.

use futures_lite::future::block_on;
use serde::{Deserialize, Serialize};

use crate::{
    figure::diagram::Table,
    observe::{Algorithm, Setup},
    protocol::Goal,
    study::{
        Progress,
        compare::{HEADINGS, Row, compare},
    },
    words::title,
};

const MAX_ROWS: usize = 30;
const MAX_COLUMNS: usize = 10;
/// The window waits while the elections run.
const MAX_COMPARED: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Board {
    /// The phases of the stop's protocol, with their costs.
    Outline,
    /// Every election on the stop's scene, as `compare` measures it.
    Elections,
    /// Each has a title first.
    List(String, Vec<String>),
    Table(String, Vec<Vec<String>>),
}

impl Board {
    pub(super) fn texts_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Outline | Self::Elections => Vec::new(),
            Self::List(title, lines) => lines.iter_mut().chain([title]).collect(),
            Self::Table(title, rows) => rows.iter_mut().flatten().chain([title]).collect(),
        }
    }

    pub(super) fn covers_the_canvas(&self) -> bool {
        match self {
            Self::Elections => true,
            Self::Table(_, rows) => rows
                .first()
                .is_some_and(|row| row.len() > Table::MOST_AT_THE_SIDE),
            Self::Outline | Self::List(..) => false,
        }
    }

    pub(super) fn check(&self, setup: &Setup, lit: &[usize]) -> Result<(), String> {
        let rows = match self {
            Self::Outline => setup.algorithm.description.outline.chapters.len(),
            Self::Elections if setup.scene.particles.len() > MAX_COMPARED => {
                return Err(format!(
                    "`Elections` takes a scene of at most {MAX_COMPARED} particles"
                ));
            }
            Self::Elections => Algorithm::built_in()
                .filter(|one| one.description.goal == Goal::Leader)
                .count(),
            Self::List(_, lines) => lines.len(),
            Self::Table(_, rows) => {
                let columns = rows.first().map_or(0, Vec::len);
                if !(2..=MAX_COLUMNS).contains(&columns)
                    || rows.iter().any(|row| row.len() != columns)
                {
                    return Err(format!(
                        "a table's rows must be equally long, with 2 to {MAX_COLUMNS} cells"
                    ));
                }
                rows.len() - 1
            }
        };
        match lit.iter().find(|row| !(1..=rows).contains(row)) {
            _ if rows > MAX_ROWS => Err(format!(
                "the board has more than {MAX_ROWS} rows, which is the limit"
            )),
            Some(row) => Err(format!("the board has no row {row}; they count from 1")),
            None => Ok(()),
        }
    }

    pub(super) fn table(self, setup: &Setup, lit: Vec<usize>) -> Table {
        let (title, rows) = match self {
            Self::Outline => {
                let phases = (1..).zip(&setup.algorithm.description.outline.chapters);
                let rows = phases.map(|(number, phase)| {
                    vec![format!("{number}"), phase.title.clone(), phase.cost.clone()]
                });
                (
                    "The whole algorithm".into(),
                    [["", "Phase", "Time"].map(String::from).into()]
                        .into_iter()
                        .chain(rows)
                        .collect(),
                )
            }
            Self::Elections => (
                "Every election on this scene, as measured".into(),
                elections(setup),
            ),
            Self::List(title, lines) => (title, lines.into_iter().map(|line| vec![line]).collect()),
            Self::Table(title, rows) => (title, rows),
        };
        Table { title, rows, lit }
    }
}

/// Without the assumptions, which would make the type too small for a projector.
fn elections(setup: &Setup) -> Vec<Vec<String>> {
    let cells = |row: Row| {
        let not_run = || ["–", "cannot run here", "–", "–", "–"].map(String::from);
        let flaw = row.algorithm.variant.flaw.map_or(String::new(), |flaw| {
            format!(", with the flaw {}", flaw.name)
        });
        [title(row.algorithm.name()) + &flaw]
            .into_iter()
            .chain(row.cells().unwrap_or_else(not_run))
            .collect()
    };
    let headings = ["Protocol"]
        .into_iter()
        .chain(HEADINGS)
        .map(String::from)
        .collect();
    [headings]
        .into_iter()
        .chain(
            block_on(compare(setup, &[], &Progress::default()))
                .into_iter()
                .map(cells),
        )
        .collect()
}
