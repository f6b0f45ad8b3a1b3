//! Putting the features together, and running one frame of them. Nothing here needs a display.

use std::{path::PathBuf, time::Duration};

use bevy::prelude::*;

use super::{
    availability, canvas, coding, comparing, debugging, diagrams,
    document::{self, Document, OwnProtocols, Recover, Show},
    editing, export,
    frame::{self, EachFrame, Egui, Elapsed, NextFrame},
    glossary, jobs, layout, links, menus,
    notice::{self, News},
    panels, pen,
    platform::{self, Arrived, Store, StoredSettings},
    playback,
    queue::{self, Queue},
    session::{self, ChosenLook},
    showing, steering, study, teaching,
    ui::{self, dialog::Prompt, theme},
    viewpoint,
};
use crate::{
    observe::{Algorithm, Setup},
    opened::Opened,
    scene::gallery,
};

pub(super) enum Start {
    /// Recovered work, or else Figure 1.
    Usual,
    File(Opened, PathBuf),
    Link(String),
    /// The place that a page had kept.
    #[cfg(any(test, target_family = "wasm"))]
    Reload(String),
    /// From the library's user.
    Setup(Box<Setup>),
}

/// Each plugin uses only those before it.
pub(super) fn assemble(app: &mut App, mut store: Store, start: Start) {
    app.add_plugins((
        frame::plugin,
        availability::plugin,
        queue::plugin,
        notice::plugin,
        platform::plugin,
        ui::plugin,
    ))
    .add_plugins((
        jobs::plugin,
        document::plugin,
        session::plugin,
        layout::plugin,
        playback::plugin,
        canvas::plugin,
    ))
    .add_plugins((
        editing::plugin,
        (debugging::plugin, comparing::plugin),
        coding::plugin,
        diagrams::plugin,
        (viewpoint::plugin, panels::plugin, pen::plugin),
        (teaching::plugin, glossary::plugin),
        showing::plugin,
        study::plugin,
        steering::plugin,
        export::plugin,
        links::plugin,
        menus::plugin,
    ));
    #[cfg(any(test, target_family = "wasm"))]
    app.add_plugins(super::reloading::plugin);
    let world = app.world_mut();
    let mut settings = store.read_settings().unwrap_or_else(|error| {
        let advice =
            "The defaults are in use, and are not saved until that file is mended or deleted.";
        world.resource::<Queue>().follow(Prompt::error(
            "The settings cannot be read",
            format!("{error}\n{advice}"),
        ));
        default()
    });
    let scene = gallery::find("figure-1").unwrap_or_default();
    if !matches!(&start, Start::File(opened, _) if !matches!(opened, Opened::Protocol(..))) {
        world.insert_resource(
            Document::new(Setup {
                scene,
                ..Setup::default()
            })
            .given(),
        );
    }
    let leaves_work =
        matches!(start, Start::File(..) | Start::Link(_)) && store.has_abandoned_work();
    match start {
        Start::Usual => world.resource::<Queue>().follow(Recover),
        Start::File(opened, path) => world
            .resource::<Queue>()
            .follow(Show::new(opened, Some(path))),
        Start::Link(address) => world.resource::<Queue>().follow(Arrived::Link(address)),
        #[cfg(any(test, target_family = "wasm"))]
        Start::Reload(place) => world
            .resource::<Queue>()
            .follow(super::reloading::Reloaded(place)),
        Start::Setup(setup) => {
            if !Algorithm::ALL_NAMES.contains(&setup.algorithm.name()) {
                world.insert_resource(OwnProtocols(vec![setup.algorithm.clone()]));
            }
            world.insert_resource(Document::new(*setup).given());
            settings.open_all_panels();
        }
    }
    if leaves_work {
        let text =
            "Unsaved work from an earlier window is waiting, under File, Recover unsaved work.";
        world.resource::<Queue>().follow(News::plain(text));
    }
    world.resource_mut::<ChosenLook>().look.overlays = settings.overlays.clone();
    world.insert_resource(StoredSettings(settings.clone()));
    world.insert_resource(settings);
    world.insert_resource(store);
}

/// Lists a user's protocols, and chooses the first.
pub(super) fn adopt(app: &mut App, own: &[Algorithm]) {
    let Some(first) = own.first() else { return };
    let setup = Setup {
        algorithm: first.clone(),
        ..app.world().resource::<Document>().setup()
    };
    app.insert_resource(Document::new(setup).given())
        .insert_resource(OwnProtocols(own.to_vec()));
    app.world_mut()
        .resource_mut::<platform::Settings>()
        .open_all_panels();
}

/// Must be called inside a pass of egui's.
pub(super) fn run_frame(world: &mut World, context: &egui::Context, elapsed: Duration) {
    if !theme::install(context) {
        return;
    }
    world.insert_resource(Egui(context.clone()));
    world.resource_mut::<Elapsed>().0 = elapsed;
    *world.resource_mut() = NextFrame::Never;
    world.run_schedule(EachFrame);
    if *world.resource::<NextFrame>() == NextFrame::Now {
        context.request_repaint();
    }
}
