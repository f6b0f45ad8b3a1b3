//! The list of events, under a plot of leaders and waiting messages.

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{Align2, Sense, Ui, pos2, vec2};

use crate::{
    app::{
        command::Tab,
        document::Document,
        frame::{EachFrame, Part},
        playback::{Axis, Go, event_sign},
        session::tab_is,
        ui::{
            Controls, Screen, paint,
            theme::{font, ink},
            widgets::faint,
        },
    },
    figure::{Face, Ink},
    history::{Sample, Timeline},
    observe::Event,
    words::grouped,
};

const ROW: f32 = 38.0;

#[derive(SystemParam)]
struct EventList<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        show.in_set(Part::SideContent).run_if(tab_is(Tab::Events)),
    );
}

fn show(mut screen: ResMut<Screen>, panel: EventList) {
    if let Some(ui) = &mut screen.side
        && let Some(run) = panel.document.run()
    {
        panel.events(ui, run);
    }
}

impl EventList<'_> {
    fn events(&self, ui: &mut Ui, run: &Timeline) {
        self.plot(ui, run, "Leaders", Ink::Leader, |sample| sample.leaders);
        self.plot(ui, run, "Messages waiting", Ink::message('L'), |sample| {
            sample.waiting
        });
        let (events, past) = (&run.log().events, run.log().until(run.step()).len());
        if run.log().is_full() {
            ui.label(faint(
                "The list is full, to keep within the memory for history. Stepping by event \
                 still finds the rest.",
            ));
        } else if events.is_empty() {
            ui.label(faint("Nothing has happened yet."));
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut list = egui::ScrollArea::vertical()
            .id_salt("events")
            .auto_shrink(false)
            .min_scrolled_height(20.0);
        // It follows the run, unless the user is at work in it.
        let has_moved = ui.data(|data| data.get_temp(ui.id().with("followed"))) != Some(past);
        ui.data_mut(|data| data.insert_temp(ui.id().with("followed"), past));
        if has_moved && !ui.rect_contains_pointer(ui.available_rect_before_wrap()) {
            list = list
                .vertical_scroll_offset((past as f32 * ROW - ui.available_height() / 2.0).max(0.0));
        }
        list.show_rows(ui, ROW, events.len(), |ui, rows| {
            for place in rows {
                self.event_row(ui, &events[place], place + 1 == past, place >= past);
            }
        });
    }

    fn event_row(&self, ui: &mut Ui, event: &Event, is_latest: bool, is_ahead: bool) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &event.text));
        let painter = ui.painter();
        if is_latest || response.hovered() {
            painter.rect_filled(
                rect,
                5.0,
                ink(
                    ui,
                    if is_latest {
                        Ink::AccentWash
                    } else {
                        Ink::Well
                    },
                ),
            );
        }
        paint::placed(
            ui,
            painter,
            &event_sign(event.kind),
            rect.min + vec2(12.0, 11.0),
            1.0,
        );
        let (words, small) = (
            ink(ui, if is_ahead { Ink::Faint } else { Ink::Text }),
            font(Face::Regular, 12.0),
        );
        painter.text(
            rect.min + vec2(26.0, 11.0),
            Align2::LEFT_CENTER,
            event.kind.name,
            font(Face::Bold, 13.0),
            words,
        );
        painter.text(
            rect.right_top() + vec2(-8.0, 11.0),
            Align2::RIGHT_CENTER,
            grouped(event.step),
            small.clone(),
            ink(ui, Ink::Faint),
        );
        let mut job = egui::text::LayoutJob::simple_singleline(
            event.text.clone(),
            small,
            ink(ui, Ink::Faint),
        );
        job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width() - 34.0);
        painter.galley(rect.min + vec2(26.0, 20.0), painter.layout_job(job), words);
        if response.on_hover_text(&event.text).clicked() {
            self.controls.ask(Go::Visit(
                event.step,
                event
                    .particle
                    .map(|particle| self.document.shape().cell(particle)),
            ));
        }
    }

    fn plot(
        &self,
        ui: &mut Ui,
        run: &Timeline,
        name: &str,
        colour: Ink,
        value: fn(&Sample) -> usize,
    ) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), 52.0), Sense::CLICK | Sense::DRAG);
        let axis = Axis {
            first: 0.0,
            steps: run.length().max(1) as f64,
            across: rect.x_range().shrink(4.0),
        };
        // The samples may miss a peak, so the heading gives only the count of the step on show,
        // which is exact.
        let (now, painter) = (value(&Sample::of(run.view())), ui.painter());
        let most = run.samples().iter().map(value).max().unwrap_or(0);
        painter.rect_filled(rect, 5.0, ink(ui, Ink::Well));
        let height = |value: usize| {
            rect.max.y - 3.0 - (rect.height() - 22.0) * value as f32 / most.max(1) as f32
        };
        let columns = run
            .samples()
            .chunk_by(|a, b| (axis.x(a.step) / 2.0).floor() == (axis.x(b.step) / 2.0).floor());
        let points: Vec<_> = columns
            .map(|column| {
                pos2(
                    axis.x(column[0].step),
                    height(column.iter().map(value).max().unwrap_or(0)),
                )
            })
            .collect();
        painter.extend(
            points
                .windows(2)
                .map(|pair| egui::Shape::line_segment([pair[0], pair[1]], (1.5, ink(ui, colour)))),
        );
        painter.vline(
            axis.x(run.step()),
            rect.min.y + 18.0..=rect.max.y,
            (1.5, ink(ui, Ink::Accent)),
        );
        let heading = format!("{name} at this step: {}", grouped(now as u64));
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, &heading));
        painter.text(
            rect.min + vec2(8.0, 3.0),
            Align2::LEFT_TOP,
            heading,
            font(Face::Regular, 12.0),
            ink(ui, Ink::Faint),
        );
        if let Some(pointer) = response.interact_pointer_pos() {
            self.controls
                .ask(Go::Seek(axis.step(pointer.x).min(run.length())));
        }
    }
}
