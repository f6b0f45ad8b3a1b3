//! The whole window under real pointer and key events, with no display.

mod debugging;
mod drawing;
mod files;
mod layout;
mod lessons;
mod monkey;

use std::{path::Path, time::Duration};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, vec2};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use super::{Lab, command::Command, lab::Request, store::Store};
use crate::{grid::Cell, history::Timeline, opened::Opened};

const FRAME: Duration = Duration::from_millis(20);

fn cell(x: i32, y: i32) -> Cell {
    Cell::new(x, y).unwrap()
}

struct Window(Harness<'static, Lab>);

impl Window {
    /// On a built-in scene or a file, with nothing kept between starts.
    fn on(name: impl AsRef<Path>) -> Self {
        Self::start(Some(name.as_ref()), None, vec2(1600.0, 900.0), 1.0)
    }

    fn start(opening: Option<&Path>, home: Option<&Path>, pixels: Vec2, scale: f32) -> Self {
        let mut lab = Lab::new(Store::at(home.map(Path::to_owned)));
        lab.begin_with(opening.map(|path| (Opened::find(path, &[]).unwrap(), path.to_owned())));
        let frame = |ui: &mut egui::Ui, lab: &mut Lab| {
            lab.update(FRAME);
            if std::mem::take(&mut lab.outside.paste) {
                lab.ask(Request::Paste(lab.outside.copy.clone()));
            }
            let whole = egui::UiBuilder::new().max_rect(ui.ctx().viewport_rect());
            lab.show(&mut egui::Ui::new(ui.ctx().clone(), "window".into(), whole));
        };
        let builder = Harness::builder().with_size(pixels / scale).with_pixels_per_point(scale).with_step_dt(0.5);
        let mut window = Self(builder.build_ui_state(frame, lab));
        // A real window keeps its pixels when the interface is zoomed.
        for _ in 0..12 {
            window.0.set_size(pixels / window.0.ctx.pixels_per_point());
            window.0.step();
        }
        window.settle();
        window
    }

    fn lab(&self) -> &Lab {
        self.0.state()
    }

    fn run(&self) -> &Timeline {
        self.lab().run.as_ref().expect("there is a run")
    }

    fn step(&self) -> u64 {
        self.run().step()
    }

    /// Runs frames until nothing moves, or only play does.
    fn settle(&mut self) {
        self.0.run_steps(3);
        self.run_while(|lab| lab.is_restless() && lab.playback.heading.is_none());
        self.0.step();
    }

    /// Frames spent waiting for another thread are not counted, so no test depends on the clock.
    fn run_while(&mut self, is_busy: impl Fn(&Lab) -> bool) {
        let mut frames = 0;
        while is_busy(self.lab()) {
            self.0.step();
            frames += usize::from(self.lab().job.is_none());
            assert!(frames < 5000, "the window never comes to rest");
        }
    }

    fn play_on(&mut self) {
        self.run_while(|lab| lab.playback.heading.is_some());
        self.settle();
    }

    fn has(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn is_enabled(&self, label: &str) -> bool {
        !self.0.get_by_label(label).accesskit_node().is_disabled()
    }

    fn place(&self, label: &str) -> egui::Rect {
        // A control comes before the caption that bears its name.
        let named = self.0.query_all_by_label(label);
        named
            .max_by_key(|node| node.accesskit_node().role() != egui::accesskit::Role::Label)
            .unwrap_or_else(|| panic!("there is no “{label}”"))
            .rect()
    }

    fn press(&mut self, label: &str) {
        self.click(self.place(label).center());
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE });
        self.0.run_steps(2);
    }

    fn drag(&mut self, path: &[Pos2]) {
        self.button(path[0], true);
        path.iter().for_each(|&pos| self.0.event(Event::PointerMoved(pos)));
        self.button(path[path.len() - 1], false);
        self.settle();
    }

    fn click(&mut self, pos: Pos2) {
        self.0.event(Event::PointerMoved(pos));
        self.0.step();
        let events = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.0.input_mut().events.extend(events);
        self.settle();
    }

    fn at(&self, cell: Cell) -> Pos2 {
        self.lab().camera.screen_from_cell(cell)
    }

    fn click_cell(&mut self, x: i32, y: i32) {
        self.click(self.at(cell(x, y)));
    }

    fn drag_cells(&mut self, cells: &[(i32, i32)]) {
        self.drag(&cells.iter().map(|&(x, y)| self.at(cell(x, y))).collect::<Vec<_>>());
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Presses a command's shortcut.
    fn shortcut(&mut self, command: Command) {
        self.key(command.entry().shortcut.modifiers, command.entry().shortcut.logical_key);
    }

    fn type_in(&mut self, field: &str, text: &str) {
        self.press(field);
        self.0.event(Event::Text(text.into()));
        self.key(Modifiers::NONE, Key::Enter);
    }

    fn cells(&self) -> Vec<(i32, i32)> {
        let mut cells: Vec<_> = self.lab().editor.scene().particles.iter().map(|particle| particle.at.into()).collect();
        cells.sort_unstable();
        cells
    }
}
