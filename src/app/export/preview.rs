//! What an export will look like.

use egui::{Rect, Sense, StrokeKind, Ui, vec2};

use super::{
    Source,
    choices::{Choices, Parts},
};
use crate::{
    app::ui::{paint, theme::ink, widgets::faint},
    figure::{Frame, Ink, export::Page},
};

/// More would take too long to paint in every frame.
const MOST_PARTICLES: usize = 2000;
pub(super) const SIZE: egui::Vec2 = vec2(340.0, 290.0);

/// The page is made again only when a choice, the step or the view has changed.
#[derive(Default)]
pub(super) struct Preview(Option<((Choices, u64, Frame), Option<Page>)>);

impl Preview {
    pub(super) fn show(&mut self, ui: &mut Ui, source: &Source, choices: Choices) {
        let view = source.viewing.stage.main.frame();
        let key = (
            choices,
            source.shown.run().map_or(0, |run| run.step()),
            view,
        );
        self.0.take_if(|(old, _)| *old != key);
        let (_, page) = self.0.get_or_insert_with(|| {
            let subject = source.shown.subject();
            let drawn = match choices.parts {
                Parts::Diagram(_) => 0,
                _ if choices.crops => subject.visible(view).len(),
                _ => subject.shape().len(),
            };
            (
                key,
                (drawn <= MOST_PARTICLES).then(|| source.page(&choices)),
            )
        });
        let Some((picture, frame)) = page.as_ref().map(Page::contents) else {
            ui.label(faint("There are too many particles for a preview."));
            return;
        };
        let (space, response) = ui.allocate_exact_size(SIZE, Sense::hover());
        let size = vec2(frame.size().x, frame.size().y);
        let scale = (SIZE / size).min_elem();
        let rect = Rect::from_center_size(space.center(), scale * size);
        let ground = ink(
            ui,
            if choices.transparent {
                Ink::Well
            } else {
                Ink::Paper
            },
        );
        ui.painter().rect(
            rect,
            0.0,
            ground,
            (1.0, ink(ui, Ink::Border)),
            StrokeKind::Outside,
        );
        paint::placed(
            ui,
            &ui.painter_at(rect),
            picture,
            rect.min + scale * vec2(-frame.low.x, frame.high.y),
            scale,
        );
        let words = format!(
            "Preview, {:.0} by {:.0}",
            frame.size().x * frame.pixels,
            frame.size().y * frame.pixels
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, &words));
    }
}
