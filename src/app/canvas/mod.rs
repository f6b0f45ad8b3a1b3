//! The canvas: the picture of the moment, what is laid over it, and the pointer on it.

mod input;
mod legend;
mod marks;
pub(super) mod paint;
mod raster;

use egui::{Align2, Rect, Sense, Ui, pos2, vec2};

use super::{
    Lab,
    camera::Camera,
    lab::Mode,
    theme::{font, ink},
};
use crate::{
    figure::{Face, Ink, Look, Subject, card},
    history::Timeline,
    lesson,
    words::{count, grouped, title},
};

/// What the canvas keeps from frame to frame. None of it is truth.
#[derive(Default)]
pub(super) struct CanvasMemory {
    rasters: [raster::Raster; 2],
    /// When each kind of message was last in sight, so that the legend does not flicker.
    kinds_seen: Vec<f64>,
    /// Where a selection box began.
    box_start: Option<egui::Pos2>,

    prefers_strip: bool,
}

/// Room for the row of overlay switches, or for a heading.
const TOP: f32 = 44.0;

impl Lab {
    pub(super) fn canvas(&mut self, ui: &mut Ui) {
        let whole = ui.available_rect_before_wrap();
        self.look.weight = if self.presenting { 1.3 } else { 1.0 };
        ui.painter().rect_filled(whole, 0.0, ink(ui, Ink::Paper));
        let response = ui.interact(whole, ui.id().with("canvas"), Sense::CLICK | Sense::DRAG);
        let chips = if self.presenting || self.mode == Mode::Draw { 0.0 } else { self.overlay_chips(ui, whole) };
        let is_split = self.beside.is_some() && self.shown_run().is_some();
        let has_card = self.may_show_card() && !is_split;
        let card_scale = (0.38 * whole.width() / card::SIZE.x).min(1.0);
        let card = if has_card { card_scale * vec2(card::SIZE.x, card::SIZE.y + 20.0) } else { egui::Vec2::ZERO };
        // The legend stands at the side or lies along the foot, whichever leaves the scene larger.
        let (column, strip) = self.legend_room();
        if let Some(size) = self.camera.target.map(|target| target.size()) {
            let scale =
                |side: f32, foot: f32| ((whole.width() - side) / size.x).min((whole.height() - chips - foot) / size.y);
            self.canvas.prefers_strip = scale(card.x, strip) > 1.05 * scale(card.x.max(column), 0.0);
        }
        let is_strip = is_split || self.canvas.prefers_strip || whole.height() - chips - card.y < 200.0;
        let (side, foot) = if is_strip { (card.x, strip) } else { (card.x.max(column), 0.0) };
        let stage = whole.with_max_y((whole.max.y - foot).max(whole.min.y));
        let inner =
            |rect: Rect, top: f32| Rect::from_min_max(rect.min + vec2(8.0, chips + top), rect.max - vec2(8.0, 6.0));

        let (left, right) = if is_split { stage.split_left_right_at_fraction(0.5) } else { (Rect::NOTHING, stage) };
        let free = inner(right, if is_split { TOP + 14.0 } else { 6.0 });
        self.camera.settle(right, free.with_max_x(free.max.x - side));
        if let Some(beside) = self.beside.as_mut().filter(|_| is_split) {
            beside.camera.settle(left, inner(left, TOP + 14.0));
        }
        self.take_pointer(ui, &response);

        let mut rasters = std::mem::take(&mut self.canvas.rasters);
        let key = (self.editor.changes(), self.shown_run().map(moment_key));
        rasters[0].draw(ui, self.subject(), &self.camera, &self.look, key);
        if let Some(beside) = self.beside.as_ref().filter(|_| is_split) {
            let look = Look { field: None, hidden_kinds: Vec::new(), focus: None, ..self.look.clone() };
            rasters[1].draw(
                ui,
                Subject::Run(beside.run.execution()),
                &beside.camera,
                &look,
                (0, Some(moment_key(&beside.run))),
            );
            ui.painter().vline(left.max.x, left.y_range(), (1.0, ink(ui, Ink::Border)));
        }
        self.canvas.rasters = rasters;
        self.draw_marks(ui, &response);
        if is_split {
            self.headings(ui, [left, right].map(|half| half.with_min_y(half.min.y + chips)));
        } else if has_card {
            self.comparison_card(ui, pos2(whole.max.x - 12.0 - card.x, whole.min.y + chips + 10.0), card_scale);
        }
        self.legend(ui, whole.with_min_y(if is_strip { stage.max.y } else { whole.min.y + chips + card.y }), is_strip);
    }

