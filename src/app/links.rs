//! Copying a link to the moment on show, and following one.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{
    command::{Command, Mode},
    document::{Beside, CloseBeside, IfNothingIsLost, OwnProtocols, Show, ShowBeside, Stake},
    frame::{EachFrame, Egui, Part},
    notice::News,
    platform::{self, Arrived, Clipboard, Settings},
    queue::{Queue, Request},
    session::Shown,
    teaching::Teaching,
    ui::{
        dialog::{Dialog, Prompt},
        widgets::{faint, strong_button},
    },
    viewpoint::{TakeView, Viewing},
};
use crate::{
    files::{FileError, Link},
    opened::Opened,
    showing::{Showing, Unpacked},
    words::grouped,
};

#[derive(Event, Clone)]
struct Follow(Unpacked);

/// The dialog's draft.
#[derive(Event, Clone)]
struct Sharing {
    fragment: String,
    site: String,
    embeds: bool,
}

#[derive(SystemParam)]
struct OnShow<'w> {
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    teaching: Res<'w, Teaching>,
    viewing: Viewing<'w>,
}

impl OnShow<'_> {
    fn fragment(&self, own: &OwnProtocols) -> Result<String, FileError> {
        // A lesson that needs scene files beside it cannot travel, but its run can.
        if let Some((lesson, stop)) = self.teaching.stop_on_show(&self.shown) {
            let fragment = Showing { file: lesson.text.clone(), stop, ..default() }.into_fragment();
            if let Some(fragment) = fragment.ok().filter(|fragment| read(fragment, own).is_ok()) {
                return Ok(fragment);
            }
        }
        let file = self.shown.run().map_or_else(|| self.shown.document.scene().to_ron(), |run| run.to_saved().to_ron());
        let beside = self.beside.other_run().filter(|_| self.shown.run().is_some()).map(|run| run.to_saved().to_ron());
        Showing { file, stop: 0, drawing: self.shown.is_drawing(), view: self.viewing.viewpoint(), beside }
            .into_fragment()
    }
}

impl Sharing {
    /// `None` if the site's address is not one.
    fn address(&self) -> Option<String> {
        let site = self.site.trim().split(['#', '?']).next()?;
        let rest = site.strip_prefix("https://").or(site.strip_prefix("http://"))?;
        let query = if self.embeds { "?embed" } else { "" };
        (!rest.is_empty() && !rest.contains(char::is_whitespace)).then(|| format!("{site}{query}{}", self.fragment))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(share)
        .add_observer(copy)
        .add_observer(open_copied)
        .add_observer(open)
        .add_observer(follow)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn share(
    command: On<Command>,
    on_show: OnShow,
    (own, settings): (Res<OwnProtocols>, Res<Settings>),
    mut dialog: ResMut<Dialog>,
    queue: Res<Queue>,
) {
    if *command == Command::CopyLink {
        let site = settings.site.clone().unwrap_or_else(platform::usual_site);
        match on_show.fragment(&own) {
            Ok(fragment) => dialog.open(Sharing { fragment, site, embeds: false }),
            Err(error) => queue.follow(Prompt::error("There can be no link to this", error)),
        }
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, queue: Res<Queue>) {
    dialog.show(&egui, ("A link to this moment", 460.0), |ui, sharing: &mut Sharing| {
        ui.label("The link holds all that it shows. It opens on the site, or in the desktop program.");
        ui.horizontal(|ui| {
            let label = ui.label(faint("Site"));
            let field = egui::TextEdit::singleline(&mut sharing.site).desired_width(f32::INFINITY);
            ui.add(field.margin(egui::vec2(8.0, 5.0))).labelled_by(label.id);
        });
        ui.checkbox(&mut sharing.embeds, "For a course page: only the canvas, caption and timeline");
        let address = sharing.address();
        let is_asked = ui.horizontal(|ui| {
            let is_clicked = ui.add_enabled(address.is_some(), strong_button(ui, "Copy the link")).clicked();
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

fn copy(sharing: On<Sharing>, mut clipboard: Clipboard, mut settings: ResMut<Settings>, queue: Res<Queue>) {
    if let Some(address) = sharing.address() {
        clipboard.put(address);
        settings.site = Some(sharing.site.trim().to_owned()).filter(|site| *site != platform::usual_site());
        queue.follow(News::plain("The link is copied."));
    }
}

fn open_copied(command: On<Command>, mut clipboard: Clipboard, queue: Res<Queue>) {
    if *command == Command::Paste
        && let Some(address) = clipboard.text().filter(|text| Link::is_meant(text))
    {
        queue.follow(Arrived::Link(address));
    }
}

fn read(address: &str, own: &OwnProtocols) -> Result<Follow, FileError> {
    Showing::of_link(&Link::read(address)?)?.unpack("The link", &own.0).map(Follow)
}

fn open(arrived: On<Arrived>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    let Arrived::Link(address) = &*arrived else { return };
    match read(address, &own) {
        Ok(follow) => queue.follow(IfNothingIsLost(Stake::Both, Request::of(follow))),
        Err(error) => queue.follow(Prompt::error("This cannot be opened", error)),
    }
}

fn follow(request: On<Follow>, queue: Res<Queue>) {
    let Unpacked { showing, opened, beside } = request.0.clone();
    let is_lesson = matches!(opened, Opened::Lesson(_));
    queue.follow(Show::new(opened, None).at_stop(showing.stop));
    if !is_lesson {
        queue.follow(Command::Mode(if showing.drawing { Mode::Draw } else { Mode::Run }));
        queue.follow_with(beside.map_or(Request::of(CloseBeside), |run| Request::of(ShowBeside(run))));
        queue.follow(TakeView(showing.view));
    }
}
