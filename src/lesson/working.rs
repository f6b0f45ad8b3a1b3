//! How a fact is worked out by hand, told from where a wrong answer leaves the right one.

use super::reading::Reading;
use crate::{figure::explain_edge, grid::ParticleId, words::count};

/// `given` is in lower case, with no spaces.
pub(super) fn explain(fact: &str, it: &Reading, given: &str) -> Result<String, String> {
    Ok(match fact {
        "port" => {
            format!(
                "Port 0 is East, and this particle numbers its ports {} from there.",
                it.chirality(it.particle(0)?).name()
            )
        }
        "colour" => explain_edge(it.shape(), it.cells[0], it.cells[1]).1.into(),
        "turn" => {
            let empty = count(it.boundary()?.positions[0].1.ports().len(), "empty port");
            format!(
                "This position has {empty}, counting a dark-blue edge as empty. Its turn is 2 less."
            )
        }
        "turns" => "The turns add up to 6 around the outside, and to −6 around a hole.".into(),
        "boundary-label" => boundary_label(it)?,
        "label" if given.chars().count() != 6 => {
            "A label has six letters, for ports 0 to 5.".into()
        }
        "label" => first_wrong_letter(it, it.particle(0)?, given)?.unwrap_or_default(),
        "visits" => format!(
            "A tree of m particles has 2m − 1 visits, and here m is {}.",
            it.tour()?.len().div_ceil(2)
        ),
        "encoding" => encoding(it, given)?,
        "winner" => winner(it)?,
        _ => String::new(),
    })
}

fn boundary_label(it: &Reading) -> Result<String, String> {
    let (x, i, y) = (it.port(0, 1)?, it.port(0, 2)?, it.port(1, 0)?);
    let (is_above, is_same) = (
        x.plus(1) == i,
        it.chirality(it.particle(0)?) == it.chirality(it.particle(1)?),
    );
    let sign = |is_above| if is_above { "+" } else { "−" };
    let kind = if is_same {
        "the same, so the sign flips"
    } else {
        "opposite, so the sign stays"
    };
    Ok(format!(
        "For the sender the cell is at {i} = {x} {} 1. The chiralities are {kind}: {y} {} 1, \
         modulo 6.",
        sign(is_above),
        sign(is_above != is_same)
    ))
}

fn first_wrong_letter(
    it: &Reading,
    particle: ParticleId,
    given: &str,
) -> Result<Option<String>, String> {
    let label = it.label(particle)?;
    let mut letters = label.chars().zip(given.chars()).enumerate();
    Ok(letters
        .find(|(_, (right, given))| !right.eq_ignore_ascii_case(given))
        .map(|(port, (right, _))| {
            let meaning = match right {
                'P' => "leads to its parent: P",
                'C' => "leads to a child: C",
                'D' | 'd' => "has a dark-blue edge: D",
                'E' => "leads to an empty cell: E",
                _ => "leads to a neighbour that is neither parent nor child: N",
            };
            format!("Port {port} of {} {meaning}.", it.name(particle))
        }))
}

fn encoding(it: &Reading, given: &str) -> Result<String, String> {
    let (tour, letters) = (it.tour()?, given.chars().collect::<Vec<_>>());
    for (number, (&particle, label)) in (1..).zip(tour.iter().zip(letters.chunks(6))) {
        if let Some(fault) = first_wrong_letter(it, particle, &label.iter().collect::<String>())? {
            return Ok(format!(
                "Visit {number} is at {}. {fault}",
                it.name(particle)
            ));
        }
    }
    Ok(format!(
        "The tour makes {}, so the encoding has that many labels of six letters.",
        count(tour.len(), "visit")
    ))
}

fn winner(it: &Reading) -> Result<String, String> {
    let [west, east] = it.contest()?.encodings.map(Option::unwrap_or_default);
    let Some((number, (west, east))) = (1..)
        .zip(west.iter().zip(east.iter()))
        .find(|(_, (west, east))| west != east)
    else {
        return Ok("The two encodings are equal, label by label.".into());
    };
    let letters = west
        .symbols
        .into_iter()
        .zip(east.symbols)
        .enumerate()
        .find(|(_, (west, east))| west != east);
    let (port, (west, east)) = letters.ok_or("labels that differ have a letter that does")?;
    Ok(format!(
        "They first differ in label {number}, at port {port}: the West has {}, and the East \
         has {}.",
        west.name(),
        east.name()
    ))
}
