//! What a lesson can read from a run.

use std::str::FromStr;

use super::{cells::check_range, mark::waiting, reading::Reading, twins};
use crate::{
    catalogue::common_direction::facts,
    files::suggestion,
    grid::{Cell, EdgeColour},
    observe::Execution,
    words::{excerpt, grouped},
};

/// The runs of a stop at one moment, and the letters that it has given to particles.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub(super) run: &'a Execution,
    pub(super) left: Option<&'a Execution>,
    pub(super) names: &'a [(Cell, String)],
}

/// A name, its cells, and perhaps a number. After the word `beside`, it is of the run on the left.
#[derive(Clone)]
pub(super) struct Fact {
    kind: &'static Kind,
    cells: Vec<Cell>,
    number: usize,
    pub(super) is_of_left: bool,
}

struct Kind {
    /// How it is written, with a capital for each cell and N for a number.
    form: &'static str,
    read: fn(&Reading) -> Result<String, String>,
}

impl Kind {
    fn name(&self) -> &'static str {
        self.form.split(' ').next().unwrap_or_default()
    }
}

const fn kind(form: &'static str, read: fn(&Reading) -> Result<String, String>) -> Kind {
    Kind { form, read }
}

fn number(number: impl TryInto<u64>) -> Result<String, String> {
    Ok(grouped(number.try_into().unwrap_or(u64::MAX)))
}

fn signed(number: impl Into<i64>) -> String {
    number.into().to_string().replace('-', "−")
}

static KINDS: &[Kind] = &[
    kind("particles", |it| number(it.shape().len())),
    kind("holes", |it| number(it.shape_now().holes())),
    kind("grey-components", |it| {
        number(it.shape_now().grey_components().len())
    }),
    kind("dark-blue-edges", |it| {
        number(it.shape_now().count_edges(EdgeColour::DarkBlue))
    }),
    kind("light-blue-edges", |it| {
        number(it.shape_now().count_edges(EdgeColour::LightBlue))
    }),
    kind("internal-edges", |it| {
        let shape = it.shape_now();
        let grey = shape.grey_components();
        let dark = shape
            .edges()
            .filter(|edge| edge.colour == EdgeColour::DarkBlue);
        number(
            dark.filter(|edge| grey.part_of(edge.ends[0]) == grey.part_of(edge.ends[1]))
                .count(),
        )
    }),
    kind("steps", |it| number(it.run.step())),
    kind("units", |it| number(it.run.counters().activation_units)),
    kind("messages", |it| number(it.run.counters().messages)),
    kind("moves", |it| number(it.run.counters().moves)),
    kind("leaders", |it| number(it.view().leaders().len())),
    kind("comparisons", |it| {
        number(facts::comparisons(it.view()).len())
    }),
    kind("merges", |it| {
        number(
            facts::comparisons(it.view())
                .iter()
                .filter(|one| one.merged)
                .count(),
        )
    }),
    kind("leader", |it| match it.view().leaders()[..] {
        [leader] => Ok(it.name(leader)),
        _ => Err("there is not just one leader".into()),
    }),
    kind("twins", |it| number(twins(it.run, it.left()?).len())),
    kind("twins-of-leaders", |it| {
        number(
            twins(it.run, it.left()?)
                .iter()
                .filter(|twin| twin.1)
                .count(),
        )
    }),
    kind("slope", |it| {
        let [here, there] = [it.run, it.left()?].map(|run| {
            [
                run.counters().activation_units as f64,
                run.setup().scene.particles.len() as f64,
            ]
            .map(f64::ln)
        });
        let slope = (here[0] - there[0]) / (here[1] - there[1]);
        if slope.is_finite() {
            Ok(format!("{slope:.2}"))
        } else {
            Err("the two runs give no slope".into())
        }
    }),
    kind("chirality A", |it| {
        Ok(it.chirality(it.particle(0)?).name().into())
    }),
    kind("port A B", |it| Ok(it.port(0, 1)?.to_string())),
    kind("colour A B", |it| {
        let colour = it.shape().colour(it.particle(0)?, it.direction(0, 1)?);
        Ok(colour
            .ok_or_else(|| format!("there is no particle on {}", it.cells[1]))?
            .name()
            .into())
    }),
    kind("turn A B", |it| {
        Ok(signed(it.boundary()?.positions[0].1.turn()))
    }),
    kind("turns A B", |it| {
        Ok(signed(
            it.boundary()?
                .positions
                .iter()
                .map(|at| i64::from(at.1.turn()))
                .sum::<i64>(),
        ))
    }),
    kind("boundary-label A B C", |it| {
        it.port(0, 1)
            .and(it.port(0, 2))
            .and(it.port(1, 2))
            .map(|port| port.to_string())
    }),
    kind("message A B", |it| {
        waiting(it.view(), it.cells[0], it.cells[1])
    }),
    kind("parent A", |it| {
        let child = it.particle(0)?;
        let parent = it
            .view()
            .parent(child)
            .and_then(|port| it.view().network().neighbour(child, port));
        Ok(parent.map_or("nobody".into(), |parent| it.name(parent)))
    }),
    kind("label A", |it| it.label(it.particle(0)?)),
    kind("visits A", |it| number(it.tour()?.len())),
    kind("visit A N", |it| Ok(it.name(it.visit()?))),
    kind("visit-label A N", |it| it.label(it.visit()?)),
    kind("encoding A", |it| Ok(it.labels()?.join(" "))),
    kind("shown A", |it| {
        let (end, contests) = (it.particle(0)?, facts::contests(it.view()));
        let mut sides = contests
            .iter()
            .flat_map(|contest| contest.ends.iter().zip(&contest.encodings));
        let labels = sides.find_map(|(&own, labels)| labels.as_ref().filter(|_| own == end));
        let labels = labels.ok_or_else(|| format!("{} compares nothing", it.cells[0]))?;
        Ok(labels
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" "))
    }),
    kind("winner A", |it| {
        let [west, east] = it.contest()?.encodings;
        Ok(["East", "a draw", "West"][(west.cmp(&east) as isize + 1) as usize].into())
    }),
];

