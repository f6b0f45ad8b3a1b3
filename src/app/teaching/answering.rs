//! The class's attempts at a stop's question.

use bevy::prelude::*;

use super::{Class, Teaching};
use crate::{
    app::{
        canvas::{Pointer, Pointing, Stage},
        frame::EachFrame,
        notice::Notice,
        playback::{PausedBy, Player},
        queue::Queue,
        session::Shown,
    },
    grid::Cell,
    history::{Action, MAX_BRANCHES, Timeline},
    lesson::{Answer, Attempt, MAX_CELLS, Pick, Standing, Verdict},
};

#[derive(Event, Clone)]
pub(super) enum Respond {
    Try(Attempt),
    GiveUp,
    /// The text in the field has changed.
    Type(String),
    Toggle(Cell),
    Activate(Cell),
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(respond)
        .add_systems(EachFrame, take_click.in_set(Pointing));
}

fn take_click(
    mut pointer: ResMut<Pointer>,
    stage: Res<Stage>,
    shown: Shown,
    teaching: Res<Teaching>,
    queue: Res<Queue>,
) {
    let Some(class) = teaching
        .0
        .as_ref()
        .filter(|class| class.has_own_run(&shown))
    else {
        return;
    };
    let Some(question) = class.stop().question.as_ref() else {
        return;
    };
    // An edge's explanation would give the answer away, or speak of a scene that the drawing
    // covers.
    pointer.is_occupied |=
        !class.standing.is_closed || matches!(question.answer, Answer::Shape(..));
    let Some(at) = pointer.click else { return };
    let Some(_) = class.open_exercise() else {
        return;
    };
    let shape = shown.document.shape();
    let cell = stage.main.cell_from_screen(at);
    let particle = shown
        .subject()
        .occupant(cell)
        .map(|particle| shape.cell(particle));
    let response = match question.answer {
        Answer::Particles(_) | Answer::FinalLeader => {
            particle.map(|cell| Respond::Try(Attempt::Click(Pick::Particle(cell))))
        }
        Answer::Edges(_) | Answer::DarkBlueEdge | Answer::LightBlueEdge => stage
            .main
            .edge_at(shown.subject(), at, 0.45)
            .map(|(west, east)| Respond::Try(Attempt::Click(Pick::Edge(west, east)))),
        Answer::Shape(..) => Some(Respond::Toggle(cell)),
        Answer::Outcome(..) => particle.map(Respond::Activate),
        Answer::Choice(..) | Answer::Typed(_) | Answer::Reach(..) => None,
    };
    if let Some(response) = response {
        pointer.click = None;
        queue.ask(response);
    }
}

fn respond(
    response: On<Respond>,
    mut teaching: ResMut<Teaching>,
    mut player: Player,
    mut notice: ResMut<Notice>,
) {
    let Some(class) = teaching
        .0
        .as_mut()
        .filter(|class| class.open_exercise().is_some())
    else {
        return;
    };
    let done = match response.clone() {
        Respond::Type(text) => return class.standing.typed = text,
        _ if class.timeline != Some(player.document.timeline_serial()) => {
            Err("This is another run. Return to the stop first.")
        }
        Respond::Try(attempt) => settle(class, Some(attempt), &mut player),
        Respond::GiveUp => settle(class, None, &mut player),
        Respond::Toggle(cell) => toggle(&mut class.standing, cell),
        Respond::Activate(_)
            if player.document.run().map(Timeline::step)
                < class.staged.as_ref().map(|stop| stop.to) =>
        {
            Err("The exercise begins later. Start again to go there.")
        }
        Respond::Activate(cell) => activate(cell, &mut player),
    };
    if let Err(cause) = done {
        notice.tell(cause);
    }
}

fn toggle(standing: &mut Standing, cell: Cell) -> Result<(), &'static str> {
    match standing.drawing.iter().position(|&drawn| drawn == cell) {
        Some(place) => drop(standing.drawing.remove(place)),
        None if standing.drawing.len() >= MAX_CELLS => {
            return Err("That is as many particles as an answer can have.");
        }
        None => standing.drawing.push(cell),
    }
    Ok(())
}

fn activate(cell: Cell, player: &mut Player) -> Result<(), &'static str> {
    player.pause();
    let run = player.document.run().ok_or("There is no run.")?;
    if run.is_at_end() || run.branches().len() >= MAX_BRANCHES - 1 {
        return Err("This run is over. Start again for another try.");
    }
    let particle = run.view().network().shape.at(cell);
    particle
        .and_then(|particle| run.view().wait(particle))
        .ok_or("That particle is not enabled: it has nothing to do now.")?;
    player
        .document
        .try_out(|run| run.intervene(Action::Activate(vec![cell])));
    player.playback.state.pause(PausedBy::Step);
    Ok(())
}

/// Judges an attempt, or with `None` gives the answer away.
fn settle(
    class: &mut Class,
    attempt: Option<Attempt>,
    player: &mut Player,
) -> Result<(), &'static str> {
    let Some(exercise) = class
        .staged
        .as_ref()
        .and_then(|staged| staged.exercise.as_ref())
    else {
        return Ok(());
    };
    let standing = &mut class.standing;
    let judged = player.document.try_out(|run| {
        let verdict = attempt.as_ref().map(|attempt| exercise.judge(attempt, run));
        let has_space = run.branches().len() < MAX_BRANCHES;
        (
            attempt.or_else(|| has_space.then(|| exercise.solve(run))?),
            verdict,
            exercise.picks(run),
        )
    });
    let Some((attempt, verdict, Some(picks))) =
        judged.filter(|judged| judged.1 != Some(Verdict::Unknown))
    else {
        return Err("The answer is not known yet. Run to the end to find out.");
    };
    match &attempt {
        Some(Attempt::Finish) => player.go(|run| run.head_for(u64::MAX)),
        Some(Attempt::Drawing(cells)) => standing.drawing.clone_from(cells),
        _ => {}
    }
    class
        .course
        .note_try(class.index, verdict == Some(Verdict::Right));
    standing.is_closed = !matches!(verdict, Some(Verdict::Wrong(_)));
    standing.picks = if standing.is_closed {
        picks
    } else {
        Vec::new()
    };
    (standing.attempt, standing.verdict) = (attempt, verdict);
    Ok(())
}
