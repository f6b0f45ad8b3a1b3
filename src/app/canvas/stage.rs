//! How the canvas is shared out, and what each half of it looks at.

use bevy::prelude::*;
use egui::{Pos2, Rect, Sense, Ui, UiBuilder, vec2};

use super::viewport::{Viewport, frame_of};
use crate::{
    app::{
        command::{Command, Mode},
        document::{Beside, Document, DocumentChanged, Serial, TurnToOtherHalf},
        frame::{EachFrame, Egui, Part, Phase, Settle, Settling},
        queue::Queue,
        session::{Looking, ModeChanged, Reveal, Shown, StateOnSlide},
        ui::{
            HasControls, Screen,
            form::{LEAST_TYPE, is_handheld},
        },
    },
    figure::{Frame, card},
    grid::{Cell, Direction},
};

/// Room for the row of overlay switches.
const CHIPS: f32 = 38.0;
/// On a lower canvas the legend gives way to the scene.
const LEAST_WITH_LEGEND: f32 = 190.0;
/// Room for a heading, in the side-by-side view.
pub(super) const HEADING: f32 = 56.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Half {
    /// The whole canvas, unless it is split; then the half that the user is at work in.
    Main,
    Beside,
}

impl Half {
    pub(crate) const BOTH: [Self; 2] = [Self::Main, Self::Beside];
}

#[derive(Resource)]
pub(crate) struct Stage {
    pub(crate) main: Viewport,
    /// The other half. It has no area unless the canvas is split.
    pub(crate) beside: Viewport,
    /// The whole canvas, as the last frame's panels left it.
    pub(super) whole: Rect,
    /// The height of the overlay switches, if they are shown.
    pub(crate) chips: f32,
    /// The corner and the scale of the comparison's card, if it has room.
    pub(super) card: Option<(Pos2, f32)>,
    pub(super) legend: LegendSpace,
    prefers_strip: bool,
    /// The user had chosen the view of the run before going to draw.
    keeps_zoom: bool,
}

#[derive(Clone, Copy)]
pub(super) struct LegendSpace {
    pub(super) rect: Rect,
    /// It fills its room along the foot, and is not a card in the corner of it.
    pub(super) is_strip: bool,
    pub(super) font_size: f32,
}

impl Default for Stage {
    fn default() -> Self {
        Self {
            main: Viewport::default(),
            beside: Viewport::default(),
            whole: Rect::ZERO,
            chips: 0.0,
            card: None,
            legend: LegendSpace {
                rect: Rect::ZERO,
                is_strip: false,
                font_size: 1.0,
            },
            prefers_strip: false,
            keeps_zoom: false,
        }
    }
}

impl Stage {
    /// Two corners of the view, or none if it fits the whole scene.
    pub(crate) fn chosen_corners(&self, document: &Document) -> Vec<Cell> {
        if self.main.target == Some(fit(document)) {
            Vec::new()
        } else {
            self.main.corners().into()
        }
    }

    fn is_split(&self) -> bool {
        self.beside.rect.is_positive()
    }

    /// The height of the switches and the headings.
    pub(crate) fn top(&self) -> f32 {
        self.chips + if self.is_split() { HEADING } else { 0.0 }
    }

    /// The main half, as far as the comparison's card.
    pub(crate) fn clear_of_card(&self) -> Rect {
        self.card.map_or(self.main.rect, |(corner, _)| {
            self.main.rect.with_max_x(corner.x)
        })
    }

    pub(crate) fn viewport(&self, half: Half) -> &Viewport {
        if half == Half::Main {
            &self.main
        } else {
            &self.beside
        }
    }

    fn viewport_at(&mut self, point: Pos2) -> &mut Viewport {
        if self.beside.rect.contains(point) && self.is_split() {
            &mut self.beside
        } else {
            &mut self.main
        }
    }
}

#[derive(Event, Clone)]
pub(crate) enum Navigate {
    Resize(Rect),
    /// By a factor, about a point.
    Zoom(f32, Pos2),
    /// The half under a point, by a distance.
    Pan(Pos2, egui::Vec2),
    /// Keeps a frame in view; with `None`, stays as it is.
    Follow(Option<Frame>),
    FollowBeside(Frame),
    /// Brings a cell into sight.
    Reveal(Cell),
    /// The main view and the other, as they were before the documents changed places.
    Restore(Box<[Viewport; 2]>),
}

/// All input on the canvas comes through this one widget, so panels can never leak into it.
pub(crate) fn widget() -> egui::Id {
    egui::Id::new("canvas")
}

/// Keeps clicks on something that lies over the canvas from reaching it.
pub(super) fn shield(ui: &Ui, rect: Rect, name: &str) {
    ui.interact(rect, ui.id().with(name), Sense::CLICK | Sense::DRAG);
}

