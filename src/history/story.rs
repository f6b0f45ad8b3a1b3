//! Pacing: how long each beat of a run stays, and which step is on show meanwhile. It only ever reads the run.

use std::{collections::BTreeSet, ops::RangeInclusive, sync::Arc};

use super::Timeline;
use crate::observe::{Beat, EventKind};

const WORDS_A_SECOND: f64 = 4.2;
/// To notice that the caption has changed.
const GLANCE: f64 = 0.4;
/// The seconds that are shared out among the beats by their numbers of steps.
const FOR_STEPS: f64 = 5.0;
/// The most seconds that are shared out by their numbers of moves, and the most for one move.
const FOR_MOVES: f64 = 30.0;
const FOR_A_MOVE: f64 = 0.5;
/// In seconds. A scene smaller than Figure 1 may take less.
const LENGTH: RangeInclusive<f64> = 35.0..=110.0;
const TINY: usize = 25;

/// A beat, which first holds its step and then runs on to the next beat's.
struct Paced {
    beat: Arc<Beat>,
    until: u64,
    holds: f64,
    runs: f64,
}

impl Paced {
    fn seconds(&self) -> f64 {
        self.holds + self.runs
    }

    fn steps(&self) -> f64 {
        (self.until - self.beat.step) as f64
    }
}

/// A point in a story. It keeps its meaning while more of the run is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Place {
    beat: usize,
    seconds: f64,
}

/// What is on show at a place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Telling {
    pub(crate) place: Place,
    pub(crate) beat: Arc<Beat>,
    pub(crate) step: u64,
    pub(crate) steps_a_second: f64,
    /// It has caught up with what is computed, and goes as fast as that does.
    pub(crate) is_waiting: bool,
}

impl Telling {
    /// Whether steps pass too fast to follow.
    pub(crate) fn is_hurried(&self) -> bool {
        self.is_waiting || self.steps_a_second > 10.0
    }
}

/// The beats of as much of a run as is computed.
pub(crate) struct Story {
    /// Never empty.
    beats: Vec<Paced>,
    is_whole: bool,
}

/// The opening, what the observer has told, and the first of each kind of event that it has passed over.
fn beats(run: &Timeline) -> Vec<Arc<Beat>> {
    let (log, setup) = (run.log(), run.setup());
    let mut beats = vec![Arc::new(Beat::opening(setup.scene.particles.len(), &setup.algorithm))];
    if setup.algorithm.variant.flaw.is_some() || setup.algorithm.objection(&setup.scene).is_some() {
        beats.push(Arc::new(Beat::warning()));
    }
    // Once a check has failed, what the observer tells of a sound run is no longer true.
    let failure = run.frontier().failures().first().map_or(u64::MAX, |failure| failure.step);
    beats.extend(log.beats.iter().filter(|beat| beat.step < failure || beat.explains_failure()).cloned());
    let mut kinds = BTreeSet::new();
    let firsts = log.events.iter().filter(|event| kinds.insert(event.kind.id));
    let is_told = |step| step < failure && log.beats.iter().any(|beat| beat.step == step);
    let untold = firsts.filter(|event| event.kind == EventKind::FAILED_CHECK || !is_told(event.step));
    beats.extend(untold.map(|event| Arc::new(Beat::of_event(event))));
    beats.sort_by_key(|beat| beat.step);
    with_reprises(beats, run.frontier().counters().moves)
}

/// The moves from each beat to the next.
fn moves_after(beats: &[Arc<Beat>], all: u64) -> Vec<u64> {
    let mut made = 0;
    let moves_until = |end: u64| {
        let more = end.saturating_sub(made);
        made += more;
        more
    };
    beats.iter().skip(1).map(|next| next.moves).chain([all]).map(moves_until).collect()
}

/// Where much movement follows a beat about one step, the passage that this broke into is taken up again.
fn with_reprises(beats: Vec<Arc<Beat>>, moves: u64) -> Vec<Arc<Beat>> {
    let (mut told, mut passage) = (Vec::new(), None);
    for (following, beat) in moves_after(&beats, moves).into_iter().zip(beats) {
        told.push(Arc::clone(&beat));
        if beat.is_passage {
            passage = Some(beat);
        } else if let Some(passage) = passage.as_deref().filter(|_| following > (moves / 5).max(4)) {
            told.push(Arc::new(Beat { step: beat.step, moves: beat.moves, ..passage.clone() }));
        }
    }
    told
}

