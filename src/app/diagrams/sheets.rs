//! Sheets on the screen. Each is laid out again only when something that it shows has changed.

use std::{collections::HashMap, sync::Arc, time::Duration};

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{CursorIcon, Pos2, Rect, Response, Sense, StrokeKind, Ui, vec2};
use hexx::Vec2;
use web_time::Instant;

use super::{Clicked, Diagrams};
use crate::{
    app::{
        canvas::{Half, Marker, Pointer, Stage, Subjects, Version},
        command::Heading,
        debugging::Following,
        document::Document,
        frame::{EachFrame, Part},
        platform::Settings,
        playback::Playback,
        queue::Queue,
        session::{Presenting, Selection},
        ui::{
            Screen,
            form::is_handheld,
            paint,
            speech::{self, Channel},
            terms::Passage,
            theme::ink,
            widgets::arrow_keys,
        },
    },
    figure::{
        Diagram, Ink, Look,
        diagram::{Act, Choices, Facts, LaneOrder, Medium, Sheet, Spot},
    },
    grid::Cell,
    history::Traffic,
};

/// While it plays, a sheet that is slow to lay out waits this many times as long before the next.
const PATIENCE: u32 = 8;

/// What brings a sheet's smallest letters to a size that a handheld's user can read.
pub(super) fn least_scale(ui: &Ui) -> f32 {
    if is_handheld(ui.ctx()) { 1.1 } else { 1.0 }
}

/// All that a sheet depends on.
#[derive(PartialEq)]
struct Recipe {
    version: Version,
    computed: u64,
    look: Look,
    choices: Choices,
    traffic: Option<Arc<Traffic>>,
}

struct Laid {
    recipe: Recipe,
    space: Vec2,
    sheet: Sheet,
    good_until: Instant,
    corner: Pos2,
    scale: f32,
}

impl Laid {
    fn rect_of(&self, spot: &Spot) -> Rect {
        let [low, high] =
            [spot.low, spot.high].map(|at| self.corner + self.scale * vec2(at.x, at.y));
        Rect::from_min_max(low, high)
    }

    /// While the sheet has the focus, the arrows go through its spots.
    fn spot_by_keys(&self, ui: &Ui, sheet: &Response) -> Option<&Spot> {
        let (heading, last) = (arrow_keys(sheet), self.sheet.spots.len().checked_sub(1)?);
        let place = ui.data_mut(|data| {
            let place = data.get_temp_mut_or_default::<usize>(sheet.id);
            *place = place
                .saturating_add_signed(heading.unwrap_or(0).into())
                .min(last);
            *place
        });
        let spot = Some(&self.sheet.spots[place]).filter(|_| sheet.has_focus())?;
        if heading.is_some() {
            ui.scroll_to_rect(self.rect_of(spot), None);
        }
        speech::say(ui.ctx(), Channel::Cursor, &spot.words);
        Some(spot)
    }

    fn spot_at(&self, point: Pos2) -> Option<&Spot> {
        let at = (point - self.corner) / self.scale;
        self.sheet.spot_at(Vec2::new(at.x, at.y))
    }
}

#[derive(Resource, Default)]
pub(crate) struct Sheets {
    laid: HashMap<(Diagram, Half), Laid>,
    /// What the spot under the pointer stands for.
    pointed_at: Option<(Half, Vec<Cell>)>,
}

#[cfg(test)]
impl Sheets {
    /// Each spot's words and place.
    pub(crate) fn spots(&self, diagram: Diagram, half: Half) -> Vec<(&str, Rect)> {
        let laid = &self.laid[&(diagram, half)];
        laid.sheet
            .spots
            .iter()
            .map(|spot| (&*spot.words, laid.rect_of(spot)))
            .collect()
    }

    pub(crate) fn sheet(&self, diagram: Diagram, half: Half) -> &Sheet {
        &self.laid[&(diagram, half)].sheet
    }
}

/// What the user has chosen within the diagrams.
#[derive(SystemParam)]
pub(crate) struct Choosing<'w> {
    diagrams: Res<'w, Diagrams>,
    document: Res<'w, Document>,
    selection: Res<'w, Selection>,
    following: Res<'w, Following>,
}

