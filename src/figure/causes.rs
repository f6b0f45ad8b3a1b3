//! A Why? chain as marks on a picture.

use std::{collections::HashSet, sync::Arc};

use super::{Look, Note, Notes, Subject, Target};
use crate::{
    grid::Cell,
    history::why::{Chain, Link},
    words::grouped,
};

impl Look {
    /// Adds what the window lays over its picture: rings on the selection, and a chain.
    pub(crate) fn mark(
        &mut self,
        selection: impl IntoIterator<Item = Cell>,
        chain: &Chain,
        subject: Subject,
    ) {
        let notes = Arc::make_mut(&mut self.notes);
        notes.add_chain(chain, subject);
        let ringed = |note: &Note| {
            if let Target::Cell(cell) = note.target {
                Some(cell)
            } else {
                None
            }
        };
        let ringed: HashSet<_> = notes.list.iter().filter_map(ringed).collect();
        let cells = selection
            .into_iter()
            .flat_map(|name| subject.whereabouts(name).cells());
        let ring = |cell| Note {
            target: Target::Cell(cell),
            words: String::new(),
            is_wrong: false,
        };
        notes
            .list
            .extend(cells.filter(|cell| !ringed.contains(cell)).map(ring));
    }
}

impl Notes {
    /// Adds a ring round each particle of a chain, wherever it is at the moment that is drawn, with
    /// the step of its earliest cause; and an arrow from each cause to its effect.
    pub(crate) fn add_chain(&mut self, chain: &Chain, subject: Subject) {
        let now = |link: &Link| subject.whereabouts(link.cell).head;
        let hops = chain
            .windows(2)
            .filter(|pair| pair[0].particle != pair[1].particle);
        let arrows = hops.map(|pair| {
            (
                Target::Walk(vec![now(&pair[1]), now(&pair[0])]),
                String::new(),
            )
        });
        let rings = chain.iter().enumerate().rev().map(|(place, link)| {
            (
                Target::Cell(now(link)),
                if place == 0 {
                    String::new()
                } else {
                    grouped(link.step)
                },
            )
        });
        let first = self.list.len();
        for (target, words) in rings.chain(arrows) {
            if self.list[first..].iter().all(|note| note.target != target) {
                self.list.push(Note {
                    target,
                    words,
                    is_wrong: false,
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        history::{DEFAULT_BUDGET, Timeline, why::StoredChain},
        observe::Setup,
        scene::gallery,
    };

    #[test]
    fn a_chain_rings_each_particle_once_and_points_from_cause_to_effect() {
        let setup = Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        };
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        let text = r#"(particle: (13, 5), step: 9000, questions: [Field("Parent"), Message((14, 6), 3522, 0)])"#;
        let chain = ron::from_str::<StoredChain>(text)
            .unwrap()
            .rebuild(&mut run)
            .unwrap();
        let mut notes = Notes::default();
        notes.add_chain(&chain, Subject::Run(run.execution()));
        let [effect, cause] = [(13, 5), (14, 6)].map(|(x, y)| Cell::new(x, y).unwrap());
        let marks: Vec<_> = notes
            .list
            .into_iter()
            .map(|note| (note.target, note.words))
            .collect();
        let rings = [
            (Target::Cell(cause), "3,522".into()),
            (Target::Cell(effect), grouped(chain[1].step)),
        ];
        assert_eq!(
            marks,
            [
                &rings[..],
                &[(Target::Walk(vec![cause, effect]), String::new())]
            ]
            .concat()
        );
    }
}
