//! The whole window under real pointer and key events, with no display.

mod algorithm;
mod authoring;
mod board;
mod canvas;
mod coding;
mod debugging;
mod drawer;
mod drawing;
mod exporting;
mod files;
mod first_screen;
mod handheld;
mod input;
mod jobs;
mod keeping;
mod keyboard;
mod layout;
mod lessons;
mod links;
mod model;
mod monkey;
mod moving;
mod projector;
mod reloading;
mod same_view;
mod steering;
mod story;
mod systems;
mod tasks;
mod terms;
mod this_run;
mod what_if;

use std::{path::Path, time::Duration};

use bevy::prelude::{App, Resource, World};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, vec2};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use super::{
    canvas::{Half, Stage},
    command::{Command, Heading, Mode, Stride, Tab},
    diagrams::Sheets,
    document::{Beside, Document},
    frame::NextFrame,
    jobs::Job,
    platform::{Settings, Store, Threads},
    playback::Playback,
    queue::Queue,
    session::Selection,
    start::{self, Start},
    ui::dialog::Dialog,
};
use crate::{
    figure::Diagram,
    grid::{Cell, ParticleId},
    history::Timeline,
    opened::Opened,
};

const FRAME: Duration = Duration::from_millis(20);

fn cell(x: i32, y: i32) -> Cell {
    Cell::new(x, y).unwrap()
}

struct Window(Harness<'static, App>);

impl Window {
    /// On a built-in scene or a file, with nothing kept between starts.
    fn on(name: impl AsRef<Path>) -> Self {
        Self::start(Some(name.as_ref()), None, vec2(1600.0, 900.0), 1.0)
    }

    fn start(opening: Option<&Path>, home: Option<&Path>, pixels: Vec2, scale: f32) -> Self {
        let start = opening.map_or(Start::Usual, |path| {
            Start::File(Opened::find(path, &[]).unwrap(), path.to_owned())
        });
        Self::start_with(start, home, pixels, scale)
    }

    /// With its panels open.
    fn start_with(start: Start, home: Option<&Path>, pixels: Vec2, scale: f32) -> Self {
        let mut app = App::new();
        start::assemble(&mut app, Store::at(home.map(Path::to_owned)), start);
        app.world_mut().resource_mut::<Settings>().open_all_panels();
        Self::of(app, pixels, scale)
    }

    /// As a newcomer finds it.
    fn first_screen(home: Option<&Path>) -> Self {
        let mut app = App::new();
        start::assemble(&mut app, Store::at(home.map(Path::to_owned)), Start::Usual);
        Self::of(app, vec2(1024.0, 768.0), 1.0)
    }

    fn of(mut app: App, pixels: Vec2, scale: f32) -> Self {
        // So that no test depends on how threads are scheduled.
        app.insert_resource(Threads::None);
        let frame =
            |ui: &mut egui::Ui, app: &mut App| start::run_frame(app.world_mut(), ui.ctx(), FRAME);
        let builder = Harness::builder()
            .with_size(pixels / scale)
            .with_pixels_per_point(scale)
            .with_step_dt(0.5);
        let mut window = Self(builder.build_ui_state(frame, app));
        // A real window keeps its pixels when the interface is zoomed.
        for _ in 0..12 {
            window.0.set_size(pixels / window.0.ctx.pixels_per_point());
            window.0.step();
        }
        window.settle();
        window
    }

    fn get<T: Resource>(&self) -> &T {
        self.0.state().world().resource()
    }

    fn world(&mut self) -> &mut World {
        self.0.state_mut().world_mut()
    }

    fn document(&self) -> &Document {
        self.get()
    }

    fn run(&self) -> &Timeline {
        self.document().run().expect("there is a run")
    }

    fn focus(&self) -> ParticleId {
        self.get::<Selection>()
            .particle(self.document())
            .expect("a particle is selected")
    }

    fn has_quit(&self) -> bool {
        self.0.state().should_exit().is_some()
    }

    fn is_playing(&self) -> bool {
        self.get::<Playback>().heading().is_some()
    }

    fn step(&self) -> u64 {
        self.run().step()
    }

    /// Runs frames until nothing moves, or only play does.
    fn settle(&mut self) {
        self.0.run_steps(3);
        self.run_while(|window| {
            *window.get::<NextFrame>() > NextFrame::Later && !window.is_playing()
        });
        self.0.step();
    }

    /// Frames spent waiting for a job are not counted, so no test depends on the clock.
    fn run_while(&mut self, is_busy: impl Fn(&Self) -> bool) {
        let mut frames = 0;
        while is_busy(self) {
            self.0.step();
            frames += usize::from(
                *self.get::<NextFrame>() != NextFrame::Soon && self.get::<Job>().kind().is_none(),
            );
            assert!(frames < 5000, "the window never comes to rest");
        }
    }

    fn play_on(&mut self) {
        self.run_while(Self::is_playing);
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
        self.0.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.0.run_steps(2);
    }

    fn drag(&mut self, path: &[Pos2]) {
        self.button(path[0], true);
        for &pos in path.iter() {
            self.0.event(Event::PointerMoved(pos));
        }
        self.button(path[path.len() - 1], false);
        self.settle();
    }

    fn click(&mut self, pos: Pos2) {
        self.click_with(PointerButton::Primary, pos);
    }

    fn click_with(&mut self, button: PointerButton, pos: Pos2) {
        self.0.event(Event::PointerMoved(pos));
        self.0.step();
        let events = [true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.0.input_mut().events.extend(events);
        self.settle();
    }

    /// The place of the first spot of a diagram that has these words.
    fn spot(&self, (diagram, half): (Diagram, Half), words: &str) -> egui::Rect {
        let spots = self.get::<Sheets>().spots(diagram, half);
        spots
            .iter()
            .find(|spot| spot.0.contains(words))
            .unwrap_or_else(|| panic!("no “{words}” in {spots:?}"))
            .1
    }

    fn click_spot(&mut self, sheet: (Diagram, Half), words: &str) {
        self.click(self.spot(sheet, words).center());
    }

    fn at(&self, cell: Cell) -> Pos2 {
        self.get::<Stage>().main.screen_from_cell(cell)
    }

    fn click_cell(&mut self, x: i32, y: i32) {
        self.click(self.at(cell(x, y)));
    }

    fn drag_cells(&mut self, cells: &[(i32, i32)]) {
        self.drag(
            &cells
                .iter()
                .map(|&(x, y)| self.at(cell(x, y)))
                .collect::<Vec<_>>(),
        );
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Presses a command's shortcut, or if it has none asks for it as its menu entry would.
    fn shortcut(&mut self, command: Command) {
        let Some(shortcut) = command.entry().shortcut else {
            self.get::<Queue>().ask(command);
            return self.settle();
        };
        self.key(shortcut.modifiers, shortcut.logical_key);
    }

    fn type_in(&mut self, field: &str, text: &str) {
        self.press(field);
        self.0.event(Event::Text(text.into()));
        self.key(Modifiers::NONE, Key::Enter);
    }

    fn choose_flaw(&mut self, name: &str) {
        self.press("Debug");
        self.click(self.0.get_by_label_contains("Flaw").rect().center());
        self.press(name);
    }

    fn cells(&self) -> Vec<(i32, i32)> {
        let mut cells: Vec<_> = self
            .document()
            .scene()
            .particles
            .iter()
            .map(|particle| particle.at.into())
            .collect();
        cells.sort_unstable();
        cells
    }
}
