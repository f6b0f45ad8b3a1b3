//! The pointer on the canvas. All of it comes through one response, so panels can never leak into it.

use egui::{PointerButton, Pos2, Rect, Response, Ui};

use crate::{
    app::{
        Lab,
        camera::zoom_factor,
        lab::{Mode, Request, Tool, Touch},
    },
    grid::{Cell, Direction},
    lesson::Pick,
};

/// Below this many points between cells, a stroke would be a guess.
const MIN_DRAWING_SCALE: f32 = 4.0;

impl Lab {
    pub(super) fn take_pointer(&mut self, ui: &Ui, response: &Response) {
        let (shift, origin, zoom) =
            ui.input(|input| (input.modifiers.shift, input.pointer.press_origin(), zoom_factor(input)));
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            self.camera_at(pointer).zoom(zoom, pointer);
        }
        let is_pressed = response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_pressed());
        let press = origin.filter(|_| is_pressed).or(response.interact_pointer_pos().filter(|_| {
            // Down and up within one frame.
            response.clicked() && ui.input(|input| input.pointer.primary_pressed())
        }));
        let selects = if self.mode == Mode::Draw { self.brush.tool == Tool::Select } else { shift };
        let draws = self.mode == Mode::Draw && self.camera.scale >= MIN_DRAWING_SCALE;
        if let Some(press) = press {
            let cell = self.camera.cell_from_screen(press);
            let carries = self.brush.floating.is_some() || (self.selection.contains(&cell) && !shift);
            if draws && (!selects || carries) {
                self.ask(Request::Touch(Touch::Press(cell)));
            } else if selects && self.camera.canvas.contains(press) {
                self.canvas.box_start = Some(press);
            }
        }
        let is_down = ui.input(|input| input.pointer.primary_down());
        let is_stroking = draws && (self.brush.stroke.is_some() || press.is_some());
        let carries =
            self.brush.floating.as_ref().is_some_and(|floating| floating.follows_pointer) && response.hovered();
        if press.is_none() && (is_stroking || carries) {
            self.follow_pointer(ui);
        }
        if is_stroking && !is_down {
            self.ask(Request::Touch(Touch::Release));
        }
        let pans = response.dragged()
            && !(response.dragged_by(PointerButton::Primary) && (draws || self.canvas.box_start.is_some()));
        if let Some(origin) = origin.filter(|_| pans) {
            self.camera_at(origin).pan(response.drag_delta());
        }
        let start = self.canvas.box_start.take_if(|_| !is_down);
        match (response.interact_pointer_pos().filter(|&at| self.camera.canvas.contains(at)), start) {
            (Some(at), _) if response.clicked() && (self.mode == Mode::Run || start.is_some()) => self.click(at, shift),
            (_, Some(start)) => {
                self.select_box(Rect::from_two_pos(start, ui.ctx().pointer_latest_pos().unwrap_or(start)), shift)
            }
            _ => {}
        }
    }

    /// Every place the pointer has been in this frame, so that a fast stroke keeps its curve.
    fn follow_pointer(&self, ui: &Ui) {
        ui.input(|input| {
            for event in &input.events {
                if let egui::Event::PointerMoved(at) = *event {
                    self.ask(Request::Touch(Touch::Move(self.camera.cell_from_screen(self.camera.canvas.clamp(at)))));
                }
            }
        });
    }

    fn click(&self, at: Pos2, adds: bool) {
        let cell = self.camera.cell_from_screen(at);
        let is_taken =
            self.editor.shape().at(cell).is_some() || (self.mode == Mode::Draw && self.editor.at(cell).is_some());
        let question = self.class.as_ref().and_then(|class| class.open_question()).filter(|_| self.mode == Mode::Run);
        match question.map(|question| question.answer.is_an_edge()) {
            Some(true) => self
                .edge_at(at, 0.45)
                .into_iter()
                .for_each(|(west, east)| self.ask(Request::Answer(Pick::Edge(west, east)))),
            Some(false) if is_taken => self.ask(Request::Answer(Pick::Particle(cell))),
            _ => self.ask(Request::Select { cells: Vec::from_iter(is_taken.then_some(cell)), adds }),
        }
    }

    fn select_box(&self, rect: Rect, adds: bool) {
        let mut cells = self.all_cells();
        cells.retain(|&cell| rect.contains(self.camera.screen_from_cell(cell)));
        cells.retain(|&cell| self.mode == Mode::Draw || self.editor.shape().at(cell).is_some());
        self.ask(Request::Select { cells, adds });
    }

    /// The edge whose middle is nearest to a point, if within `reach`; its west end first.
    pub(super) fn edge_at(&self, at: Pos2, reach: f32) -> Option<(Cell, Cell)> {
        let (point, near, shape) =
            (self.camera.world_from_screen(at), self.camera.cell_from_screen(at), self.editor.shape());
        let edges = Direction::ALL
            .map(|way| (near.neighbour(way), (self.camera.world_from_cell(near) + 0.5 * way.vector()).distance(point)));
        let real = edges
            .into_iter()
            .filter(|&(far, distance)| distance < reach && shape.at(near).and(shape.at(far)).is_some());
        real.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(far, _)| (near.min(far), near.max(far)))
    }
}
