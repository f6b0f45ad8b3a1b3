//! Pacing: how long each remark of a run stays, and which step is on show meanwhile. It only ever
//! reads the run.

use std::{collections::BTreeSet, ops::RangeInclusive, sync::Arc};

use super::Timeline;
use crate::observe::{EventKind, Remark};

const WORDS_A_SECOND: f64 = 4.2;
/// To notice that the caption has changed.
const GLANCE: f64 = 0.4;
/// The seconds that are shared out among the remarks by their numbers of steps.
const FOR_STEPS: f64 = 5.0;
/// The most seconds that are shared out by their numbers of moves, and the most for one move.
const FOR_MOVES: f64 = 30.0;
const FOR_A_MOVE: f64 = 0.5;
/// In seconds. A scene smaller than Figure 1 may take less.
const LENGTH: RangeInclusive<f64> = 35.0..=110.0;
const TINY: usize = 25;

/// A remark, which first holds its step and then runs on to the next remark's.
struct Paced {
    remark: Arc<Remark>,
    until: u64,
    holds: f64,
    runs: f64,
}

impl Paced {
    fn seconds(&self) -> f64 {
        self.holds + self.runs
    }

    fn steps(&self) -> f64 {
        (self.until - self.remark.step) as f64
    }
}

/// A point in a story. It keeps its meaning while more of the run is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Place {
    remark: usize,
    seconds: f64,
}

/// What is on show at a place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Telling {
    pub(crate) place: Place,
    pub(crate) remark: Arc<Remark>,
    pub(crate) step: u64,
    pub(crate) steps_a_second: f64,
    /// It has caught up with what is computed, and goes as fast as that does.
    pub(crate) is_waiting: bool,
}

impl Telling {
    /// Whether steps pass too fast to follow.
    pub(crate) fn is_fast(&self) -> bool {
        self.is_waiting || self.steps_a_second > 10.0
    }
}

/// The remarks of as much of a run as is computed.
pub(crate) struct Story {
    /// Never empty.
    remarks: Vec<Paced>,
    is_whole: bool,
}

/// The opening, what the observer has told, and the first of each kind of event that it has passed
/// over.
fn remarks(run: &Timeline) -> Vec<Arc<Remark>> {
    let (log, setup) = (run.log(), run.setup());
    let mut remarks = vec![Arc::new(Remark::opening(
        setup.scene.particles.len(),
        &setup.algorithm,
    ))];
    if setup.algorithm.variant.flaw.is_some() || setup.algorithm.objection(&setup.scene).is_some() {
        remarks.push(Arc::new(Remark::warning()));
    }
    // Once a check has failed, what the observer tells of a sound run is no longer true.
    let failure = run
        .frontier()
        .failures()
        .first()
        .map_or(u64::MAX, |failure| failure.step);
    remarks.extend(
        log.remarks
            .iter()
            .filter(|remark| remark.step < failure || remark.explains_failure())
            .cloned(),
    );
    let mut kinds = BTreeSet::new();
    let firsts = log
        .events
        .iter()
        .filter(|event| kinds.insert(event.kind.id));
    let is_told = |step| step < failure && log.remarks.iter().any(|remark| remark.step == step);
    let untold =
        firsts.filter(|event| event.kind == EventKind::FAILED_CHECK || !is_told(event.step));
    remarks.extend(untold.map(|event| Arc::new(Remark::of_event(event))));
    remarks.sort_by_key(|remark| remark.step);
    with_reprises(remarks, run.frontier().counters().moves)
}

/// The moves from each remark to the next.
fn moves_after(remarks: &[Arc<Remark>], all: u64) -> Vec<u64> {
    let mut made = 0;
    let moves_until = |end: u64| {
        let more = end.saturating_sub(made);
        made += more;
        more
    };
    remarks
        .iter()
        .skip(1)
        .map(|next| next.moves)
        .chain([all])
        .map(moves_until)
        .collect()
}

/// Where much movement follows a remark about one step, the passage that this broke into is taken
/// up again.
fn with_reprises(remarks: Vec<Arc<Remark>>, moves: u64) -> Vec<Arc<Remark>> {
    let (mut told, mut passage) = (Vec::new(), None);
    for (following, remark) in moves_after(&remarks, moves).into_iter().zip(remarks) {
        told.push(Arc::clone(&remark));
        if remark.is_passage {
            passage = Some(remark);
        } else if let Some(passage) = passage
            .as_deref()
            .filter(|_| following > (moves / 5).max(4))
        {
            told.push(Arc::new(Remark {
                step: remark.step,
                moves: remark.moves,
                ..passage.clone()
            }));
        }
    }
    told
}

