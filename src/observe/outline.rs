//! Finding one's way in a protocol's pseudocode.

use std::fmt;

use crate::protocol::{Chapter, Procedure};

/// A place among all the procedures of an outline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ProcedureId(pub(super) usize);

/// One line of pseudocode. It prints as a trace names it: "tree 2".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Line {
    pub(crate) procedure: ProcedureId,
    /// From 1.
    pub(crate) number: usize,
    pub(crate) text: &'static str,
    procedure_name: &'static str,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.procedure_name, self.number)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Outline(pub(crate) &'static [Chapter]);

impl Outline {
    /// Each procedure, with the place of its chapter.
    pub(crate) fn procedures(self) -> impl Iterator<Item = (ProcedureId, usize, &'static Procedure)> {
        let all = (0..).zip(self.0).flat_map(|(place, chapter)| chapter.procedures.iter().map(move |one| (place, one)));
        all.enumerate().map(|(id, (chapter, procedure))| (ProcedureId(id), chapter, procedure))
    }

    /// A procedure and the place of its chapter. A user's protocol may give a place that its outline lacks.
    pub(crate) fn get(self, id: ProcedureId) -> Option<(usize, &'static Procedure)> {
        self.procedures().nth(id.0).map(|(_, chapter, procedure)| (chapter, procedure))
    }

    pub(crate) fn lines(self) -> impl Iterator<Item = Line> {
        self.procedures().flat_map(|(procedure, _, &Procedure { name, lines, .. })| {
            (1..).zip(lines).map(move |(number, &text)| Line { procedure, number, text, procedure_name: name })
        })
    }

    /// The lines with these texts, each once, in the order in which they first ran.
    pub(super) fn find(self, texts: &[&str]) -> Vec<Line> {
        let firsts = texts.iter().enumerate().filter(|&(place, text)| !texts[..place].contains(text));
        firsts.filter_map(|(_, &text)| self.lines().find(|line| line.text == text)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::{
        Seed,
        engine::{Schedule, SchedulerKind},
        observe::{Algorithm, Execution, Setup, Trigger},
        scene::{Family, gallery},
    };

    #[test]
    fn every_line_is_reached_and_every_activation_runs_one() {
        let small = gallery::names().filter_map(gallery::find).filter(|scene| scene.particles.len() <= 25);
        let more = [1, 24].map(|size| Family::Porous.generate(size, Seed(1)).unwrap());
        let scenes: Vec<_> = small.chain(more).chain(gallery::find("lake")).collect();
        for algorithm in Algorithm::built_in() {
            let mut unreached: BTreeSet<_> = algorithm.outline.lines().collect();
            let sound = scenes.iter().filter(|scene| algorithm.objection(scene).is_none());
            for (scene, scheduler) in
                sound.flat_map(|one| [(one, SchedulerKind::Random), (one, SchedulerKind::Synchronous)])
            {
                let schedule = Schedule::new(scheduler, Seed(0));
                let mut run =
                    Execution::new(Setup { scene: scene.clone(), algorithm: algorithm.clone(), schedule }).unwrap();
                while !run.is_silent() && run.step() < run.setup().trial_limit() {
                    run.run_until(run.step() + 1);
                    for (_, lines) in run.view().lines_run() {
                        assert!(!lines.is_empty(), "{} at step {} of {}", algorithm.name(), run.step(), scene.name);
                        unreached.retain(|line| !lines.contains(line));
                    }
                }
            }
            assert_eq!(unreached, BTreeSet::new(), "{}", algorithm.name());
        }
    }

    #[test]
    fn lines_are_distinct_and_every_result_of_the_paper_stands_under_a_procedure() {
        for algorithm in Algorithm::built_in() {
            let texts: BTreeSet<_> = algorithm.outline.lines().map(|line| line.text).collect();
            assert_eq!(texts.len(), algorithm.outline.lines().count());
            let named: BTreeSet<_> = algorithm.outline.procedures().flat_map(|(.., one)| one.checks).collect();
            assert!(named.iter().all(|&&name| algorithm.checks.iter().any(|check| check.name == name)));
            assert!(algorithm.checks.iter().all(|check| check.paper.is_none() || named.contains(&check.name)));
        }
    }

    #[test]
    fn a_breakpoint_on_a_line_stops_at_just_the_steps_that_light_it_and_changes_no_digest() {
        let start = Execution::new(Setup { scene: gallery::find("figure-1").unwrap(), ..Setup::default() }).unwrap();
        let line = start.setup().algorithm.outline.lines().find(|line| line.to_string() == "compare 4").unwrap();
        let (mut stepped, mut watched, mut lit, mut hits) = (start.clone(), start, Vec::new(), Vec::new());
        while !stepped.is_silent() {
            stepped.run_until(stepped.step() + 1);
            lit.extend(stepped.view().lines_run()[0].1.contains(&line).then(|| stepped.step()));
        }
        while watched.world.advance(super::super::Limit::step(u64::MAX), &[Trigger::Line(line)], None).is_some() {
            hits.push(watched.step());
        }
        // One pair of labels decides the first round, and two draws read all 49. Both ends compare each.
        assert_eq!(lit.len(), 2 * (1 + 49 + 49));
        assert_eq!((hits, watched.digest()), (lit, stepped.digest()));
    }
}