/// The canvas is shared out before anything is drawn on it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SharingOut;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Stage>()
        .add_observer(navigate)
        .add_observer(obey)
        .add_observer(fit_for_run)
        .add_observer(
            |_: On<TurnToOtherHalf>, stage: Res<Stage>, queue: Res<Queue>| {
                queue.follow(Navigate::Restore(Box::new([stage.beside, stage.main])));
            },
        )
        .add_observer(
            |reveal: On<Reveal>, shown: Shown, mut stage: ResMut<Stage>| {
                stage
                    .main
                    .reveal(shown.subject().whereabouts(reveal.0).head);
            },
        )
        .add_observer(
            |_: On<DocumentChanged>, document: Res<Document>, mut stage: ResMut<Stage>| {
                (stage.main.target, stage.keeps_zoom) = (Some(fit(&document)), false);
            },
        )
        .add_systems(
            Settle,
            (follow_beside, follow_reach)
                .chain()
                .in_set(Settling::CatchUp),
        )
        .add_systems(
            EachFrame,
            (
                share_out.in_set(SharingOut).in_set(Phase::Sync),
                claim_space.in_set(Part::Canvas),
            ),
        );
}

fn fit(document: &Document) -> Frame {
    frame_of(document.scene(), reach(document))
}

/// Particles that are moved by hand need a free cell on every side, to be dragged to. They begin
/// with two, so that the view holds still for their first moves.
fn reach(document: &Document) -> Option<[Cell; 4]> {
    let (run, ways) = (
        document.run()?,
        [
            Direction::West,
            Direction::East,
            Direction::SouthWest,
            Direction::NorthEast,
        ],
    );
    let (reach, first) = (run.reach()?, run.start().view().positions()?.reach());
    let wider = std::array::from_fn(|side| {
        let beyond = |cell: Cell| cell.neighbour(ways[side]);
        let outwards = |cell: &Cell| [-cell.x(), cell.x(), -cell.y(), cell.y()][side];
        std::cmp::max_by_key(beyond(reach[side]), beyond(beyond(first[side])), outwards)
    });
    Some(if document.algorithm().description.is_by_hand {
        wider
    } else {
        reach
    })
}

/// A view that was fitted keeps moving particles in sight, as more of their run becomes known.
fn follow_reach(
    shown: Shown,
    beside: Res<Beside>,
    mut known: Local<[Option<[Cell; 4]>; 2]>,
    mut stage: ResMut<Stage>,
) {
    let Stage {
        main, beside: left, ..
    } = &mut *stage;
    let documents = [
        shown.run().map(|_| &*shown.document),
        beside.document.as_ref(),
    ];
    for ((document, viewport), known) in documents.into_iter().zip([main, left]).zip(&mut *known) {
        let Some(document) = document else { continue };
        let reach = reach(document);
        let was_fitted = |before| {
            [before, None]
                .into_iter()
                .any(|reach| viewport.target == Some(frame_of(document.scene(), reach)))
        };
        if reach != *known && was_fitted(*known) {
            viewport.target = Some(fit(document));
        }
        *known = reach;
    }
}

fn navigate(request: On<Navigate>, mut stage: ResMut<Stage>) {
    match *request {
        Navigate::Resize(whole) => stage.whole = whole,
        Navigate::Zoom(factor, about) => stage.viewport_at(about).zoom(factor, about),
        Navigate::Pan(from, by) => stage.viewport_at(from).pan(by),
        Navigate::Follow(frame) => stage.main.target = frame,
        Navigate::Reveal(cell) => stage.main.reveal(cell),
        Navigate::Restore(ref views) => [stage.main, stage.beside] = **views,
        Navigate::FollowBeside(frame) => stage.beside.target = Some(frame),
    }
}

fn obey(
    command: On<Command>,
    document: Res<Document>,
    beside: Res<Beside>,
    mut stage: ResMut<Stage>,
) {
    let has_been_moved = stage.main.target.is_none();
    match *command {
        Command::Zoom(heading) => {
            let middle = stage.main.rect.center();
            stage.main.zoom(1.4_f32.powi(heading.sign()), middle);
        }
        command if command == Command::Fit || (command == Command::Present && has_been_moved) => {
            stage.main.target = Some(fit(&document));
            stage.beside.target = beside.document.as_ref().map(fit);
            stage.keeps_zoom = false;
        }
        _ => {}
    }
}

/// The canvas is smaller beside a run's panels, and must not crop what was all in sight.
fn fit_for_run(changed: On<ModeChanged>, document: Res<Document>, mut stage: ResMut<Stage>) {
    let frame = stage.main.frame();
    if changed.0 == Mode::Draw {
        // A fit that Undo has outdated is nobody's choice, unlike a close frame from a link or a
        // lesson.
        let is_close = |target: Frame| target.size().cmplt(fit(&document).size() - 1.0).any();
        stage.keeps_zoom = stage.main.target.is_none_or(is_close);
    } else if !stage.keeps_zoom
        && document
            .scene()
            .particles
            .iter()
            .all(|particle| frame.shows(particle.at))
    {
        stage.main.target = Some(fit(&document));
    }
}