impl Choosing<'_> {
    pub(crate) fn for_figure(&self) -> Choices {
        let lanes = &self.diagrams.lanes;
        let cells = lanes
            .iter()
            .chain(self.selection.cells().iter().filter(|_| lanes.is_empty()));
        let selection = cells
            .filter_map(|&cell| self.document.shape().at(cell))
            .collect();
        let Diagrams {
            order,
            point,
            procedure,
            ..
        } = *self.diagrams;
        let point = point.filter(|_| self.selection.cells().len() > 1);
        Choices {
            order,
            selection,
            point,
            procedure,
            trail: self
                .following
                .trail
                .iter()
                .flat_map(|trail| trail.hops())
                .cloned()
                .collect(),
            ..Choices::default()
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Easel<'w> {
    sheets: ResMut<'w, Sheets>,
    pub(super) subjects: Subjects<'w>,
    choosing: Choosing<'w>,
    playback: Res<'w, Playback>,
    settings: Res<'w, Settings>,
    presenting: Res<'w, Presenting>,
    pointer: Res<'w, Pointer>,
    stage: Res<'w, Stage>,
    queue: Res<'w, Queue>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Sheets>()
        .add_systems(EachFrame, mark_on_canvas.in_set(Part::Marks));
}

impl Easel<'_> {
    /// From the left.
    pub(super) fn halves(&self) -> [Half; 2] {
        let is_main_left = self.stage.main.rect.min.x < self.stage.beside.rect.min.x;
        if is_main_left {
            Half::BOTH
        } else {
            [Half::Beside, Half::Main]
        }
    }

    fn choices(&self, half: Half) -> Choices {
        let own = self.choosing.for_figure();
        Choices {
            breakpoints: self.choosing.document.breakpoints().to_vec(),
            is_fast: self.playback.is_fast(&self.settings),
            medium: if self.presenting.0 {
                Medium::Slide
            } else {
                Medium::Workbench
            },
            ..if half == Half::Main {
                own
            } else {
                Choices {
                    order: own.order.filter(|&order| order != LaneOrder::Selection),
                    ..Choices::default()
                }
            }
        }
    }

    /// Gives the size that it takes.
    pub(super) fn lay_out(
        &mut self,
        (diagram, half): (Diagram, Half),
        space: Vec2,
        traffic: Option<Arc<Traffic>>,
    ) -> Option<Vec2> {
        let (run, (_, version, look)) = (self.subjects.run(half)?, self.subjects.of(half)?);
        let recipe = Recipe {
            version,
            computed: run.frontier().step(),
            look,
            choices: self.choices(half),
            traffic,
        };
        let will_do = |laid: &&Laid| {
            laid.space == space
                && (laid.recipe == recipe
                    || (recipe.choices.is_fast && Instant::now() < laid.good_until))
        };
        if let Some(laid) = self.sheets.laid.get(&(diagram, half)).filter(will_do) {
            return Some(laid.sheet.size);
        }
        let began = Instant::now();
        let facts = Facts {
            run,
            look: &recipe.look,
            choices: &recipe.choices,
            traffic: recipe.traffic.as_deref(),
        };
        let sheet = facts.draw(diagram, space);
        let (size, good_until) = (
            sheet.size,
            began + (PATIENCE * began.elapsed()).min(Duration::from_secs(1)),
        );
        self.sheets.laid.insert(
            (diagram, half),
            Laid {
                recipe,
                space,
                sheet,
                good_until,
                corner: Pos2::ZERO,
                scale: 1.0,
            },
        );
        Some(size)
    }

    /// Paints a sheet that is laid out, and lets it be pointed at.
    pub(super) fn show(
        &mut self,
        ui: &Ui,
        (diagram, half): (Diagram, Half),
        rect: Rect,
        scale: f32,
    ) -> Option<Response> {
        let view = self.subjects.run(half)?.view();
        let Sheets { laid, pointed_at } = &mut *self.sheets;
        let laid = laid.get_mut(&(diagram, half))?;
        (laid.corner, laid.scale) = (rect.min, scale);
        let response = ui.interact(rect, ui.id().with((diagram, half)), Sense::click());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::WidgetType::Image,
                true,
                format!("Diagram: {}", diagram.title),
            )
        });
        let painter = ui.painter_at(rect.expand(3.0));
        paint::placed(ui, &painter, &laid.sheet.picture, rect.min, scale);
        if diagram == Diagram::ALGORITHM {
            Passage::new(ui).picture(&laid.sheet.picture, rect.min, scale);
        }
        let rim =
            |rect| painter.rect_stroke(rect, 4.0, (1.5, ink(ui, Ink::Accent)), StrokeKind::Middle);

        let on_canvas = self
            .pointer
            .hover
            .filter(|_| half == Half::Main && diagram != Diagram::ALGORITHM);
        if let Some(particle) =
            on_canvas.and_then(|at| view.occupant(self.stage.main.cell_from_screen(at)))
        {
            // A lane stands for all the points on it.
            let mut rimmed: Vec<Rect> = Vec::new();
            for rect in laid
                .sheet
                .spots
                .iter()
                .filter(|spot| spot.particles.contains(&particle))
                .map(|spot| laid.rect_of(spot))
            {
                if !rimmed.iter().any(|earlier| earlier.contains(rect.center())) {
                    rim(rect);
                    rimmed.push(rect);
                }
            }
        }
        let keyed = laid.spot_by_keys(ui, &response);
        let clicked = response
            .interact_pointer_pos()
            .map_or(keyed, |at| laid.spot_at(at));
        if let Some(act) = clicked
            .filter(|_| response.clicked())
            .and_then(|spot| spot.act)
        {
            let heading = if ui.input(|input| input.modifiers.shift) {
                Heading::Back
            } else {
                Heading::Forward
            };
            // The particles of the other half are not the document's, and cannot be selected.
            let act = match act {
                Act::Point(step, _) if half == Half::Beside => Act::Seek(step),
                act => act,
            };
            self.queue.ask(Clicked { act, heading });
        }
        let Some(spot) = keyed.or(response.hover_pos().and_then(|at| laid.spot_at(at))) else {
            return Some(response);
        };
        let known = spot
            .particles
            .iter()
            .filter(|particle| particle.index() < view.network().shape.len());
        *pointed_at = Some((
            half,
            known
                .flat_map(|&particle| view.place(particle).cells())
                .collect(),
        ));
        if spot.act.is_some() || keyed.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            rim(match spot.act {
                Some(Act::Point(..)) if spot.low.x > 0.0 => {
                    Rect::from_center_size(laid.rect_of(spot).center(), vec2(9.0, 9.0))
                }
                _ => laid.rect_of(spot),
            });
        }
        if keyed.is_some() {
            response.show_tooltip_text(&spot.words);
            return Some(response);
        }
        Some(response.on_hover_text_at_pointer(&spot.words))
    }
}

fn mark_on_canvas(screen: Res<Screen>, stage: Res<Stage>, mut sheets: ResMut<Sheets>) {
    if let Some(ui) = &screen.canvas
        && let Some((half, cells)) = sheets.pointed_at.take()
    {
        let mut marker = Marker::new(stage.viewport(half), 1.6);
        marker.outline(Ink::Accent, cells, 0.34);
        marker.paint(ui);
    }
}
