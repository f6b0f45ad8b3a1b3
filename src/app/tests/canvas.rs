//! The canvas's entities.

use bevy::prelude::{Assets, Mesh, Mesh2d, Transform};

use super::*;
use crate::{
    app::{canvas::Shows, session::ChosenLook},
    figure::{Item, Layer, Look, Picture, Subject},
};

impl Window {
    /// Each entity's item, and where it stands on the screen.
    fn entities(&mut self) -> Vec<(Item, Pos2)> {
        let mut query = self.world().query::<(&Shows, &Transform)>();
        let on_screen = |at: &Transform| Pos2::new(at.translation.x, -at.translation.y);
        query
            .iter(self.world())
            .map(|(shows, at)| (shows.0.clone(), on_screen(at)))
            .collect()
    }

    fn assert_shows_what_an_export_would(&mut self) {
        let look = Look {
            focus: self.get::<Selection>().focus(),
            ..self.get::<ChosenLook>().look.clone()
        };
        let (entities, viewport) = (self.entities(), self.get::<Stage>().main);
        let Picture(mut exported) =
            Subject::Run(self.run().execution()).draw(viewport.frame(), &look);
        for (item, at) in entities {
            assert!(
                viewport.screen_from_world(item.at).distance(at) < 0.71,
                "{:?} is out of place",
                item.name
            );
            for mark in Picture::from_iter([item]).0 {
                exported.swap_remove(
                    exported
                        .iter()
                        .position(|other| *other == mark)
                        .expect("the export has it too"),
                );
            }
        }
        assert_eq!(exported, []);
    }
}

#[test]
fn the_entities_are_the_picture_that_is_exported() {
    let mut window = Window::on("figure-1");
    for overlay in ["Labels", "Status", "Boundaries", "Ring"].map(|id| ron::from_str(id).unwrap()) {
        window.shortcut(Command::Overlay(overlay));
    }
    for step in ["40", "3000", "2999"] {
        window.type_in("Step", step);
        window.assert_shows_what_an_export_would();
    }
    window.click_cell(10, 4);
    for command in [
        Command::Hold,
        Command::Undo,
        Command::Zoom(Heading::Forward),
        Command::Step(Heading::Forward, None),
    ] {
        window.shortcut(command);
        window.assert_shows_what_an_export_would();
    }
    let count = |window: &mut Window, layer| {
        window
            .entities()
            .iter()
            .filter(|(item, _)| item.name.layer == layer)
            .count()
    };
    window.shortcut(Command::Fit);
    assert_eq!(
        [Layer::Lattice, Layer::Edge, Layer::Particle].map(|layer| count(&mut window, layer)),
        [1, 34, 25]
    );
    window.shortcut(Command::PinBeside);
    assert_eq!(count(&mut window, Layer::Particle), 50);
    window.shortcut(Command::PinBeside);
    window.assert_shows_what_an_export_would();
}

#[test]
fn a_particles_mesh_is_made_again_at_each_zoom() {
    let mut window = Window::on("single");
    for _ in 0..3 {
        window.shortcut(Command::Zoom(Heading::Back));
        let mut query = window.world().query::<(&Shows, &Mesh2d)>();
        let (_, mesh) = query
            .iter(window.world())
            .find(|(shows, _)| shows.0.name.layer == Layer::Particle)
            .unwrap();
        let mesh = mesh.0.clone();
        let points = window
            .get::<Assets<Mesh>>()
            .get(&mesh)
            .unwrap()
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .unwrap();
        let right = points
            .as_float3()
            .unwrap()
            .iter()
            .map(|point| point[0])
            .fold(0.0, f32::max);
        assert!(
            (right - crate::figure::RADIUS * window.get::<Stage>().main.scale - 0.5).abs() < 0.3,
            "{right}"
        );
    }
}

/// How far from a cell the messages are in each frame after a step.
fn distances(window: &mut Window, heading: Heading, from: Cell) -> Vec<f32> {
    window.get::<Queue>().ask(Command::Step(heading, None));
    let mut distances = Vec::new();
    for _ in 0..40 {
        window.0.step();
        let messages = window
            .entities()
            .into_iter()
            .filter(|(item, _)| item.name.layer == Layer::Message);
        distances.extend(
            messages
                .map(|(_, at)| at.distance(window.at(from)))
                .reduce(f32::min),
        );
    }
    distances.dedup();
    distances
}

#[test]
fn a_message_travels_from_its_sender_and_back_unless_animation_is_off() {
    let mut window = Window::on("triangle");
    window.shortcut(Command::Step(Heading::Forward, None));
    let sender = window
        .document()
        .shape()
        .cell(window.run().view().activated().unwrap()[0]);
    window.shortcut(Command::Start);
    let out = distances(&mut window, Heading::Forward, sender);
    assert!(out.len() > 8 && out.is_sorted() && out[0] < 2.0, "{out:?}");
    let back = distances(&mut window, Heading::Back, sender);
    assert!(
        back.len() > 8 && back.is_sorted_by(|a, b| a > b) && back[back.len() - 1] < 2.0,
        "{back:?}"
    );
    window.assert_shows_what_an_export_would();
    window.shortcut(Command::Animate);
    assert_eq!(
        distances(&mut window, Heading::Forward, sender),
        out[out.len() - 1..]
    );

    // The system's wish for less motion does the same, until the user says otherwise.
    window.shortcut(Command::Animate);
    window
        .world()
        .resource_mut::<crate::app::platform::Device>()
        .wants_less_motion = true;
    assert!(distances(&mut window, Heading::Back, sender).is_empty());
    window.shortcut(Command::Animate);
    assert_eq!(distances(&mut window, Heading::Forward, sender), out);
}

#[test]
fn a_message_travels_on_when_the_canvas_changes_size() {
    let mut window = Window::on("triangle");
    window
        .get::<Queue>()
        .ask(Command::Step(Heading::Forward, None));
    window.0.step();
    window.0.set_size(vec2(1600.0, 700.0));
    window.0.run_steps(4);
    let (viewport, entities) = (window.get::<Stage>().main, window.entities());
    assert!(
        entities
            .iter()
            .any(|(item, at)| viewport.screen_from_world(item.at).distance(*at) > 20.0)
    );
    window.settle();
    window.assert_shows_what_an_export_would();
}
