//! Saying that a saved run ends in a livelock. No check of one moment can see that, so nothing else
//! would.

use bevy::prelude::*;

use super::{Go, Passage};
use crate::{
    app::{
        document::{Document, RunChanged},
        frame::{EachFrame, Part},
        queue::Queue,
        session::Shown,
        ui::{
            Screen,
            widgets::{bold, strip},
        },
    },
    figure::Ink,
    history::{Script, Timeline},
    study::Livelock,
};

/// The window waits for the answer. A search comes to a livelock only in scenes far smaller than
/// this.
const MAX_PARTICLES: usize = 200;

/// With the script that leads into it.
#[derive(Resource, Default)]
struct Found(Option<(Livelock, Script)>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Found>()
        .add_observer(look)
        .add_systems(EachFrame, warn.in_set(Part::Warnings));
}

fn look(_: On<RunChanged>, document: Res<Document>, mut found: ResMut<Found>) {
    let run = document
        .run()
        .filter(|_| document.shape().len() <= MAX_PARTICLES);
    found.0 = run.and_then(|run| Some((run.livelock()?, run.script().clone())));
}

fn warn(mut screen: ResMut<Screen>, shown: Shown, found: Res<Found>, queue: Res<Queue>) {
    let Some(ui) = screen.strips() else { return };
    let Some((livelock, script)) = &found.0 else {
        return;
    };
    if shown
        .run()
        .map(Timeline::script)
        .is_none_or(|on_show| on_show.0 != script.0)
    {
        return;
    }
    strip(ui, "livelock", Ink::Highlight, |ui| {
        ui.horizontal(|ui| {
            if ui.button("Play the cycle").clicked() {
                queue.ask(Go::Passage(
                    livelock.from_step - 1,
                    Passage {
                        until: livelock.to_step,
                        steps_a_second: 1.0,
                    },
                ));
            }
            ui.add(
                egui::Label::new(bold(format!("⚠  The check {}.", livelock.failure()), 15.0))
                    .wrap(),
            );
        });
    });
}
