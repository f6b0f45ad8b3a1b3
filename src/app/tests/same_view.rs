//! After any use of the window, a reload, a link and a new stop all show what it showed.

use super::{
    files::at_home,
    links::{copy_link, pasted},
    *,
};
use crate::{
    Seed,
    app::{
        debugging::Why,
        diagrams::Diagrams,
        document::Show,
        notice::Notice,
        session::{ChosenLook, Select},
        teaching::{Authoring, Teaching},
        ui::dialog::Prompt,
    },
    engine::Digest,
    figure::{Look, Overlay},
    files::Source,
    lesson::Lesson,
    random::Random,
    scene::gallery,
};

/// Read off the window's own state, and not through the value that is under test.
#[derive(Debug, PartialEq)]
struct Seen {
    /// The step and the digest of the right half and of the left.
    moments: [Option<(u64, Digest)>; 2],
    selection: (Option<Cell>, Vec<Cell>),
    chain: Vec<String>,
    diagram: Option<Diagram>,
    look: Look,
}

impl Window {
    fn seen(&self) -> Seen {
        let is_running = *self.get::<Mode>() == Mode::Run;
        let moment = |run: Option<&Timeline>| {
            run.filter(|_| is_running)
                .map(|run| (run.step(), run.view().digest()))
        };
        let selection = self.get::<Selection>();
        Seen {
            moments: [
                moment(self.document().run()),
                moment(self.get::<Beside>().run()),
            ],
            selection: (
                selection.focus(),
                selection.cells().iter().copied().collect(),
            ),
            chain: self
                .get::<Why>()
                .chain
                .iter()
                .map(|link| format!("{} {link}", link.step))
                .collect(),
            diagram: self.get::<Diagrams>().on_slide(),
            look: self.get::<ChosenLook>().look.clone(),
        }
    }

    /// What a link and a reload hold besides the view.
    fn work_seen(&self) -> impl PartialEq + std::fmt::Debug + use<> {
        let (document, class) = (self.document(), self.get::<Teaching>().0.as_ref());
        let choice = (
            document.algorithm().name(),
            document.algorithm().flaw(),
            document.schedule().clone(),
        );
        let words = class.map(|class| {
            (
                class.index,
                class.staged.as_ref().map(|staged| staged.text.clone()),
            )
        });
        let answer = ["Show the answer", "Answer: "].map(|words| self.has(words));
        (
            self.cells(),
            document.work().handiwork,
            *self.get::<Mode>(),
            choice,
            words,
            answer,
        )
    }

    fn ask_and_settle(
        &mut self,
        request: impl for<'a> bevy::prelude::Event<Trigger<'a>: Default> + Clone,
    ) {
        self.get::<Queue>().ask(request);
        self.settle();
        if self.get::<Dialog>().peek::<Prompt>().is_some() {
            self.press("Discard");
        }
        // A lesson's passage is cut short.
        if self.is_playing() {
            self.ask_and_settle(Command::Play);
        }
    }
}

fn pick<T: Clone>(choices: &[T], random: &mut Random) -> T {
    choices[random.below(choices.len())].clone()
}

fn begin(window: &mut Window, random: &mut Random) {
    let lesson = &Lesson::built_in()[pick(&[1, 2, 3, 6, 9], random)];
    let scene = gallery::find(pick(
        &["rhombus", "row-of-four", "triangle", "huddle"],
        random,
    ))
    .unwrap();
    match random.below(5) {
        0 => window.ask_and_settle(Command::Practise),
        1 | 2 => window.ask_and_settle(
            Show::new(Opened::Lesson(lesson.clone()), None).at_stop(random.below(4)),
        ),
        _ => window.ask_and_settle(Show::scene(scene)),
    }
}