impl Story {
    pub(crate) fn of(run: &Timeline) -> Self {
        let (remarks, known) = (remarks(run), run.frontier().step());
        let pace = |(place, remark): (usize, &Arc<Remark>)| {
            let until = remarks.get(place + 1).map_or(known, |next| next.step);
            let reading = GLANCE + remark.text.split_whitespace().count() as f64 / WORDS_A_SECOND;
            let steps = (until - remark.step) as f64;
            let for_steps = FOR_STEPS * steps / known.max(1) as f64 + 0.15 * (steps + 1.0).log10();
            let holds = if remark.is_passage {
                0.2 * reading
            } else {
                reading
            };
            Paced {
                remark: Arc::clone(remark),
                until,
                holds,
                runs: reading - holds + for_steps,
            }
        };
        let mut story = Self {
            remarks: remarks.iter().enumerate().map(pace).collect(),
            is_whole: run.end().is_some(),
        };
        let moves = run.frontier().counters().moves as f64;
        let spare = (LENGTH.end() - story.seconds())
            .clamp(0.0, FOR_MOVES)
            .min(FOR_A_MOVE * moves);
        for (paced, following) in story
            .remarks
            .iter_mut()
            .zip(moves_after(&remarks, moves as u64))
        {
            paced.runs += spare * following as f64 / moves.max(1.0);
        }
        let may_be_short = !story.is_whole || run.setup().scene.particles.len() < TINY;
        let wanted = story.seconds().clamp(
            if may_be_short { 0.0 } else { *LENGTH.start() },
            *LENGTH.end(),
        );
        let scale = wanted / story.seconds();
        for paced in &mut story.remarks {
            paced.holds *= scale;
            paced.runs *= scale;
        }
        story
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.remarks.iter().map(Paced::seconds).sum()
    }

    /// The first place that shows a step.
    pub(crate) fn place_of(&self, step: u64) -> Place {
        let remark = self
            .remarks
            .iter()
            .position(|paced| paced.remark.step == step || paced.until > step);
        let Some(remark) = remark else {
            return self.last_place();
        };
        let paced = &self.remarks[remark];
        match step - paced.remark.step {
            0 => Place {
                remark,
                seconds: 0.0,
            },
            gone => Place {
                remark,
                seconds: paced.holds + paced.runs * ((gone as f64 + 0.5) / paced.steps()).sqrt(),
            },
        }
    }

    fn last_place(&self) -> Place {
        Place {
            remark: self.remarks.len() - 1,
            seconds: self.remarks[self.remarks.len() - 1].seconds(),
        }
    }

    /// Whether nothing more will change after a place.
    pub(crate) fn has_ended(&self, place: Place) -> bool {
        let last = self.last_place();
        self.is_whole
            && place.remark >= last.remark
            && (place >= last || self.remarks[last.remark].steps() == 0.0)
    }

    /// Some seconds later, or earlier. It stops on entering another remark, so that none is ever
    /// skipped.
    pub(crate) fn after(&self, Place { remark, seconds }: Place, passed: f64) -> Place {
        let Some(paced) = self.remarks.get(remark) else {
            return self.last_place();
        };
        match seconds + passed {
            ..0.0 if remark > 0 => Place {
                remark: remark - 1,
                seconds: self.remarks[remark - 1].seconds(),
            },
            seconds
                if seconds >= paced.seconds()
                    && passed > 0.0
                    && remark + 1 < self.remarks.len() =>
            {
                Place {
                    remark: remark + 1,
                    seconds: 0.0,
                }
            }
            seconds => Place {
                remark,
                seconds: seconds.clamp(0.0, paced.seconds()),
            },
        }
    }

