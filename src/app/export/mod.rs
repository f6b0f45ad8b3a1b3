//! Exporting the moment on show, or a range of steps.

mod choices;
mod lessons;
mod preview;

use std::path::{Path, PathBuf};

use bevy::{ecs::system::SystemParam, prelude::*};
use choices::{Choices, Parts};

use super::{
    diagrams::Choosing,
    document::{Beside, BesideRole},
    jobs::{JobKind, Jobs},
    notice::News,
    platform::Settings,
    playback::Playback,
    queue::{Queue, Request},
    session::Shown,
    teaching::Teaching,
    ui::dialog::Prompt,
    viewpoint::Viewing,
};
use crate::{
    figure::{
        Look, Subject,
        export::{Film, Format, Layout, Left, Page, numbered},
    },
    files::{self, FileError},
    history::Timeline,
    lesson,
    scene::Scene,
    words::count,
};

#[derive(Event, Clone)]
struct Export {
    choices: Choices,
    /// The frames that the dialog has promised, for a range.
    film: Option<Film>,
    path: PathBuf,
    /// The user has agreed to replace numbered frames.
    replaces_frames: bool,
}

#[derive(SystemParam)]
struct Source<'w> {
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    viewing: Viewing<'w>,
    choosing: Choosing<'w>,
    teaching: Res<'w, Teaching>,
    playback: Res<'w, Playback>,
    settings: Res<'w, Settings>,
}

impl Source<'_> {
    fn layout(&self, choices: &Choices) -> Layout {
        let Choices {
            parts,
            words,
            legend,
            transparent,
            ..
        } = *choices;
        let (document, chain) = (&self.shown.document, self.viewing.why.chain.clone());
        let view = Layout::of_view(
            &self.viewing.viewpoint(),
            chain,
            document.algorithm(),
            document.shape(),
        );
        Layout {
            // With a lesson's marks.
            look: Look {
                weight: 1.0,
                ..self.viewing.looking.look()
            },
            diagram: parts
                .diagram()
                .map(|diagram| (diagram, self.choosing.for_figure())),
            with_canvas: !matches!(parts, Parts::Diagram(_)),
            crop: choices.crops.then(|| self.viewing.stage.main.frame()),
            theme: self.settings.theme,
            width: choices.width.filter(|_| choices.has_pixels()),
            words,
            legend,
            transparent,
            ..view
        }
    }

    fn page(&self, choices: &Choices) -> Page {
        let layout = self.layout(choices);
        let Some(run) = self.shown.run() else {
            return Page::of_moment(self.shown.subject(), None, &layout);
        };
        let staged = self
            .teaching
            .staged_on_show(&self.shown)
            .map(|(_, staged)| staged);
        let twins = self
            .beside
            .run()
            .filter(|_| self.beside.role == BesideRole::Twins)
            .into_iter();
        let layout = Layout {
            twins: twins
                .flat_map(|left| lesson::twins(run.execution(), left.execution()))
                .map(|twin| twin.0)
                .collect(),
            telling: self.playback.telling().cloned(),
            text: staged.map(|staged| staged.words()),
            board: staged
                .and_then(|staged| staged.board.clone())
                .filter(|_| layout.with_canvas),
            ..layout
        };
        if let Some(cells) = self.teaching.drawing_on_show(&self.shown) {
            let scene = Scene {
                name: self.shown.document.name().into(),
                ..Scene::from_cells(cells.iter().copied())
            };
            let (shape, look) = (
                scene.shape(),
                Look {
                    notes: default(),
                    ..layout.look.clone()
                },
            );
            let layout = Layout {
                look,
                selection: Vec::new(),
                chain: default(),
                ..layout
            };
            return Page::of_moment(
                Subject::Draft(&scene, &shape, Some(&shape.grey_components())),
                None,
                &layout,
            );
        }
        let left = self.beside.run().map(|run| Left {
            run,
            is_before: self.beside.role == BesideRole::Before,
            is_right: self.beside.is_right,
        });
        Page::of_runs(run, left, &layout)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((choices::plugin, lessons::plugin))
        .add_observer(export_moment)
        .add_observer(export_range);
}

fn news(done: String, copies: &[PathBuf], warning: Option<String>) -> Request {
    let kept = match copies {
        [] => String::new(),
        [copy] => format!(" What was there before is kept as {}.", copy.display()),
        [first, ..] => {
            format!(
                " {} are kept as copies, such as {}.",
                count(copies.len(), "older file"),
                first.display()
            )
        }
    };
    let warning = warning
        .map(|warning| format!(" But {warning}"))
        .unwrap_or_default();
    Request::of(News::plain(format!("{done}{kept}{warning}")))
}

fn export_moment(request: On<Export>, source: Source, mut jobs: Jobs) {
    let Export {
        choices,
        film: None,
        path,
        ..
    } = request.clone()
    else {
        return;
    };
    let page = source.page(&choices);
    let save = move || -> Result<_, FileError> {
        let (format, bytes, [width, height]) =
            (Format::of(&path)?, page.to_bytes(&path)?, page.pixels());
        let copy = files::keep_copy_unless_ours(&path)?;
        files::save(&path, &bytes)?;
        let size = if format == Format::Png {
            format!(", of {width} by {height} pixels")
        } else {
            String::new()
        };
        Ok(news(
            format!("Exported {}{size}.", path.display()),
            copy.as_slice(),
            page.warning(format),
        ))
    };
    jobs.start(JobKind::Export, |_| async move {
        save().map_err(|error| error.to_string())
    });
}

fn export_range(request: On<Export>, source: Source, mut jobs: Jobs, queue: Res<Queue>) {
    let (
        Export {
            choices,
            film: Some(film),
            path,
            replaces_frames,
        },
        Some(run),
    ) = (request.clone(), source.shown.run())
    else {
        return;
    };
    let is_numbered = Format::of(&path).is_ok_and(|format| format != Format::Gif);
    let taken: Vec<_> = (1..=film.frames())
        .map(|number| numbered(&path, number))
        .filter(|frame| frame.exists())
        .collect();
    if let Some(first) = taken.first().filter(|_| is_numbered && !replaces_frames) {
        let text = format!(
            "This would replace {}, beginning with {}.",
            count(taken.len(), "file"),
            first.display()
        );
        let replace = Request::of(Export {
            replaces_frames: true,
            ..request.clone()
        });
        return queue
            .follow(Prompt::question("Replace the frames?", text).answer("Replace", replace));
    }
    let (layout, budget) = (source.layout(&choices), source.settings.budget());
    let (saved, left) = (
        run.to_saved(),
        source.beside.other_run().map(Timeline::to_saved),
    );
    jobs.start(JobKind::Export, |progress| async move {
        let (mut series, mut copies) = (files::Series::named(&path), Vec::new());
        let write = |path: &Path, bytes: &[u8]| {
            copies.extend(files::keep_copy_unless_ours(path)?);
            if is_numbered {
                series.add(path, bytes)
            } else {
                files::save(path, bytes)
            }
        };
        let (mut run, mut left) = (saved.restore(budget), left.map(|left| left.restore(budget)));
        let saved = film
            .save((&mut run, left.as_mut()), &layout, &path, &progress, write)
            .await;
        let saved = saved.map_err(|error| error.to_string())?;
        let path = if is_numbered {
            series.finish().map_err(|error| error.to_string())?
        } else {
            path
        };
        Ok(news(
            format!(
                "Exported {} as {}.",
                count(saved.frames, "frame"),
                path.display()
            ),
            &copies,
            saved.warning,
        ))
    });
}
