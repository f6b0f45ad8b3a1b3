//! Exporting the whole of the lesson that is on show.

use std::{path::PathBuf, sync::Arc};

use bevy::prelude::*;
use egui::Ui;

use crate::{
    app::{
        document::ChooseFile,
        jobs::{JobKind, Jobs},
        platform::Settings,
        queue::{Queue, Request},
    },
    files,
    lesson::Lesson,
    words::count,
};

#[derive(Event, Clone)]
struct ExportLesson {
    lesson: Arc<Lesson>,
    is_handout: bool,
    path: PathBuf,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(export);
}

/// Says whether one was clicked.
pub(super) fn buttons(ui: &mut Ui, lesson: &Arc<Lesson>, queue: &Queue) -> bool {
    ui.label("Or the whole lesson, as a PDF:");
    let clicks = [
        (false, "Slides…"),
        (true, "Handout with notes and answers…"),
    ]
    .map(|(is_handout, words)| {
        let is_clicked = ui.button(words).clicked();
        if is_clicked {
            let own = Arc::clone(lesson);
            let export = move |path| {
                Request::of(ExportLesson {
                    lesson: Arc::clone(&own),
                    is_handout,
                    path,
                })
            };
            queue.ask(ChooseFile::to_save("Export", ".pdf", export).named_after(&lesson.title));
        }
        is_clicked
    });
    clicks.contains(&true)
}

fn export(request: On<ExportLesson>, settings: Res<Settings>, mut jobs: Jobs) {
    let (
        ExportLesson {
            lesson,
            is_handout,
            path,
        },
        theme,
    ) = (request.clone(), settings.theme);
    jobs.start(JobKind::Export, |progress| async move {
        let (deck, faults) = lesson.slides(theme, is_handout, &progress).await?;
        let warning = faults.into_iter().next().or(deck.warning());
        let copy = files::keep_copy_unless_ours(&path).map_err(|error| error.to_string())?;
        files::save(&path, &deck.finish()).map_err(|error| error.to_string())?;
        let done = format!(
            "Exported {} as {}.",
            count(lesson.stops.len(), "page"),
            path.display()
        );
        Ok(super::news(done, copy.as_slice(), warning))
    });
}
