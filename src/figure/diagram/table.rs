//! A table or a list, in the largest letters that fit.

use hexx::Vec2;

use super::{
    Sheet,
    sheet::{at, up},
};
use crate::{
    figure::{Face, Ink, lettering},
    words::UNDERLINED_D,
};

/// Between columns, as a share of the size of the letters.
const GAP: f32 = 0.7;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    pub(crate) title: String,
    /// All of one length. With several columns, the first row is their headings.
    pub(crate) rows: Vec<Vec<String>>,
    /// From 1, below the headings.
    pub(crate) lit: Vec<usize>,
}

/// A particle's label is set with its active D underlined.
fn is_label(text: &str) -> bool {
    text.chars().count() == 6 && text.chars().all(|letter| "PCDdḎEN".contains(letter))
}

impl Table {
    /// Of columns.
    pub(crate) const MOST_AT_THE_SIDE: usize = 3;

    fn columns(&self) -> usize {
        self.rows.first().map_or(1, Vec::len)
    }

    /// Whether it needs the canvas's room too.
    pub(crate) fn is_wide(&self) -> bool {
        self.columns() > Self::MOST_AT_THE_SIDE
    }

    pub(crate) fn draw(&self, space: Vec2) -> Sheet {
        let mut sheets = (12..=36_u8)
            .rev()
            .map(|halves| self.lay_out(space.x, f32::from(halves) / 2.0));
        sheets
            .find(|sheet| sheet.size.y <= space.y)
            .unwrap_or_else(|| self.lay_out(space.x, 6.0))
    }

    /// In letters of one size, and wider than `width` if its words need that.
    pub(crate) fn draw_in_type(&self, width: f32, size: f32) -> Sheet {
        let least: f32 = self
            .needs(size)
            .iter()
            .map(|[least, _]| least + GAP * size)
            .sum();
        self.lay_out(width.max(least + 1.0), size)
    }

    fn face(&self, row: usize) -> Face {
        if row == 0 && self.columns() > 1 {
            Face::Bold
        } else {
            Face::Regular
        }
    }

    /// For each column, the widths of its longest word and of its longest entry.
    fn needs(&self, size: f32) -> Vec<[f32; 2]> {
        let width = |row: usize, text: &str| {
            1.0 + lettering::width(
                text,
                (
                    if is_label(text) {
                        Face::Mono
                    } else {
                        self.face(row)
                    },
                    size,
                ),
            )
        };
        let need = |column: usize| {
            let cells = || {
                self.rows
                    .iter()
                    .enumerate()
                    .map(move |(row, cells)| (row, &cells[column]))
            };
            let words =
                cells().flat_map(|(row, text)| text.split(' ').map(move |word| width(row, word)));
            let wholes = cells()
                .filter(|&(row, _)| self.face(row) != Face::Bold)
                .map(|(row, text)| width(row, text));
            let least = words.fold(0.0, f32::max);
            [least, wholes.fold(least, f32::max)]
        };
        (0..self.columns()).map(need).collect()
    }

    /// Each column has room for its longest word, and what is left goes to those that would wrap.
    fn widths(&self, space: f32, size: f32) -> Vec<f32> {
        let needs = self.needs(size);
        let [least, most] = [0, 1].map(|end| needs.iter().map(|need| need[end]).sum::<f32>());
        let share = |&[own_least, own_most]: &[f32; 2]| match space {
            _ if space >= most => own_most + (space - most) / needs.len() as f32,
            _ if space >= least => {
                own_least + (space - least) * (own_most - own_least) / (most - least)
            }
            _ => own_least * space / least,
        };
        needs.iter().map(share).collect()
    }

    fn lay_out(&self, width: f32, size: f32) -> Sheet {
        let (mut sheet, gap) = (Sheet::new(at(width, 0.0)), GAP * size);
        let mut down = 0.5 * size
            + sheet.paragraph(
                Ink::Accent,
                (Face::Bold, size),
                at(gap / 2.0, 0.0),
                width - gap,
                &self.title,
            );
        let widths = self.widths((width - gap * self.columns() as f32).max(1.0), size);
        for (row, cells) in self.rows.iter().enumerate() {
            let (font, padding) = ((self.face(row), size), 0.28 * size);
            let lines = cells
                .iter()
                .zip(&widths)
                .map(|(text, &width)| lettering::wrap(text, font, width).len());
            let height = 1.3 * size * lines.max().unwrap_or(1).max(1) as f32 + 2.0 * padding;
            if self.lit.contains(&(row + usize::from(self.columns() == 1))) {
                sheet.ground(
                    Ink::Highlight,
                    [at(0.0, down), at(width, down + height)],
                    4.0,
                );
            } else if row > 0 {
                sheet.rule(Ink::Border, 1.0, at(0.0, down), at(width, down));
            }
            let mut corner = at(gap / 2.0, down + padding);
            for (text, &width) in cells.iter().zip(&widths) {
                if is_label(text) {
                    sheet.picture.label(
                        Ink::Text,
                        size,
                        up(corner + size * at(1.8, 0.65)),
                        &text.replace(UNDERLINED_D, "d"),
                    );
                } else {
                    sheet.paragraph(Ink::Text, font, corner, width, text);
                }
                corner.x += width + gap;
            }
            down += height;
        }
        Sheet {
            size: at(width, down),
            ..sheet
        }
    }
}