fn use_once(window: &mut Window, random: &mut Random) {
    use Command::*;
    let heading = pick(&[Heading::Forward, Heading::Forward, Heading::Back], random);
    let particles = &window.document().scene().particles;
    let cells = Vec::from_iter(
        particles
            .get(random.below(particles.len().max(1)))
            .map(|particle| particle.at),
    );
    let look = [
        Overlay(pick(self::Overlay::all(), random)),
        Diagram(pick(&Vec::from_iter(self::Diagram::in_drawer()), random)),
        OtherDirection,
        OtherRing,
        Zoom(heading),
        PinBeside,
    ];
    let work = [
        Activate,
        Hold,
        NextScheduler,
        NextSeed,
        NextBranch,
        Bookmark,
        Undo,
        SwapSides,
    ];
    match random.below(16) {
        0..3 => window.ask_and_settle(Step(
            heading,
            Some(pick(&[Stride::Step, Stride::Unit, Stride::Event], random)),
        )),
        3..6 => window.ask_and_settle(Select {
            cells,
            adds: random.coin(),
        }),
        6..9 => window.ask_and_settle(Why),
        9..12 => window.ask_and_settle(pick(&look, random)),
        12 | 13 => window.ask_and_settle(pick(&work, random)),
        14 => window.ask_and_settle(Page(heading)),
        _ => window.ask_and_settle(pick(
            &[
                Mode(self::Mode::Draw),
                Mode(self::Mode::Run),
                SetChirality(None),
            ],
            random,
        )),
    }
}

/// A window on the stop that is made of this one.
fn as_a_stop(window: &mut Window) -> Window {
    window.ask_and_settle(Command::AddStop);
    window.world().resource_mut::<Dialog>().close();
    let authoring = std::mem::take(&mut *window.world().resource_mut::<Authoring>());
    let source = Source::decode("mine.ron", authoring.draft().to_ron().as_bytes()).unwrap();
    let mut other = super::lessons::open(&Lesson::read(&source, None, &[]).unwrap());
    other.play_on();
    other
}

#[test]
fn a_reload_a_link_and_a_stop_show_what_was_on_show() {
    // How often there were several selected, a chain, two halves, a diagram, and a lesson.
    let mut met = [0; 5];
    for seed in 0..12 {
        let (home, mut random) = (tempfile::tempdir().unwrap(), Random::new(Seed(seed)));
        let mut window = at_home(home.path());
        begin(&mut window, &mut random);
        for turn in 0..3 {
            (0..7).for_each(|_| use_once(&mut window, &mut random));
            let (seen, work, place) = (
                window.seen(),
                window.work_seen(),
                format!("seed {seed}, turn {turn}"),
            );
            let mut linked = pasted(&copy_link(&mut window));
            assert_eq!(
                (&linked.seen(), &linked.work_seen()),
                (&seen, &work),
                "a link, {place}"
            );
            assert!(linked.get::<Notice>().0.is_none(), "{place}");
            assert!(linked.exported() == window.exported(), "an export, {place}");

            if seen.moments[0].is_some() {
                let stop = as_a_stop(&mut window).seen();
                // A stop adds a mark to each selected particle, and opens no diagram that its
                // protocol lacks.
                let look = Look {
                    notes: seen.look.notes.clone(),
                    lines: seen.look.lines.clone(),
                    ..stop.look
                };
                let diagram = seen
                    .diagram
                    .filter(|&open| window.document().algorithm().lacks(open).is_some());
                assert_eq!(
                    Seen {
                        look,
                        diagram: stop.diagram.or(diagram),
                        ..stop
                    },
                    seen,
                    "a stop, {place}"
                );
            }

            let has_changes = window.document().has_changes();
            window.settle();
            window = window.reloaded(home.path());
            assert_eq!(
                (&window.seen(), &window.work_seen()),
                (&seen, &work),
                "a reload, {place}"
            );
            assert_eq!(window.document().has_changes(), has_changes, "{place}");

            let Seen {
                moments,
                selection,
                chain,
                diagram,
                ..
            } = seen;
            let is_class = window.get::<Teaching>().0.is_some();
            let kinds = [
                selection.1.len() > 1,
                !chain.is_empty(),
                moments[1].is_some(),
                diagram.is_some(),
                is_class,
            ];
            (met.iter_mut().zip(kinds)).for_each(|(count, is_met)| *count += usize::from(is_met));
        }
    }
    assert!(met.iter().all(|&count| count >= 3), "{met:?}");
}