    fn may_show_card(&self) -> bool {
        let has_dark_edges = self.editor.census().edges[crate::grid::EdgeColour::DarkBlue as usize] > 0;
        has_dark_edges && card::is_wanted(self.subject(), &self.look)
    }

    fn comparison_card(&self, ui: &Ui, corner: egui::Pos2, scale: f32) {
        let Some(execution) = self.subject().execution() else { return };
        let view = execution.view();
        let Some(contest) = card::choose(view, &self.look) else { return };
        let [west, east] = contest.ends.map(|end| self.camera.screen_from_cell(view.network().shape.cell(end)));
        let (rect, painter) =
            (Rect::from_min_size(corner, scale * vec2(card::SIZE.x, card::SIZE.y)), ui.painter_at(self.camera.canvas));
        let edge = west.lerp(east, 0.5);
        if self.camera.canvas.contains(edge) {
            painter.extend(egui::Shape::dashed_line(
                &[rect.clamp(edge), edge - vec2(0.0, 0.16 * self.camera.scale)],
                (1.2, ink(ui, Ink::Halo)),
                5.0,
                4.0,
            ));
        }
        paint::placed(ui, &painter, &card::draw(execution, &contest), corner, scale);
        shield(ui, rect, "card");
    }

    /// Says which run is which, in the side-by-side view.
    fn headings(&self, ui: &Ui, halves: [Rect; 2]) {
        let (Some(beside), Some(main)) = (&self.beside, self.shown_run()) else { return };
        for (run, half, is_main) in [(&beside.run, halves[0], false), (main, halves[1], true)] {
            let (setup, view, painter) = (run.setup(), run.view(), ui.painter_at(half));
            let state = if view.is_silent() { "silent".into() } else { format!("step {}", grouped(run.step())) };
            let facts = if is_main && beside.marks_twins {
                let twins = lesson::twins(run.execution(), beside.run.execution());
                let leaders = twins.iter().filter(|(_, is_leader)| *is_leader).count();
                format!("{} like their twins, {leaders} like a leader", twins.len())
            } else {
                let protocol = setup
                    .algorithm
                    .flaw()
                    .map_or(title(setup.algorithm.name()), |flaw| format!("Flaw {}", flaw.name()));
                let [left, right] = [&beside.run, main].map(Timeline::setup);
                // There is room to name only what tells the two apart.
                let protocol = if left.schedule != right.schedule
                    && (left.algorithm.name(), left.algorithm.flaw())
                        == (right.algorithm.name(), right.algorithm.flaw())
                {
                    format!("{}, seed {}", title(setup.schedule.scheduler.name()), setup.schedule.seed)
                } else {
                    protocol
                };
                format!("{protocol} · {} · {state}", count(view.leaders().len(), "leader"))
            };
            painter.rect_filled(
                half.shrink2(vec2(1.0, 0.0)).with_max_y(half.min.y + TOP + 12.0),
                0.0,
                ink(ui, Ink::Paper),
            );
            let name = setup.scene.name.lines().next().unwrap_or("Untitled").to_owned();
            for (text, font, down) in [(name, font(Face::Bold, 17.0), 18.0), (facts, font(Face::Regular, 16.0), 41.0)] {
                let mut job = egui::text::LayoutJob::simple_singleline(text, font, ink(ui, Ink::Text));
                job.wrap = egui::text::TextWrapping::truncate_at_width(half.width() - 24.0);
                let galley = painter.layout_job(job);
                let place = Align2::CENTER_CENTER.anchor_size(pos2(half.center().x, half.min.y + down), galley.size());
                painter.galley(place.min, galley, ink(ui, Ink::Text));
            }
        }
    }

    /// The camera under a point.
    fn camera_at(&mut self, point: egui::Pos2) -> &mut Camera {
        match &mut self.beside {
            Some(beside) if !self.camera.canvas.contains(point) => &mut beside.camera,
            _ => &mut self.camera,
        }
    }
}

/// Differs whenever what a run shows from afar does.
fn moment_key(run: &Timeline) -> (u64, u64, usize) {
    (run.step(), run.view().counters().messages, std::ptr::from_ref(run.setup()).addr())
}

/// Keeps clicks on something that lies over the canvas from reaching it.
fn shield(ui: &Ui, rect: Rect, name: &str) {
    ui.interact(rect, ui.id().with(name), Sense::CLICK | Sense::DRAG);
}
