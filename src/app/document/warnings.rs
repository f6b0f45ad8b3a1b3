//! Warning of text that will not show as its author meant it.

use bevy::prelude::*;

use super::Document;
use crate::{
    app::{
        frame::{Settle, Settling},
        notice::{News, Notice},
    },
    figure::typefaces::missing_signs,
    lesson::Lesson,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Settle, watch_scene.in_set(Settling::CatchUp));
}

/// For a lesson that is opened or saved.
pub(crate) fn warning_of(lesson: &Lesson) -> Option<String> {
    let signs = lesson
        .missing_signs()
        .map(|warning| format!("Warning: {warning}"));
    signs
        .into_iter()
        .chain(lesson.warning())
        .reduce(|first, second| format!("{first} {second}"))
}

/// A name may be typed, pasted or opened, so it is the scene itself that is watched.
fn watch_scene(document: Res<Document>, mut seen: Local<[String; 2]>, mut notice: ResMut<Notice>) {
    let words = [&document.scene().name, &document.scene().description];
    if words != seen.each_ref() {
        *seen = words.map(String::clone);
        if let Some(warning) = missing_signs(words.map(String::as_str)) {
            notice.add(News::warning(format!("Warning: {warning}")));
        }
    }
}
