//! The one question that comes before anything that would lose work.

use bevy::prelude::*;

use super::{
    Beside, Document,
    saving::{Content, Save, SaveAs},
    value::Unsaved,
};
use crate::{
    app::{
        queue::{Queue, Request},
        ui::dialog::Prompt,
    },
    words::count,
};

/// What a request is about to drop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stake {
    Nothing,
    Document,
    /// The document's scene, but none of its runs, and the other half.
    Drawing,
    Beside,
    Both,
}

/// Goes on with a request at once, or when the user has saved or discarded what it would lose.
#[derive(Event, Clone)]
pub(crate) struct IfNothingIsLost(pub(crate) Stake, pub(crate) Request);

/// Another program may have changed the files.
#[derive(Event, Clone)]
pub(crate) struct Recheck;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(guard)
        .add_observer(|_: On<Recheck>, mut document: ResMut<Document>| document.recheck_files());
}

fn guard(
    request: On<IfNothingIsLost>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    queue: Res<Queue>,
) {
    let IfNothingIsLost(stake, then) = request.clone();
    document.recheck_files();
    if let Some(left) = &mut beside.document {
        left.recheck_files();
    }
    let own = match stake {
        Stake::Document | Stake::Both => document.unsaved(),
        Stake::Drawing if document.is_scene_unsaved() => vec![Unsaved::Present(&document)],
        Stake::Nothing | Stake::Drawing | Stake::Beside => Vec::new(),
    };
    let left = if matches!(stake, Stake::Beside | Stake::Both | Stake::Drawing) {
        beside.unsaved(&document)
    } else {
        Vec::new()
    };
    // Once one thing is saved, this is asked again about the rest.
    let again = Some(Request::of(request.clone()));
    let aside = |unsaved: Unsaved| {
        let content = Content::Aside(unsaved.text().into(), unsaved.work());
        Request::of(SaveAs {
            content,
            then: again.clone(),
        })
    };
    let name: String = document.name().chars().take(80).collect();
    let (mut text, save) = match (own.first(), left.first()) {
        (None, None) => return queue.follow_with(then),
        (Some(Unsaved::Present(_)), _) => (
            format!("“{name}” has a drawing, branches or bookmarks to save."),
            Request::of(Save(again.clone())),
        ),
        (Some(&earlier), _) if earlier.work().handiwork.is_none() => (
            "The shape that the particles began with is in no file yet.".into(),
            aside(earlier),
        ),
        (Some(&earlier), _) => (
            "An earlier run has branches or bookmarks that are in no file yet.".into(),
            aside(earlier),
        ),
        (None, Some(&left)) => (
            "The left side has work that is in no file yet.".into(),
            aside(left),
        ),
    };
    if let others @ 1.. = own.len() + left.len() - 1 {
        text += &format!(
            " Discard also drops the work on {}.",
            count(others, "other run")
        );
    }
    queue.follow(
        Prompt::question("Save your work?", text)
            .answer("Save", save)
            .answer("Discard", then),
    );
}
