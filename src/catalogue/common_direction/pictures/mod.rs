//! What is drawn of the paper's election and of no other protocol.

mod belt;
mod bracket;
mod card;
pub(crate) mod encodings;
mod ring;
mod status;
#[cfg(test)]
mod tests;
pub(crate) mod tournament;

use crate::figure::Pictures;

pub(super) fn all() -> Pictures {
    Pictures {
        marks: status::MARKS,
        overlays: vec![ring::OVERLAY, status::WORDS, card::CARD.overlay],
        card: Some(card::CARD),
        diagrams: vec![encodings::DIAGRAM, belt::DIAGRAM, tournament::DIAGRAM],
    }
}
