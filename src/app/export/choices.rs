//! The export dialog.

use bevy::prelude::*;
use egui::{DragValue, Ui};

use super::{
    Export, Source, lessons,
    preview::{self, Preview},
};
use crate::{
    app::{
        command::Command,
        diagrams::Diagrams,
        document::ChooseFile,
        frame::{EachFrame, Egui, Part},
        platform,
        queue::{Queue, Request},
        session::Shown,
        ui::{
            dialog::Dialog,
            widgets::{column, number, picker, strong_button},
        },
    },
    figure::{
        Diagram,
        export::{Animation, Format, MAX_FRAMES, Pace},
    },
    history::Timeline,
    words::{count, grouped},
};

const WIDTHS: [Option<u32>; 6] = [
    None,
    Some(800),
    Some(1280),
    Some(1920),
    Some(2560),
    Some(3840),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parts {
    Canvas,
    Both(Diagram),
    Diagram(Diagram),
}

/// As a resource, they are those of the last time.
#[derive(Resource, Clone, Copy, PartialEq)]
pub(super) struct Choices {
    format: Format,
    pub(super) parts: Parts,
    /// In pixels, if not what the scene suggests.
    pub(super) width: Option<u32>,
    pub(super) words: bool,
    pub(super) legend: bool,
    pub(super) transparent: bool,
    /// It takes in only what the canvas shows.
    pub(super) crops: bool,
    is_range: bool,
    animation: Animation,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            format: Format::Svg,
            parts: Parts::Canvas,
            width: None,
            words: true,
            legend: false,
            transparent: false,
            crops: false,
            is_range: false,
            animation: Animation {
                from: 0,
                to: 0,
                pace: Pace::Story,
                frames: 60,
                frames_a_second: 8,
            },
        }
    }
}

impl Parts {
    pub(super) fn diagram(self) -> Option<Diagram> {
        match self {
            Self::Canvas => None,
            Self::Both(diagram) | Self::Diagram(diagram) => Some(diagram),
        }
    }

    fn on_show(diagrams: &Diagrams, shown: &Shown) -> Self {
        diagrams
            .on_slide()
            .filter(|_| shown.run().is_some())
            .map_or(Self::Canvas, Self::Both)
    }

