//! Exporting the moment on show, or a range of steps.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use egui::{DragValue, Ui};

use super::{
    command::Command,
    diagrams::Choosing,
    document::ChooseFile,
    frame::{EachFrame, Egui, Part},
    jobs::{JobKind, Jobs},
    notice::News,
    platform::{self, Settings},
    queue::{Queue, Request},
    session::{Looking, Shown},
    ui::{
        dialog::{Dialog, Prompt},
        widgets::{faint, picker, strong_button},
    },
};
use crate::{
    figure::{
        Look,
        export::{Animation, Format, Layout, MAX_FRAMES, Pace, Page, numbered},
    },
    files,
    history::Timeline,
    observe::Diagram,
    words::count,
};

#[derive(Clone, Copy)]
struct Choices {
    format: Format,
    /// In place of the canvas.
    view: Option<Diagram>,
    words: bool,
    legend: bool,
    transparent: bool,
    is_range: bool,
    animation: Animation,
}

#[derive(Event, Clone)]
struct Export {
    choices: Choices,
    path: PathBuf,
    /// The user has agreed to replace numbered frames.
    replaces_frames: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open).add_observer(export).add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(command: On<Command>, shown: Shown, mut dialog: ResMut<Dialog>) {
    if *command == Command::Export {
        let animation = Animation {
            from: 0,
            to: shown.run().map_or(0, Timeline::length),
            pace: Pace::Story,
            frames: 60,
            frames_a_second: 8,
        };
        let (words, legend, transparent) = (true, false, false);
        dialog.open(Choices {
            format: Format::Svg,
            view: None,
            words,
            legend,
            transparent,
            is_range: false,
            animation,
        });
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, shown: Shown, queue: Res<Queue>) {
    dialog.show(&egui, ("Export", 470.0), |ui, choices: &mut Choices| {
        let is_done = choose(ui, choices, shown.run());
        if is_done {
            let (choices, ending) = (*choices, format!(".{}", choices.format.extension()));
            let export = move |path| Request::of(Export { choices, path, replaces_frames: false });
            queue.ask(ChooseFile::to_save("Export", &ending, export));
        }
        is_done
    });
}

fn export(
    request: On<Export>,
    shown: Shown,
    (looking, choosing): (Looking, Choosing),
    settings: Res<Settings>,
    mut jobs: Jobs,
    queue: Res<Queue>,
) {
    let Export { choices, path, replaces_frames } = request.clone();
    let Choices { view, words, legend, transparent, is_range, animation, .. } = choices;
    let (look, diagram) = (Look { weight: 1.0, ..looking.look() }, view.map(|view| (view, choosing.for_figure())));
    let layout = Layout { look, theme: settings.theme, words, legend, transparent, diagram, ..Layout::default() };
    let Some(run) = shown.run().filter(|_| is_range) else {
        let page = shown
            .run()
            .map_or_else(|| Page::of_moment(shown.subject(), None, &layout), |run| Page::of_run(run, &layout));
        return jobs.start(JobKind::Export, |_| async move {
            page.save(&path).map_err(|error| error.to_string())?;
            let warning = Format::of(&path).ok().and_then(|format| page.warning(format));
            let warning = warning.map(|warning| format!(" But {warning}")).unwrap_or_default();
            Ok(Request::of(News::plain(format!("Exported {}.{warning}", path.display()))))
        });
    };
    let is_numbered = Format::of(&path).is_ok_and(|format| format != Format::Gif);
    let taken: Vec<_> =
        (1..=animation.most_frames()).map(|number| numbered(&path, number)).filter(|frame| frame.exists()).collect();
    if let Some(first) = taken.first().filter(|_| is_numbered && !replaces_frames) {
        let text = format!("This would replace {}, beginning with {}.", count(taken.len(), "file"), first.display());
        let replace = Request::of(Export { replaces_frames: true, ..request.clone() });
        return queue.follow(Prompt::question("Replace the frames?", text).answer("Replace", replace));
    }
    let (saved, budget) = (run.to_saved(), settings.budget());
    jobs.start(JobKind::Export, |progress| async move {
        let mut series = files::Series::named(&path);
        let write =
            |path: &Path, bytes: &[u8]| if is_numbered { series.add(path, bytes) } else { files::save(path, bytes) };
        let frames = animation.save(&mut saved.restore(budget), &layout, &path, &progress, write).await;
        let frames = frames.map_err(|error| error.to_string())?;
        let path = if is_numbered { series.finish().map_err(|error| error.to_string())? } else { path };
        Ok(Request::of(News::plain(format!("Exported {} as {}.", count(frames, "frame"), path.display()))))
    });
}

/// Says whether the user has finished.
fn choose(
    ui: &mut Ui,
    Choices { format, view, words, legend, transparent, is_range, animation }: &mut Choices,
    run: Option<&Timeline>,
) -> bool {
    let has_it = |&diagram: &Diagram| run.is_some_and(|run| run.setup().algorithm.lacks(diagram).is_none());
    let views = [None].into_iter().chain(Diagram::ALL.iter().copied().filter(has_it).map(Some));
    let name = |view: Option<Diagram>| view.map_or("The canvas", Diagram::title).into();
    *view = picker(ui, "View", (*view, views), 170.0, name).unwrap_or(*view).filter(has_it);
    ui.label(faint(match view {
        None => "The whole scene is drawn, with the overlays and the theme that are on now.",
        Some(_) => "It is drawn for the step, the selection and the theme that are on now.",
    }));
    let name = |format| ["SVG", "PDF", "PNG", "TikZ, for LaTeX", "GIF"][format as usize].into();
    if let Some(other) = picker(ui, "Format", (*format, Format::ALL), 170.0, name) {
        *format = other;
        *is_range = other == Format::Gif;
    }
    ui.checkbox(words, "With the name and the caption");
    ui.add_enabled(view.is_none(), egui::Checkbox::new(legend, "With a legend"));
    ui.checkbox(transparent, "With no background");
    *is_range &= run.is_some();
    let range =
        if *format == Format::Gif { "A range of steps, animated" } else { "A range of steps, as numbered files" };
    ui.add_enabled(run.is_some(), egui::Checkbox::new(is_range, range));
    ui.add_enabled_ui(*is_range, |ui| {
        let name = |pace| if pace == Pace::Story { "Paced as a story" } else { "At an even pace" }.into();
        animation.pace = picker(ui, "Pace of frames", (animation.pace, [Pace::Story, Pace::Even]), 170.0, name)
            .unwrap_or(animation.pace);
        let is_story = animation.pace == Pace::Story;
        ui.horizontal_wrapped(|ui| {
            ui.add(DragValue::new(&mut animation.from).range(0..=animation.to).prefix("from "));
            ui.add(
                DragValue::new(&mut animation.to).range(animation.from..=run.map_or(0, Timeline::length)).prefix("to "),
            );
            ui.add_enabled(!is_story, DragValue::new(&mut animation.frames).range(1..=MAX_FRAMES).suffix(" frames"));
            ui.add_enabled(
                *format == Format::Gif || is_story,
                DragValue::new(&mut animation.frames_a_second).range(1..=50).suffix(" a second"),
            );
        });
    });
    ui.add(strong_button(ui, platform::SAVING)).clicked()
}
