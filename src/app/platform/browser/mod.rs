//! The platform of the site.

mod clipboard;
mod store;

use bevy::prelude::*;
pub(crate) use store::Store;

use super::{Arrived, Choice, ChooseFile, Device};
pub(crate) use crate::page::address as usual_site;
use crate::{
    app::{
        frame::{EachFrame, Phase},
        queue::Queue,
        ui::dialog::Dialog,
    },
    page,
    system::System,
};

pub(crate) const IS_BROWSER: bool = true;
pub(crate) const SAVING: &str = "Download";

impl Device {
    pub(crate) fn of_user() -> Self {
        use egui::os::OperatingSystem::{self, IOS, Mac, Windows};
        let system = match OperatingSystem::from_user_agent(&page::user_agent()) {
            Mac | IOS => System::Mac,
            Windows => System::Windows,
            _ => System::Linux,
        };
        Self {
            system,
            is_touched: page::matches("(pointer: coarse)"),
            wants_less_motion: page::matches("(prefers-reduced-motion: reduce)"),
        }
    }
}

/// What the browser's picker was last opened for.
#[derive(Resource, Default)]
struct Picking(Option<ChooseFile>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Picking>()
        .add_plugins(clipboard::plugin)
        .add_observer(choose)
        .add_systems(EachFrame, take_news.in_set(Phase::Input));
}

fn choose(
    choice: On<Choice>,
    mut picking: ResMut<Picking>,
    mut dialog: ResMut<Dialog>,
    queue: Res<Queue>,
) {
    dialog.close();
    if choice.request.is_saving() {
        queue.follow_with((choice.request.then)(choice.name.clone().into()));
    } else {
        picking.0 = Some(choice.request.clone());
        page::pick();
    }
}

/// Not behind a dialog, whose answer would then act on another document.
fn take_news(mut picking: ResMut<Picking>, dialog: Res<Dialog>, queue: Res<Queue>) {
    if dialog.is_open() {
        return;
    }
    if let Some((name, request)) =
        page::take_picked().and_then(|name| Some((name, picking.0.take()?)))
    {
        queue.ask_for((request.then)(name.into()));
    } else if let Some(name) = page::take_dropped() {
        queue.ask(Arrived::File(name.into()));
    } else if let Some(address) = page::take_link() {
        queue.ask(Arrived::Link(address));
    }
}
