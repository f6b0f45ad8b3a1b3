//! Lessons.

mod answering;
mod authoring;
mod board;
mod class;
mod marks;
mod panel;
mod resuming;
mod stops;

use std::sync::Arc;

use answering::Respond;
use bevy::prelude::*;

use super::{
    availability::Availability,
    command::{Command, Heading, Mode, Stride},
    document::{
        Beside, BesideRole, CloseBeside, Document, DocumentChanged, IfNothingIsLost, OwnProtocols,
        Show, Stake, warning_of,
    },
    frame::{Settle, Settling},
    notice::News,
    platform::Settings,
    playback::{Go, Passage, PlayState, Playback, StopReached, can_go},
    queue::{Queue, Request},
    session::{ChosenLook, Shown},
    viewpoint::TakeView,
};
use crate::{
    figure::Look,
    grid::Cell,
    lesson::{Answer, Approach, Course, Lesson, Practice, Staged, Stop},
    opened::Opened,
};
pub(super) use authoring::Authoring;
#[cfg(any(test, target_family = "wasm"))]
pub(super) use authoring::kept::KeptDraft;

pub(super) use self::class::Class;

/// The lesson in progress.
#[derive(Resource, Default)]
pub(super) struct Teaching(pub(super) Option<Class>);

impl Teaching {
    /// The class's drawing, while it covers the stop's scene.
    pub(super) fn drawing_on_show(&self, shown: &Shown) -> Option<&[Cell]> {
        let class = self.0.as_ref().filter(|class| !class.has_left(shown))?;
        matches!(class.stop.question.as_ref()?.answer, Answer::Shape(..))
            .then_some(&class.standing.drawing)
    }

    pub(super) fn lesson(&self) -> Option<&Arc<Lesson>> {
        if let Course::Lesson(lesson) = &self.0.as_ref()?.course {
            Some(lesson)
        } else {
            None
        }
    }

    /// `None` if no stop is on show, and so the user's own choice holds.
    pub(super) fn wants_controls(&self, shown: &Shown) -> Option<bool> {
        let class = self.0.as_ref()?;
        class
            .wants_controls
            .or((!class.has_left(shown)).then_some(false))
    }

    pub(super) fn show_controls(&mut self, is_wanted: bool) {
        if let Some(class) = &mut self.0 {
            class.wants_controls = Some(is_wanted);
        }
    }

    /// The stop whose words are on show, unless the user has gone on from there.
    pub(super) fn staged_on_show(&self, shown: &Shown) -> Option<(&Stop, &Staged)> {
        let class = self.0.as_ref().filter(|class| !class.has_left(shown))?;
        Some((&class.stop, class.staged.as_ref()?))
    }
}

#[derive(Event, Clone)]
enum Teach {
    /// At one of its stops.
    Begin(Course, usize),
    /// Goes to a stop with no question.
    Stop(usize),
    /// Sets the scene for the stop, once the window has taken in its new document.
    Arrive,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Teaching>()
        .add_plugins((
            answering::plugin,
            authoring::plugin,
            board::plugin,
            marks::plugin,
            panel::plugin,
            resuming::plugin,
            stops::plugin,
        ))
        .add_observer(begin)
        .add_observer(begin_lesson)
        .add_observer(obey)
        .add_observer(go_to_stop)
        .add_observer(arrive)
        .add_observer(stage)
        .add_observer(leave_for_other_document)
        .add_systems(
            Settle,
            (
                lend_look.in_set(Settling::CatchUp),
                update_availability.in_set(Settling::Availability),
            ),
        );
}

fn begin(
    request: On<Teach>,
    mut teaching: ResMut<Teaching>,
    mut document: ResMut<Document>,
    queue: Res<Queue>,
) {
    if let Teach::Begin(course, stop) = &*request {
        *document = Document::default().standing_in_for(&document);
        teaching.0 = Some(Class::new(course.clone(), Stop::default(), 0, &document));
        queue.follow(Teach::Stop(*stop));
        if let Course::Lesson(lesson) = course
            && let Some(warning) = warning_of(lesson)
        {
            queue.follow(News::warning(warning));
        }
    }
}

fn begin_lesson(show: On<Show>, own: Res<OwnProtocols>, mut commands: Commands) {
    if let Opened::Lesson(lesson) = &show.opened {
        commands.trigger(Teach::Begin(
            Course::Lesson(lesson.clone().self_contained(&own.0).into()),
            show.stop,
        ));
    }
}

fn begin_practice(practice: Practice) -> IfNothingIsLost {
    IfNothingIsLost(
        Stake::Both,
        Request::of(Teach::Begin(
            Course::Practice(practice, Default::default()),
            0,
        )),
    )
}