impl Story {
    pub(crate) fn of(run: &Timeline) -> Self {
        let (beats, known) = (beats(run), run.frontier().step());
        let pace = |(place, beat): (usize, &Arc<Beat>)| {
            let until = beats.get(place + 1).map_or(known, |next| next.step);
            let reading = GLANCE + beat.text.split_whitespace().count() as f64 / WORDS_A_SECOND;
            let steps = (until - beat.step) as f64;
            let hurry = FOR_STEPS * steps / known.max(1) as f64 + 0.15 * (steps + 1.0).log10();
            let holds = if beat.is_passage { 0.2 * reading } else { reading };
            Paced { beat: Arc::clone(beat), until, holds, runs: reading - holds + hurry }
        };
        let mut story = Self { beats: beats.iter().enumerate().map(pace).collect(), is_whole: run.end().is_some() };
        let moves = run.frontier().counters().moves as f64;
        let spare = (LENGTH.end() - story.seconds()).clamp(0.0, FOR_MOVES).min(FOR_A_MOVE * moves);
        for (paced, following) in story.beats.iter_mut().zip(moves_after(&beats, moves as u64)) {
            paced.runs += spare * following as f64 / moves.max(1.0);
        }
        let may_be_short = !story.is_whole || run.setup().scene.particles.len() < TINY;
        let wanted = story.seconds().clamp(if may_be_short { 0.0 } else { *LENGTH.start() }, *LENGTH.end());
        let scale = wanted / story.seconds();
        for paced in &mut story.beats {
            paced.holds *= scale;
            paced.runs *= scale;
        }
        story
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.beats.iter().map(Paced::seconds).sum()
    }

    /// The first place that shows a step.
    pub(crate) fn place_of(&self, step: u64) -> Place {
        let beat = self.beats.iter().position(|paced| paced.beat.step == step || paced.until > step);
        let Some(beat) = beat else { return self.last_place() };
        let paced = &self.beats[beat];
        match step - paced.beat.step {
            0 => Place { beat, seconds: 0.0 },
            gone => Place { beat, seconds: paced.holds + paced.runs * ((gone as f64 + 0.5) / paced.steps()).sqrt() },
        }
    }

    fn last_place(&self) -> Place {
        Place { beat: self.beats.len() - 1, seconds: self.beats[self.beats.len() - 1].seconds() }
    }

    /// Whether nothing more will change after a place.
    pub(crate) fn has_ended(&self, place: Place) -> bool {
        let last = self.last_place();
        self.is_whole && place.beat >= last.beat && (place >= last || self.beats[last.beat].steps() == 0.0)
    }

    /// Some seconds later, or earlier. It stops on entering another beat, so that none is ever skipped.
    pub(crate) fn after(&self, Place { beat, seconds }: Place, passed: f64) -> Place {
        let Some(paced) = self.beats.get(beat) else { return self.last_place() };
        match seconds + passed {
            ..0.0 if beat > 0 => Place { beat: beat - 1, seconds: self.beats[beat - 1].seconds() },
            seconds if seconds >= paced.seconds() && passed > 0.0 && beat + 1 < self.beats.len() => {
                Place { beat: beat + 1, seconds: 0.0 }
            }
            seconds => Place { beat, seconds: seconds.clamp(0.0, paced.seconds()) },
        }
    }