impl FromStr for Fact {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split_whitespace().peekable();
        let is_of_left = words.next_if_eq(&"beside").is_some();
        let name = words.next().unwrap_or_default();
        let kind = KINDS
            .iter()
            .find(|kind| kind.name() == name)
            .ok_or_else(|| {
                format!(
                    "there is no fact `{}`. {}",
                    excerpt(name),
                    suggestion(name, KINDS.iter().map(Kind::name))
                )
            })?;
        let misfit = || {
            format!(
                "`{}` does not fit `{}`, with each cell as X,Y",
                excerpt(text),
                kind.form
            )
        };
        let mut fact = Self {
            kind,
            cells: Vec::new(),
            number: 0,
            is_of_left,
        };
        for slot in kind.form.split(' ').skip(1) {
            let word = words.next().ok_or_else(misfit)?;
            if slot == "N" {
                fact.number = word.parse().map_err(|_| misfit())?;
            } else {
                let pair = word
                    .split_once(',')
                    .and_then(|(x, y)| x.parse().ok().zip(y.parse().ok()));
                fact.cells
                    .push(Cell::try_from(pair.ok_or_else(misfit)?).map_err(|odd| odd.to_string())?);
            }
        }
        check_range(fact.cells.iter().copied())?;
        words.next().map_or(Ok(fact), |_| Err(misfit()))
    }
}

impl Fact {
    pub(super) fn name(&self) -> &'static str {
        self.kind.name()
    }

    /// What to call it in a sentence: "the number of holes", "the parent of b".
    pub(super) fn noun(&self, sources: Sources) -> String {
        let owner = self
            .reading(sources)
            .ok()
            .filter(|_| !self.cells.is_empty())
            .and_then(|it| Some(it.name(it.particle(0).ok()?)));
        let name = self.name().replace('-', " ").replace(" blue", "-blue");
        let number = if name.ends_with('s') {
            "number of "
        } else {
            ""
        };
        format!(
            "the {number}{name}{}",
            owner
                .map(|owner| format!(" of {owner}"))
                .unwrap_or_default()
        )
    }

    pub(super) fn read(&self, sources: Sources) -> Result<String, String> {
        (self.kind.read)(&self.reading(sources)?)
    }

    pub(super) fn reading<'a>(
        &'a self,
        Sources { run, left, names }: Sources<'a>,
    ) -> Result<Reading<'a>, String> {
        let reading = Reading {
            run,
            left,
            names,
            cells: &self.cells,
            number: self.number,
        };
        Ok(if self.is_of_left {
            Reading {
                run: reading.left()?,
                left: None,
                ..reading
            }
        } else {
            reading
        })
    }
}
