//! Draw mode, the clipboard, and undo.

mod brush;
mod hand;
mod marks;
mod panel;
mod scenes;

use bevy::prelude::*;
pub(super) use brush::Brush;
use brush::{Floating, Symmetry};
use hand::{Hand, Touch, scene_of};

use super::{
    availability::Availability,
    canvas::{Navigate, Pointer, Pointing, Stage},
    command::{Command, Heading, Mode, Tool, after},
    document::DocumentChanged,
    entries::{EDIT, TOOLS},
    frame::{EachFrame, Settle, Settling},
    notice::News,
    platform::{Arrived, CopyText, Pasted, Settings},
    queue::{Acted, Queue, Request},
    session::{ModeChanged, Selection, Shown},
    ui::dialog::Prompt,
};
use crate::{
    files::{Link, Reading, Source},
    grid::Cell,
    scene::{Import, Scene, Turning, editor::Piece, formats},
    words::count,
};

/// Below this many points between cells, a stroke would be a guess.
const MIN_DRAWING_SCALE: f32 = 4.0;

#[derive(Event, Clone)]
pub(super) enum Edit {
    Name(String),
    Description(String),
    Symmetry(Symmetry),
    /// Adds a particle, or removes it.
    Toggle(Cell),
    /// Chooses what [`Tool::Flip`] does.
    Turning(Turning),
    /// Turns the selected particles of a run, which is then taken to the same step again.
    TurnInRun(Turning),
    DropGesture,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Brush>()
        .add_plugins((marks::plugin, panel::plugin, scenes::plugin))
        .add_observer(obey)
        .add_observer(copy)
        .add_observer(|pasted: On<Pasted>, queue: Res<Queue>| {
            queue.follow(PasteAs(pasted.0.clone(), default()))
        })
        .add_observer(paste)
        .add_observer(edit)
        .add_observer(finish_gesture)
        .add_observer(|touch: On<Touch>, mut hand: Hand| hand.touch(*touch))
        .add_observer(|_: On<DocumentChanged>, mut hand: Hand| hand.drop_gesture())
        .add_observer(follow_mode)
        .add_systems(
            EachFrame,
            follow_pointer
                .in_set(Pointing)
                .run_if(resource_equals(Mode::Draw)),
        )
        .add_systems(Settle, update_availability.in_set(Settling::Availability));
}

/// Drawing begins from the shape that is on show.
fn follow_mode(changed: On<ModeChanged>, mut hand: Hand) {
    if changed.0 == Mode::Run {
        return hand.drop_gesture();
    }
    let Some(run) = hand
        .document
        .run()
        .filter(|run| run.view().counters().moves > 0)
    else {
        return;
    };
    match run.execution().moved_scene() {
        Ok(Import { scene, .. }) if scene == *hand.document.scene() => {}
        Ok(Import { scene, notes, .. }) => {
            hand.document.take_moved_shape(scene);
            hand.selection.set([]);
            let news = "The scene is now the shape that the particles have moved into. Undo \
                 brings back the run.";
            hand.notice
                .add(News::plain(format!("{news} {}", notes.join(" "))));
        }
        Err(cause) => hand.notice.warn(format!(
            "This is the shape that the run began with, since {cause}."
        )),
    }
}

fn follow_pointer(
    mut pointer: ResMut<Pointer>,
    stage: Res<Stage>,
    brush: Res<Brush>,
    selection: Res<Selection>,
    queue: Res<Queue>,
) {
    let cell_at = |at| stage.main.cell_from_screen(stage.main.rect.clamp(at));
    pointer.selects = brush.tool == Tool::Select || (brush.tool == Tool::Flip && pointer.has_shift);
    pointer.draws = stage.main.scale >= MIN_DRAWING_SCALE;
    pointer.carries = brush.floating.is_some();
    pointer.is_occupied |= brush.has_gesture();
    if pointer.pinches || (pointer.is_finger && pointer.secondary_click.is_some()) {
        // The finger began a stroke before it was known to mean something else.
        if brush.stroke.is_some() {
            queue.follow(Edit::DropGesture);
        }
        return;
    }
    let is_grabbed = |cell| {
        brush.floating.is_some() || (selection.cells().contains(&cell) && !pointer.has_shift)
    };
    let press = pointer
        .press
        .map(cell_at)
        .filter(|&cell| pointer.draws && (!pointer.selects || is_grabbed(cell)));
    let is_carried = brush
        .floating
        .as_ref()
        .is_some_and(|floating| floating.follows_pointer)
        && pointer.hover.is_some();
    if let Some(cell) = press {
        pointer.press = None;
        queue.ask(Touch::Press(cell));
        // The view must not shift under the brush as the scene grows.
        queue.follow(Navigate::Follow(None));
    } else if brush.stroke.is_some() || is_carried {
        for &at in &pointer.trail {
            queue.follow(Touch::Move(cell_at(at)));
        }
    }
    if (press.is_some() || brush.stroke.is_some()) && !pointer.is_down {
        queue.follow(Touch::Release);
    }
}

/// Whatever the user does next begins from a whole scene.
fn finish_gesture(acted: On<Acted>, mut hand: Hand) {
    match acted.0 {
        Some(Command::Escape) => {}
        Some(Command::Rotate(_) | Command::Mirror) if hand.brush.floating.is_some() => {}
        // What is saved, run or asked about is what is on the screen.
        Some(
            Command::Save
            | Command::SaveAs
            | Command::Export
            | Command::CopyLink
            | Command::Quit
            | Command::Present
            | Command::Mode(Mode::Run),
        ) => {
            hand.end_stroke();
            hand.place();
        }
        _ => hand.end_stroke(),
    }
}