fn follow_beside(beside: Res<Beside>, mut last: Local<Option<Serial>>, mut stage: ResMut<Stage>) {
    if let Some(left) = beside
        .document
        .as_ref()
        .filter(|left| *last != Some(left.serial()))
    {
        *last = Some(left.serial());
        stage.beside = Viewport::on(left.scene());
        stage.beside.target = Some(fit(left));
    } else if beside.document.is_none() {
        *last = None;
    }
}

fn share_out(
    mut stage: ResMut<Stage>,
    shown: Shown,
    beside: Res<Beside>,
    looking: Looking,
    (state, controls, egui): (Res<StateOnSlide>, Res<HasControls>, Res<Egui>),
) {
    let whole = stage.whole;
    let chips = if controls.0 && !shown.is_drawing() {
        CHIPS
    } else {
        0.0
    };
    let is_split = beside.document.is_some() && shown.run().is_some();
    let edges = shown.document.editor().census().edges;
    let is_handheld = is_handheld(&egui);
    // A card that is scaled down cannot be read there. The diagram of the encodings says the same.
    let is_too_small = is_handheld && 0.42 * whole.width() < card::SIZE.x;
    let is_crowded = is_split || is_too_small || (state.0 && looking.is_presenting());
    let has_card = !is_crowded
        && card::wanted(shown.subject(), &looking.look())
            .is_some_and(|card| edges[card.edges as usize] > 0);
    let card_scale = if is_handheld {
        1.0
    } else {
        (0.38 * whole.width() / card::SIZE.x).min(1.0)
    };
    let card = if has_card {
        card_scale * vec2(card::SIZE.x, card::SIZE.y + 20.0)
    } else {
        egui::Vec2::ZERO
    };

    // The legend stands at the side or lies along the foot, whichever leaves the scene larger. Its
    // room does not depend on what it lists at the moment, so that the scene holds still.
    let (font_size, rows): (f32, f32) = match whole.height() {
        height if is_handheld => (
            LEAST_TYPE,
            ((height - 170.0) / 60.0).floor().clamp(1.0, 3.0),
        ),
        _ if looking.is_presenting() => (16.0, 2.0),
        _ => (13.5, 2.0),
    };
    let (column, strip) = (13.5 * font_size, 1.65 * rows * font_size + 4.0);
    if let Some(size) = stage.main.target.map(Frame::size) {
        let scale = |side: f32, foot: f32| {
            ((whole.width() - side) / size.x).min((whole.height() - chips - foot) / size.y)
        };
        stage.prefers_strip = scale(card.x, strip) > 1.05 * scale(card.x.max(column), 0.0);
    }
    let is_strip =
        is_split || is_handheld || stage.prefers_strip || whole.height() - chips - card.y < 200.0;
    let strip = if whole.height() - chips < LEAST_WITH_LEGEND {
        0.0
    } else {
        strip
    };
    let is_strip = is_strip || strip == 0.0;
    let (side, foot) = if is_strip {
        (card.x, strip)
    } else {
        (card.x.max(column), 0.0)
    };
    let floor = whole.with_max_y((whole.max.y - foot).max(whole.min.y));

    let (left, right) = if is_split {
        floor.split_left_right_at_fraction(0.5)
    } else {
        (Rect::ZERO, floor)
    };
    let (other, own) = if is_split && beside.is_right {
        (right, left)
    } else {
        (left, right)
    };
    let top = chips + if is_split { HEADING + 2.0 } else { 6.0 };
    let inner =
        |rect: Rect| Rect::from_min_max(rect.min + vec2(8.0, top), rect.max - vec2(8.0, 6.0));
    stage
        .main
        .settle(own, inner(own).with_max_x(inner(own).max.x - side));
    stage.beside.settle(other, inner(other));
    stage.chips = chips;
    stage.card = has_card.then_some((
        whole.right_top() + vec2(-12.0 - card.x, chips + 10.0),
        card_scale,
    ));
    let rect = whole.with_min_y(if is_strip {
        floor.max.y
    } else {
        whole.min.y + chips + card.y
    });
    stage.legend = LegendSpace {
        rect,
        is_strip,
        font_size,
    };
}

/// Takes all the room that the panels have left.
fn claim_space(mut screen: ResMut<Screen>, stage: Res<Stage>, queue: Res<Queue>) {
    let Some(rest) = &mut screen.rest else { return };
    let whole = rest.available_rect_before_wrap();
    let mut ui = rest.new_child(UiBuilder::new().id_salt("canvas").max_rect(whole));
    ui.set_clip_rect(whole);
    ui.interact(whole, widget(), Sense::CLICK | Sense::DRAG);
    screen.canvas = Some(ui);
    if whole != stage.whole {
        queue.follow(Navigate::Resize(whole));
    }
}