fn obey(command: On<Command>, mut teaching: ResMut<Teaching>, shown: Shown, queue: Res<Queue>) {
    let turn_to = |index| queue.follow(stops::turn_to(index));
    match (*command, &teaching.0) {
        (Command::FirstLesson, _) => {
            queue.follow(Show::new(Opened::Lesson(Lesson::built_in()[0].clone()), None).guarded());
        }
        (Command::Practise, _) => queue.follow(begin_practice(Practice::default())),
        (Command::Page(heading), None) => queue.follow(Command::Step(heading, Some(Stride::Event))),
        // The answer comes first, so that a clicker alone gets through a lesson.
        (Command::Page(Heading::Forward), Some(class))
            if class.open_exercise().is_some() && class.has_own_run(&shown) =>
        {
            queue.follow(Respond::GiveUp)
        }
        (Command::Page(heading), Some(class)) => {
            turn_to(class.index.saturating_add_signed(heading.sign() as isize))
        }
        (Command::ReturnToStop, Some(class)) => turn_to(class.index),
        (Command::CloseLesson, _) => {
            teaching.0 = None;
            queue.follow(CloseBeside);
        }
        _ => {}
    }
}

fn go_to_stop(
    request: On<Teach>,
    mut teaching: ResMut<Teaching>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    settings: Res<Settings>,
    queue: Res<Queue>,
) {
    let (&Teach::Stop(index), Some(class)) = (&*request, &mut teaching.0) else {
        return;
    };
    let Some(stop) = class.course.stop(index) else {
        return;
    };
    document.move_on(stop.run.timeline(settings.budget()));
    let role = match stop {
        Stop { before: true, .. } => BesideRole::Before,
        Stop { twins: true, .. } => BesideRole::Twins,
        _ => BesideRole::InStep,
    };
    *beside = stop
        .left()
        .map(|left| Beside::of(left.timeline(settings.budget()), role))
        .unwrap_or_default();
    *class = Class::new(class.course.clone(), stop, index, &document);
    class.left_timeline = beside.document.as_ref().map(Document::timeline_serial);
    queue.follow(Command::Mode(Mode::Run));
    queue.follow(Teach::Arrive);
}

fn arrive(
    request: On<Teach>,
    teaching: Res<Teaching>,
    mut playback: ResMut<Playback>,
    queue: Res<Queue>,
) {
    if let (Teach::Arrive, Some(stop)) = (&*request, teaching.0.as_ref().map(Class::stop)) {
        queue.follow(TakeView(stop.viewpoint()));
        playback.state = PlayState::FindingStop(Approach::new(stop));
    }
}

fn stage(
    reached: On<StopReached>,
    mut teaching: ResMut<Teaching>,
    document: Res<Document>,
    beside: Res<Beside>,
    queue: Res<Queue>,
) {
    let Some(class) = &mut teaching.0 else { return };
    let Some(run) = document.run() else { return };
    let &Staged { from, to, .. } = class.stage(reached.0.clone(), (run, beside.run()), &queue);
    class.show_frame(true, &queue);
    if from < to {
        queue.follow(Go::Passage(
            from,
            Passage {
                until: to,
                steps_a_second: class.stop().steps_a_second(to - from),
            },
        ));
    }
}

fn leave_for_other_document(
    _: On<DocumentChanged>,
    mut teaching: ResMut<Teaching>,
    document: Res<Document>,
    beside: Res<Beside>,
    queue: Res<Queue>,
) {
    let Some(class) = teaching
        .0
        .take_if(|class| class.document != document.serial())
    else {
        return;
    };
    let was_swapped = beside
        .document
        .as_ref()
        .is_some_and(|left| left.serial() == class.document);
    if !was_swapped {
        queue.follow(CloseBeside);
    }
}

/// The user's own overlays come back after a lesson.
fn lend_look(
    teaching: Res<Teaching>,
    shown: Shown,
    beside: Res<Beside>,
    settings: Res<Settings>,
    mut chosen: ResMut<ChosenLook>,
) {
    if chosen.is_lent && teaching.0.is_none() {
        chosen.look = Look {
            overlays: settings.overlays.clone(),
            ..Look::default()
        };
    }
    chosen.is_lent = teaching.0.is_some();
    let Some(class) = &teaching.0 else { return };
    let is_revealed = class.standing.is_closed
        && class
            .stop()
            .question
            .as_ref()
            .is_some_and(|question| question.reveals);
    chosen.look.is_plain = class.stop().plain && !is_revealed && !class.has_left(&shown);
    match (
        &class.staged,
        shown.run().filter(|_| class.has_own_run(&shown)),
    ) {
        (Some(staged), Some(run)) => staged.annotate(class.stop(), run.step(), &mut chosen.look),
        (staged, _) => {
            Staged::default().annotate(class.stop(), u64::MAX, &mut chosen.look);
            if staged.is_some() {
                chosen.look.notes = class.stop().marks_on(shown.document.shape()).into();
            }
        }
    }
    if !class.has_own_left(&beside) {
        chosen.look.other_notes = Default::default();
    }
}

fn update_availability(
    teaching: Res<Teaching>,
    shown: Shown,
    mut availability: ResMut<Availability>,
) {
    availability.allow(
        [Command::ReturnToStop, Command::CloseLesson],
        teaching.0.is_some(),
    );
    for heading in Heading::BOTH {
        let can_turn = teaching
            .0
            .as_ref()
            .map_or(can_go(shown.run(), heading), |class| {
                class.can_turn(heading)
            });
        availability.allow([Command::Page(heading)], can_turn);
    }
}
