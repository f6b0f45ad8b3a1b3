//! Copying a link to the moment on show, and following one.

use bevy::prelude::*;

use super::{
    coding::ShareTask,
    command::Command,
    document::{Document, IfNothingIsLost, OwnProtocols, Stake},
    frame::{EachFrame, Egui, Part},
    platform::{self, Arrived, CopyText, Settings},
    queue::{Queue, Request},
    showing::{OnShow, PutOnShow},
    study::Tried,
    ui::{
        dialog::{Dialog, Prompt},
        typing,
        widgets::{bold, faint, field_id, strong_button},
    },
};
use crate::{files::Link, showing::Showing, words::grouped};

/// The name of the dialog's field.
pub(super) const SITE: &str = "Site";

/// The dialog's draft.
#[derive(Event, Clone)]
struct Sharing {
    fragment: String,
    site: String,
    embeds: bool,
    /// It holds a task alone, and not what is on show.
    is_task: bool,
    /// What the window holds, and the link does not.
    left_out: Vec<&'static str>,
}

impl Sharing {
    /// `None` if the site's address is not one.
    fn address(&self) -> Option<String> {
        let site = self.site.trim().split(['#', '?']).next()?;
        let rest = site
            .strip_prefix("https://")
            .or(site.strip_prefix("http://"))?;
        let query = if self.embeds { "?embed" } else { "" };
        (!rest.is_empty() && !rest.contains(char::is_whitespace))
            .then(|| format!("{site}{query}{}", self.fragment))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(share)
        .add_observer(share_task)
        .add_observer(copy)
        .add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn share(
    command: On<Command>,
    on_show: OnShow,
    (settings, tried): (Res<Settings>, Res<Tried>),
    mut dialog: ResMut<Dialog>,
    queue: Res<Queue>,
) {
    if *command == Command::CopyLink {
        let site = settings.site.clone().unwrap_or_else(platform::usual_site);
        match on_show.showing_in_short().into_fragment() {
            Ok(fragment) => dialog.open(Sharing {
                fragment,
                site,
                embeds: false,
                is_task: false,
                left_out: left_out(&on_show.shown.document, &tried),
            }),
            Err(error) => queue.follow(Prompt::error("There can be no link to this", error)),
        }
    }
}

fn share_task(
    request: On<ShareTask>,
    settings: Res<Settings>,
    mut dialog: ResMut<Dialog>,
    queue: Res<Queue>,
) {
    let showing = Showing {
        file: request.0.text().into(),
        ..default()
    };
    match showing.into_fragment() {
        Ok(fragment) => dialog.open(Sharing {
            fragment,
            site: settings.site.clone().unwrap_or_else(platform::usual_site),
            embeds: false,
            is_task: true,
            left_out: Vec::new(),
        }),
        Err(error) => queue.follow(Prompt::error("There can be no link to this", error)),
    }
}

fn left_out(document: &Document, tried: &Tried) -> Vec<&'static str> {
    let parts = [
        ("the results of trying schedules", tried.trials.is_some()),
        (
            "the branches and bookmarks of earlier runs, which Undo brings back",
            document.has_earlier_handiwork(),
        ),
    ];
    parts
        .into_iter()
        .filter_map(|(words, is_there)| is_there.then_some(words))
        .collect()
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, queue: Res<Queue>) {
    let (title, holds) = match dialog.draft::<Sharing>() {
        Some(sharing) if sharing.is_task => {
            ("A link to this task", "the task, and not your program")
        }
        _ => ("A link to this moment", "what is on show"),
    };
    dialog.show(&egui, (title, 460.0), |ui, sharing: &mut Sharing| {
        ui.label(format!(
            "The link holds {holds}. It opens on the site, or in the desktop program."
        ));
        if !sharing.left_out.is_empty() {
            ui.label(bold(
                format!("It leaves out {}.", sharing.left_out.join(", and ")),
                14.0,
            ));
        }
        ui.horizontal(|ui| {
            ui.label(faint(SITE));
            typing::edit(ui, (field_id(SITE), SITE), &mut sharing.site, |site| {
                egui::TextEdit::singleline(site)
                    .desired_width(f32::INFINITY)
                    .margin(egui::vec2(8.0, 5.0))
            });
        });
        if !sharing.is_task {
            ui.checkbox(
                &mut sharing.embeds,
                "For a course page: only the canvas, caption and timeline",
            );
        }
        let address = sharing.address();
        let is_asked = ui.horizontal_wrapped(|ui| {
            let is_clicked = ui
                .add_enabled(address.is_some(), strong_button(ui, "Copy the link"))
                .clicked();
            ui.label(faint(match &address {
                Some(address) => format!("{} letters", grouped(address.chars().count() as u64)),
                None => "The site's address must begin with https:// or http://".into(),
            }));
            is_clicked || ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        let is_done = is_asked.inner && address.is_some();
        if is_done {
            queue.ask(sharing.clone());
        }
        is_done
    });
}

fn copy(sharing: On<Sharing>, mut settings: ResMut<Settings>, queue: Res<Queue>) {
    if let Some(address) = sharing.address() {
        settings.site =
            Some(sharing.site.trim().to_owned()).filter(|site| *site != platform::usual_site());
        queue.follow(CopyText {
            text: address,
            news: "The link is copied.".into(),
        });
    }
}

fn open(arrived: On<Arrived>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    let Arrived::Link(address) = &*arrived else {
        return;
    };
    match Link::read(address).and_then(|link| Showing::of_link(&link)?.unpack("The link", &own.0)) {
        Ok(unpacked) => queue.follow(IfNothingIsLost(
            Stake::Both,
            Request::of(PutOnShow(unpacked)),
        )),
        Err(error) => queue.follow(Prompt::error("This cannot be opened", error)),
    }
}