    pub(crate) fn at(&self, place: Place) -> Telling {
        let paced = &self.remarks[place.remark.min(self.remarks.len() - 1)];
        let share =
            ((place.seconds - paced.holds) / paced.runs.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        // It gathers speed, so that the first steps of a passage can be followed.
        Telling {
            place,
            remark: Arc::clone(&paced.remark),
            step: paced.remark.step + (paced.steps() * share * share) as u64,
            steps_a_second: if share > 0.0 {
                2.0 * share * paced.steps() / paced.runs.max(0.01)
            } else {
                0.0
            },
            is_waiting: !self.is_whole && place >= self.last_place(),
        }
    }

    /// What each frame of an animation shows of a range of steps.
    pub(crate) fn frames(&self, steps: RangeInclusive<u64>, frames_a_second: u16) -> Vec<Telling> {
        let (mut frames, mut place) = (Vec::new(), self.place_of(*steps.start()));
        loop {
            let mut telling = self.at(place);
            let is_last = telling.step > *steps.end() || place >= self.last_place();
            // A remark that begins after the range has nothing to do with it.
            if telling.remark.step > *steps.end() {
                telling = frames.last().cloned().unwrap_or(telling);
            }
            telling.step = telling.step.clamp(*steps.start(), *steps.end());
            if is_last {
                frames.push(Telling {
                    steps_a_second: 0.0,
                    is_waiting: false,
                    step: *steps.end(),
                    ..telling
                });
                return frames;
            }
            frames.push(telling);
            place = self.after(place, 1.0 / f64::from(frames_a_second));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Seed,
        engine::{Schedule, SchedulerKind},
        history::DEFAULT_BUDGET,
        observe::{Algorithm, Setup},
        scene::{Family, gallery},
    };

    fn whole(setup: Setup) -> Timeline {
        let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
        run.seek(u64::MAX);
        run
    }

    #[test]
    fn every_election_takes_about_a_minute_and_rests_on_the_first_of_each_event() {
        let scenes = gallery::names()
            .filter_map(gallery::find)
            .chain(Family::Porous.generate(150, Seed(2)).ok());
        for (scene, algorithm) in
            scenes.flat_map(|scene| Algorithm::self_running().map(move |one| (scene.clone(), one)))
        {
            let name = algorithm.name();
            let is_long = algorithm.is_endless() && scene.particles.len() > 20;
            if algorithm.objection(&scene).is_some() || is_long {
                continue;
            }
            let least = if scene.particles.len() < 25 {
                0.0
            } else {
                30.0
            };
            let run = whole(Setup {
                scene,
                algorithm,
                schedule: Schedule::new(SchedulerKind::Random, Seed(1)),
            });
            let (frames, name) = (
                Story::of(&run).frames(0..=run.length(), 10),
                (name, &run.setup().scene.name),
            );
            assert!(
                (least..=120.0).contains(&(frames.len() as f64 / 10.0)),
                "{name:?}: {} frames",
                frames.len()
            );
            assert!(
                frames.is_sorted_by_key(|frame| frame.step)
                    && frames[frames.len() - 1].step == run.length()
            );
            for kind in run.setup().algorithm.description.events.iter() {
                let Some(first) = run.log().events.iter().find(|event| event.kind == *kind) else {
                    continue;
                };
                assert!(
                    frames
                        .iter()
                        .filter(|frame| frame.step == first.step)
                        .count()
                        >= 5,
                    "{name:?}: {kind:?}"
                );
            }
            for told in frames.chunk_by(|one, other| one.remark == other.remark) {
                let (words, seconds) = (
                    told[0].remark.text.split(' ').count(),
                    told.len() as f64 / 10.0,
                );
                assert!(
                    words as f64 / seconds < 4.5 && told[0].remark.text.len() < 160,
                    "{name:?}: {}",
                    told[0].remark.text
                );
            }
        }
    }

    #[test]
    fn figure_one_is_told_in_these_words() {
        let run = whole(Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        });
        let line = |paced: &Paced| {
            format!(
                "{:5} {:4.1} s  {}",
                paced.remark.step,
                paced.seconds(),
                paced.remark.text
            )
        };
        let lines: Vec<_> = Story::of(&run).remarks.iter().map(line).collect();
        insta::with_settings!({ snapshot_path => "../../tests/transcripts", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!("story-of-figure-1", lines.join("\n"));
        });
    }

    #[test]
    fn a_broken_run_is_not_told_as_a_sound_one() {
        let algorithm = Algorithm::named(
            "sequential-erosion",
            Some(crate::protocol::Flaw::Simultaneous),
        )
        .unwrap();
        let told = |scene| {
            let schedule = Schedule::new(SchedulerKind::Synchronous, Seed(0));
            let run = whole(Setup {
                scene: gallery::find(scene).unwrap(),
                algorithm: algorithm.clone(),
                schedule,
            });
            remarks(&run)
                .iter()
                .map(|remark| remark.text.clone())
                .collect::<String>()
        };
        assert!(
            told("pair").contains("the last candidate") && !told("pair").contains("woke one first")
        );
        assert!(told("ring").contains("enclose a hole"));
    }

    #[test]
    fn a_story_can_be_taken_up_at_any_step() {
        let run = whole(Setup {
            scene: gallery::find("row-of-four").unwrap(),
            ..Setup::default()
        });
        let story = Story::of(&run);
        assert!((0..=run.length()).all(|step| story.at(story.place_of(step)).step == step));
        let part = story.frames(20..=40, 10);
        assert_eq!([part[0].step, part[part.len() - 1].step], [20, 40]);
    }
}
