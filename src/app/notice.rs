//! A line of news, which stays until the next thing that the user does.

use bevy::prelude::*;

use super::{command::Command, queue::Acted};
use crate::history::Timeline;

#[derive(Resource, Default)]
pub(super) struct Notice(pub(super) Option<News>);

#[derive(Event, Clone)]
pub(super) struct News {
    pub(super) text: String,
    pub(super) is_warning: bool,
    /// It has a button for Undo.
    pub(super) offers_undo: bool,
}

impl News {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_warning: false,
            offers_undo: false,
        }
    }

    pub(super) fn warning(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_warning: true,
            offers_undo: false,
        }
    }
}

impl Notice {
    pub(super) fn tell(&mut self, text: impl Into<String>) {
        self.0 = Some(News::plain(text));
    }

    /// After the news that is there already.
    pub(super) fn add(
        &mut self,
        News {
            text, is_warning, ..
        }: News,
    ) {
        let before = self.0.get_or_insert(News::plain(""));
        before.text = format!("{} {text}", before.text.trim_end()).trim().into();
        before.is_warning |= is_warning;
    }

    /// For a run that another is about to replace.
    pub(super) fn part_with(&mut self, run: Option<&Timeline>) {
        if run.is_some_and(Timeline::has_handiwork) {
            self.tell("This is a new run. Undo brings back the old one, with its branches.");
        }
    }

    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.0 = Some(News::warning(text));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>()
        .add_observer(post)
        .add_observer(clear);
}

fn post(news: On<News>, mut notice: ResMut<Notice>) {
    notice.0 = Some(news.clone());
}

fn clear(acted: On<Acted>, mut notice: ResMut<Notice>) {
    // Escape backs out of one thing at a time, and the news is one of them.
    if acted.0 != Some(Command::Escape) {
        notice.0 = None;
    }
}
