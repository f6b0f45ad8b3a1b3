//! Building a lesson from the moments on show, and keeping it in its file.

mod form;
#[cfg(any(test, target_family = "wasm"))]
pub(crate) mod kept;

use std::path::{Path, PathBuf};

use bevy::{ecs::system::SystemParam, prelude::*};

use super::Teaching;
use crate::{
    app::{
        availability::Availability,
        command::Command,
        document::{
            Beside, ChooseFile, LessonRecovered, OwnProtocols, Show, UnsavedLesson, warning_of,
        },
        frame::{Settle, Settling},
        notice::News,
        platform::Settings,
        queue::{Queue, Request},
        session::Shown,
        ui::dialog::{Dialog, Prompt},
        viewpoint::Viewing,
    },
    figure::Caption,
    files::{self, FileError, Source, ron_text::Outline},
    lesson::{Draft, DraftStop, Lesson, Snapshot},
    opened::Opened,
};

/// The lesson that is being built. It is the dialog's draft, and outlasts the dialog.
#[derive(Resource, Default)]
pub(crate) struct Authoring {
    draft: Draft,
    /// As it was when it was last read or saved.
    kept: Draft,
    /// With their places, the latest last.
    removed: Vec<(usize, DraftStop)>,
    /// Its file, and what that held then.
    file: Option<(PathBuf, String)>,
}

impl Authoring {
    pub(crate) fn is_unsaved(&self) -> bool {
        self.draft != self.kept && !self.draft.stops.is_empty()
    }
}

#[derive(Event, Clone)]
enum Author {
    /// With no path, it asks for one.
    Save {
        path: Option<PathBuf>,
        then_shows: bool,
    },
    /// Takes up another lesson, or with `None` an empty one.
    Switch(Option<PathBuf>),
    ChooseAnother,
}

#[derive(SystemParam)]
struct OnShow<'w> {
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    teaching: Res<'w, Teaching>,
    viewing: Viewing<'w>,
}

impl OnShow<'_> {
    fn stop(&self) -> Option<DraftStop> {
        let run = self.shown.run()?;
        let told = self
            .viewing
            .looking
            .look()
            .remark
            .map(|remark| remark.text.clone());
        let cause = self.viewing.why.chain.cause_at(run.step());
        let about = cause.and_then(|particle| Caption::about(run.execution(), run.log(), particle));
        let caption = told.unwrap_or_else(|| {
            about
                .unwrap_or_else(|| Caption::of(run.execution(), run.log(), false))
                .sentence
        });
        Some(DraftStop::of(&Snapshot {
            run,
            beside: self.beside.other_run(),
            view: self.viewing.viewpoint(),
            caption: &caption,
            stop: self.teaching.staged_on_show(&self.shown),
        }))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Authoring>()
        .add_plugins(form::plugin)
        .add_observer(obey)
        .add_observer(save)
        .add_observer(switch)
        .add_observer(recover)
        .add_systems(
            Settle,
            (
                expose_unsaved.in_set(Settling::CatchUp),
                update_availability.in_set(Settling::Availability),
            ),
        );
}

fn expose_unsaved(authoring: Res<Authoring>, mut unsaved: ResMut<UnsavedLesson>) {
    let draft = authoring.is_unsaved().then_some(&authoring.draft);
    if unsaved.0.as_ref() != draft {
        unsaved.0 = draft.cloned();
    }
}

/// If another lesson is being built, it gains the stops, so that neither is lost.
fn recover(recovered: On<LessonRecovered>, mut authoring: ResMut<Authoring>, queue: Res<Queue>) {
    if authoring.is_unsaved() {
        authoring.draft.stops.extend_from_slice(&recovered.0.stops);
    } else {
        *authoring = Authoring {
            draft: recovered.0.clone(),
            ..default()
        };
    }
    queue.follow(Command::EditLesson);
}

fn update_availability(shown: Shown, mut availability: ResMut<Availability>) {
    availability.allow([Command::AddStop], shown.run().is_some());
}