    pub(crate) fn at(&self, place: Place) -> Telling {
        let paced = &self.beats[place.beat.min(self.beats.len() - 1)];
        let share = ((place.seconds - paced.holds) / paced.runs.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        // It gathers speed, so that the first steps of a passage can be followed.
        Telling {
            place,
            beat: Arc::clone(&paced.beat),
            step: paced.beat.step + (paced.steps() * share * share) as u64,
            steps_a_second: if share > 0.0 { 2.0 * share * paced.steps() / paced.runs.max(0.01) } else { 0.0 },
            is_waiting: !self.is_whole && place >= self.last_place(),
        }
    }

    /// What each frame of an animation shows of a range of steps.
    pub(crate) fn frames(&self, steps: RangeInclusive<u64>, frames_a_second: u16) -> Vec<Telling> {
        let (mut frames, mut place) = (Vec::new(), self.place_of(*steps.start()));
        loop {
            let mut telling = self.at(place);
            let is_last = telling.step > *steps.end() || place >= self.last_place();
            // A beat that begins after the range has nothing to do with it.
            if telling.beat.step > *steps.end() {
                telling = frames.last().cloned().unwrap_or(telling);
            }
            telling.step = telling.step.clamp(*steps.start(), *steps.end());
            if is_last {
                frames.push(Telling { steps_a_second: 0.0, is_waiting: false, step: *steps.end(), ..telling });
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
        let scenes = gallery::names().filter_map(gallery::find).chain(Family::Porous.generate(150, Seed(2)).ok());
        for (scene, name) in scenes.flat_map(|scene| Algorithm::ALL_NAMES.iter().map(move |name| (scene.clone(), name)))
        {
            let algorithm = Algorithm::named(name, None).unwrap();
            let is_long = algorithm.is_endless() && scene.particles.len() > 20;
            if algorithm.objection(&scene).is_some() || is_long {
                continue;
            }
            let least = if scene.particles.len() < 25 { 0.0 } else { 30.0 };
            let run = whole(Setup { scene, algorithm, schedule: Schedule::new(SchedulerKind::Random, Seed(1)) });
            let (frames, name) = (Story::of(&run).frames(0..=run.length(), 10), (name, &run.setup().scene.name));
            assert!((least..=120.0).contains(&(frames.len() as f64 / 10.0)), "{name:?}: {} frames", frames.len());
            assert!(frames.is_sorted_by_key(|frame| frame.step) && frames[frames.len() - 1].step == run.length());
            for kind in run.setup().algorithm.description.events.iter() {
                let Some(first) = run.log().events.iter().find(|event| event.kind == *kind) else { continue };
                assert!(frames.iter().filter(|frame| frame.step == first.step).count() >= 5, "{name:?}: {kind:?}");
            }
            for told in frames.chunk_by(|one, other| one.beat == other.beat) {
                let (words, seconds) = (told[0].beat.text.split(' ').count(), told.len() as f64 / 10.0);
                assert!(
                    words as f64 / seconds < 4.5 && told[0].beat.text.len() < 160,
                    "{name:?}: {}",
                    told[0].beat.text
                );
            }
        }
    }

    #[test]
    fn figure_one_is_told_in_these_words() {
        let run = whole(Setup { scene: gallery::find("figure-1").unwrap(), ..Setup::default() });
        let line = |paced: &Paced| format!("{:5} {:4.1} s  {}", paced.beat.step, paced.seconds(), paced.beat.text);
        let lines: Vec<_> = Story::of(&run).beats.iter().map(line).collect();
        insta::with_settings!({ snapshot_path => "../../tests/transcripts", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!("story-of-figure-1", lines.join("\n"));
        });
    }

    #[test]
    fn a_broken_run_is_not_told_as_a_sound_one() {
        let algorithm = Algorithm::named("sequential-erosion", Some(crate::protocol::Flaw::Simultaneous)).unwrap();
        let told = |scene| {
            let schedule = Schedule::new(SchedulerKind::Synchronous, Seed(0));
            let run = whole(Setup { scene: gallery::find(scene).unwrap(), algorithm: algorithm.clone(), schedule });
            beats(&run).iter().map(|beat| beat.text.clone()).collect::<String>()
        };
        assert!(told("pair").contains("the last candidate") && !told("pair").contains("woke one first"));
        assert!(told("ring").contains("enclose a hole"));
    }

    #[test]
    fn a_story_can_be_taken_up_at_any_step() {
        let run = whole(Setup { scene: gallery::find("row-of-four").unwrap(), ..Setup::default() });
        let story = Story::of(&run);
        assert!((0..=run.length()).all(|step| story.at(story.place_of(step)).step == step));
        let part = story.frames(20..=40, 10);
        assert_eq!([part[0].step, part[part.len() - 1].step], [20, 40]);
    }
}
