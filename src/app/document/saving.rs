//! Saving, and asking first where that would harm a file.

use std::{path::PathBuf, sync::Arc};

use bevy::prelude::*;

use super::{
    Beside, ChooseFile, Document,
    known_files::{Harm, KnownFile, Takes, Work},
};
use crate::{
    app::{
        command::Command,
        notice::Notice,
        platform::{IS_BROWSER, Settings},
        queue::{Queue, Request},
        ui::dialog::Prompt,
    },
    files,
};

#[derive(Clone)]
pub(super) enum Content {
    Scene,
    Run,
    /// The text of work that is not on show.
    Aside(Arc<str>, Work),
}

/// Saves to the document's own file, or asks for a name. The request follows only if that succeeds.
#[derive(Event, Clone)]
pub(super) struct Save(pub(super) Option<Request>);

#[derive(Event, Clone)]
pub(super) struct SaveAs {
    pub(super) content: Content,
    pub(super) then: Option<Request>,
}

#[derive(Event, Clone)]
struct Write(SaveAs, PathBuf);

/// The editor is in sight with unsaved text, so Save means that text.
#[derive(Resource, Default)]
pub(crate) struct SaveTakesProtocol(pub(crate) bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SaveTakesProtocol>()
        .add_observer(obey)
        .add_observer(save)
        .add_observer(save_as)
        .add_observer(write);
}

fn obey(command: On<Command>, takes_protocol: Res<SaveTakesProtocol>, queue: Res<Queue>) {
    match *command {
        Command::Save if takes_protocol.0 => {}
        Command::Save => queue.follow(Save(None)),
        Command::SaveAs => queue.follow(SaveAs {
            content: Content::Scene,
            then: None,
        }),
        Command::SaveRun => queue.follow(SaveAs {
            content: Content::Run,
            then: None,
        }),
        _ => {}
    }
}

fn save(request: On<Save>, document: Res<Document>, queue: Res<Queue>) {
    let saving = |is_run| SaveAs {
        content: if is_run { Content::Run } else { Content::Scene },
        then: request.0.clone(),
    };
    let Some(home) = document.home() else {
        return queue.follow(saving(document.work().handiwork.is_some()));
    };
    let saving = saving(home.takes != Takes::Scene);
    let write = Write(saving.clone(), home.path.clone());
    let name = home.path.file_name().unwrap_or_default().display();
    let text = match home.harm() {
        None => return queue.follow(write),
        Some(Harm::OutsideChanges) => {
            format!("Another program has changed {name}. Replacing it loses those changes.")
        }
        Some(Harm::Comments) => format!("{name} has comments. Replacing it loses them."),
    };
    let question = Prompt::question("Replace the file?", text);
    queue.follow(
        question
            .answer("Save as…", Request::of(saving))
            .answer("Replace", Request::of(write)),
    );
}

fn save_as(request: On<SaveAs>, queue: Res<Queue>) {
    let is_run = match request.content {
        Content::Scene => false,
        Content::Run => true,
        Content::Aside(_, work) => work.handiwork.is_some(),
    };
    let (title, ending) = if is_run {
        ("Save the run", "-run.ron")
    } else {
        ("Save the scene", ".ron")
    };
    let saving = request.clone();
    queue.follow(ChooseFile::to_save(title, ending, move |path| {
        Request::of(Write(saving.clone(), path))
    }));
}

fn write(
    request: On<Write>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    mut settings: ResMut<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Write(saving, path) = &*request;
    if matches!(saving.content, Content::Run) {
        document.start_run(settings.budget());
    }
    let run = document
        .run()
        .filter(|_| matches!(saving.content, Content::Run));
    let text = match (&saving.content, run) {
        (Content::Aside(text, _), _) => text.to_string(),
        (_, Some(run)) => run.to_saved().to_ron(),
        (_, None) => document.scene().to_ron(),
    };
    let has_run = run.is_some();
    if let Err(error) = files::save(path, text.as_bytes()) {
        return queue.follow(
            Prompt::error("This cannot be saved", error)
                .answer("Save as…", Request::of(saving.clone())),
        );
    }
    let file = match saving.content {
        Content::Aside(_, work) => KnownFile::new(path, Takes::Nothing, work),
        _ => document.file_at(path, has_run),
    };
    if let Some(left) = &mut beside.document {
        left.note(file.clone().for_reading());
    }
    document.note(file);
    settings.remember(path);
    let lacks_run = matches!(saving.content, Content::Scene) && document.has_changes();
    let rest = if lacks_run {
        " Save again to keep the run's branches and bookmarks too."
    } else {
        ""
    };
    notice.tell(format!("Saved {}.{rest}", path.display()));
    match saving.then.clone() {
        // A page is never told whether a download was kept.
        Some(then) if IS_BROWSER => {
            let text = format!("Go on only if your browser has kept {}.", path.display());
            let question =
                Prompt::question("Has the download arrived?", text).answer("Go on", then);
            queue.follow(question.answer("Download again", Request::of(request.clone())));
        }
        Some(then) => queue.follow_with(then),
        None => {}
    }
}