fn obey(
    command: On<Command>,
    on_show: OnShow,
    mut authoring: ResMut<Authoring>,
    mut dialog: ResMut<Dialog>,
) {
    match *command {
        Command::AddStop => authoring.draft.stops.extend(on_show.stop()),
        Command::EditLesson => {}
        _ => return,
    }
    if authoring.draft.title.is_empty() && authoring.file.is_none() {
        authoring.draft.title = "My lesson".into();
    }
    dialog.open(form::Form::at(
        authoring.draft.stops.len().saturating_sub(1),
    ));
}

fn save(
    request: On<Author>,
    mut authoring: ResMut<Authoring>,
    own: Res<OwnProtocols>,
    mut settings: ResMut<Settings>,
    mut dialog: ResMut<Dialog>,
    queue: Res<Queue>,
) {
    let Author::Save { path, then_shows } = request.clone() else {
        return;
    };
    let home = path
        .as_ref()
        .or(authoring.file.as_ref().map(|(path, _)| path));
    if let Some((place, cause)) = authoring
        .draft
        .mistake(home.and_then(|home| home.parent()), &own.0)
    {
        return dialog.open(form::Form::at_mistake(place, &cause));
    }
    let Some(path) = path else {
        let then = move |path| {
            Request::of(Author::Save {
                path: Some(path),
                then_shows,
            })
        };
        return queue.follow(
            ChooseFile::to_save("Save the lesson", ".ron", then)
                .named_after(&authoring.draft.title),
        );
    };
    let text = authoring.draft.to_ron();
    let write = || {
        let lesson = Lesson::read(
            &Source::decode("The lesson", text.as_bytes())?,
            path.parent(),
            &own.0,
        )?;
        let copy = holds_more(&path, &authoring)
            .then(|| files::keep_copy(&path))
            .transpose()?;
        files::save(&path, text.as_bytes()).map(|()| (lesson, copy))
    };
    match write() {
        Ok((lesson, copy)) => {
            let old = copy
                .map(|copy| format!(" What it held before is kept as {}.", copy.display()))
                .unwrap_or_default();
            let warning = warning_of(&lesson)
                .map(|warning| format!(" {warning}"))
                .unwrap_or_default();
            if then_shows {
                queue.follow(Show::new(Opened::Lesson(lesson), None).guarded());
            }
            queue.follow(News::plain(format!(
                "Saved {}.{old}{warning}",
                path.display()
            )));
            settings.remember(&path);
            authoring.kept = authoring.draft.clone();
            authoring.file = Some((path, text));
        }
        Err(error) => {
            let elsewhere = Request::of(Author::Save {
                path: None,
                then_shows,
            });
            let prompt = Prompt::error("This cannot be saved", error)
                .answer("Edit the lesson", Request::of(Command::EditLesson));
            queue.follow(prompt.answer("Save as…", elsewhere));
        }
    }
}

/// Whether the lesson's own file has comments, or another program's changes.
fn holds_more(path: &Path, authoring: &Authoring) -> bool {
    let Some((_, known)) = authoring
        .file
        .as_ref()
        .filter(|(own, _)| own == path && path.exists())
    else {
        return false;
    };
    let is_as_known = |source: Source| {
        source.text == *known
            && Outline::new(&source, known).is_ok_and(|outline| !outline.has_comments)
    };
    !Source::read(path).is_ok_and(is_as_known)
}

fn switch(
    request: On<Author>,
    mut authoring: ResMut<Authoring>,
    own: Res<OwnProtocols>,
    queue: Res<Queue>,
) {
    let read = |path: &PathBuf| -> Result<Authoring, FileError> {
        let source = Source::read(path)?;
        let draft = Draft::read(&source, path.parent(), &own.0)?;
        Ok(Authoring {
            kept: draft.clone(),
            draft,
            removed: Vec::new(),
            file: Some((path.clone(), source.text)),
        })
    };
    match &*request {
        Author::ChooseAnother => queue.follow(ChooseFile::to_open(|path| {
            Request::of(Author::Switch(Some(path)))
        })),
        Author::Switch(path) => match path.as_ref().map(read).transpose() {
            Ok(other) => {
                *authoring = other.unwrap_or_default();
                queue.follow(Command::EditLesson);
            }
            Err(error) => queue.follow(Prompt::error("This cannot be opened", error)),
        },
        Author::Save { .. } => {}
    }
}
