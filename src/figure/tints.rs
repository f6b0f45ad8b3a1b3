//! A tint for each component, so that neighbours never share one.

use std::collections::{BTreeMap, BTreeSet};

use super::{Ink, Subject, ink::TINT_COUNT};
use crate::grid::{Direction, ParticleId};

pub(crate) struct Tints<'a> {
    subject: Subject<'a>,
    /// For the components that have neighbours.
    chosen: BTreeMap<usize, usize>,
}

impl<'a> Tints<'a> {
    /// A component takes the tint of its number if it can, so a winner mostly keeps its own.
    pub(crate) fn new(subject: Subject<'a>) -> Self {
        let neighbours = neighbours(subject);
        let mut chosen = BTreeMap::new();
        for component in order(&neighbours) {
            let is_free = |tint: &usize| {
                neighbours[&component]
                    .iter()
                    .all(|other| chosen.get(other) != Some(tint))
            };
            let mut tints = (component..component + TINT_COUNT).map(|tint| tint % TINT_COUNT);
            let tint = tints
                .find(is_free)
                .expect("fewer neighbours come before it than there are tints");
            chosen.insert(component, tint);
        }
        Self { subject, chosen }
    }

    pub(crate) fn of(&self, particle: ParticleId) -> Option<Ink> {
        let component = self.subject.component(particle)?;
        Some(Ink::tint(
            self.chosen.get(&component).copied().unwrap_or(component),
        ))
    }
}

/// Only a horizontal edge can lie between two components.
fn neighbours(subject: Subject) -> BTreeMap<usize, BTreeSet<usize>> {
    let shape = subject.shape();
    let mut neighbours: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for west in shape.particles() {
        let is_bare = |way| shape.neighbour(west, way).is_none();
        if is_bare(Direction::NorthEast)
            && is_bare(Direction::SouthEast)
            && let Some(east) = shape.neighbour(west, Direction::East)
            && let Some(one) = subject.component(west)
            && let Some(other) = subject.component(east)
            && one != other
        {
            neighbours.entry(one).or_default().insert(other);
            neighbours.entry(other).or_default().insert(one);
        }
    }
    neighbours
}

/// An order in which each has fewer neighbours before it than there are tints, and otherwise by
/// number. Components form a planar graph, so one with at most five neighbours is always left.
fn order(neighbours: &BTreeMap<usize, BTreeSet<usize>>) -> Vec<usize> {
    let mut degrees: BTreeMap<_, _> = neighbours
        .iter()
        .map(|(&one, others)| (one, others.len()))
        .collect();
    let mut sparse: BTreeSet<_> = degrees
        .iter()
        .filter(|&(_, &degree)| degree < TINT_COUNT)
        .map(|(&one, _)| one)
        .collect();
    let mut order = Vec::new();
    while let Some(last) = sparse.pop_last() {
        degrees.remove(&last);
        order.push(last);
        for other in &neighbours[&last] {
            if let Some(degree) = degrees.get_mut(other) {
                *degree -= 1;
                if *degree < TINT_COUNT {
                    sparse.insert(*other);
                }
            }
        }
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Seed,
        observe::{Execution, Setup},
        scene::Family,
    };

    fn assert_distinct(subject: Subject) {
        let tints = Tints::new(subject);
        for [one, other] in subject.shape().edges().map(|edge| edge.ends) {
            assert_eq!(
                tints.of(one) == tints.of(other),
                subject.component(one) == subject.component(other)
            );
        }
    }

    #[test]
    fn neighbouring_components_never_share_a_tint() {
        for family in [Family::Porous, Family::Tree] {
            let scene = family.generate(3000, Seed(1)).unwrap();
            assert_distinct(Subject::Draft(
                &scene,
                &scene.shape(),
                Some(&scene.shape().grey_components()),
            ));
        }
        let scene = Family::Tree.generate(150, Seed(2)).unwrap();
        let mut execution = Execution::new(Setup {
            scene,
            ..Setup::default()
        })
        .unwrap();
        while !execution.is_silent() {
            execution.run_until(execution.step() + 500);
            assert_distinct(Subject::Run(&execution));
        }
    }
}