    fn name(self) -> String {
        match self {
            Self::Canvas => "The canvas".into(),
            Self::Both(diagram) => format!("The canvas and {}", diagram.title),
            Self::Diagram(diagram) => diagram.title.into(),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Choices>()
        .add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

/// What is drawn follows the window, and how it is drawn is as it was the last time.
fn open(
    command: On<Command>,
    shown: Shown,
    diagrams: Res<Diagrams>,
    last: Res<Choices>,
    mut dialog: ResMut<Dialog>,
) {
    if *command == Command::Export {
        let animation = Animation {
            from: 0,
            to: shown.run().map_or(0, |run| run.frontier().step()),
            ..last.animation
        };
        let is_range = last.format == Format::Gif && shown.run().is_some();
        dialog.open(Choices {
            parts: Parts::on_show(&diagrams, &shown),
            is_range,
            animation,
            ..*last
        });
    }
}

fn show(
    mut dialog: ResMut<Dialog>,
    egui: Res<Egui>,
    (source, diagrams): (Source, Res<Diagrams>),
    (mut last, mut preview): (ResMut<Choices>, Local<Preview>),
    queue: Res<Queue>,
) {
    if dialog.draft::<Choices>().is_none() {
        return *preview = Preview::default();
    }
    let shown = &source.shown;
    dialog.show(
        &egui,
        ("Export", 400.0 + preview::SIZE.x),
        |ui, choices: &mut Choices| {
            ui.horizontal_top(|ui| {
                column(ui, 380.0, |ui| {
                    ui.spacing_mut().item_spacing.y = 6.0;
                    choices.choose_parts(ui, shown.run(), Parts::on_show(&diagrams, shown));
                    choices.choose_form(ui);
                    choices.choose_range(ui, shown.run());
                });
                preview.show(ui, &source, *choices);
            });
            *last = *choices;
            let film = shown
                .run()
                .filter(|_| choices.is_range)
                .map(|run| choices.animation.film(run))
                .transpose();
            let is_asked = ui.horizontal_wrapped(|ui| {
                let is_clicked = ui
                    .add_enabled(film.is_ok(), strong_button(ui, platform::SAVING))
                    .clicked();
                match &film {
                    Ok(Some(film)) => {
                        drop(ui.label(format!("It takes {}.", count(film.frames(), "frame"))))
                    }
                    Ok(None) => {}
                    Err(cause) => {
                        drop(ui.colored_label(ui.visuals().error_fg_color, format!("But {cause}.")))
                    }
                }
                is_clicked
            });
            let (true, Ok(film)) = (is_asked.inner, film) else {
                let lesson = source.teaching.lesson();
                return lesson.is_some_and(|lesson| {
                    ui.horizontal_wrapped(|ui| lessons::buttons(ui, lesson, &queue))
                        .inner
                });
            };
            let (choices, ending) = (*choices, format!(".{}", choices.format.extension()));
            let export = move |path| {
                Request::of(Export {
                    choices,
                    film: film.clone(),
                    path,
                    replaces_frames: false,
                })
            };
            queue.ask(ChooseFile::to_save("Export", &ending, export));
            true
        },
    );
}

impl Choices {
    pub(super) fn has_pixels(&self) -> bool {
        matches!(self.format, Format::Png | Format::Gif)
    }

    fn choose_parts(&mut self, ui: &mut Ui, run: Option<&Timeline>, on_show: Parts) {
        let has_it = |&diagram: &Diagram| {
            run.is_some_and(|run| run.setup().algorithm.lacks(diagram).is_none())
        };
        let diagrams = Diagram::all()
            .iter()
            .copied()
            .filter(has_it)
            .map(Parts::Diagram);
        let all = Some(on_show)
            .filter(|&parts| parts != Parts::Canvas)
            .into_iter()
            .chain([Parts::Canvas])
            .chain(diagrams);
        self.parts =
            picker(ui, "View", (self.parts, all), 170.0, Parts::name).unwrap_or(self.parts);
        let has_canvas = !matches!(self.parts, Parts::Diagram(_));
        ui.add_enabled(
            has_canvas,
            egui::Checkbox::new(&mut self.crops, "Cropped to the view"),
        );
    }

    fn choose_form(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let name =
                |format| ["SVG", "PDF", "PNG", "TikZ, for LaTeX", "GIF"][format as usize].into();
            if let Some(other) = picker(ui, "Format", (self.format, Format::ALL), 170.0, name) {
                (self.format, self.is_range) = (other, other == Format::Gif);
            }
            let name = |width: Option<u32>| {
                width.map_or("As wide as suits it".into(), |width| {
                    format!("{} pixels wide", grouped(width.into()))
                })
            };
            if self.has_pixels() {
                self.width =
                    picker(ui, "Width", (self.width, WIDTHS), 170.0, name).unwrap_or(self.width);
            }
        });
        ui.checkbox(&mut self.words, "With the name and the caption");
        let has_canvas = !matches!(self.parts, Parts::Diagram(_));
        ui.add_enabled(
            has_canvas,
            egui::Checkbox::new(&mut self.legend, "With a legend"),
        );
        ui.checkbox(&mut self.transparent, "With no background");
    }

    fn choose_range(&mut self, ui: &mut Ui, run: Option<&Timeline>) {
        let (is_gif, last) = (
            self.format == Format::Gif,
            run.map_or(0, |run| run.frontier().step()),
        );
        let range = if is_gif {
            "A range of steps, animated"
        } else {
            "A range of steps, as numbered files"
        };
        self.is_range &= run.is_some();
        ui.add_enabled(
            run.is_some(),
            egui::Checkbox::new(&mut self.is_range, range),
        );
        let Animation {
            from,
            to,
            pace,
            frames,
            frames_a_second,
        } = &mut self.animation;
        ui.add_enabled_ui(self.is_range, |ui| {
            let name = |pace| {
                if pace == Pace::Story {
                    "Paced as a story"
                } else {
                    "At an even pace"
                }
                .into()
            };
            *pace = picker(
                ui,
                "Pace of frames",
                (*pace, [Pace::Story, Pace::Even]),
                170.0,
                name,
            )
            .unwrap_or(*pace);
            ui.horizontal_wrapped(|ui| {
                number(
                    ui,
                    "First step",
                    DragValue::new(from).range(0..=*to).prefix("from "),
                );
                number(
                    ui,
                    "Last step",
                    DragValue::new(to).range(*from..=last).prefix("to "),
                );
                if *pace == Pace::Even {
                    number(
                        ui,
                        "Most frames",
                        DragValue::new(frames)
                            .range(1..=MAX_FRAMES)
                            .prefix("at most ")
                            .suffix(" frames"),
                    );
                }
                if is_gif || *pace == Pace::Story {
                    number(
                        ui,
                        "Frames a second",
                        DragValue::new(frames_a_second)
                            .range(1..=50)
                            .suffix(" frames a second"),
                    );
                }
            });
        });
    }
}
