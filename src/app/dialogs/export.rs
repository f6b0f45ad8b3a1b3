//! Choosing what to export.

use egui::{DragValue, Ui};

use super::Dialog;
use crate::{
    app::{
        Lab,
        lab::{ExportOptions, Request},
        widgets::{faint, picker, strong_button},
    },
    figure::export::{Animation, Format, MAX_FRAMES},
    history::Timeline,
};

pub(in crate::app) struct Choices {
    format: Format,
    words: bool,
    is_range: bool,
    animation: Animation,
}

impl Dialog {
    pub(in crate::app) fn export(run: Option<&Timeline>) -> Self {
        let animation = Animation { from: 0, to: run.map_or(0, Timeline::length), frames: 60, frames_a_second: 8 };
        Self::Export(Choices { format: Format::Svg, words: true, is_range: false, animation })
    }
}

impl Lab {
    pub(super) fn export_dialog(
        &self,
        ui: &mut Ui,
        Choices { format, words, is_range, animation }: &mut Choices,
    ) -> bool {
        ui.label(faint("The whole scene is drawn, with the overlays and the theme that are on now."));
        let name = |format| ["SVG", "PDF", "PNG", "TikZ, for LaTeX", "GIF"][format as usize].into();
        if let Some(other) = picker(ui, "Format", (*format, Format::ALL), 170.0, name) {
            (*format, *is_range) = (other, other == Format::Gif);
        }
        ui.checkbox(words, "With the name and the caption");
        let run = self.shown_run();
        *is_range &= run.is_some();
        let range =
            if *format == Format::Gif { "A range of steps, animated" } else { "A range of steps, as numbered files" };
        ui.add_enabled(run.is_some(), egui::Checkbox::new(is_range, range));
        ui.add_enabled_ui(*is_range, |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.add(DragValue::new(&mut animation.from).range(0..=animation.to).prefix("from "));
                ui.add(
                    DragValue::new(&mut animation.to)
                        .range(animation.from..=run.map_or(0, Timeline::length))
                        .prefix("to "),
                );
                ui.add(DragValue::new(&mut animation.frames).range(1..=MAX_FRAMES).suffix(" frames"));
                ui.add_enabled(
                    *format == Format::Gif,
                    DragValue::new(&mut animation.frames_a_second).range(1..=50).suffix(" a second"),
                );
            });
        });
        let is_done = ui.add(strong_button(ui, "Choose a file…")).clicked();
        let (format, words, animation) = (*format, *words, *animation);
        let options = if *is_range {
            ExportOptions::Range { format, words, animation }
        } else {
            ExportOptions::Moment { format, words }
        };
        is_done.then(|| self.ask(Request::Export(options))).is_some()
    }
}