fn obey(command: On<Command>, mut hand: Hand, settings: Res<Settings>, queue: Res<Queue>) {
    match *command {
        Command::Undo if hand.brush.floating.is_some() => hand.drop_gesture(),
        Command::Undo | Command::Redo => {
            hand.drop_gesture();
            let scene = hand.document.scene_digest();
            if hand
                .document
                .travel(*command == Command::Undo, settings.budget())
            {
                hand.notice.tell("The run is back, as it was.");
            }
            if hand.document.scene_digest() != scene {
                hand.selection.set([]);
            }
        }
        Command::SelectAll => hand.selection.set(hand.document.editor().cells()),
        Command::Delete => hand.delete_selection(),
        Command::Rotate(heading) => {
            hand.transform(|piece, centre| piece.rotated(centre, heading.sign()))
        }
        Command::Mirror => hand.transform(|piece, centre| piece.mirrored(centre)),
        Command::Place => hand.place(),
        Command::SetChirality(chirality) => hand.set_chirality(chirality),
        Command::Tool(tool) => {
            hand.brush.tool = tool;
            queue.follow(Command::Mode(Mode::Draw));
        }
        Command::NextSymmetry => hand.brush.symmetry = after(&Symmetry::ALL, hand.brush.symmetry),
        _ => {}
    }
}

fn copy(command: On<Command>, mut hand: Hand, mode: Res<Mode>, queue: Res<Queue>) {
    if !matches!(*command, Command::Copy | Command::Cut) {
        return;
    }
    let whole = hand.document.scene();
    let Scene {
        particles,
        obstacles,
        ..
    } = if *mode == Mode::Run {
        whole.clone()
    } else {
        scene_of(&hand.chosen_pieces())
    };
    let news = format!("Copied {} as text.", count(particles.len(), "particle"));
    let scene = Scene {
        name: whole.name.clone(),
        description: whole.description.clone(),
        particles,
        obstacles,
    };
    queue.follow(CopyText {
        text: scene.to_ron(),
        news,
    });
    if *command == Command::Cut {
        hand.delete_selection();
    }
}

/// Text from the clipboard, in a reading that the user may have chosen.
#[derive(Event, Clone)]
struct PasteAs(String, Reading);

fn paste(request: On<PasteAs>, mut hand: Hand, queue: Res<Queue>) {
    let PasteAs(text, reading) = &*request;
    if text.is_empty() {
        return hand.notice.warn("The clipboard holds no text.");
    } else if Link::is_meant(text) {
        return queue.follow(Arrived::Link(text.clone()));
    }
    let again = |reading| Request::of(PasteAs(text.clone(), reading));
    match Source::decode("clipboard", text.as_bytes())
        .and_then(|source| formats::import(&source, *reading))
    {
        Err(error) => queue.follow(Prompt::refusal("This cannot be pasted", error, again)),
        Ok(import) => {
            let Scene {
                particles,
                obstacles,
                ..
            } = import.scene;
            let pieces = particles
                .into_iter()
                .map(Piece::Particle)
                .chain(obstacles.into_iter().map(Piece::Obstacle));
            hand.brush.floating = Floating::of(pieces.collect()).map(|floating| Floating {
                follows_pointer: true,
                ..floating
            });
            hand.notice.tell(format!(
                "Click or press Enter to place it. {}",
                import.notes.join(" ")
            ));
            queue.follow(Command::Mode(Mode::Draw));
        }
    }
}

fn edit(request: On<Edit>, mut hand: Hand, settings: Res<Settings>) {
    let Scene {
        name, description, ..
    } = hand.document.scene();
    let (name, description) = (name.clone(), description.clone());
    match request.clone() {
        Edit::Name(name) => hand.document.describe(name, description, settings.budget()),
        Edit::Description(description) => {
            hand.document.describe(name, description, settings.budget())
        }
        Edit::Symmetry(symmetry) => hand.brush.symmetry = symmetry,
        Edit::Turning(turning) => hand.brush.turning = turning,
        Edit::Toggle(cell) => hand.toggle(cell),
        Edit::TurnInRun(turning) => {
            let turned = hand.turned(turning);
            hand.document.rerun_turned(turned, settings.budget());
            hand.notice.tell(
                "The run is taken again with the new port numbers. Undo brings back the old one.",
            );
        }
        Edit::DropGesture => {
            hand.drop_gesture();
            hand.notice.0 = None;
        }
    }
}

fn update_availability(
    shown: Shown,
    brush: Res<Brush>,
    selection: Res<Selection>,
    mut availability: ResMut<Availability>,
) {
    let (editor, is_drawing) = (shown.document.editor(), shown.is_drawing());
    let (has_pieces, is_floating) = (editor.cells().next().is_some(), brush.floating.is_some());
    availability.allow([Command::Undo], is_floating || editor.can_travel(true));
    availability.allow([Command::Redo], editor.can_travel(false));
    availability.allow(
        [Command::Cut, Command::Delete],
        is_drawing && !selection.cells().is_empty(),
    );
    availability.allow([Command::Copy, Command::SelectAll], has_pieces);
    availability.allow(
        Heading::BOTH.map(Command::Rotate),
        is_drawing && (has_pieces || is_floating),
    );
    availability.allow([Command::Mirror], is_drawing && (has_pieces || is_floating));
    availability.allow([Command::Place], is_floating);
    availability.allow([Command::NextSymmetry], is_drawing);
    let edits = EDIT.1.iter().copied().flatten().map(|entry| entry.command);
    availability.allow(
        edits.filter(|command| matches!(command, Command::SetChirality(_))),
        is_drawing && !editor.shape().is_empty(),
    );
    for entry in TOOLS.1[0] {
        availability.switch(
            entry.command,
            is_drawing && entry.command == Command::Tool(brush.tool),
        );
    }
}
