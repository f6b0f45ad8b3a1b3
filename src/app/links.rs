//! Copying a link to the moment on show, and following one.

use bevy::{ecs::system::SystemParam, prelude::*};
use serde::{Deserialize, Serialize};

use super::{
    canvas::{Navigate, Stage},
    command::{Command, Mode, Tab},
    diagrams::Diagrams,
    document::{Beside, CloseBeside, Document, IfNothingIsLost, OwnProtocols, Show, ShowBeside, Stake},
    frame::{EachFrame, Egui, Part},
    notice::News,
    platform::{self, Arrived, Clipboard, Settings},
    queue::{Queue, Request},
    session::{ChosenLook, Selection, Shown},
    teaching::Teaching,
    ui::{
        dialog::{Dialog, Prompt},
        widgets::{faint, strong_button},
    },
};
use crate::{
    figure::{Frame, Look, Overlays},
    files::{FileError, Link, Source, ron_text},
    grid::{Cell, Chirality},
    history::SavedRun,
    lesson::check_range,
    observe::Diagram,
    opened::Opened,
    words::grouped,
};

/// How the link's file is looked at.
#[derive(Event, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct View {
    /// Of a lesson, from 0. A stop sets its own view.
    stop: usize,
    drawing: bool,
    overlays: Overlays,
    round: Chirality,
    field: Option<String>,
    hidden: Vec<String>,
    focus: Option<Cell>,
    around: Vec<Cell>,
    diagram: Option<Diagram>,
    /// The file of the run on the left of a side-by-side view.
    #[serde(skip_serializing_if = "Option::is_none")]
    beside: Option<String>,
}

#[derive(Event, Clone)]
struct Follow {
    show: Show,
    view: View,
    beside: Option<SavedRun>,
}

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
    chosen: Res<'w, ChosenLook>,
    selection: Res<'w, Selection>,
    diagrams: Res<'w, Diagrams>,
    stage: Res<'w, Stage>,
}

impl OnShow<'_> {
    fn view(&self) -> View {
        let (look, algorithm) = (&self.chosen.look, self.shown.document.algorithm());
        let hidden = algorithm.message_kinds().filter(|(kind, _)| look.hidden_kinds.contains(kind));
        let beside = self.beside.other_run().filter(|_| self.shown.run().is_some());
        View {
            stop: 0,
            drawing: self.shown.is_drawing(),
            overlays: look.overlays,
            round: look.round,
            field: look.field.map(|field| algorithm.field_name(field).into()),
            hidden: hidden.map(|(_, kind)| kind.name.into()).collect(),
            focus: self.selection.focus(),
            around: self.stage.chosen_corners(&self.shown.document),
            diagram: self.diagrams.on_slide(),
            beside: beside.map(|run| run.to_saved().to_ron()),
        }
    }

    fn fragment(&self, own: &OwnProtocols) -> Result<String, FileError> {
        // A lesson that needs scene files beside it cannot travel, but its run can.
        if let Some((lesson, stop)) = self.teaching.stop_on_show(&self.shown) {
            let fragment = Link::fragment(&ron_text::inline(&View { stop, ..View::default() }), &lesson.text);
            if let Some(fragment) = fragment.ok().filter(|fragment| read(fragment, own).is_ok()) {
                return Ok(fragment);
            }
        }
        let file = self.shown.run().map_or_else(|| self.shown.document.scene().to_ron(), |run| run.to_saved().to_ron());
        Link::fragment(&ron_text::inline(&self.view()), &file)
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
        .add_observer(take_view)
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
    let link = Link::read(address)?;
    let view: View = ron_text::parse(&link.view, 1)?;
    let opened = Opened::read(&link.file, None, &own.0)?;
    if matches!(&opened, Opened::Lesson(lesson) if view.stop >= lesson.stops.len()) {
        return Err(link.view.error("it names a stop that its lesson does not have"));
    }
    let read_run =
        |text: &String| SavedRun::read_with(&Source::decode("The link's left half", text.as_bytes())?, &own.0);
    let beside = view.beside.as_ref().map(read_run).transpose()?;
    Ok(Follow { show: Show::new(opened, None).at_stop(view.stop), view, beside })
}

fn open(arrived: On<Arrived>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    let Arrived::Link(address) = &*arrived else { return };
    match read(address, &own) {
        Ok(follow) => queue.follow(IfNothingIsLost(Stake::Both, Request::of(follow))),
        Err(error) => queue.follow(Prompt::error("This cannot be opened", error)),
    }
}

fn follow(request: On<Follow>, queue: Res<Queue>) {
    let Follow { show, view, beside } = request.clone();
    let is_lesson = matches!(show.opened, Opened::Lesson(_));
    queue.follow(show);
    if !is_lesson {
        queue.follow(Command::Mode(if view.drawing { Mode::Draw } else { Mode::Run }));
        queue.follow_with(beside.map_or(Request::of(CloseBeside), |run| Request::of(ShowBeside(run))));
        queue.follow(view);
    }
}

/// What the document does not have is left out, as it is when the protocol changes.
fn take_view(
    view: On<View>,
    document: Res<Document>,
    (mut chosen, mut selection): (ResMut<ChosenLook>, ResMut<Selection>),
    (mut diagrams, mut tab): (ResMut<Diagrams>, ResMut<Tab>),
    queue: Res<Queue>,
) {
    let algorithm = document.algorithm();
    let hidden = algorithm.message_kinds().filter(|(_, kind)| view.hidden.iter().any(|name| name == kind.name));
    chosen.look = Look {
        overlays: view.overlays,
        round: view.round,
        field: view.field.as_deref().and_then(|name| algorithm.field_named(name)),
        hidden_kinds: hidden.map(|(kind, _)| kind).collect(),
        ..Look::default()
    };
    selection.set(view.focus.filter(|&cell| document.shape().at(cell).is_some()));
    let diagram = view.diagram.filter(|&diagram| algorithm.lacks(diagram).is_none());
    diagrams.show_only(diagram, Vec::new());
    if diagram == Some(Diagram::Algorithm) {
        *tab = Tab::Algorithm;
    }
    if !view.around.is_empty() && check_range(view.around.iter().copied()).is_ok() {
        queue.follow(Navigate::Follow(Some(Frame::around(view.around.iter().copied(), 0.75))));
    }
}
